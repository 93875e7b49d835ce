//! The one value that every method returns and every output is rendered from.
//!
//! Its serialised form is the JSON contract: keys may be added, and never renamed or removed.

use serde::Serialize;

use crate::base::verdict::{ByCheck, Check, Method, Status, Verdict};
use crate::shuffle::problem::{Problem, Trial};
use crate::shuffle::tables::Tables;
use crate::shuffle::witness::Witness;

/// The version of the JSON form.
pub(crate) const SCHEMA: u32 = 1;

/// The result of a verification. `Display` gives the summary that `verify` prints.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub(crate) schema: u32,
    pub(crate) graph: GraphFacts,
    pub(crate) protocol: ProtocolFacts,
    #[serde(flatten)]
    pub(crate) finding: Finding,
    /// The command that repeats the run, when it came from one.
    pub(crate) command: Option<String>,
    pub(crate) version: &'static str,
    pub(crate) timing: Timing,
    #[serde(skip)]
    pub(crate) problem: Problem,
    /// A run to show: the witness's, or else a random one.
    #[serde(skip)]
    pub(crate) run: Trial,
}

impl Report {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.finding.verdict
    }

    /// The method that reached it.
    pub fn method(&self) -> Method {
        self.finding.method
    }

    /// What became of one check.
    pub fn check(&self, check: Check) -> Status {
        *self.finding.checks.get(check)
    }

    /// Everything, as the one line of JSON that `verify --json` prints.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report has only string keys")
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct GraphFacts {
    pub name: String,
    pub vertices: usize,
    /// Absent when the target is a bare group.
    pub arcs: Option<usize>,
    pub group_order: String,
    pub format: Option<String>,
    pub directed: Option<bool>,
    /// What the reader merged, ignored or assumed.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ProtocolFacts {
    pub name: String,
    pub cards: usize,
    pub shuffles: usize,
    pub shuffles_performed: usize,
    pub pile_size: usize,
    pub flaw: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Timing {
    pub seconds: f64,
}

/// What a method found.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub method: Method,
    pub verdict: Verdict,
    pub checks: ByCheck<Status>,
    /// The ground for each status, in words.
    pub reasons: ByCheck<String>,
    /// The ground for the verdict, in words.
    pub conclusion: String,
    pub notes: Vec<String>,
    /// Whether the run was interrupted.
    pub partial: bool,
    pub exact: Option<ExactFigures>,
    pub sample: Option<SampleFigures>,
    pub symmetry: Option<Evidence>,
    pub witness: Option<Witness>,
    #[serde(skip)]
    pub tables: Tables,
}

impl Finding {
    /// Inconclusive, with every check untested.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            verdict: Verdict::Inconclusive,
            checks: ByCheck::from_fn(|_| Status::Untested),
            reasons: ByCheck::from_fn(|_| String::new()),
            conclusion: String::new(),
            notes: Vec::new(),
            partial: false,
            exact: None,
            sample: None,
            symmetry: None,
            witness: None,
            tables: Tables::default(),
        }
    }

    pub fn record(&mut self, check: Check, status: Status, reason: impl Into<String>) {
        self.checks.set(check, status);
        self.reasons.set(check, reason.into());
    }

    pub fn holds(&mut self, check: Check, reason: impl Into<String>) {
        self.record(check, Status::Holds, reason);
    }

    pub fn fails(&mut self, check: Check, reason: impl Into<String>) {
        self.record(check, Status::Fails, reason);
    }

    /// Records a failure of the model, which leaves no output for the other checks to judge.
    pub fn breaks_model(&mut self, reason: impl Into<String>) {
        for check in Check::ALL {
            self.record(check, Status::Untested, "the model fails");
        }
        self.fails(Check::Model, reason);
    }

    /// Records a failure of support, and what follows from it.
    pub fn leaves_group(&mut self, reason: impl Into<String>) {
        self.fails(Check::Support, reason);
        self.fails(Check::Uniformity, "an output that leaves the group is not uniform on it");
    }

    pub fn first_failure(&self) -> Option<Check> {
        Check::ALL.into_iter().find(|&check| *self.checks.get(check) == Status::Fails)
    }

    /// Draws the verdict from the checks. This is the only place that can say `proved`.
    /// `success` is the conclusion if all four hold.
    pub fn conclude(&mut self, success: impl Into<String>) {
        if let Some(check) = self.first_failure() {
            self.verdict = Verdict::Refuted;
            let reason = self.reasons.get(check);
            self.conclusion = self.witness.as_ref().map_or(reason, |w| &w.summary).clone();
        } else if Check::ALL.iter().all(|&check| *self.checks.get(check) == Status::Holds) {
            self.conclusion = success.into();
            self.verdict = match self.method {
                Method::Sample => Verdict::Passed,
                Method::Exact | Method::Symmetry => Verdict::Proved,
            };
        }
    }
}

/// Exact figures of the joint distribution. Integers and fractions are strings.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct ExactFigures {
    pub outcomes: String,
    pub traces: Option<String>,
    pub outputs: Option<String>,
    /// The probability of an output outside the group.
    pub outside: Option<String>,
    pub distance: Option<String>,
    pub leak_bits: Option<f64>,
    pub chi_square_uniformity: Option<String>,
    pub chi_square_independence: Option<String>,
    pub outcomes_played: Option<String>,
    pub reduction: Option<&'static str>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct SampleFigures {
    pub trials: u64,
    pub seed: u64,
    pub alpha: f64,
    pub tests: Vec<Test>,
    pub not_run: Vec<NotRun>,
    pub trials_needed: u64,
    pub model_failures: u64,
    pub support_failures: u64,
    /// The total variation distance from uniform that would have been caught with 95% power.
    pub detectable_distance: Option<f64>,
    /// An upper bound on that distance, at confidence 1 − alpha.
    pub distance_bound: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Test {
    pub name: String,
    pub check: Check,
    pub statistic: f64,
    /// Absent for a count with an exact tail.
    pub df: Option<u64>,
    pub p: f64,
    pub p_adjusted: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct NotRun {
    pub name: String,
    pub check: Check,
    pub reason: String,
}

/// The groups of a proof by symmetry.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Evidence {
    /// |R|, |T| and |S|.
    pub relabellings: String,
    pub rearrangements: String,
    pub stabiliser: Option<String>,
    /// The image of S on the inputs. Its order is the number of outputs that a trace leaves open.
    pub image: GroupFacts,
    pub target: GroupFacts,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct GroupFacts {
    pub order: String,
    /// On the points 1 to n, as GAP writes them.
    pub generators: Vec<String>,
    pub gap: String,
}
