//! The raw counts of some trials. They merge to the same value in any order.

use std::collections::BTreeMap;

use super::bias;
use super::signs::Cells;
use super::trial::{Trial, followed_by};
use crate::ending::{Outcome, Settled};
use math::stats::add_counts;

/// The most traces whose endings are compared. Those with the least hashes are kept, so that the
/// choice does not depend on how the trials were shared out.
const MAX_TRACES: usize = 1 << 16;

pub(super) struct Counts {
    pub trials: u64,
    pub shuffles: u64,
    /// For each step of the program, whether it is a shuffle that was reached.
    pub reached: Vec<bool>,
    pub wrong_endings: u64,
    pub first_wrong: Option<u64>,
    pub signs: Vec<u64>,
    pub signs_of_outputs: Vec<u64>,
    /// By the hash of a trace: its first trial, and the first that disagrees with that one.
    settled: BTreeMap<u64, Vec<(u64, Settled)>>,
    must_settle: bool,
}

impl Counts {
    pub fn new(cells: &Cells) -> Self {
        Self {
            trials: 0,
            shuffles: 0,
            reached: vec![false; cells.listing.meanings.len()],
            wrong_endings: 0,
            first_wrong: None,
            signs: cells.table(),
            signs_of_outputs: bias::table(cells.listing),
            settled: BTreeMap::new(),
            must_settle: cells.listing.leaves_something_to_settle(),
        }
    }

    /// Adds a trial whose run has ended.
    pub fn add(&mut self, cells: &Cells, number: u64, trial: &Trial, outcome: &Outcome) {
        self.trials += 1;
        self.shuffles += trial.shuffles.len() as u64;
        trial.shuffles.iter().for_each(|&step| self.reached[step] = true);
        cells.tosses(trial, |count| self.signs[count] += 1);
        // Every coalition watches the same runs, so the onlookers' trials judge how they end.
        if !cells.watchers.coalition.is_onlookers() {
            return;
        }
        bias::tosses(cells.listing, trial, |count| self.signs_of_outputs[count] += 1);
        let laid = cells.listing.laid(trial.input);
        if !laid.is_right(outcome) {
            self.wrong_endings += 1;
            self.first_wrong.get_or_insert(number);
        } else if self.must_settle
            && let Some(settled) = laid.settled(outcome)
        {
            let trace = trial.turns.iter().fold(0, |hash, turn| followed_by(hash, turn.shown));
            self.note(trace, (number, settled));
        }
    }

    fn note(&mut self, trace: u64, trial: (u64, Settled)) {
        let earliest = self.settled.entry(trace).or_default();
        earliest.push(trial);
        earliest.sort_by_key(|&(number, _)| number);
        earliest.dedup_by(|later, earlier| later.1 == earlier.1);
        earliest.truncate(2);
        if self.settled.len() > MAX_TRACES {
            self.settled.pop_last();
        }
    }

    /// Pairs of trials that seem to have one trace and that disagree, the earliest first.
    pub fn disagreements(&self) -> Vec<[u64; 2]> {
        let pairs =
            self.settled.values().filter_map(|trials| Some([trials[0].0, trials.get(1)?.0]));
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable_by_key(|&[_, later]| later);
        pairs
    }

    #[must_use]
    pub fn merged(mut self, other: Self) -> Self {
        self.trials += other.trials;
        self.shuffles += other.shuffles;
        self.reached.iter_mut().zip(other.reached).for_each(|(reached, more)| *reached |= more);
        self.wrong_endings += other.wrong_endings;
        self.first_wrong = self.first_wrong.into_iter().chain(other.first_wrong).min();
        add_counts(&mut self.signs, &other.signs);
        add_counts(&mut self.signs_of_outputs, &other.signs_of_outputs);
        for (trace, trials) in other.settled {
            trials.into_iter().for_each(|trial| self.note(trace, trial));
        }
        self
    }
}
