//! One trial: a random input, its decoy, and a run.

use std::ops::Range;

use graph_shuffle::Error;
use graph_shuffle::machine::{Lying, Move, Playable, StepRef, Stream};

use super::watchers::Watchers;
use crate::ending::Outcome;
use crate::listing::{Face, Listing, PrivateStep, Secret, StepRole};
use crate::run::{MAX_MOVES, Run, Until};
use math::hash::mix;

/// The input of a trial, and the stream of its shuffles. Each trial has a stream of its own, since a
/// run may be long, and any one should be quick to play again.
fn begin(listing: &Listing, seed: u64, trial: u64) -> (usize, Stream) {
    let mut stream = Stream::new(seed, trial);
    (stream.below(listing.domain().len() as u64) as usize, stream)
}

/// A trial in full, with its own input unless one is given.
pub fn replay(
    listing: &Listing,
    (seed, trial): (u64, u64),
    input: Option<usize>,
    until: Until,
) -> Result<Run, Error> {
    let (drawn, mut stream) = begin(listing, seed, trial);
    listing.laid(input.unwrap_or(drawn)).play_out(until, |chance, _| Some(chance.draw(&mut stream)))
}

/// A turn, or a toss or a look.
pub(super) struct Seen {
    pub step: usize,
    /// A hash of what it showed.
    pub shown: u64,
    /// Where its cards are among the trial's.
    pub cards: Range<usize>,
}

/// What the tally keeps of a trial.
#[derive(Default)]
pub(super) struct Trial {
    pub number: u64,
    pub input: usize,
    /// The run's case, and another of the same class, which has no part in the run.
    pub case_and_decoy: Option<[usize; 2]>,
    /// If the outputs are random: the run's case, and one that `compute` gave for the same input.
    pub case_and_computed: Option<[usize; 2]>,
    /// The steps that the coalition saw.
    pub turns: Vec<Seen>,
    /// The value of each card that those showed, end to end.
    pub cards: Vec<i64>,
    pub shuffles: Vec<usize>,
    /// Absent if the run met the limit on moves.
    pub outcome: Option<Outcome>,
}

impl Trial {
    pub fn play(&mut self, watchers: &Watchers, (seed, trial): (u64, u64)) -> Result<(), Error> {
        let listing = watchers.listing;
        let (input, mut stream) = begin(listing, seed, trial);
        self.number = trial;
        self.input = input;
        self.turns.clear();
        self.cards.clear();
        self.shuffles.clear();
        let mut moves = 0;
        let watch = |step: &StepRef, _: &Move, row: &[Lying]| {
            let step = step.index();
            let mut see = |shown: u64, positions: &[usize]| {
                let first = self.cards.len();
                self.cards
                    .extend(positions.iter().map(|&position| Face::of(row[position]).value()));
                self.turns.push(Seen { step, shown, cards: first..self.cards.len() });
            };
            match &listing.meanings[step].role {
                StepRole::Turn(positions) => see(look(positions, row), positions),
                StepRole::Private(_, private) if watchers.coalition.sees(listing, step) => {
                    let shown = private_look(listing.notes.secret(private, row));
                    match private {
                        PrivateStep::Look { positions, .. } => see(shown, positions),
                        PrivateStep::Toss { .. } | PrivateStep::Perm { .. } => see(shown, &[]),
                    }
                }
                StepRole::Shuffle(_) => self.shuffles.push(step),
                _ => {}
            }
            moves += 1;
            moves < MAX_MOVES
        };
        self.outcome = listing.laid(input).play_while(|chance| chance.draw(&mut stream), watch)?;
        if let Some(Outcome::Undefined(step)) = self.outcome {
            return Err(listing.undefined_condition(step));
        }
        if listing.specification.is_random() {
            let case = self.outcome.as_ref().and_then(|outcome| listing.laid(input).case(outcome));
            let draw = stream.below(listing.specification.draws() as u64) as usize;
            let outputs = listing.specification.outputs_in(input, draw);
            let computed = outputs.and_then(|outputs| listing.cases.find(input, &outputs));
            self.case_and_computed = case.zip(computed).map(Into::into);
            self.case_and_decoy =
                case.map(|case| [case, watchers.weighted_decoy(case, &mut stream)]);
        } else {
            self.case_and_decoy =
                watchers.other_input(input, &mut stream).map(|decoy| [input, decoy]);
        }
        Ok(())
    }
}

/// A hash of what a turn shows. It reads the cards as a player would.
fn look(positions: &[usize], row: &[Lying]) -> u64 {
    let shown = positions.iter().filter_map(|&at| row[at].shown());
    shown.fold(0, |hash, symbol| {
        followed_by(hash, 2 * u64::from(symbol.number()) + symbol.colour() as u64)
    })
}

fn private_look(secret: Option<Secret>) -> u64 {
    match secret {
        Some(Secret::Tossed(value)) => followed_by(0, value as u64),
        Some(Secret::Saw(cards)) => {
            cards.iter().fold(0, |hash, card| followed_by(hash, card.value() as u64))
        }
        Some(Secret::Moved(_)) | None => 0,
    }
}

pub(super) fn followed_by(hash: u64, more: u64) -> u64 {
    mix(mix(hash).wrapping_add(more).wrapping_add(1))
}
