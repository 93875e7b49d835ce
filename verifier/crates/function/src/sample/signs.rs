//! Sign tests of the independence of input and trace.
//!
//! Each trial has a decoy: another input of the same class, which the run never sees. If the protocol
//! is secure, the input and its decoy are exchangeable given the trace. So when just one of them has
//! some property, it is the input by the toss of a fair coin, whatever the trace shows. A *cell* counts
//! those tosses for one property and one thing shown. This needs no large counts, and holds for any
//! number of classes.

use super::trial::{Trial, followed_by};
use crate::finding::{Property, SignTest, View};
use crate::listing::{Listing, StepRole};
use math::split::runs;
use math::stats::{coin_tail, holm};

/// The most `turn` steps and variables that are watched one by one.
const MAX_WATCHED: usize = 48;
const MAX_VARIABLES: usize = 20;

/// What is shown, and the values of properties, are hashed into so many classes.
const SHOWN_CLASSES: usize = 64;
const TRACE_CLASSES: usize = 1024;
const INPUT_CLASSES: usize = 64;
const VALUE_CLASSES: usize = 4;

const AT_A_TURN: [View; 3] = [View::Turn, View::TwoTurns, View::Beginning];

/// Which cells there are. A cell is a line, for what was shown, and a column, for a property's value.
pub(super) struct Cells<'a> {
    pub listing: &'a Listing,
    /// The watched steps, in order.
    turns: Vec<usize>,
    columns: Vec<Property>,
}

impl<'a> Cells<'a> {
    pub fn new(listing: &'a Listing) -> Self {
        let is_turn = |step: &usize| matches!(listing.meanings[*step].role, StepRole::Turn(_));
        let turns = Vec::from_iter((0..listing.meanings.len()).filter(is_turn));
        let variables = listing.domain().variables.len().min(MAX_VARIABLES);
        let by_value =
            [Property::Outputs].into_iter().chain((0..variables).map(Property::Variable));
        let mut columns = vec![Property::Input; listing.domain().len().min(INPUT_CLASSES)];
        columns.extend(by_value.flat_map(|property| [property; VALUE_CLASSES]));
        let turns =
            runs(turns.len(), MAX_WATCHED).into_iter().map(|run| turns[run.start]).collect();
        Self { listing, turns, columns }
    }

    /// Two counts for each cell: the input had the property, and the decoy had.
    pub fn table(&self) -> Vec<u64> {
        vec![0; 2 * self.lines() * self.columns.len()]
    }

    fn lines(&self) -> usize {
        TRACE_CLASSES + self.turns.len() * AT_A_TURN.len() * SHOWN_CLASSES
    }

    /// The view and the step of a line.
    fn meaning(&self, line: usize) -> (View, Option<usize>) {
        match line.checked_sub(TRACE_CLASSES).map(|rest| rest / SHOWN_CLASSES) {
            None => (View::Trace, None),
            Some(at) => (AT_A_TURN[at % AT_A_TURN.len()], Some(self.turns[at / AT_A_TURN.len()])),
        }
    }

    /// The column of each property of an input.
    fn columns_of(&self, input: usize) -> impl Iterator<Item = usize> {
        let by_input = self.listing.domain().len().min(INPUT_CLASSES);
        let digits = self.listing.outputs(input).into_iter();
        let outputs = digits.fold(0i64, |sum, digit| sum.wrapping_mul(3).wrapping_add(digit));
        let values = [outputs].into_iter().chain(self.listing.domain().values(input));
        let firsts = (by_input..self.columns.len()).step_by(VALUE_CLASSES);
        let by_value =
            firsts.zip(values).map(|(first, value)| first + value as usize % VALUE_CLASSES);
        [input % by_input].into_iter().chain(by_value)
    }

    /// The lines that a trace falls in. No line comes twice, so a trial tosses each coin once at most.
    fn lines_of(&self, turns: &[(usize, u64)]) -> Vec<usize> {
        let mut lines = Vec::new();
        let mut met = 0u64;
        let mut before = 0;
        let mut so_far = 0;
        for &(step, shown) in turns {
            so_far = followed_by(so_far, shown);
            if let Ok(at) = self.turns.binary_search(&step)
                && met >> at & 1 == 0
            {
                met |= 1 << at;
                let hashes = [shown, followed_by(before, shown), so_far];
                lines.extend((at * AT_A_TURN.len()..).zip(hashes).map(|(view, hash)| {
                    TRACE_CLASSES + view * SHOWN_CLASSES + hash as usize % SHOWN_CLASSES
                }));
            }
            before = shown;
        }
        lines.push(so_far as usize % TRACE_CLASSES);
        lines
    }

    /// The counts that a trial adds to.
    pub fn tosses(&self, trial: &Trial, mut count: impl FnMut(usize)) {
        let Some(decoy) = trial.decoy else { return };
        let columns = self.columns_of(trial.input).zip(self.columns_of(decoy));
        let columns = Vec::from_iter(columns.filter(|(of_input, of_decoy)| of_input != of_decoy));
        for first in self.lines_of(&trial.turns).into_iter().map(|line| line * self.columns.len()) {
            for &(of_input, of_decoy) in &columns {
                count(2 * (first + of_input));
                count(2 * (first + of_decoy) + 1);
            }
        }
    }

    /// A test for each view that has a count, with the index of its larger count.
    pub fn tests(&self, table: &[u64]) -> Vec<(SignTest, usize)> {
        let test = |view: View| {
            let cells = (0..table.len() / 2).filter(|cell| {
                table[2 * cell] + table[2 * cell + 1] > 0
                    && self.meaning(cell / self.columns.len()).0 == view
            });
            let tail = |cell: usize| coin_tail(table[2 * cell], table[2 * cell + 1]);
            let (cell, tail) =
                cells.clone().map(|cell| (cell, tail(cell))).min_by(|a, b| a.1.total_cmp(&b.1))?;
            // Exchanging inputs and decoys leaves each cell's total, so their number is no matter of
            // luck in the tosses.
            let p = (tail * cells.count() as f64).min(1.0);
            let counts = [table[2 * cell], table[2 * cell + 1]];
            let step = self.meaning(cell / self.columns.len()).1;
            let property = self.columns[cell % self.columns.len()];
            let larger = 2 * cell + usize::from(counts[1] > counts[0]);
            Some((SignTest { view, step, counts, property, p, p_adjusted: p }, larger))
        };
        let mut tests = Vec::from_iter(AT_A_TURN.into_iter().chain([View::Trace]).filter_map(test));
        let adjusted = holm(&Vec::from_iter(tests.iter().map(|(test, _)| test.p)));
        tests.iter_mut().zip(adjusted).for_each(|((test, _), p)| test.p_adjusted = p);
        tests
    }
}
