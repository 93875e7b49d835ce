//! Every form of a result. Renderers arrange what the result holds, and work nothing out.

pub(crate) mod csv;
pub(crate) mod explain;
pub(crate) mod html;
pub(crate) mod junit;
mod story;
pub(crate) mod terminal;

use graph_shuffle::Error;

use crate::shuffle::finding::Report;

/// The names of the files that a run can write.
pub(crate) const RUN_FILES: [&str; 6] =
    ["report.html", "result.json", "summary.csv", "outputs.csv", "joint.csv", "tests.csv"];

/// The files of a run, by name.
pub(crate) fn run_files(report: &Report) -> Result<Vec<(&'static str, String)>, Error> {
    let tables = &report.finding.tables;
    let contents = [
        Some(html::report(report)?),
        Some(report.to_json() + "\n"),
        Some(csv::summary(report)),
        tables.outputs.as_deref().ok().map(csv::outputs),
        tables.joint.as_ref().ok().map(csv::joint),
        Some(csv::tests(report)),
    ];
    Ok(RUN_FILES.into_iter().zip(contents).filter_map(|(name, text)| Some((name, text?))).collect())
}

/// A sentence for each table that has no file.
pub(crate) fn left_out(report: &Report) -> Vec<String> {
    let tables = &report.finding.tables;
    let reasons = [
        ("outputs.csv", tables.outputs.as_ref().err()),
        ("joint.csv", tables.joint.as_ref().err()),
    ];
    reasons
        .into_iter()
        .filter_map(|(name, why)| Some(format!("{name} is left out: {}.", why?)))
        .collect()
}
