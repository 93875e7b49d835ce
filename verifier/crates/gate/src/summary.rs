//! The cases of a gate in words, in CSV and as a page.

use graph_shuffle::Error;
use serde_json::json;

use crate::case::{Case, Mark};
use crate::junit;
use base::verdict::Verdict;
use base::words::{self, harmless};
use render::shuffle::tables::SUMMARY_COLUMNS;
use render::terminal::verdict_style;
use render::{csv, html};
use store::folder::Folder;

pub const FILES: [&str; 3] = ["index.html", "summary.csv", "junit.xml"];

/// The columns that the gate's summary has for listings, after those of a shuffle protocol.
const FOR_LISTINGS: [&str; 4] = ["termination", "correctness", "runtime", "expected_shuffles"];

pub fn sentence(cases: &[Case], interrupted: bool) -> String {
    let finished = cases.iter().filter(|case| case.mark != Mark::Interrupted).count();
    let runs = words::counted(finished, "run");
    match cases.iter().filter(|case| case.mark != Mark::Ok).count() {
        _ if interrupted => format!("The gate was interrupted after {runs} (partial)."),
        0 => format!("The gate is green: {runs} went as expected."),
        wrong => format!("The gate is red: {wrong} of {runs} did not go as expected."),
    }
}

pub fn line(case: &Case) -> String {
    let style =
        verdict_style(if case.mark == Mark::Ok { Verdict::Proved } else { Verdict::Refuted });
    let verdict = case.verdict.map_or(String::new(), |verdict| verdict.to_string());
    let lines = case.problems.iter().chain(&case.excerpt);
    let problems = lines.map(|problem| format!("\n{:13}{}", "", harmless(problem)));
    let (mark, name) = (case.mark.name(), harmless(&words::clipped(&case.name, 60)));
    format!(
        "{style}{mark:<12}{style:#} {verdict:<8} {:<9} {name}{}",
        case.method,
        String::from_iter(problems)
    )
}

fn table(cases: &[Case]) -> String {
    let of_runs = [&SUMMARY_COLUMNS[..], &FOR_LISTINGS].concat();
    let columns = [&["entry", "expected", "result", "problems"][..], &of_runs].concat();
    let row = |case: &Case| {
        let mut row = vec![
            case.name.clone(),
            case.expected.to_string(),
            case.mark.name().into(),
            case.problems.join("; "),
        ];
        let cell = |column: &&str| case.summary.iter().find(|(name, _)| name == column);
        row.extend(of_runs.iter().map(|column| csv::cell(cell(column).map(|(_, text)| text))));
        row
    };
    csv::file(&columns, cases.iter().map(row))
}

/// Writes the gate's own files. The page has the worst cases first.
pub fn write(folder: &Folder, cases: &[Case], sentence: &str, green: bool) -> Result<(), Error> {
    let mut sorted = Vec::from_iter(cases);
    sorted.sort_by_key(|case| std::cmp::Reverse(case.mark));
    let tone = if green { "proved" } else { "refuted" };
    let page =
        html::render("gate.html", json!({ "cases": sorted, "sentence": sentence, "tone": tone }))?;
    folder.write(&[(FILES[0], page), (FILES[1], table(cases)), (FILES[2], junit::text(cases))])
}
