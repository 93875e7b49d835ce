//! What a method found out about a listing, as figures and reasons. `render` makes the sentences.

use std::collections::BTreeSet;

use super::classes::Classes;
use super::coalition::Coalition;
use super::listing::{Listing, PrivateStep, ShuffleKind, StepRole};
use super::run::Run;
use base::verdict::{Check, FUNCTION_CHECKS, Method, Status, Verdict, verdict_of};
use math::exact::Fraction;
use math::split::runs;

/// The result of verifying a [`Listing`].
#[derive(Clone, Debug)]
pub struct ListingResult {
    pub listing: Listing,
    pub method: Method,
    pub termination: Judgement,
    pub correctness: Judgement,
    pub security: Judgement,
    /// The onlookers come first. It is empty if security was not examined.
    pub coalitions: Vec<CoalitionFinding>,
    /// Whether it was interrupted.
    pub partial: bool,
    pub cost: Cost,
    pub walk: Option<WalkFigures>,
    pub sample: Option<TrialFigures>,
    /// The arguments that name the listing, and those of the method, if it came from a command.
    pub arguments: Option<(Vec<String>, Vec<String>)>,
    pub seconds: f64,
}

#[derive(Clone, Debug)]
pub struct CoalitionFinding {
    pub coalition: Coalition,
    pub security: Status,
    pub leak: Option<Leak>,
}

/// How much a coalition's view tells, beyond what it may learn.
#[derive(Clone, Debug, Default)]
pub struct Leak {
    /// The mutual information.
    pub bits: f64,
    /// The largest statistical distance between two views that must look alike, if that is in reach.
    pub distance: Option<Fraction>,
}

#[derive(Clone, Debug)]
pub enum Judgement {
    Holds,
    Fails(Box<Witness>),
    Untested(Undecided),
}

/// Why a check has no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Undecided {
    Interrupted,
    /// Another check has failed, and this one outgrew the exact method.
    OutOfReach,
    /// The trial of this number met the limit on moves.
    LongRun(u64),
    TooFewTrials,
    /// The outputs are random, and another check has failed, so there is nothing to condition views on.
    NoOutputs,
}

/// A fault, with a run that shows it.
#[derive(Clone, Debug)]
pub struct Witness {
    pub run: Run,
    pub kind: Cause,
    /// For a leak, those who see it.
    pub players: Coalition,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// The run can never end. It is caught in a loop that has this step.
    NeverEnds(usize),
    EndsWrongly,
    /// This other run has the same trace, and differs in what the trace should settle.
    Unsettled(Run),
    /// The outputs of this case, which the run gives, have this probability, and that is too high.
    Biased(usize, Fraction),
    /// Given what the players saw before, the run's last turn or look shows what it does with different
    /// probabilities for two inputs.
    Leak([(usize, Fraction); 2]),
    /// The outputs are random, and the players' whole view of the run has different probabilities in two cases.
    Revealing([(usize, Fraction); 2]),
    /// The shortest run that shows it has so many turns, and the interpreter plays only its beginning.
    TooLong(usize),
    /// The statistical test of this index rejects. The run is one of those that it counted.
    Dependent(usize),
}

/// What the protocol takes, and gives away. A figure is absent where the method cannot know it.
#[derive(Clone, Debug, Default)]
pub struct Cost {
    /// Of the shuffles that runs were found to reach.
    pub shuffles: BTreeSet<ShuffleKind>,
    pub uniform: Option<bool>,
    pub closed: Option<bool>,
    /// Whether a run can be of any length.
    pub is_las_vegas: Option<bool>,
    /// The largest over the inputs.
    pub expected_shuffles: Option<Fraction>,
    /// These two are the largest over the coalitions.
    pub leak_bits: Option<f64>,
    pub distance: Option<Fraction>,
}

/// The private steps that a listing has.
#[derive(Clone, Copy, Debug, Default)]
pub struct PrivateOperations {
    pub tosses: usize,
    pub looks: usize,
    pub perms: usize,
}

#[derive(Clone, Debug)]
pub struct WalkFigures {
    /// The nodes of all the inputs' chains.
    pub rows: usize,
    /// The states that were visited, if security holds.
    pub states: Option<usize>,
    /// For each step of the program, whether a run reaches it.
    pub reached: Vec<bool>,
}

#[derive(Clone, Debug)]
pub struct TrialFigures {
    pub trials: u64,
    pub asked: u64,
    /// Those that each coalition of players was tested on, if there are players.
    pub of_each_coalition: Option<u64>,
    /// Whether the whole traces or views were too many to test one by one.
    pub has_too_many_traces: bool,
    pub seed: u64,
    pub alpha: f64,
    pub wrong_endings: u64,
    pub mean_shuffles: Option<f64>,
    pub tests: Vec<SignTest>,
}

/// What a test looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum View {
    /// What one `turn`, or a coalition's own toss or look, shows when a run first comes to it.
    Turn,
    /// That, with the turn before it.
    TwoTurns,
    /// That, with all the turns before it.
    Beginning,
    Trace,
    /// One card of a turn that shows many.
    Card,
    /// What two turns show that are further apart.
    AnyTwoTurns,
    /// Every whole trace, with the evidence of all added up.
    AllTraces,
    /// Not the trace, but random outputs, beside those that `compute` gives.
    Outputs,
}

/// A test of independence, by its most lopsided cell.
#[derive(Clone, Debug)]
pub struct SignTest {
    pub view: View,
    pub players: Coalition,
    /// The step whose turn it is, unless it is the whole trace.
    pub step: Option<usize>,
    /// The trials in which the input had the cell's property and its decoy had not, and the reverse.
    pub counts: [u64; 2],
    pub property: Property,
    pub p: f64,
    pub p_adjusted: f64,
}

