//! What a report says of a shuffle protocol.

mod cards;
mod charts;
mod drawing;
pub mod explain;
mod incidence;
pub mod json;
mod layout;
pub mod lines;
mod obstacle;
mod page;
mod plots;
mod sentences;
mod statistics;
mod story;
pub mod tables;

use graph_shuffle::Error;

use crate::files::Files;
use crate::html;
use crate::report::{CheckRow, Cost, Findings, Report};
use shuffle::result::ShuffleResult;

pub const FILES: &[&str] =
    &["report.html", "result.json", "summary.csv", "outputs.csv", "joint.csv", "tests.csv"];

impl Findings for ShuffleResult {
    fn report(&self) -> Report {
        let document = json::document(self);
        let exact = document.figures.exact.as_ref();
        Report {
            subject: lines::subject(&document),
            found: None,
            checks: CheckRow::all(&document.answer),
            details: Vec::new(),
            witness: vec![lines::witness(self)],
            columns: &tables::SUMMARY_COLUMNS,
            row: tables::summary_row(&document),
            cost: Cost {
                group_order: Some(self.graph.group_order.clone()),
                cards: Some(self.protocol.cards),
                shuffles: Some(self.protocol.shuffles),
                expected_shuffles: exact.and_then(|exact| exact.expected_shuffles.clone()),
                runtime: exact.and_then(|exact| exact.runtime.clone()),
            },
            document: document.untyped(),
        }
    }

    fn pictures(&self, report: &Report) -> Result<Files, Error> {
        let Self { problem, finding, .. } = self;
        let sample = finding.sample.as_ref().map(|figures| json::sample(problem, figures));
        let mut texts = vec![
            ("report.html", html::page(report, "shuffle.html", page::context(self, report))?),
            ("tests.csv", tables::tests(sample)),
        ];
        if let Ok(outputs) = &finding.tables.outputs {
            texts.push(("outputs.csv", tables::outputs(problem, outputs)));
        }
        if let Ok(joint) = &finding.tables.joint {
            texts.push(("joint.csv", tables::joint(problem, joint)));
        }
        Ok(Files { texts, left_out: sentences::left_out(self) })
    }

    fn file_names(&self) -> &'static [&'static str] {
        FILES
    }
}
