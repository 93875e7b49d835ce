//! The files of a search: those of the listing that it found, with its own result and summary.

use graph_shuffle::Error;
use serde_json::json;

use super::terminal::{facts, tone};
use crate::csv::{self, cell, float};
use crate::files::{NamedFile, of_listing};
use crate::html;
use batch::search::SearchResult;
use math::exact::to_float;
use store::search::SearchDocument;

/// The files by name, and a sentence on each thing that they leave out.
pub fn files(
    report: &SearchResult,
    document: &SearchDocument,
) -> Result<(Vec<NamedFile>, Vec<String>), Error> {
    let (columns, row): (Vec<_>, Vec<_>) = summary_cells(report, document).into_iter().unzip();
    let mut files = vec![
        ("result.json", document.to_json() + "\n"),
        ("summary.csv", csv::file(&columns, [row])),
    ];
    let left_out = match report.proof.as_ref().zip(document.proof.clone()) {
        Some((proof, mut proved)) => {
            // The page of the listing says what the search knows of its cost.
            proved.notes.push(format!("The search found {}.", document.conclusion));
            proved.notes.extend(document.notes.iter().cloned());
            of_listing(proof, &proved, &mut files)?
        }
        None => {
            let page = json!({ "report": document, "tone": tone(report), "facts": facts(report) });
            files.push(("report.html", html::search(page)?));
            Vec::new()
        }
    };
    Ok((files, left_out))
}

/// `docs/search.md` defines the columns: they may be added to, and never changed.
fn summary_cells(report: &SearchResult, document: &SearchDocument) -> Vec<(&'static str, String)> {
    let model = &document.model;
    let expected = report.proof.as_ref().and_then(|own| own.cost.expected_shuffles.as_ref());
    vec![
        ("row", model.row.clone()),
        ("compute", model.compute.clone()),
        ("cards", model.cards.to_string()),
        ("shuffles", model.shuffles.clone()),
        ("runtime", model.runtime.clone()),
        ("most_shuffles", cell(model.most_shuffles)),
        ("answer", document.answer.into()),
        ("expected_shuffles", cell(expected.map(|own| float(to_float(own))))),
        ("expected_shuffles_numerator", cell(expected.map(|own| own.numer()))),
        ("expected_shuffles_denominator", cell(expected.map(|own| own.denom()))),
        ("least", cell(document.least)),
        ("states", document.search.states.to_string()),
        ("stopped_by", cell(document.search.stopped_by)),
        ("partial", document.partial.to_string()),
        ("seconds", format!("{:.3}", document.timing.seconds)),
        ("version", document.version.into()),
        ("command", document.command.clone()),
    ]
}
