//! The cases of a gate in words and in CSV.

use serde::Serialize;

use super::terminal::verdict_style;
use super::{csv, sentences};
use crate::base::verdict::{Method, Verdict};
use crate::base::words::{self, harmless};
use crate::batch::gate::{Case, Figure, Mark, Mismatch};
use crate::shuffle::report::Report;
use crate::store::result::Document;

/// All that the gate's own files say of a case.
#[derive(Serialize)]
pub(crate) struct GateRow {
    pub name: String,
    pub method: &'static str,
    pub expected: Verdict,
    pub mark: Mark,
    /// Each way in which it went wrong.
    pub problems: Vec<String>,
    pub verdict: Option<Verdict>,
    pub seconds: f64,
    /// The folder of its report, from the gate's own.
    pub link: Option<String>,
    #[serde(skip)]
    summary: Vec<String>,
}

impl GateRow {
    pub fn new(case: &Case, document: Option<&Document>) -> Self {
        Self {
            name: case.name.clone(),
            method: document.map(|own| own.method).or(case.method).map_or("default", Method::name),
            expected: case.expected,
            mark: case.mark(),
            problems: match &case.result {
                Some(Ok((report, all))) => {
                    all.iter().map(|own| problem(case, report, own)).collect()
                }
                Some(Err(error)) => vec![error.to_string()],
                None => vec!["the gate was interrupted before this run was finished".into()],
            },
            verdict: document.map(|own| own.verdict),
            seconds: document.map_or(0.0, |own| own.timing.seconds),
            link: None,
            summary: document.map(csv::summary_row).unwrap_or_default(),
        }
    }
}

fn problem(case: &Case, report: &Report, mismatch: &Mismatch) -> String {
    match mismatch {
        Mismatch::Figure(figure, expected, found) => {
            let what = match figure {
                Figure::GroupOrder => "the group's order",
                Figure::Cards => "the number of cards",
                Figure::Shuffles => "the number of shuffles",
            };
            format!("{what} is {found}, not {expected}")
        }
        Mismatch::Verdict => {
            let (expected, found) = (case.expected, report.verdict());
            format!("expected {expected}, found {found}: {}", sentences::conclusion(report))
        }
        Mismatch::DoesNotFail(check) => format!("{check} should fail, and does not"),
    }
}

pub(crate) fn sentence(cases: &[GateRow], interrupted: bool) -> String {
    let finished = cases.iter().filter(|case| case.mark != Mark::Interrupted).count();
    let runs = words::counted(finished, "run");
    match cases.iter().filter(|case| case.mark != Mark::Ok).count() {
        _ if interrupted => format!("The gate was interrupted after {runs} (partial)."),
        0 => format!("The gate is green: {runs} went as expected."),
        wrong => format!("The gate is red: {wrong} of {runs} did not go as expected."),
    }
}

pub(crate) fn line(case: &GateRow) -> String {
    let style =
        verdict_style(if case.mark == Mark::Ok { Verdict::Proved } else { Verdict::Refuted });
    let verdict = case.verdict.map_or(String::new(), |verdict| verdict.to_string());
    let problems = case.problems.iter().map(|problem| format!("\n{:13}{}", "", harmless(problem)));
    let (mark, name) = (case.mark.name(), harmless(&words::clipped(&case.name, 60)));
    format!(
        "{style}{mark:<12}{style:#} {verdict:<8} {:<9} {name}{}",
        case.method,
        String::from_iter(problems)
    )
}

pub(crate) fn summary(cases: &[GateRow]) -> String {
    let columns =
        [&["entry", "expected", "result", "problems"][..], &csv::SUMMARY_COLUMNS].concat();
    let row = |case: &GateRow| {
        let mut row = vec![
            case.name.clone(),
            case.expected.to_string(),
            case.mark.name().into(),
            case.problems.join("; "),
        ];
        row.extend(case.summary.iter().cloned());
        row.resize(columns.len(), String::new());
        row
    };
    csv::file(&columns, cases.iter().map(row))
}
