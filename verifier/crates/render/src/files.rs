//! The files of one run.

use graph_shuffle::Error;

use super::listing::states;
use super::rendered::Rendered;
use super::tree::TreeFigure;
use super::{csv, html};
use crate::shuffle::sentences;
use base::words::number;
use function::finding::ListingResult;
use function::tree::StateTree;
use store::listing::ListingDocument;

/// The files that a run can write. A user's own file of one of these names stops the run, so each
/// family claims only its own.
pub const SHUFFLE_FILES: &[&str] =
    &["report.html", "result.json", "summary.csv", "outputs.csv", "joint.csv", "tests.csv"];
pub const LISTING_FILES: &[&str] = &[
    "report.html",
    "result.json",
    "summary.csv",
    "listing.cards",
    "states.csv",
    "tree.svg",
    "tree.tex",
];

/// A name, and the text.
pub type NamedFile = (&'static str, String);

impl Rendered<'_> {
    pub fn file_names(&self) -> &'static [&'static str] {
        match self {
            Self::Shuffle(..) => SHUFFLE_FILES,
            Self::Listing(..) => LISTING_FILES,
        }
    }

    /// The files of the run by name, and a sentence on each thing that they leave out.
    pub fn files(&self) -> Result<(Vec<NamedFile>, Vec<String>), Error> {
        let (columns, row): (Vec<_>, Vec<_>) = self.summary_cells().into_iter().unzip();
        let mut files =
            vec![("result.json", self.json() + "\n"), ("summary.csv", csv::file(&columns, [row]))];
        let left_out = match self {
            Self::Shuffle(report, document) => {
                let (problem, tables) = (&report.problem, &report.finding.tables);
                files.push(("report.html", html::report(report, document)?));
                files.extend(
                    tables.outputs.iter().map(|own| ("outputs.csv", csv::outputs(problem, own))),
                );
                files
                    .extend(tables.joint.iter().map(|own| ("joint.csv", csv::joint(problem, own))));
                files.push(("tests.csv", csv::tests(document)));
                sentences::left_out(report)
            }
            Self::Listing(report, document) => of_listing(report, document, &mut files)?,
        };
        files.sort_by_key(|&(name, _)| self.file_names().iter().position(|&own| own == name));
        Ok((files, left_out))
    }
}

/// The most inputs in states.csv and in the picture. Of a listing with more, a few are chosen.
const TABULATED_INPUTS: usize = 256;
const DRAWN_INPUTS: usize = 16;
const CHOSEN_INPUTS: usize = 4;

/// Adds the files of a listing, and says what they leave out.
pub(crate) fn of_listing(
    report: &ListingResult,
    document: &ListingDocument,
    files: &mut Vec<NamedFile>,
) -> Result<Vec<String>, Error> {
    let (listing, inputs) = (&report.listing, report.listing.domain().len());
    let tree = |most: usize| {
        let shown = report.shown_inputs(if inputs <= most { inputs } else { CHOSEN_INPUTS });
        StateTree::of(listing, shown, report.witness().map(|(_, witness)| witness))
    };
    let drawn = tree(DRAWN_INPUTS);
    let larger =
        (DRAWN_INPUTS + 1..=TABULATED_INPUTS).contains(&inputs).then(|| tree(TABULATED_INPUTS));
    let (figure, tabulated) = (TreeFigure::of(report, &drawn), larger.as_ref().unwrap_or(&drawn));
    let left_out = [
        (tabulated.inputs.len() < inputs).then(|| {
            format!("states.csv has only {CHOSEN_INPUTS} of the {} inputs.", number(inputs))
        }),
        (!tabulated.is_closed()).then(|| {
            format!(
                "The tree is large or endless, and states.csv has its first {} states.",
                number(tabulated.len())
            )
        }),
    ];
    let left_out = Vec::from_iter(left_out.into_iter().flatten());
    files.extend([
        ("report.html", html::listing(report, document, &figure, &left_out)?),
        ("listing.cards", listing.wording.text.clone()),
        ("states.csv", states::csv(tabulated)),
        ("tree.svg", figure.svg()),
        ("tree.tex", figure.tikz()),
    ]);
    Ok(left_out)
}
