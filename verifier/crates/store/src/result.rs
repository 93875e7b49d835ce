//! A result as it is stored, and as `--json` prints it: schema 1. `docs/reports.md` has the keys.
//!
//! A key may be added, with a default for results that lack it. None is ever renamed or removed.

use serde::{Deserialize, Serialize};

use base::verdict::{ByCheck, Check, Method, Status, Verdict};
use math::exact::Fraction;
use shuffle::finding::Reduction;
use shuffle::result::{GraphFacts, ProtocolFacts};

pub const SCHEMA: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document {
    pub schema: u32,
    pub graph: GraphFacts,
    pub protocol: ProtocolFacts,
    pub method: Method,
    pub verdict: Verdict,
    pub checks: ByCheck<Status>,
    pub reasons: ByCheck<String>,
    pub conclusion: String,
    pub notes: Vec<String>,
    pub partial: bool,
    pub exact: Option<ExactSection>,
    pub sample: Option<SampleSection>,
    pub symmetry: Option<SymmetrySection>,
    pub witness: Option<WitnessSection>,
    pub command: Option<String>,
    pub version: String,
    pub timing: Timing,
}

/// Integers and fractions are strings, since JSON readers round large numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExactSection {
    pub outcomes: Option<String>,
    pub traces: Option<String>,
    pub outputs: Option<String>,
    pub outside: Option<String>,
    pub distance: Option<StoredFraction>,
    pub leak_bits: Option<f64>,
    pub chi_square_uniformity: Option<String>,
    pub chi_square_independence: Option<String>,
    pub outcomes_played: Option<String>,
    pub reduction: Option<Reduction>,
    pub runtime: Option<String>,
    pub expected_shuffles: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct StoredFraction(pub Fraction);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SampleSection {
    pub trials: u64,
    pub seed: u64,
    pub alpha: f64,
    pub tests: Vec<TestRow>,
    pub not_run: Vec<NotRunRow>,
    pub trials_needed: u64,
    pub model_failures: u64,
    pub support_failures: u64,
    pub detectable_distance: Option<f64>,
    pub distance_bound: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestRow {
    pub name: String,
    pub check: Check,
    pub statistic: f64,
    pub df: Option<u64>,
    pub p: f64,
    pub p_adjusted: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NotRunRow {
    pub name: String,
    pub check: Check,
    pub reason: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SymmetrySection {
    pub relabellings: String,
    pub rearrangements: String,
    pub stabiliser: Option<String>,
    pub image: GroupSection,
    pub target: GroupSection,
    pub idle_image: Option<GroupSection>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GroupSection {
    pub order: String,
    pub generators: Vec<String>,
    pub gap: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WitnessSection {
    pub check: Option<Check>,
    pub summary: String,
    pub test: Option<String>,
    pub seed: Option<u64>,
    pub trial: Option<u64>,
    pub command: Option<String>,
    pub trace: Option<Vec<String>>,
    pub trace_steps: Option<Vec<usize>>,
    pub output: Option<String>,
    pub outputs: Option<Vec<OddsRow>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OddsRow {
    pub output: String,
    pub probability: String,
    pub required: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub simd: Option<String>,
}

impl Document {
    /// As one line.
    pub fn to_json(&self) -> String {
        // Room for a proof's result, so that a census does not grow each line six times.
        let mut line = Vec::with_capacity(2048);
        serde_json::to_writer(&mut line, self).expect("a result has only string keys");
        String::from_utf8(line).expect("JSON is UTF-8")
    }
}

impl From<StoredFraction> for String {
    fn from(stored: StoredFraction) -> Self {
        stored.0.to_string()
    }
}

impl TryFrom<String> for StoredFraction {
    type Error = num_rational::ParseRatioError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse().map(Self)
    }
}
