//! The distributions that a result keeps for its files and plots.

use std::collections::BTreeMap;

use graph_shuffle::{Perm, Shown};
use num_traits::{ToPrimitive, Zero};

use super::statistics::View;
use super::target::Wanted;
use math::exact::Fraction;
use math::stats::Pooled;

/// The most outputs that are listed one by one.
pub(crate) const MAX_OUTPUT_ROWS: usize = 100_000;

/// The most rows of a heat map, and its most columns.
pub const MAX_HEAT: (usize, usize) = (40, 120);

#[derive(Clone, Debug)]
pub struct Tables {
    pub outputs: Result<Vec<OutputRow>, LeftOut>,
    pub joint: Result<JointTable, LeftOut>,
    /// From a proof method.
    pub given: Option<Conditionals>,
    /// For one lazy shuffle: what it would cost at other chances of being idle.
    pub cost: Vec<CostPoint>,
    /// From sampling.
    pub counts: Option<Frequencies>,
    /// The first table that had something to test, and that of the test that refuted security.
    pub heat: Option<(View, Pooled)>,
    pub fault: Option<(View, Pooled)>,
}

/// Why a table is absent. A number is the limit that it met.
#[derive(Clone, Copy, Debug)]
pub enum LeftOut {
    NoDistribution,
    ManyOutputs(usize),
    ManyElements(usize),
    ManyForGenerators(usize),
    ManyRows(usize),
    NoTraces,
    EndlessTraces,
    ByRounds,
}

impl Default for Tables {
    fn default() -> Self {
        let absent = LeftOut::NoDistribution;
        Self {
            outputs: Err(absent),
            joint: Err(absent),
            given: None,
            cost: Vec::new(),
            counts: None,
            heat: None,
            fault: None,
        }
    }
}

/// How often something happens: in the trials, or exactly.
#[derive(Clone, Debug)]
pub enum Amount {
    Count(u64),
    Exact(Fraction),
}

#[derive(Clone, Debug)]
pub struct OutputRow {
    /// Absent for all sampled outputs outside the group together.
    pub output: Option<Perm>,
    pub in_group: bool,
    pub amount: Amount,
    /// The count or the probability under a correct protocol.
    pub expected: f64,
}

/// What the players saw.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seen {
    /// For each round, what each opened pile shows.
    Piles(Vec<Vec<Vec<Shown>>>),
    /// The visible rows that could have been otherwise.
    Rows(Vec<Vec<Shown>>),
    /// Nothing could have been otherwise, but for the order of opened piles.
    AlwaysTheSame,
}

#[derive(Clone, Debug)]
pub struct JointTable {
    /// Whether the order of the opened piles is kept, so that what was seen is the whole trace.
    pub ordered: bool,
    pub rows: Vec<(Seen, Vec<(Perm, Amount)>)>,
}

/// The distribution of the output, given each of some traces.
#[derive(Clone, Debug)]
pub struct Conditionals {
    pub rows: Vec<(Condition, BTreeMap<Perm, f64>)>,
    /// The number of rows before the least likely were left out.
    pub in_all: usize,
}

#[derive(Clone, Debug)]
pub enum Condition {
    Trace(Seen),
    /// All the traces that leave this distribution, with their share of the runs.
    Share(f64),
    /// The trace of this seed's first trial.
    Seed(u64),
    /// The trace of the run in which no shuffle moves anything.
    Unshuffled,
    /// Of a loop: a shortest trace that tells something.
    Telling,
}

#[derive(Clone, Debug)]
pub struct CostPoint {
    pub idle: f64,
    /// Whether this is the chance that the protocol has.
    pub is_actual: bool,
    pub leak_bits: f64,
    pub distance: f64,
}

/// The counts of each output by rank, or else of the places to which one input goes.
#[derive(Clone, Debug)]
pub struct Frequencies {
    pub counts: Vec<u64>,
    /// The probability of each under a correct protocol, unless they are all equal.
    pub shares: Option<Vec<f64>>,
    pub trials: u64,
    /// For a group too large to tabulate: those places. The input is the first of them.
    pub orbit: Option<Vec<usize>>,
}

/// Every output of the target and then every other possible output, if they are few.
pub(crate) fn exact_outputs(
    wanted: Wanted,
    possible: impl ExactSizeIterator<Item = (Perm, Fraction)>,
) -> Result<Vec<OutputRow>, LeftOut> {
    let order =
        wanted.size().to_usize().filter(|&order| order.max(possible.len()) <= MAX_OUTPUT_ROWS);
    let order = order.ok_or(LeftOut::ManyOutputs(MAX_OUTPUT_ROWS))?;
    let mut possible: BTreeMap<Perm, Fraction> = possible.collect();
    let whole = wanted.whole().to_f64().unwrap_or(f64::INFINITY);
    let row = |output, weight: u64, probability| OutputRow {
        output: Some(output),
        in_group: weight > 0,
        amount: Amount::Exact(probability),
        expected: weight as f64 / whole,
    };
    let is_uniform = wanted.is_uniform();
    let mut rows = Vec::from_iter(wanted.outputs(order).map(|output| {
        let probability = possible.remove(&output).unwrap_or_else(Fraction::zero);
        let weight = if is_uniform { 1 } else { wanted.weight(&output) };
        row(output, weight, probability)
    }));
    rows.extend(possible.into_iter().map(|(output, probability)| row(output, 0, probability)));
    Ok(rows)
}
