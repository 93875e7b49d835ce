//! The cases of a gate in words and in CSV.

use serde::Serialize;

use crate::corpus::{Case, Mark};
use crate::verified::{Figure, Mismatch};
use base::verdict::{Verdict, method_name};
use base::words::{self, harmless};
use graph_shuffle::Error;
use render::rendered::Rendered;
use render::terminal::verdict_style;
use render::{csv, html};
use serde_json::json;

/// All that the gate's own files say of a case.
#[derive(Serialize)]
pub struct GateRow {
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
    /// The cells of its own summary, by column.
    #[serde(skip)]
    summary: Vec<(&'static str, String)>,
}

/// The columns that the gate's summary has for listings, after those of a shuffle protocol.
const FOR_LISTINGS: [&str; 4] = ["termination", "correctness", "runtime", "expected_shuffles"];

impl GateRow {
    pub fn new(case: &Case, rendered: Option<&Rendered>) -> Self {
        Self {
            name: case.name.clone(),
            method: rendered.map(Rendered::method).or(case.method).map_or("default", method_name),
            expected: case.expected,
            mark: case.mark(),
            problems: match &case.result {
                Some(Ok((_, all))) => rendered
                    .iter()
                    .flat_map(|report| all.iter().map(|own| problem(case, report, own)))
                    .collect(),
                Some(Err(error)) => vec![error.to_string()],
                None => vec!["the gate was interrupted before this run was finished".into()],
            },
            verdict: rendered.map(Rendered::verdict),
            seconds: rendered.map_or(0.0, Rendered::seconds),
            link: None,
            summary: rendered.map(Rendered::summary_cells).unwrap_or_default(),
        }
    }
}

fn problem(case: &Case, report: &Rendered, mismatch: &Mismatch) -> String {
    match mismatch {
        Mismatch::Figure(figure, expected, found) => {
            let what = match figure {
                Figure::GroupOrder => "the group's order",
                Figure::Cards => "the number of cards",
                Figure::Shuffles => "the number of shuffles",
                Figure::ExpectedShuffles => "the expected number of shuffles",
                Figure::Runtime => "the runtime",
            };
            format!("{what} is {found}, not {expected}")
        }
        Mismatch::Verdict => {
            let (expected, found) = (case.expected, report.verdict());
            format!("expected {expected}, found {found}: {}", report.conclusion())
        }
        Mismatch::DoesNotFail(check) => format!("{check} should fail, and does not"),
    }
}

pub fn sentence(cases: &[GateRow], interrupted: bool) -> String {
    let finished = cases.iter().filter(|case| case.mark != Mark::Interrupted).count();
    let runs = words::counted(finished, "run");
    match cases.iter().filter(|case| case.mark != Mark::Ok).count() {
        _ if interrupted => format!("The gate was interrupted after {runs} (partial)."),
        0 => format!("The gate is green: {runs} went as expected."),
        wrong => format!("The gate is red: {wrong} of {runs} did not go as expected."),
    }
}

pub fn line(case: &GateRow) -> String {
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

pub fn summary(cases: &[GateRow]) -> String {
    let of_runs = [&csv::SUMMARY_COLUMNS[..], &FOR_LISTINGS].concat();
    let columns = [&["entry", "expected", "result", "problems"][..], &of_runs].concat();
    let row = |case: &GateRow| {
        let mut row = vec![
            case.name.clone(),
            case.expected.to_string(),
            case.mark.name().into(),
            case.problems.join("; "),
        ];
        let cell = |column: &&str| case.summary.iter().find(|(own, _)| own == column);
        row.extend(of_runs.iter().map(|column| csv::cell(cell(column).map(|(_, text)| text))));
        row
    };
    csv::file(&columns, cases.iter().map(row))
}

pub fn page(cases: &[GateRow], sentence: &str, green: bool) -> Result<String, Error> {
    let mut cases = Vec::from_iter(cases);
    cases.sort_by_key(|case| std::cmp::Reverse(case.mark));
    html::render(
        "gate.html",
        json!({
            "cases": cases,
            "sentence": sentence,
            "tone": if green { "proved" } else { "refuted" },
        }),
    )
}
