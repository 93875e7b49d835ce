//! A report of either family with its document: all that is printed and written of one run.

use super::listing::terminal::ListingSummary;
use super::terminal::Summary;
use super::{csv, listing};
use crate::shuffle::json;
use base::verdict::{Method, Verdict};
use function::finding::ListingResult;
use shuffle::result::ShuffleResult;
use store::listing::ListingDocument;
use store::result::Document;

pub enum Rendered<'a> {
    Shuffle(&'a ShuffleResult, Box<Document>),
    Listing(&'a ListingResult, Box<ListingDocument>),
}

impl<'a> From<&'a ShuffleResult> for Rendered<'a> {
    fn from(report: &'a ShuffleResult) -> Self {
        Self::Shuffle(report, json::document(report).into())
    }
}

impl<'a> From<&'a ListingResult> for Rendered<'a> {
    fn from(report: &'a ListingResult) -> Self {
        Self::Listing(report, listing::json::document(report).into())
    }
}

/// An expression in a key that both documents have.
macro_rules! of_either {
    ($rendered:expr, $document:ident => $value:expr) => {
        match $rendered {
            Rendered::Shuffle(_, $document) => $value,
            Rendered::Listing(_, $document) => $value,
        }
    };
}

impl Rendered<'_> {
    pub fn method(&self) -> Method {
        of_either!(self, document => document.method)
    }

    pub fn verdict(&self) -> Verdict {
        of_either!(self, document => document.verdict)
    }

    pub fn seconds(&self) -> f64 {
        of_either!(self, document => document.timing.seconds)
    }

    pub fn conclusion(&self) -> &str {
        of_either!(self, document => &document.conclusion)
    }

    pub fn json(&self) -> String {
        of_either!(self, document => document.to_json())
    }

    /// For the terminal, with colours.
    pub fn summary(&self) -> String {
        match self {
            Self::Shuffle(report, document) => Summary(report, document).to_string(),
            Self::Listing(report, document) => ListingSummary(report, document).to_string(),
        }
    }

    /// The row of summary.csv, by column.
    pub fn summary_cells(&self) -> Vec<(&'static str, String)> {
        let (columns, row): (&[&str], _) = match self {
            Self::Shuffle(_, document) => (&csv::SUMMARY_COLUMNS, csv::summary_row(document)),
            Self::Listing(report, document) => {
                (&listing::csv::SUMMARY_COLUMNS, listing::csv::summary_row(report, document))
            }
        };
        columns.iter().copied().zip(row).collect()
    }
}
