//! The result of a search as it is stored, and as `--json` prints it. It has the schema number of
//! every result, and the kind `search`. `docs/search.md` has the keys.
//!
//! A key may be added. None is ever renamed or removed.

use serde::Serialize;

use super::listing::ListingDocument;
use super::result::Timing;

#[derive(Clone, Debug, Serialize)]
pub struct SearchDocument {
    pub schema: u32,
    pub kind: &'static str,
    pub model: ModelSection,
    pub answer: &'static str,
    pub conclusion: String,
    pub listing: Option<String>,
    /// A fraction.
    pub expected_shuffles: Option<String>,
    pub least: Option<bool>,
    /// A fraction.
    pub lower_bound: Option<String>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub partial: bool,
    pub search: EffortSection,
    pub proof: Option<ListingDocument>,
    pub command: String,
    pub version: &'static str,
    pub timing: Timing,
}

/// The protocols that the answer speaks of.
#[derive(Clone, Debug, Serialize)]
pub struct ModelSection {
    pub row: String,
    pub cards: usize,
    pub compute: String,
    pub format: &'static str,
    pub restarts: bool,
    pub shuffles: String,
    pub runtime: String,
    pub most_shuffles: Option<u32>,
}

#[derive(Clone, Debug, Serialize)]
pub struct EffortSection {
    pub states: usize,
    pub stopped_by: Option<&'static str>,
    pub effort: f64,
    pub memory_mib: usize,
}

impl SearchDocument {
    /// As one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a result has only string keys")
    }
}
