//! The result of a listing as it is stored, and as `--json` prints it. It has the schema number of
//! every result, and the kind `function`. `docs/functions.md` has the keys.
//!
//! A key may be added. None is ever renamed or removed.

use std::collections::BTreeMap;

use serde::Serialize;

use super::result::Timing;
use base::verdict::{ByCheck, Check, Method, Status, Verdict};

#[derive(Clone, Debug, Serialize)]
pub struct ListingDocument {
    pub schema: u32,
    pub kind: &'static str,
    pub protocol: ListingFacts,
    pub method: Method,
    pub verdict: Verdict,
    pub checks: ByCheck<Status>,
    pub reasons: ByCheck<String>,
    pub conclusion: String,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub partial: bool,
    pub function: FunctionSection,
    pub exact: Option<WalkSection>,
    pub sample: Option<TrialsSection>,
    pub witness: Option<WitnessSection>,
    pub command: Option<String>,
    pub version: &'static str,
    pub timing: Timing,
}

#[derive(Clone, Debug, Serialize)]
pub struct ListingFacts {
    pub name: String,
    pub title: Option<String>,
    pub cards: usize,
    pub inputs: usize,
    pub compute: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct FunctionSection {
    pub format: &'static str,
    pub runtime: Option<&'static str>,
    /// A fraction.
    pub expected_shuffles: Option<String>,
    pub uniform: Option<bool>,
    pub closed: Option<bool>,
    pub leak_bits: Option<f64>,
    pub shuffles: Vec<&'static str>,
    pub reading: Option<ReadingSection>,
}

/// How the outputs of an open protocol follow from its trace.
#[derive(Clone, Debug, Serialize)]
pub struct ReadingSection {
    pub complete: bool,
    pub traces: Vec<ReadingRow>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ReadingRow {
    pub trace: Vec<String>,
    pub outputs: Vec<i64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct WalkSection {
    pub rows: usize,
    pub states: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct TrialsSection {
    pub trials: u64,
    pub seed: u64,
    pub alpha: f64,
    pub trials_needed: u64,
    pub correctness_failures: u64,
    pub mean_shuffles: Option<f64>,
    pub tests: Vec<SignTestRow>,
}

#[derive(Clone, Debug, Serialize)]
pub struct SignTestRow {
    pub name: &'static str,
    pub check: Check,
    pub line: Option<usize>,
    pub counts: [u64; 2],
    pub p: f64,
    pub p_adjusted: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct WitnessSection {
    pub check: Check,
    pub summary: String,
    pub line: usize,
    /// That of the run, and of the other run if there are two.
    pub inputs: Vec<BTreeMap<String, i64>>,
    /// For each of those inputs, the probability of the last turn given those before it.
    pub probabilities: Option<Vec<String>>,
    pub trace: Vec<String>,
    pub trace_lines: Vec<usize>,
    pub command: Option<String>,
}

impl ListingDocument {
    /// As one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a result has only string keys")
    }
}
