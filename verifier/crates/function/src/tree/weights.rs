//! What one step makes of the weights of a state, and the work that a tree may spend on them.

use std::collections::BTreeMap;

use graph_shuffle::machine::{Chance, Effect, Law, Lying, Move, Point};
use num_bigint::BigUint;

use crate::listing::Listing;
use engine::spread::{Orbit, Spread, check_size, ln_orders};
use math::exact::Fraction;

/// The most weights that are worked out, apart from the witness's path.
const MAX_WORK: usize = 200_000;

/// For each row and input: the probability of that row, given the input and the trace. So the weights
/// of each input that can give the trace sum to 1. A row is the machine's, with the players' notes.
pub type Weights = BTreeMap<(Vec<Lying>, usize), Fraction>;

pub(super) struct Work {
    spent: usize,
    /// What one weight costs, which is more in a long row.
    per_row: usize,
}

impl Work {
    pub fn new(listing: &Listing) -> Self {
        Self { spent: 0, per_row: 1 + listing.program.cards() / 64 }
    }

    pub fn is_used_up(&self) -> bool {
        self.spent >= MAX_WORK
    }

    pub fn count(&mut self, weights: &Weights) {
        let cost = |weight: &Fraction| self.per_row + weight.denom().bits() as usize / 16;
        self.spent += weights.values().map(cost).sum::<usize>();
    }

    /// The most rows that one shuffle may make of one row.
    fn largest_orbit(&self) -> usize {
        MAX_WORK / 16 / self.per_row
    }
}

/// The move of a step with one outcome, which `point` has just passed. All rows of a state look alike,
/// so any of them settles it.
pub(super) fn certain_move<'a>(
    listing: &'a Listing,
    step: usize,
    point: &mut Point,
    weights: &Weights,
) -> Move<'a> {
    let view = || Lying::visible(&weights.keys().next().expect("a state has a row").0);
    match listing.program.effect(listing.op(step), point, view) {
        Ok(Effect::Certain(made)) => made,
        _ => unreachable!("only shuffles and tosses are random, and every jump has a target"),
    }
}

/// `None` if the move ends a run, as a player's condition does that has no value.
pub(super) fn moved(made: &Move, weights: Weights) -> Option<Weights> {
    if matches!(made, Move::Stay) {
        return Some(weights);
    }
    let mut after = Weights::new();
    for ((mut row, input), weight) in weights {
        made.apply(&mut row).ok()?;
        // A private step can make two rows the same, by writing over a note.
        after.entry((row, input)).and_modify(|sum| *sum += &weight).or_insert(weight);
    }
    Some(after)
}

/// `None` if the rows would be too many.
pub(super) fn shuffled(chance: Chance, weights: &Weights, work: &mut Work) -> Option<Weights> {
    let spread = Spread::of(chance, MAX_WORK).ok()?;
    let mut after = Weights::new();
    for ((row, input), weight) in weights {
        let rows: Vec<(Vec<Lying>, u128)> = match &spread {
            Spread::Listed(outcomes) => Vec::from_iter(outcomes.iter().map(|(outcome, share)| {
                let mut row = row.clone();
                chance.resolve(outcome).apply(&mut row).expect("a shuffle never halts");
                (row, *share)
            })),
            Spread::Generated(generators) => {
                let orbit = orbit(chance, generators, row, work)?;
                orbit.rows.into_iter().map(|row| (row, 1)).collect()
            }
        };
        work.spent += rows.len() * work.per_row;
        if work.is_used_up() {
            return None;
        }
        let unit = weight / BigUint::from(rows.iter().map(|&(_, share)| share).sum::<u128>());
        for (row, share) in rows {
            *after.entry((row, *input)).or_default() += &unit * BigUint::from(share);
        }
    }
    Some(after)
}

fn orbit(chance: Chance, generators: &[Vec<u32>], row: &[Lying], work: &mut Work) -> Option<Orbit> {
    let most = work.largest_orbit();
    if let Chance::Shuffle(piles, Law::Scramble(_)) = chance {
        check_size(ln_orders(piles, row), most).ok()?;
    }
    let orbit = Orbit::of(row, chance, generators, most).ok();
    if orbit.is_none() {
        // Otherwise every state that comes to this shuffle would search in vain again.
        work.spent += most * work.per_row;
    }
    orbit
}
