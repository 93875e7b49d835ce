//! What a report says of a listing.

mod arrangement;
pub mod audience;
mod coalitions;
mod json;
mod lines;
mod meaning;
pub(crate) mod names;
mod page;
pub(crate) mod private;
pub mod run;
pub mod sentences;
mod states;
mod views;
pub(crate) mod witness;

use graph_shuffle::Error;

use crate::csv::{self, cell, float};
use crate::files::Files;
use crate::html;
use crate::report::{CheckRow, Cost, Findings, Report};
use crate::tree::TreeFigure;
use base::words::number;
use function::finding::{ListingResult, PrivateOperations};
use function::tree::StateTree;

pub const FILES: &[&str] = &[
    "report.html",
    "result.json",
    "summary.csv",
    "listing.cards",
    "states.csv",
    "tree.svg",
    "tree.tex",
    "tree-figure.tex",
];

/// `docs/functions.md` defines them.
#[rustfmt::skip]
const SUMMARY_COLUMNS: [&str; 31] = [
    "protocol", "title", "compute", "inputs", "cards", "method", "verdict", "termination", "correctness",
    "security", "format", "runtime", "expected_shuffles", "expected_shuffles_numerator",
    "expected_shuffles_denominator", "uniform", "closed", "leak_bits", "trials", "seed", "alpha",
    "least_p_adjusted", "partial", "seconds", "version", "command", "players", "private_operations",
    "distance", "distance_numerator", "distance_denominator",
];

/// The most inputs in states.csv and in the picture. Of a listing with more, a few are chosen.
const TABULATED_INPUTS: usize = 256;
const DRAWN_INPUTS: usize = 16;
const CHOSEN_INPUTS: usize = 4;

impl Findings for ListingResult {
    fn report(&self) -> Report {
        let reading = json::reading(self);
        let document = json::document(self, reading.as_ref());
        let mut details = coalitions::lines(self);
        details.extend(reading.iter().flat_map(lines::reading));
        Report {
            subject: lines::subject(self),
            found: None,
            checks: CheckRow::all(&document.answer),
            details,
            witness: lines::witness(self),
            columns: &SUMMARY_COLUMNS,
            row: summary_row(self, &document),
            cost: Cost {
                cards: Some(self.listing.cards()),
                expected_shuffles: self.expected_shuffles(),
                runtime: self.runtime().map(Into::into),
                ..Cost::default()
            },
            document: document.untyped(),
        }
    }

    fn pictures(&self, report: &Report) -> Result<Files, Error> {
        let inputs = self.listing.domain().len();
        let tree = |most: usize| {
            let shown = self.shown_inputs(if inputs <= most { inputs } else { CHOSEN_INPUTS });
            StateTree::of(&self.listing, shown, self.witness().map(|(_, witness)| witness))
        };
        let drawn = tree(DRAWN_INPUTS);
        let figure = TreeFigure::of(self, &drawn);
        // A tree that cannot be closed for a few inputs is hopeless for all of them.
        let table_has_more =
            DRAWN_INPUTS < inputs && inputs <= TABULATED_INPUTS && drawn.is_closed();
        let tabulated = if table_has_more { &tree(TABULATED_INPUTS) } else { &drawn };

        let mut left_out = Vec::new();
        if tabulated.inputs.len() < inputs {
            let all = number(inputs);
            left_out.push(format!("states.csv has only {CHOSEN_INPUTS} of the {all} inputs."));
        }
        if !tabulated.is_closed() {
            left_out.push(format!(
                "The tree is large or endless, and states.csv has its first {} states.",
                number(tabulated.len())
            ));
        }
        let context = page::context(self, &figure, &left_out)?;
        let texts = vec![
            ("report.html", html::page(report, "listing.html", context)?),
            ("listing.cards", self.listing.wording.text.clone()),
            ("states.csv", states::csv(tabulated)),
            ("tree.svg", figure.svg()),
            ("tree.tex", figure.tikz()),
            ("tree-figure.tex", figure.tikz_for_input()),
        ];
        Ok(Files { texts, left_out })
    }

    fn file_names(&self) -> &'static [&'static str] {
        FILES
    }
}

fn summary_row(result: &ListingResult, document: &json::ListingDocument) -> Vec<String> {
    let ListingResult { listing, cost, .. } = result;
    let mut row = vec![
        listing.name().into(),
        cell(listing.wording.title.as_ref()),
        listing.wording.compute.clone(),
        listing.domain().len().to_string(),
        listing.cards().to_string(),
    ];
    row.extend(csv::judgement(&document.answer));
    row.extend([names::format(listing).into(), cell(result.runtime())]);
    row.extend(csv::fraction(cost.expected_shuffles.as_ref()));
    row.extend([cell(cost.uniform), cell(cost.closed), cell(cost.leak_bits.map(float))]);
    let sampling = result.sample.as_ref().map(|sample| {
        let p_values = sample.tests.iter().map(|test| test.p_adjusted);
        csv::sampling(sample.trials, sample.seed, sample.alpha, p_values)
    });
    row.extend(sampling.unwrap_or_default());
    row.extend(csv::closing(document));
    let PrivateOperations { tosses, looks, perms } = PrivateOperations::of(listing);
    row.extend([listing.players().len().to_string(), (tosses + looks + perms).to_string()]);
    row.extend(csv::fraction(cost.distance.as_ref()));
    row
}
