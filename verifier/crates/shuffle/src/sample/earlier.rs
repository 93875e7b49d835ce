//! The test `earlier places`: where each output's card lay after the last shuffle that moved *it*.
//!
//! The tables of places look after the last shuffle of all, and so see nothing of an earlier round.
//! This test plays the first trials again for its counts, so shards need not store them.

use graph_shuffle::Error;
use graph_shuffle::machine::{Card, Chance, Interpreter, Lying, Move, Playable, Stream};

use super::evidence::{Attempt, Sample};
use crate::statistics::{Powerless, Test, Whereabouts};
use base::progress::Control;
use engine::blocks::{Blocks, Share};
use math::stats::{ContingencyTable, Score};

/// The trials that feed it.
pub(super) const TRIALS: u64 = 10_000;

/// The classes of places, and of inputs. A biased shuffle varies smoothly, and would be lost in more.
const CLASSES: usize = 8;

pub(super) fn test(sample: &Sample) -> Result<(Test, Attempt), Error> {
    let slots = Vec::from_iter(sample.tabulation.views.iter().filter_map(|view| match view {
        Whereabouts::Place(slot) => Some(*slot),
        _ => None,
    }));
    let tables = tables(sample, &slots)?;
    let scores = Vec::from_iter(slots.iter().zip(&tables).filter_map(|(&slot, table)| {
        Some((slot, table.pooled((CLASSES, CLASSES)).independence()?))
    }));
    let Some(&(slot, least)) = scores.iter().min_by(|a, b| a.1.p.total_cmp(&b.1.p)) else {
        return Ok((Test::EarlierPlaces(0), Err(Powerless::NoEarlierPlace)));
    };
    // The slots depend on each other, so Bonferroni's bound covers them.
    let score = Score { p: (least.p * scores.len() as f64).min(1.0), ..least };
    Ok((Test::EarlierPlaces(slot), Ok((score, None))))
}

/// For each of the slots, the place of its pile in that shuffle against the input that it is.
fn tables(sample: &Sample, slots: &[usize]) -> Result<Vec<ContingencyTable>, Error> {
    let protocol = &sample.problem.protocol;
    let (inputs, size, first_row) = (protocol.inputs(), protocol.pile_size(), protocol.first_row());
    let new_worker = || {
        let tables = vec![ContingencyTable::new(CLASSES, CLASSES); slots.len()];
        (Interpreter::for_many_runs(protocol.program()), tables)
    };
    let trials = sample.tally.trials.min(TRIALS);
    let blocks = Blocks { seed: sample.tabulation.seed, trials, share: Share::WHOLE };
    let input_of = |lying: Lying| match lying.card {
        Card::Opaque(card) => Some(card as usize / size),
        Card::Marked(_) => None,
    };
    let trial = |(interpreter, tables): &mut (Interpreter, Vec<ContingencyTable>),
                 stream: &mut Stream| {
        // The players can follow a card from there to its slot, so the class is a function of the trace.
        let mut classes = vec![0; inputs * size];
        let last_row = interpreter.run(
            &first_row,
            |chance: Chance, outcome| chance.draw_into(stream, outcome),
            |_, made, row| {
                if let Move::Shuffle(piles, _) = made {
                    for (place, pile) in piles.iter().enumerate() {
                        for &at in pile {
                            if let Card::Opaque(card) = row[at].card {
                                classes[card as usize] = place * CLASSES / piles.len();
                            }
                        }
                    }
                }
                true
            },
        )?;
        if let Some(Ok(row)) = last_row {
            for (&slot, table) in slots.iter().zip(tables) {
                if let Some(input) = input_of(row[slot * size]) {
                    table.counts[classes[input * size] * CLASSES + input * CLASSES / inputs] += 1;
                }
            }
        }
        Ok(())
    };
    // An interrupted run is judged too, so this does not heed its control.
    let workers =
        blocks.play(protocol.cards(), &Control::new(), new_worker, |worker, numbers, stream| {
            numbers.into_iter().try_for_each(|_| trial(worker, stream))
        })?;
    let mut total = new_worker().1;
    for (_, tables) in workers {
        total.iter_mut().zip(&tables).for_each(|(sum, table)| sum.merge(table));
    }
    Ok(total)
}
