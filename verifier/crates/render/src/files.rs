//! The files of one run.

use graph_shuffle::Error;

use crate::csv;
use crate::report::{Findings, Report};
use store::folder::Folder;

pub struct Files {
    /// Each name, with its text.
    pub texts: Vec<(&'static str, String)>,
    /// A sentence on each thing that they leave out.
    pub left_out: Vec<String>,
}

/// Writes them all, and returns the sentences on what they leave out.
pub fn write(
    folder: &Folder,
    findings: &dyn Findings,
    report: &Report,
) -> Result<Vec<String>, Error> {
    let Files { mut texts, mut left_out } = findings.pictures(report)?;
    texts.push(("result.json", report.document.to_json() + "\n"));
    texts.push(("summary.csv", csv::file(report.columns, [report.row.clone()])));
    // The ledger of a folder lists them in this order.
    let names = findings.file_names();
    texts.sort_by_key(|(name, _)| names.iter().position(|listed| listed == name));
    folder.write(&texts)?;
    for (name, _) in texts.iter().filter(|(name, _)| folder.passes_over(name)) {
        left_out.push(format!(
            "{name} is not as `verify` wrote it, and was kept. Move it to get this run's."
        ));
    }
    Ok(left_out)
}
