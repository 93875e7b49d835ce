//! The keys of a shuffle protocol's result. `docs/reports.md` defines them.
//!
//! They have types, where those of other families are plain JSON, because a merge reads them back
//! and a census writes millions. A key that is added needs a default for the results that lack it.

use serde::{Deserialize, Serialize};

use crate::result::{Document, Judgement};
use base::verdict::Check;
use math::exact::Fraction;
use shuffle::finding::{Reduction, RoundFigures};
use shuffle::result::{GraphFacts, ProtocolFacts};

pub type ShuffleDocument = Document<Subject, Judgement, Figures>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subject {
    pub graph: GraphFacts,
    pub protocol: ProtocolFacts,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figures {
    pub exact: Option<ExactSection>,
    pub sample: Option<SampleSection>,
    pub symmetry: Option<SymmetrySection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<Vec<RoundFigures>>,
    pub witness: Option<WitnessSection>,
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
    /// These two are absent for a protocol of the paper's shape, and if a test has refuted it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub traces_followed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_against_leaks: Option<bool>,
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
