//! One trial: a random input, its decoy, and a run.

use graph_shuffle::Error;
use graph_shuffle::machine::{Lying, Move, Playable, StepRef, Stream};

use crate::classes::Classes;
use crate::ending::Outcome;
use crate::listing::{Listing, StepRole};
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

/// What the tally keeps of a trial.
#[derive(Default)]
pub(super) struct Trial {
    pub input: usize,
    /// A uniform other input of the same class, which has no part in the run.
    pub decoy: Option<usize>,
    /// Each turn's step, and a hash of what it showed.
    pub turns: Vec<(usize, u64)>,
    pub shuffles: Vec<usize>,
    /// Absent if the run met the limit on moves.
    pub outcome: Option<Outcome>,
}

impl Trial {
    pub fn play(
        &mut self,
        listing: &Listing,
        classes: &Classes,
        (seed, trial): (u64, u64),
    ) -> Result<(), Error> {
        let (input, mut stream) = begin(listing, seed, trial);
        self.input = input;
        self.turns.clear();
        self.shuffles.clear();
        let mut moves = 0;
        let watch = |step: &StepRef, _: &Move, row: &[Lying]| {
            match &listing.meanings[step.index()].role {
                StepRole::Turn(positions) => self.turns.push((step.index(), look(positions, row))),
                StepRole::Shuffle(_) => self.shuffles.push(step.index()),
                _ => {}
            }
            moves += 1;
            moves < MAX_MOVES
        };
        self.outcome = listing.laid(input).play_while(|chance| chance.draw(&mut stream), watch)?;
        let fellows = classes.fellows(input);
        self.decoy = (fellows.len() > 1).then(|| {
            let drawn = fellows[stream.below(fellows.len() as u64 - 1) as usize];
            if drawn == input { fellows[fellows.len() - 1] } else { drawn }
        });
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

pub(super) fn followed_by(hash: u64, more: u64) -> u64 {
    mix(mix(hash).wrapping_add(more).wrapping_add(1))
}
