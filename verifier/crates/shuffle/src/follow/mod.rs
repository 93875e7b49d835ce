//! Follows one trace exactly, playing only the outcomes that fit it. `docs/statistics.md` has the argument.
//!
//! A leak leaves few such outcomes, so this is cheap just where it matters. Where they are too many it
//! keeps a superset, which can still show that an output is impossible.

mod draws;
mod fitting;
mod posterior;

use graph_shuffle::machine::{Card, Chance, Playable};
use graph_shuffle::{Error, Perm, Protocol};
use itertools::Itertools;
use num_bigint::BigUint;

use crate::problem::Trial;
use crate::product::Factor;
use draws::{Draw, Draws};
use engine::outcomes;
use fitting::{Face, Fitting, Rows, TooMany, only};
use math::exact::Fraction;
pub(crate) use posterior::Posterior;
use posterior::Stage;

/// The most rows that are kept at a time, and the most cards in all of them.
const MAX_ROWS: usize = 2048;
const MAX_CARDS: usize = 1 << 21;

/// The most work for one shuffle, so that a hopeless one leaves some for the rest.
const MAX_WORK: usize = 1 << 22;

struct Follower {
    /// The inputs are numbered by their tracks at the start of the stage at hand.
    rows: Rows,
    most_rows: usize,
    stages: Vec<Stage>,
    is_exact: bool,
}

/// What the trace of a run says about its output, which it must have. `None` if it is not even known
/// where the inputs lie, or if the work runs out.
pub(crate) fn follow(
    protocol: &Protocol,
    run: &Trial,
    work_left: &mut usize,
) -> Result<Option<Posterior>, Error> {
    follow_within(MAX_ROWS.min(MAX_CARDS / protocol.cards()), protocol, run, work_left)
}

fn follow_within(
    most_rows: usize,
    protocol: &Protocol,
    run: &Trial,
    work_left: &mut usize,
) -> Result<Option<Posterior>, Error> {
    let Draws { draws, last_tracks } = Draws::of(protocol, run)?;
    let size = protocol.pile_size() as u32;
    let first_row = protocol.first_row().into_iter().map(|lying| match lying.card {
        Card::Opaque(card) if card % size == 0 => Face::Input(card / size),
        Card::Opaque(_) => Face::Below,
        Card::Marked(symbol) => Face::Helping(symbol),
    });
    let mut follower =
        Follower { rows: only(first_row.collect()), most_rows, stages: Vec::new(), is_exact: true };
    for draw in draws.iter().filter(|draw| !draw.is_overridden) {
        if *work_left == 0 || follower.shuffle(draw, work_left).is_none() {
            return Ok(None);
        }
    }
    if follower.end_stage().is_none() {
        return Ok(None);
    }
    // The last stage takes each input from its track to its slot.
    let row = follower.rows.keys().next().expect("a stage ends with one row");
    let mut slots = vec![0; protocol.inputs()];
    for slot in 0..slots.len() {
        let Face::Input(input) = row[last_tracks[slot * protocol.pile_size()]] else {
            return Ok(None);
        };
        slots[input as usize] = slot;
    }
    follower
        .stages
        .push(Stage::Listed(vec![(Perm::new(slots)?, Fraction::from_integer(1u8.into()))]));
    Posterior::new(protocol.inputs(), follower.stages, follower.is_exact).map(Some)
}

impl Follower {
    /// `None` if the rows have their inputs on different tracks, and are too many to keep apart.
    fn shuffle(&mut self, draw: &Draw, work_left: &mut usize) -> Option<()> {
        self.is_exact &= Fitting::is_weighed(draw);
        let mut fitted = self.fit(draw, work_left);
        if fitted.is_err() && self.rows.len() > 1 {
            self.end_stage()?;
            fitted = self.fit(draw, work_left);
        }
        let Ok(rows) = fitted else { return self.lose_track(draw) };
        self.rows = rows;
        // Once the helping cards are known again, what follows is independent of what has been.
        if self.rows.keys().map(|row| unnumbered(row)).all_equal() {
            self.end_stage()?;
        }
        Some(())
    }