/// What is asked of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Input,
    Outputs,
    /// By its index.
    Variable(usize),
}

impl SignTest {
    pub fn check(&self) -> Check {
        if self.view == View::Outputs { Check::Correctness } else { Check::Security }
    }
}

impl Witness {
    /// The inputs that it speaks of, in order.
    pub fn inputs(&self, listing: &Listing) -> Vec<usize> {
        let mut inputs = match &self.kind {
            Cause::Revealing(odds) => {
                odds.iter().map(|(case, _)| listing.cases.get(*case).input).collect()
            }
            Cause::Leak([(one, _), (other, _)]) => vec![*one, *other],
            Cause::Unsettled(other) => vec![self.run.input, other.input],
            _ => vec![self.run.input],
        };
        inputs.dedup();
        inputs
    }
}

impl Judgement {
    pub fn fails(run: Run, kind: Cause) -> Self {
        Self::Fails(Box::new(Witness { run, kind, players: Coalition::default() }))
    }

    #[must_use]
    pub fn seen_by(mut self, coalition: &Coalition) -> Self {
        if let Self::Fails(witness) = &mut self {
            witness.players.clone_from(coalition);
        }
        self
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Holds => Status::Holds,
            Self::Fails(_) => Status::Fails,
            Self::Untested(_) => Status::Untested,
        }
    }

    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }

    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Fails(witness) => Some(witness),
            Self::Holds | Self::Untested(_) => None,
        }
    }
}

impl ListingResult {
    /// With nothing found yet.
    pub fn new(listing: &Listing, method: Method) -> Self {
        let unknown = || Judgement::Untested(Undecided::Interrupted);
        Self {
            listing: listing.clone(),
            method,
            termination: unknown(),
            correctness: unknown(),
            security: unknown(),
            coalitions: Vec::new(),
            partial: false,
            cost: Cost::default(),
            walk: None,
            sample: None,
            arguments: None,
            seconds: 0.0,
        }
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        let all_hold = FUNCTION_CHECKS.iter().all(|&check| self.check(check) == Status::Holds);
        verdict_of(self.method, self.witness().is_some(), all_hold && !self.partial)
    }

    /// The method that reached it.
    pub fn method(&self) -> Method {
        self.method
    }

    /// What became of one check. Those that only a shuffle protocol has are untested.
    pub fn check(&self, check: Check) -> Status {
        self.judgement(check).map_or(Status::Untested, Judgement::status)
    }

    /// The expected number of shuffles, for the input that needs most, as a fraction such as `14/3`.
    /// Only the exact method gives it, and only if every run ends.
    pub fn expected_shuffles(&self) -> Option<String> {
        self.cost.expected_shuffles.as_ref().map(Fraction::to_string)
    }

    /// `finite` if a fixed number of steps bounds every run, and otherwise `las-vegas`. Only the
    /// exact method gives it, and only if every run ends.
    pub fn runtime(&self) -> Option<&'static str> {
        self.cost.is_las_vegas.map(base::words::runtime)
    }

    pub fn judgement(&self, check: Check) -> Option<&Judgement> {
        match check {
            Check::Termination => Some(&self.termination),
            Check::Correctness => Some(&self.correctness),
            Check::Security => Some(&self.security),
            _ => None,
        }
    }

    /// Up to `most` inputs to show: those of the witness, then one for each class, then a spread.
    pub fn shown_inputs(&self, most: usize) -> Vec<usize> {
        let witnessed =
            self.witness().map_or(Vec::new(), |(_, witness)| witness.inputs(&self.listing));
        let classes = Classes::of(&self.listing);
        let all = self.listing.domain().len();
        let spread = runs(all, most).into_iter().map(|run| run.end - 1);
        let wanted = witnessed.into_iter().chain(classes.members.iter().map(|class| class[0]));
        let mut shown = BTreeSet::new();
        for input in wanted.chain(spread) {
            if shown.len() < most {
                shown.insert(input);
            }
        }
        shown.into_iter().collect()
    }

    /// The first check that fails, and its witness.
    pub fn witness(&self) -> Option<(Check, &Witness)> {
        FUNCTION_CHECKS
            .into_iter()
            .find_map(|check| Some((check, self.judgement(check)?.witness()?)))
    }
}

impl PrivateOperations {
    pub fn of(listing: &Listing) -> Self {
        let mut counts = Self::default();
        for meaning in listing.meanings.iter() {
            match meaning.role {
                StepRole::Private(_, PrivateStep::Toss { .. }) => counts.tosses += 1,
                StepRole::Private(_, PrivateStep::Look { .. }) => counts.looks += 1,
                StepRole::Private(_, PrivateStep::Perm { .. }) => counts.perms += 1,
                _ => {}
            }
        }
        counts
    }
}

impl Cost {
    /// From the steps that runs reach. If there may be more, only what those cannot change is stated.
    pub fn of_shuffles(listing: &Listing, reached: &[bool], is_complete: bool) -> Self {
        let kinds = |all: bool| {
            let steps = listing.meanings.iter().zip(reached).filter(move |(_, is)| all || **is);
            steps.filter_map(|(meaning, _)| meaning.shuffle())
        };
        let every = |property: fn(ShuffleKind) -> bool| {
            let so_far = kinds(false).all(property);
            (is_complete || so_far == kinds(true).all(property)).then_some(so_far)
        };
        Self {
            shuffles: kinds(false).collect(),
            uniform: every(ShuffleKind::is_uniform),
            closed: every(ShuffleKind::is_closed),
            ..Self::default()
        }
    }
}
