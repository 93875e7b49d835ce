//! What every family gives the writers.

use graph_shuffle::Error;
use serde::Serialize;

use crate::files::Files;
use base::verdict::{Check, Status};
use store::result::{Document, Judgement};

/// The result of a run, of whatever family.
pub trait Findings {
    fn report(&self) -> Report;

    /// The page, and the family's own tables and pictures. They take time, so they are made apart
    /// from the report, and only if they are to be written.
    fn pictures(&self, report: &Report) -> Result<Files, Error>;

    /// All the files that a run can write. A user's own file of one of these names stops the run, so
    /// each family claims only what it needs.
    fn file_names(&self) -> &'static [&'static str];
}

pub struct Report {
    /// The answer, the notes and the figures, as they are stored.
    pub document: Document,
    /// What was asked, and by which method.
    pub subject: Vec<Line>,
    /// The text and the cost of a protocol that the run itself has found. The checks are then of that.
    pub found: Option<(String, Line)>,
    pub checks: Vec<CheckRow>,
    /// What else the answer needs, such as how to read an output.
    pub details: Vec<Line>,
    /// Each run that shows a fault, with the command that replays it.
    pub witness: Vec<Vec<Line>>,
    /// The columns of summary.csv, and its one row.
    pub columns: &'static [&'static str],
    pub row: Vec<String>,
    pub cost: Cost,
}

/// A line for people, whose label is empty if it goes on from the line before.
#[derive(Serialize)]
pub struct Line {
    pub label: String,
    pub text: String,
}

#[derive(Serialize)]
pub struct CheckRow {
    pub name: Check,
    pub status: Status,
    pub reason: String,
}

/// The figures that a corpus can expect. Each is absent where the family or the method has none.
#[derive(Default)]
pub struct Cost {
    pub group_order: Option<String>,
    pub cards: Option<usize>,
    pub shuffles: Option<usize>,
    pub expected_shuffles: Option<String>,
    pub runtime: Option<String>,
}

impl Line {
    pub fn new(label: impl Into<String>, text: impl Into<String>) -> Self {
        Self { label: label.into(), text: text.into() }
    }

    /// A line for each text, under one label.
    pub(crate) fn block(label: &str, texts: impl IntoIterator<Item = String>) -> Vec<Self> {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        labels.zip(texts).map(|(label, text)| Self::new(label, text)).collect()
    }
}

impl CheckRow {
    pub(crate) fn all(judgement: &Judgement) -> Vec<Self> {
        let row =
            |(&name, &status)| Self { name, status, reason: judgement.reasons[&name].clone() };
        judgement.checks.iter().map(row).collect()
    }
}
