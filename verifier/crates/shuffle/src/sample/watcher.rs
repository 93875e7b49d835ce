//! What the players see of a trial on the card-by-card machine, and its hashes.

use graph_shuffle::Shown;
use graph_shuffle::machine::{Chance, Lying, Move, Op, Rule, StepRef};

use crate::shape;
use crate::tables::Seen;
use math::hash::mix;

/// It keeps its memory from one trial to the next.
#[derive(Default)]
pub(super) struct Watcher {
    /// The row just after the last shuffle.
    pub shuffled: Vec<Lying>,
    pub trace: u64,
    /// The rows of the trace so far.
    rows: usize,
    /// The hash after each of the first rows, which are the same in every trial.
    opening: Vec<u64>,
    is_opening_known: bool,
    /// Only the first `begun` are of this trial.
    rounds: Vec<Round>,
    begun: usize,
}

/// A shuffle, and what follows it up to the next.
struct Round {
    /// The latest step that had piles.
    step: StepRef,
    /// The row when they were last looked at. Empty if they never were.
    row: Vec<Shown>,
}

#[inline]
fn hash(start: u64, cards: impl Iterator<Item = Shown>) -> u64 {
    let code = |shown: Shown| shown.map_or(1, |symbol| u64::from(shape::code(symbol)));
    cards.fold(start, |hash, shown| mix(hash.wrapping_add(code(shown))))
}

impl Watcher {
    pub fn begin(&mut self, first_row: &[Lying]) {
        self.trace = 0;
        self.rows = 0;
        self.begun = 0;
        first_row.clone_into(&mut self.shuffled);
    }

    /// Takes in a step, its move, and the row after it.
    #[inline]
    pub fn see(&mut self, step: &StepRef, made: &Move, row: &[Lying]) {
        match made {
            Move::Shuffle(..) => {
                self.shuffled.copy_from_slice(row);
                self.begin_round(step);
            }
            Move::Turn(_) => self.look(row),
            Move::Stay
            | Move::Permute(_)
            | Move::Private(_)
            | Move::End(_)
            | Move::Restart
            | Move::Abort(_) => {}
        }
        match step.op() {
            Op::Shuffle(..) | Op::Turn(_) | Op::RandomTurn(_) | Op::Rule(Rule::TurnIf(..)) => {
                self.extend_trace(step.op(), row);
            }
            Op::Rule(Rule::Sort(_) | Rule::Chain(_) | Rule::Match { .. }) => {
                self.begun = self.begun.saturating_sub(1);
                self.begin_round(step);
                self.look(row);
            }
            // These rows follow from the rows before them.
            Op::Permute(_)
            | Op::Rule(Rule::Gather { .. } | Rule::Expect(..) | Rule::Couple(..) | Rule::Cover)
            | Op::Branch(_)
            | Op::Jump { .. }
            | Op::End(_)
            | Op::Restart
            | Op::Abort(_) => {}
            Op::Toss(_) | Op::Private(_) => unreachable!("only a listing has players"),
        }
    }

    #[inline]
    fn extend_trace(&mut self, op: &Op, row: &[Lying]) {
        self.rows += 1;
        if let Some(&known) = self.opening.get(self.rows - 1) {
            self.trace = known;
            return;
        }
        self.trace = hash(self.trace, row.iter().map(|lying| lying.shown()));
        if !self.is_opening_known {
            // Steps are decided from the visible row, so trials look alike until chance shows.
            self.is_opening_known = match op {
                Op::Turn(_) | Op::Rule(_) => self.begun > 0,
                _ => Chance::of(op).is_some_and(|chance| chance.may_show(row)),
            };
            if !self.is_opening_known {
                self.opening.push(self.trace);
            }
        }
    }

    fn begin_round(&mut self, step: &StepRef) {
        match self.rounds.get_mut(self.begun) {
            Some(round) => {
                round.step.clone_from(step);
                round.row.clear();
            }
            None => self.rounds.push(Round { step: step.clone(), row: Vec::new() }),
        }
        self.begun += 1;
    }

    fn look(&mut self, row: &[Lying]) {
        if let Some(round) = self.rounds[..self.begun].last_mut() {
            Lying::visible_into(row, &mut round.row);
        }
    }

    /// The piles of each round in which something was turned, with the row to read them from.
    fn opened(&self) -> impl Iterator<Item = (&[Vec<usize>], &[Shown])> {
        let looked_at = self.rounds[..self.begun].iter().filter(|round| !round.row.is_empty());
        looked_at.map(|round| (round.step.op().piles(), &round.row[..]))
    }

    pub fn opened_hash(&self) -> u64 {
        self.opened().fold(0, |before, (piles, row)| {
            let faces = piles.iter().map(|pile| hash(0, pile.iter().map(|&at| row[at])));
            faces.fold(mix(before), u64::wrapping_add)
        })
    }

    /// The opened piles of each round, sorted.
    pub fn opened_piles(&self) -> Seen {
        let round = |(piles, row): (&[Vec<usize>], &[Shown])| {
            let mut faces: Vec<Vec<Shown>> =
                piles.iter().map(|pile| pile.iter().map(|&at| row[at]).collect()).collect();
            faces.sort_unstable();
            faces
        };
        Seen::Piles(self.opened().map(round).collect())
    }
}
