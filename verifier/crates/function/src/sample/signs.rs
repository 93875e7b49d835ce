//! Sign tests of the independence of input and trace.
//!
//! Each trial has a decoy: another input of the same class, which the run never sees. If the protocol
//! is secure, the input and its decoy are exchangeable given the trace. So when just one of them has
//! some property, it is the input by the toss of a fair coin, whatever the trace shows. A *cell* counts
//! those tosses for one property and one thing shown. This needs no large counts, and holds for any
//! number of classes.
//!
//! For a coalition of players, read its view for the trace, and its own tosses and looks as further turns.
//! With random outputs, read a case for an input.

use itertools::Itertools;

use super::columns::Columns;
use super::trial::{Seen, Trial, followed_by};
use super::watchers::Watchers;
use crate::coalition::Coalition;
use crate::finding::{SignTest, View};
use crate::listing::{Listing, PrivateStep, StepRole};
use math::split::runs;
use math::stats::{coin_tail, coins_tail};

/// The most `turn` steps that are watched one by one.
const MAX_WATCHED: usize = 48;

/// What is shown is hashed into so many classes.
const SHOWN_CLASSES: usize = 64;
const TRACE_CLASSES: usize = 1024;

/// A turn that can show more things than it has classes is also watched card by card. So many cards of it
/// are, and their values are hashed into so many classes.
const WATCHED_CARDS: usize = 16;
const CARD_CLASSES: usize = 8;

/// Two watched steps may leak together however far apart they are. Each trial is counted for so many of the
/// pairs, by its number alone, and what a pair shows is hashed into so many classes.
const PAIRS_OF_A_TRIAL: usize = 16;
const PAIR_CLASSES: usize = 16;

const AT_A_TURN: [View; 3] = [View::Turn, View::TwoTurns, View::Beginning];

/// Which cells there are. A cell is a line, for what was shown, and a column, for a property's value.
pub(super) struct Cells<'a> {
    pub listing: &'a Listing,
    pub watchers: Watchers<'a>,
    /// The watched steps, in order.
    turns: Vec<usize>,
    /// Those that are watched card by card.
    wide_turns: Vec<usize>,
    /// The indices of two watched steps that are not next to each other.
    pairs: Vec<(usize, usize)>,
    columns: Columns<'a>,
}

impl<'a> Cells<'a> {
    pub fn new(listing: &'a Listing, coalition: &'a Coalition) -> Self {
        let turns = Vec::from_iter(
            (0..listing.meanings.len()).filter(|&step| coalition.sees(listing, step)),
        );
        let spread = |steps: &[usize]| {
            runs(steps.len(), MAX_WATCHED).into_iter().map(|run| steps[run.start]).collect()
        };
        let wide_turns =
            Vec::from_iter(turns.iter().copied().filter(|&step| is_wide(listing, step)));
        let turns: Vec<usize> = spread(&turns);
        let wide_turns = spread(&wide_turns);
        let pairs =
            (0..turns.len()).tuple_combinations().filter(|(one, other)| one + 1 < *other).collect();
        let columns = Columns::new(listing);
        Self {
            listing,
            watchers: Watchers::new(listing, coalition),
            turns,
            wide_turns,
            pairs,
            columns,
        }
    }

    /// Two counts for each cell: the input had the property, and the decoy had.
    pub fn table(&self) -> Vec<u64> {
        vec![0; 2 * self.lines() * self.columns.len()]
    }

    fn lines(&self) -> usize {
        self.first_line_of_pairs() + self.pairs.len() * PAIR_CLASSES
    }

    fn first_line_of_pairs(&self) -> usize {
        self.first_line_of_cards() + self.wide_turns.len() * WATCHED_CARDS * CARD_CLASSES
    }

    fn first_line_of_cards(&self) -> usize {
        TRACE_CLASSES + self.turns.len() * AT_A_TURN.len() * SHOWN_CLASSES
    }

    /// The view and the step of a line.
    fn meaning(&self, line: usize) -> (View, Option<usize>) {
        if let Some(rest) = line.checked_sub(self.first_line_of_pairs()) {
            return (View::AnyTwoTurns, Some(self.turns[self.pairs[rest / PAIR_CLASSES].1]));
        }
        if let Some(rest) = line.checked_sub(self.first_line_of_cards()) {
            return (View::Card, Some(self.wide_turns[rest / (WATCHED_CARDS * CARD_CLASSES)]));
        }
        match line.checked_sub(TRACE_CLASSES).map(|rest| rest / SHOWN_CLASSES) {
            None => (View::Trace, None),
            Some(index) => {
                (AT_A_TURN[index % AT_A_TURN.len()], Some(self.turns[index / AT_A_TURN.len()]))
            }
        }
    }

    /// The lines that a trace falls in. No line comes twice, so a trial tosses each coin once at most.
    fn lines_of(&self, trial: &Trial) -> Vec<usize> {
        let mut lines = Vec::new();
        let mut first_shown = [None; MAX_WATCHED];
        let mut before = 0;
        let mut so_far = 0;
        for &Seen { step, shown, .. } in &trial.turns {
            so_far = followed_by(so_far, shown);
            if let Ok(index) = self.turns.binary_search(&step)
                && first_shown[index].is_none()
            {
                first_shown[index] = Some(shown);
                let hashes = [shown, followed_by(before, shown), so_far];
                lines.extend((index * AT_A_TURN.len()..).zip(hashes).map(|(view, hash)| {
                    TRACE_CLASSES + view * SHOWN_CLASSES + hash as usize % SHOWN_CLASSES
                }));
            }
            before = shown;
        }
        lines.push(so_far as usize % TRACE_CLASSES);
        self.add_lines_of_cards(trial, &mut lines);
        for offset in 0..PAIRS_OF_A_TRIAL.min(self.pairs.len()) {
            let pair = (trial.number as usize * PAIRS_OF_A_TRIAL + offset) % self.pairs.len();
            let (one, other) = self.pairs[pair];
            if let (Some(earlier), Some(later)) = (first_shown[one], first_shown[other]) {
                let class = followed_by(earlier, later) as usize % PAIR_CLASSES;
                lines.push(self.first_line_of_pairs() + pair * PAIR_CLASSES + class);
            }
        }
        lines
    }

