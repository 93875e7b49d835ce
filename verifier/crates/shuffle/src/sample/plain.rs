//! Trials of any protocol, on the card-by-card machine. The tests hold the other players against it.

use graph_shuffle::machine::{Card, Chance, Interpreter, Lying, Playable, Stream};
use graph_shuffle::{Error, Fault, Perm, Protocol};

use super::batch::{Batch, End, Player};
use super::watcher::Watcher;

pub(super) struct Plain<'a> {
    protocol: &'a Protocol,
    interpreter: Interpreter<'a>,
    first_row: Vec<Lying>,
    /// What the players saw of the latest trial.
    pub watcher: Watcher,
}

impl<'a> Plain<'a> {
    pub fn new(protocol: &'a Protocol) -> Self {
        Self {
            protocol,
            interpreter: Interpreter::for_many_runs(protocol.program()),
            first_row: protocol.first_row(),
            watcher: Watcher::default(),
        }
    }

    pub fn trial(&mut self, stream: &mut Stream) -> Result<Result<Perm, Fault>, Error> {
        self.watcher.begin(&self.first_row);
        let last_row = self.interpreter.run(
            &self.first_row,
            |chance: Chance, outcome| chance.draw_into(stream, outcome),
            |step, made, row| {
                self.watcher.see(step, made, row);
                true
            },
        )?;
        Ok(self.protocol.ending(last_row.expect("the run was not broken off")))
    }

    /// The same, as one of the trials of a batch.
    fn enter(&mut self, stream: &mut Stream, batch: &mut Batch, trial: usize) -> Result<(), Error> {
        match self.trial(stream)? {
            Ok(output) => {
                let slots = batch.slots(trial);
                let size = self.protocol.pile_size() as u32;
                let (sources, positions) =
                    (&mut batch.sources[slots.clone()], &mut batch.positions[slots]);
                // The players could follow each card from the last shuffle to its slot. Finding
                // the inputs' top cards in that row is quicker, and comes to the same.
                for (position, lying) in (0..).zip(&self.watcher.shuffled) {
                    if let Card::Opaque(card) = lying.card
                        && card % size == 0
                    {
                        let slot = output.images()[(card / size) as usize];
                        (sources[slot], positions[slot]) = ((card / size) as u16, position);
                    }
                }
                batch.traces[trial] = self.watcher.trace;
                batch.opened[trial] = self.watcher.opened_hash();
            }
            Err(Fault::PileTorn) => batch.ends[trial] = End::Torn,
            Err(_) => batch.ends[trial] = End::Broken,
        }
        Ok(())
    }
}

impl Player for Plain<'_> {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
        (0..batch.len).try_for_each(|trial| self.enter(stream, batch, trial))
    }
}
