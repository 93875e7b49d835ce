//! The tests of sampling, and what they found. `docs/statistics.md` describes each.

use std::ops::Range;

use base::simd::SimdLevel;
use base::verdict::Check;
use math::stats::{Score, outlier_tail};

/// Places and distances are told apart up to this modulus. A prime suits every pile size.
pub const MODULUS: usize = 251;

/// The parts of the row, and of the inputs, that a region tells apart. A smooth bias would be lost in more.
pub const REGIONS: usize = 12;

/// The classes of a hashed view, and the most classes of outputs, inputs or pairs of inputs.
pub(crate) const HASH_CLASSES: usize = 256;
pub const MAX_CLASSES: usize = 128;

#[derive(Clone, Debug)]
pub struct SampleFigures {
    /// The trials played. After an interruption they are fewer than those asked for.
    pub trials: u64,
    pub asked: u64,
    pub seed: u64,
    pub alpha: f64,
    /// The group's order, if its elements were counted one by one.
    pub tabulated: Option<usize>,
    pub tests: Vec<Tested>,
    pub not_run: Vec<(Test, Powerless)>,
    pub trials_needed: u64,
    pub model_failures: u64,
    pub support_failures: u64,
    /// The total variation distance from uniform that this test would have caught with 95% power.
    pub detectable_distance: Option<(Test, f64)>,
    /// An upper bound on that distance, at confidence 1 − alpha.
    pub distance_bound: Option<f64>,
    /// Absent where the tests of places see the only opening, and are made for its shuffles.
    pub earlier_rounds: Option<EarlierRounds>,
    /// The vector instructions that played the trials, unless those came from shards.
    pub simd: Option<SimdLevel>,
}

/// What could have shown a leak before the last shuffle.
#[derive(Clone, Copy, Debug)]
pub struct EarlierRounds {
    /// The trials whose traces were followed exactly.
    pub traces_followed: u64,
    /// Whether all that were tried were, or else nearly all trials had a trace that came twice.
    pub had_power: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Outputs,
    Coordinates,
    RepeatedOutputs,
    Parity,
    /// For a weighted target: the outputs that expect too few trials for Pearson's test.
    RareOutputs,
    /// For a large target that is no group: where each input goes.
    Destinations,
    /// Pearson's test on a table of something seen against something secret.
    Independence(View),
    Repeats(Fingerprint),
    /// The fullest cell of the table of a hashed view.
    Peak(Fingerprint),
    /// The arrangement of the inputs after the last shuffle that is most in excess.
    Arrangement,
    /// Where each output lay after the last shuffle that moved it. This slot had the least p-value.
    EarlierPlaces(usize),
}

/// A function of the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Hashed(Fingerprint),
    Of(Whereabouts),
}

/// What a hash is taken of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fingerprint {
    /// The opened piles, without their order.
    Opened,
    Trace,
}

/// Something that the players can work out about the cards that become outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whereabouts {
    /// Where a slot's card lay after the last shuffle, modulo [`MODULUS`].
    Place(usize),
    /// The same to within a fraction of the row, for a row longer than the modulus.
    Region(usize),
    /// How far the second slot's card lay from the first's, modulo [`MODULUS`].
    Distance(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Tested {
    pub test: Test,
    pub score: Score,
    pub p_adjusted: f64,
    /// The count that tells most about a rejection, where one count means something to a reader.
    pub telling: Option<Telling>,
}

#[derive(Clone, Debug)]
pub struct Telling {
    pub of: Counted,
    pub observed: u64,
    pub expected: f64,
    /// Where the test adds up many counts, its p-value says nothing of this one, which then has its own.
    pub p: Option<f64>,
}

impl Telling {
    /// The count by which a test decides.
    pub fn statistic(of: Counted, observed: u64, expected: f64) -> Self {
        Self { of, observed, expected, p: None }
    }

    /// The one that is furthest off, of so many counts that a test adds up.
    pub fn furthest(of: Counted, observed: u64, expected: f64, counts: usize) -> Self {
        Self { of, observed, expected, p: Some(outlier_tail(observed, expected, counts)) }
    }
}

#[derive(Clone, Debug)]
pub enum Counted {
    /// The output of this rank.
    Output(usize),
    OddOutputs,
    /// These rows and columns of a view's table.
    Cell(View, Range<usize>, Range<usize>),
    /// Those of so many pairs that agree on the output.
    Agreeing(u64),
    /// The trials in one class of arrangements.
    Arranged,
}

/// Why a test was not run.
#[derive(Clone, Copy, Debug)]
pub enum Powerless {
    TooFewTrials,
    NotTabulated,
    OneLevel,
    SeenByOutputs,
    SeenNeverVaried(View),
    SecretNeverVaried(View),
    NoRepeats,
    SameWhenExchanged,
    OldShards,
    NoEarlierPlace,
}

impl Test {
    pub fn check(self) -> Check {
        match self {
            Self::Outputs
            | Self::Coordinates
            | Self::RepeatedOutputs
            | Self::Parity
            | Self::RareOutputs
            | Self::Destinations => Check::Uniformity,
            Self::Independence(_)
            | Self::Repeats(_)
            | Self::Peak(_)
            | Self::Arrangement
            | Self::EarlierPlaces(_) => Check::Security,
        }
    }
}

impl View {
    /// The rows and the columns of its table. They are part of the shard format.
    pub fn size(self, cards: usize, inputs: usize, tabulated: Option<usize>) -> (usize, usize) {
        match self {
            Self::Hashed(_) => (HASH_CLASSES, tabulated.unwrap_or(MAX_CLASSES).min(MAX_CLASSES)),
            Self::Of(Whereabouts::Place(_)) => (cards.min(MODULUS), inputs.min(MAX_CLASSES)),
            Self::Of(Whereabouts::Region(_)) => (REGIONS, inputs.min(REGIONS)),
            Self::Of(Whereabouts::Distance(..)) => {
                ((2 * cards).min(MODULUS), (inputs * inputs).min(MAX_CLASSES))
            }
        }
    }
}
