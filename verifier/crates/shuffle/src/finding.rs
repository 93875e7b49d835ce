//! What a method found, as figures and reasons. `render` makes the sentences.

use graph_shuffle::Group;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::obstacle::Obstacle;
use super::statistics::SampleFigures;
use super::tables::Tables;
use super::witness::Witness;
use base::verdict::{
    ByCheck, Check, Method, SHUFFLE_CHECKS, Status, Verdict, by_check, verdict_of,
};
use math::exact::Fraction;

#[derive(Clone, Debug)]
pub struct Finding {
    pub method: Method,
    pub route: Route,
    pub checks: ByCheck<Status>,
    pub reasons: ByCheck<Reason>,
    /// Whether the run was interrupted.
    pub partial: bool,
    pub exact: Option<ExactFigures>,
    pub sample: Option<SampleFigures>,
    pub symmetry: Option<Evidence>,
    pub rounds: Option<Vec<RoundFigures>>,
    pub witness: Option<Witness>,
    pub tables: Tables,
}

/// How the method came to be used.
#[derive(Clone, Copy, Debug)]
pub enum Route {
    Asked,
    /// As the strongest that fits, with what stood in the way of symmetry.
    Chosen(Option<Obstacle>),
    /// A proof was asked for that does not apply. This method would.
    StoodAside(Obstacle, Method),
    /// Sampling cannot tell whether every run ends, so exact mode was asked that.
    BesideSampling,
}

/// The ground for the status of a check.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    NotReached,
    /// It holds, as the method shows it: for every outcome, by the groups, or in every trial.
    Shown,
    /// It follows from the failure of an earlier check.
    Follows(Check),
    /// Some runs tear a pile, and so have no output.
    NoOutput,
    /// The witness's run violates it.
    Witnessed,
    /// Runs violate it with this probability, or so many trials did.
    WithProbability(Fraction),
    InTrials(u64),
    ClosingStep,
    Distance(Fraction),
    /// So many outputs can occur, of those in the group, at this distance from uniform.
    FewOutputs(BigUint, Fraction),
    /// In bits.
    Leak(f64),
    /// A trace leaves so many of so many outputs, and tells so many bits.
    Narrowed(BigUint, BigUint, f64),
    /// Of rounds: some output has another probability than the target gives it; or nothing is known.
    Biased,
    UnknownProduct,
    /// Of a loop or of rounds, whose leak is not summed.
    Dependent,
    DifferentCosets,
    DependsOnMatch,
    /// Of lazy shuffles: it depends on their mixture, whose distribution is not known; some elements
    /// of the group never come; some traces favour other outputs than others; or all favour the same.
    DependsOnMixture,
    MissingOutputs,
    Favours,
    SameBias,
    /// A trace leaves another distribution than the target, and it is not known which check fails.
    OneOfTwo,
    TrivialGroup,
    /// The test with the least p-value, by its index.
    Test(usize),
    TooFewTrials,
    NoPower,
}

/// Exact figures of the joint distribution, where they are known.
#[derive(Clone, Debug, Default)]
pub struct ExactFigures {
    /// Absent if runs can be of any length.
    pub outcomes: Option<BigUint>,
    pub traces: Option<BigUint>,
    pub outputs: Option<BigUint>,
    /// The probability of an output outside the group.
    pub outside: Option<Fraction>,
    pub distance: Option<Fraction>,
    pub leak_bits: Option<f64>,
    pub chi_square_uniformity: Option<Fraction>,
    pub chi_square_independence: Option<Fraction>,
    pub outcomes_played: Option<BigUint>,
    pub reduction: Option<Reduction>,
    pub is_las_vegas: Option<bool>,
    pub expected_shuffles: Option<Fraction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reduction {
    None,
    /// The order in which a PSS leaves the opened piles is counted, and not played.
    PileOrder,
    /// The same, but for the pile that a chain starts from.
    PileOrderAfterFirst,
}

/// One round of a proof by rounds. Results store it as it is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RoundFigures {
    /// Counted from 1.
    pub last_step: usize,
    /// The number of ways in which it can move the inputs.
    pub outputs: usize,
    /// Whether that is independent of its trace.
    pub secret: bool,
}

/// The groups of a proof by symmetry.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// |R|, |T| and |S|.
    pub relabellings: BigUint,
    pub rearrangements: BigUint,
    pub stabiliser: Option<BigUint>,
    /// H, the image of S on the inputs. Its order is the number of outputs that a trace leaves open.
    pub image: Group,
    /// H′, which is H for the runs in which every lazy shuffle is idle, if there is a lazy shuffle.
    pub idle_image: Option<Group>,
}

impl Finding {
    /// Inconclusive, with every check untested.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            route: Route::Asked,
            checks: by_check(&SHUFFLE_CHECKS, |_| Status::Untested),
            reasons: by_check(&SHUFFLE_CHECKS, |_| Reason::NotReached),
            partial: false,
            exact: None,
            sample: None,
            symmetry: None,
            rounds: None,
            witness: None,
            tables: Tables::default(),
        }
    }

    pub fn record(&mut self, check: Check, status: Status, reason: Reason) {
        self.checks.insert(check, status);
        self.reasons.insert(check, reason);
    }

    pub fn holds(&mut self, check: Check) {
        self.record(check, Status::Holds, Reason::Shown);
    }

    pub fn fails(&mut self, check: Check, reason: Reason) {
        self.record(check, Status::Fails, reason);
    }

    /// Records a failure of the model, which leaves no output for the other checks to judge.
    pub fn breaks_model(&mut self, reason: Reason) {
        for check in SHUFFLE_CHECKS {
            self.record(check, Status::Untested, Reason::Follows(Check::Model));
        }
        self.fails(Check::Model, reason);
    }

    /// Records a failure of support, and what follows from it.
    pub fn leaves_group(&mut self, reason: Reason) {
        self.fails(Check::Support, reason);
        self.fails(Check::Uniformity, Reason::Follows(Check::Support));
    }

    /// Records a run that breaks the model or leaves the group. It says nothing of the other runs.
    pub fn fails_in_a_run(&mut self, witness: Witness) {
        if witness.check == Some(Check::Model) {
            self.breaks_model(Reason::Witnessed);
        } else {
            self.leaves_group(Reason::Witnessed);
            self.record(Check::Security, Status::Untested, Reason::Follows(Check::Support));
        }
        self.witness = Some(witness);
    }

    pub fn first_failure(&self) -> Option<Check> {
        SHUFFLE_CHECKS.into_iter().find(|&check| self.checks[&check] == Status::Fails)
    }

    pub fn all_hold(&self) -> bool {
        SHUFFLE_CHECKS.iter().all(|&check| self.checks[&check] == Status::Holds)
    }

    pub fn verdict(&self) -> Verdict {
        // A witness can refute without telling which of two checks fails.
        let is_refuted = self.first_failure().is_some() || self.witness.is_some();
        verdict_of(self.method, is_refuted, !self.partial && self.all_hold())
    }
}