    /// Whether the whole traces are so many that they share their classes, which blurs what each tells.
    pub fn has_too_many_traces(&self, table: &[u64]) -> bool {
        let lines = table.chunks(2 * self.columns.len()).take(TRACE_CLASSES);
        2 * lines.filter(|line| line.iter().any(|&count| count > 0)).count() > TRACE_CLASSES
    }

    fn add_lines_of_cards(&self, trial: &Trial, lines: &mut Vec<usize>) {
        let mut met = 0u64;
        for turn in &trial.turns {
            if let Ok(index) = self.wide_turns.binary_search(&turn.step)
                && met >> index & 1 == 0
            {
                met |= 1 << index;
                let first = self.first_line_of_cards() + index * WATCHED_CARDS * CARD_CLASSES;
                let stride = turn.cards.len().div_ceil(WATCHED_CARDS);
                for (card, &value) in
                    trial.cards[turn.cards.clone()].iter().step_by(stride).enumerate()
                {
                    lines.push(first + card * CARD_CLASSES + value as usize % CARD_CLASSES);
                }
            }
        }
    }

    /// The counts that a trial adds to.
    pub fn tosses(&self, trial: &Trial, mut count: impl FnMut(usize)) {
        let Some([case, decoy]) = trial.case_and_decoy else { return };
        let columns = self.columns.of(case).zip(self.columns.of(decoy));
        let columns = Vec::from_iter(columns.filter(|(of_input, of_decoy)| of_input != of_decoy));
        for first in self.lines_of(trial).into_iter().map(|line| line * self.columns.len()) {
            for &(of_input, of_decoy) in &columns {
                count(2 * (first + of_input));
                count(2 * (first + of_decoy) + 1);
            }
        }
    }

    /// A test for each view that has a count, with the index of its larger count. None is adjusted yet.
    pub fn tests(&self, table: &[u64]) -> Vec<(SignTest, usize)> {
        let width = self.columns.len();
        let test = |view: View| {
            let lines = (0..self.lines()).filter(move |&line| self.meaning(line).0 == view);
            let cells = lines.flat_map(|line| line * width..(line + 1) * width);
            let (p, larger) = most_lopsided(table, cells)?;
            Some(self.test(table, view, p, larger))
        };
        let mut tests = Vec::from_iter(
            AT_A_TURN
                .into_iter()
                .chain([View::Trace, View::Card, View::AnyTwoTurns])
                .filter_map(test),
        );
        // A coalition may get too few trials for any one of its many views to stand out.
        if !self.watchers.coalition.is_onlookers() {
            tests.extend(self.test_of_all_traces(table));
        }
        tests
    }

    /// A trial is in one line of whole traces, so the coins of one column are independent.
    fn test_of_all_traces(&self, table: &[u64]) -> Option<(SignTest, usize)> {
        let width = self.columns.len();
        let cells = |column: usize| (0..TRACE_CLASSES).map(move |line| line * width + column);
        let tail =
            |column| coins_tail(cells(column).map(|cell| [table[2 * cell], table[2 * cell + 1]]));
        let tails = (0..width).map(|column| (column, tail(column)));
        let (column, tail) = tails.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let (_, larger) = most_lopsided(table, cells(column))?;
        Some(self.test(table, View::AllTraces, (tail * width as f64).min(1.0), larger))
    }

    fn test(&self, table: &[u64], view: View, p: f64, larger: usize) -> (SignTest, usize) {
        let cell = larger / 2;
        let test = SignTest {
            view,
            players: self.watchers.coalition.clone(),
            step: self.meaning(cell / self.columns.len()).1,
            counts: [table[2 * cell], table[2 * cell + 1]],
            property: self.columns.properties[cell % self.columns.len()],
            p,
            p_adjusted: p,
        };
        (test, larger)
    }
}

/// Whether a step may show more things than there are classes for: seven cards of two suits can.
fn is_wide(listing: &Listing, step: usize) -> bool {
    let (StepRole::Turn(positions) | StepRole::Private(_, PrivateStep::Look { positions, .. })) =
        &listing.meanings[step].role
    else {
        return false;
    };
    positions.len() > if listing.has_numbered_cards { 2 } else { 6 }
}

/// A bound on the chance that one of these cells is as lopsided as the most lopsided is, and the index of
/// that one's larger count. `None` if they have no count.
pub(super) fn most_lopsided(
    table: &[u64],
    cells: impl Iterator<Item = usize> + Clone,
) -> Option<(f64, usize)> {
    let cells = cells.filter(|cell| table[2 * cell] + table[2 * cell + 1] > 0);
    let tails = cells.clone().map(|cell| (cell, coin_tail(table[2 * cell], table[2 * cell + 1])));
    let (cell, tail) = tails.min_by(|a, b| a.1.total_cmp(&b.1))?;
    // Exchanging inputs and decoys leaves each cell's total, so their number is no matter of luck in the tosses.
    let p = (tail * cells.count() as f64).min(1.0);
    Some((p, 2 * cell + usize::from(table[2 * cell + 1] > table[2 * cell])))
}
