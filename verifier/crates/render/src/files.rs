//! The files of one run.

use graph_shuffle::Error;

use crate::csv;
use crate::report::{Findings, Report};

#[derive(Default)]
pub struct Files {
    /// Each name, with its text.
    pub texts: Vec<(&'static str, String)>,
    /// A sentence on each thing that they leave out.
    pub left_out: Vec<String>,
}

pub fn of(findings: &dyn Findings, report: &Report) -> Result<Files, Error> {
    let mut files = findings.pictures(report)?;
    files.texts.push(("result.json", report.document.to_json() + "\n"));
    files.texts.push(("summary.csv", csv::file(report.columns, [report.row.clone()])));
    // The ledger of a folder lists them in this order.
    let names = findings.file_names();
    files.texts.sort_by_key(|(name, _)| names.iter().position(|listed| listed == name));
    Ok(files)
}
