//! Single runs of a protocol that may go round for ever. They end as [`Fault::GoesRound`].

use std::cell::{Cell, RefCell};

use graph_shuffle::machine::{Chance, Law, Lying, Op, Playable, Program, Stream};
use graph_shuffle::{Error, Fault, Protocol};
use hashbrown::HashSet;

use super::problem::Trial;
use engine::outcomes;

/// The draws that are kept of a run that is too long to follow.
const SHOWN_DRAWS: usize = 8;

/// Plays a run, and shows `draw` the row at each draw. Once it has no more outcomes, shuffles do
/// nothing if they can, and the next jump is the last.
pub fn play(
    protocol: &Protocol,
    mut draw: impl FnMut(Chance, &[Lying]) -> Option<Vec<u32>>,
) -> Result<Trial, Error> {
    let last_row = RefCell::new(protocol.first_row());
    let is_past_the_end = Cell::new(false);
    // A run that makes one jump on one row twice, with no draw between, will do so for ever.
    let jumps_since_a_draw = RefCell::new(HashSet::new());
    let mut steps = 0;
    let mut has_jumped = false;
    protocol.record_until(
        |chance| {
            jumps_since_a_draw.borrow_mut().clear();
            let outcome = draw(chance, &last_row.borrow());
            is_past_the_end.set(outcome.is_none());
            outcome.unwrap_or_else(|| plainest_outcome(chance))
        },
        |step, row| {
            row.clone_into(&mut last_row.borrow_mut());
            steps += 1;
            if matches!(step.op(), Op::Jump { .. }) {
                has_jumped = true;
                let jump = (std::ptr::from_ref(step.op()), row.to_vec());
                if is_past_the_end.get() || !jumps_since_a_draw.borrow_mut().insert(jump) {
                    return Some(Err(Fault::GoesRound));
                }
            }
            (has_jumped && steps == Program::MAX_STEPS).then_some(Err(Fault::GoesRound))
        },
    )
}

/// A list need not have the identity, and a run that could not happen would be no witness.
fn plainest_outcome(chance: Chance) -> Vec<u32> {
    match chance {
        // The list is sorted, so the identity is first if it is there.
        Chance::Shuffle(_, Law::Weighted(list)) => outcomes::order(&list[0].0),
        _ => chance.first_outcome(),
    }
}

/// Plays the run with these outcomes, end to end.
pub fn replay(protocol: &Protocol, mut choices: &[u32]) -> Result<Trial, Error> {
    play(protocol, |chance, _| choices.split_off(..chance.first_outcome().len()).map(Vec::from))
}

/// The trial of this number among those that `seed` gives, or its first rounds if it is too long.
pub fn trial(protocol: &Protocol, seed: u64, trial: u64) -> Result<Trial, Error> {
    let mut stream = Stream::new(seed, trial / Stream::BLOCK);
    for _earlier in 0..trial % Stream::BLOCK {
        let _ending = protocol.play(|chance| chance.draw(&mut stream), |_, _, _| ())?;
    }
    let run = play(protocol, |chance, _| Some(chance.draw(&mut stream)))?;
    match run.ending {
        Err(Fault::GoesRound) if run.outcomes.len() > SHOWN_DRAWS => {
            let start = replay(protocol, &run.outcomes[..SHOWN_DRAWS].concat())?;
            Ok(if start.ending == run.ending { start } else { run })
        }
        _ => Ok(run),
    }
}