    fn fit(&self, draw: &Draw, work_left: &mut usize) -> Result<Rows, TooMany> {
        let cards = self.rows.keys().next().map_or(1, Vec::len);
        let allowed = MAX_WORK.min(*work_left);
        let mut unspent = allowed;
        let mut fitting = Fitting::new(draw, self.most_rows, &mut unspent);
        let result = self.rows.iter().try_for_each(|(row, weight)| fitting.add(row, weight));
        let rows = fitting.rows;
        *work_left = (*work_left - (allowed - unspent)).saturating_sub(cards);
        result.map(|()| rows)
    }

    /// Keeps how the inputs have moved, and goes on from one row. A helping card on which the rows
    /// differ becomes unknown, which lets more outcomes fit and never fewer.
    fn end_stage(&mut self) -> Option<()> {
        let mut common = unnumbered(self.rows.keys().next()?);
        let mut moves: indexmap::IndexMap<Perm, BigUint> = Default::default();
        for (row, weight) in &self.rows {
            for (kept, face) in common.iter_mut().zip(unnumbered(row)) {
                if *kept != face {
                    if !(is_helping(*kept) && is_helping(face)) {
                        return None;
                    }
                    *kept = Face::Unknown;
                    self.is_exact = false;
                }
            }
            let sources = row.iter().filter_map(|face| match face {
                Face::Input(input) => Some(*input as usize),
                _ => None,
            });
            *moves.entry(Perm::new(sources).ok()?.inverse()).or_default() += weight;
        }
        let whole: BigUint = moves.values().sum();
        let chance = |(perm, weight)| (perm, Fraction::new(weight, whole.clone()));
        self.stages.push(Stage::Listed(Factor::from_iter(moves.into_iter().map(chance))));
        let inputs = common.iter_mut().filter(|face| matches!(face, Face::Input(_)));
        (0..).zip(inputs).for_each(|(number, face)| *face = Face::Input(number));
        self.rows = only(common);
        Some(())
    }

    /// Takes it that the piles of a shuffle may be in any order.
    fn lose_track(&mut self, draw: &Draw) -> Option<()> {
        let mut row = self.rows.pop()?.0;
        let layout = |pile: &Vec<usize>| {
            let blank = |face| if is_helping(face) { Face::Unknown } else { without_number(face) };
            pile.iter().map(|&track| blank(row[track])).collect_vec()
        };
        if !draw.piles.iter().map(layout).all_equal() {
            return None;
        }
        let mut piles_of_inputs = vec![Vec::new(); draw.piles.len()];
        for (place, pile) in draw.piles.iter().enumerate() {
            for (&track, sight) in pile.iter().zip(&draw.sights[place]) {
                match row[track] {
                    Face::Input(input) => piles_of_inputs[place].push(input as usize),
                    Face::Below => {}
                    _ => row[track] = sight.symbol.map_or(Face::Unknown, Face::Helping),
                }
            }
        }
        if !piles_of_inputs[0].is_empty() {
            let ways = outcomes::count(Chance::Shuffle(&draw.piles, &draw.law));
            self.stages.push(Stage::AnyOrder(piles_of_inputs, ways));
        }
        self.rows = only(row);
        self.is_exact = false;
        Some(())
    }
}

fn is_helping(face: Face) -> bool {
    matches!(face, Face::Helping(_) | Face::Unknown)
}

fn without_number(face: Face) -> Face {
    if matches!(face, Face::Input(_)) { Face::Input(0) } else { face }
}

/// A row in which all inputs look alike.
fn unnumbered(row: &[Face]) -> Vec<Face> {
    row.iter().copied().map(without_number).collect()
}

#[cfg(test)]
mod tests;
