//! What a report says of a search.

mod json;
mod sentences;

use graph_shuffle::Error;
use serde_json::json;

use crate::csv::{self, cell};
use crate::files::Files;
use crate::report::{Cost, Findings, Line, Report};
use crate::{html, listing};
use base::words::{counted, number};
use batch::command::word;
use batch::search::SearchResult;
use store::result::Document;

/// `docs/search.md` defines them.
#[rustfmt::skip]
const SUMMARY_COLUMNS: [&str; 17] = [
    "row", "compute", "cards", "shuffles", "runtime", "most_shuffles", "answer", "expected_shuffles",
    "expected_shuffles_numerator", "expected_shuffles_denominator", "least", "states", "stopped_by",
    "partial", "seconds", "version", "command",
];

impl Findings for SearchResult {
    fn report(&self) -> Report {
        let proved = self.proof.as_ref().map(Findings::report);
        let document = json::document(self, proved.as_ref().map(|report| &report.document));
        Report {
            subject: subject(self),
            found: self.proof.as_ref().map(|proof| {
                let cost = Line::new("takes", listing::sentences::shuffles(proof));
                (proof.listing.wording.text.clone(), cost)
            }),
            checks: proved.map(|report| report.checks).unwrap_or_default(),
            details: Vec::new(),
            witness: Vec::new(),
            columns: &SUMMARY_COLUMNS,
            row: summary_row(self, &document),
            cost: Cost::default(),
            document,
        }
    }

    fn pictures(&self, report: &Report) -> Result<Files, Error> {
        let Some(proof) = &self.proof else {
            let page = html::page(report, "search.html", json!({}))?;
            return Ok(Files { texts: vec![("report.html", page)], left_out: Vec::new() });
        };
        // The page is that of the listing, and says what the search knows of its cost.
        let mut proved = proof.report();
        let notes = &mut proved.document.notes;
        notes.push(format!("The search found {}.", report.document.answer.conclusion()));
        notes.extend_from_slice(&report.document.notes);
        proof.pictures(&proved)
    }

    fn file_names(&self) -> &'static [&'static str] {
        listing::FILES
    }
}

fn subject(result: &SearchResult) -> Vec<Line> {
    let SearchResult { job, finding, seconds, .. } = result;
    let cards = counted(job.question.specification.domain.row(0).len(), "card");
    let (states, limit) = (counted(finding.states, "state"), number(result.mebibytes()));
    vec![
        Line::new("row", format!("{} ({cards})", job.head.row)),
        Line::new(
            "computes",
            format!("{}, in committed format, without restarts", job.head.compute),
        ),
        Line::new("shuffles", sentences::shuffles(job.question.class)),
        Line::new("runtime", sentences::runtime(&job.question)),
        Line::new("search", format!("{states}, within {limit} MiB, {seconds:.2} s")),
    ]
}

fn summary_row(result: &SearchResult, document: &Document) -> Vec<String> {
    let SearchResult { job, finding, proof, .. } = result;
    let mut row = vec![
        job.head.row.clone(),
        job.head.compute.clone(),
        job.question.specification.domain.row(0).len().to_string(),
        word(job.question.class),
        word(job.question.runtime),
        cell(job.question.most_shuffles),
        document.answer.word(),
    ];
    row.extend(csv::fraction(
        proof.as_ref().and_then(|proof| proof.cost.expected_shuffles.as_ref()),
    ));
    row.push(cell(result.is_least()));
    row.extend([finding.states.to_string(), cell(finding.stop.map(json::limit))]);
    row.extend(csv::closing(document));
    row
}
