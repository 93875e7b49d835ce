//! Every form of a result. All sentences, captions and plots are made here, and none is read back.

mod cards;
pub(crate) mod csv;
pub(crate) mod explain;
pub(crate) mod gate;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
mod obstacle;
pub(crate) mod sentences;
mod statistics;
mod story;
pub(crate) mod terminal;

use graph_shuffle::Error;

use crate::shuffle::report::Report;
use crate::store::result::Document;

/// The names of the files that a run can write.
pub(crate) const RUN_FILES: [&str; 6] =
    ["report.html", "result.json", "summary.csv", "outputs.csv", "joint.csv", "tests.csv"];

/// The files of a run, by name.
pub(crate) fn run_files(
    report: &Report,
    document: &Document,
) -> Result<Vec<(&'static str, String)>, Error> {
    let tables = &report.finding.tables;
    let contents = [
        Some(html::report(report, document)?),
        Some(document.to_json() + "\n"),
        Some(csv::summary(document)),
        tables.outputs.as_deref().ok().map(|rows| csv::outputs(&report.problem, rows)),
        tables.joint.as_ref().ok().map(|table| csv::joint(&report.problem, table)),
        Some(csv::tests(document)),
    ];
    Ok(RUN_FILES.into_iter().zip(contents).filter_map(|(name, text)| Some((name, text?))).collect())
}
