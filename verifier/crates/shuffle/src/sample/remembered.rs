//! Trials of a protocol that has few distinct runs, each of which is played card by card only once.
//!
//! A run follows from the outcomes of its draws, and so does which draw comes next. The runs met so
//! far form a tree. A trial makes its draws along that tree, and goes to the machine if it leaves it.

use graph_shuffle::Error;
use graph_shuffle::machine::{Chance, StepRef, Stream};
use hashbrown::HashMap;

use super::batch::{Batch, End, Player};
use super::plain::Plain;

/// The tree is given up once it holds this many numbers: its runs then hardly ever repeat.
const MAX_NUMBERS: usize = 1 << 18;

enum Known {
    /// A step that draws, and where each of its outcomes leads.
    Draw(StepRef, HashMap<Vec<u32>, usize>),
    /// All that a batch keeps of a trial.
    Run { end: End, sources: Vec<u16>, positions: Vec<u32>, opened: u64, trace: u64 },
}

pub(super) struct Remembered<'a> {
    plain: Plain<'a>,
    /// The root comes first.
    tree: Vec<Known>,
    numbers: usize,
    outcome: Vec<u32>,
}

impl<'a> Remembered<'a> {
    pub fn new(plain: Plain<'a>) -> Self {
        Self { plain, tree: Vec::new(), numbers: 0, outcome: Vec::new() }
    }

    /// Makes the draws of a trial, and enters its run in the batch. `None` if that run is new.
    #[inline]
    fn recall(&mut self, stream: &mut Stream, batch: &mut Batch, trial: usize) -> Option<()> {
        let mut known = self.tree.first()?;
        loop {
            match known {
                Known::Draw(step, onward) => {
                    Chance::of(step.op())?.draw_into(stream, &mut self.outcome);
                    known = &self.tree[*onward.get(&self.outcome)?];
                }
                Known::Run { end, sources, positions, opened, trace } => {
                    let slots = batch.slots(trial);
                    batch.sources[slots.clone()].copy_from_slice(sources);
                    batch.positions[slots].copy_from_slice(positions);
                    (batch.ends[trial], batch.opened[trial]) = (*end, *opened);
                    batch.traces[trial] = *trace;
                    return Some(());
                }
            }
        }
    }

    /// Adds a trial that has just been played, with the steps that drew, from the stream as it was.
    fn remember(&mut self, draws: Vec<StepRef>, mut stream: Stream, batch: &Batch, trial: usize) {
        let mut at = 0;
        for step in draws {
            let outcome = Chance::of(step.op()).expect("the step drew").draw(&mut stream);
            self.numbers += 16 + outcome.len();
            if at == self.tree.len() {
                self.tree.push(Known::Draw(step, HashMap::new()));
            }
            let new = self.tree.len();
            let Known::Draw(_, onward) = &mut self.tree[at] else {
                unreachable!("runs with the same outcomes so far take the same steps")
            };
            at = *onward.entry(outcome).or_insert(new);
        }
        self.numbers += 16 + 2 * batch.inputs;
        self.tree.push(Known::Run {
            end: batch.ends[trial],
            sources: batch.sources[batch.slots(trial)].into(),
            positions: batch.positions[batch.slots(trial)].into(),
            opened: batch.opened[trial],
            trace: batch.traces[trial],
        });
    }
}

impl Player for Remembered<'_> {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
        for trial in 0..batch.len {
            if self.numbers > MAX_NUMBERS {
                self.tree = Vec::new();
                self.plain.enter(stream, batch, trial, |_| ())?;
                continue;
            }
            let before = stream.clone();
            if self.recall(stream, batch, trial).is_none() {
                let mut draws = Vec::new();
                stream.clone_from(&before);
                self.plain.enter(stream, batch, trial, |step| {
                    draws.extend(Chance::of(step.op()).map(|_| step.clone()));
                })?;
                self.remember(draws, before, batch, trial);
            }
        }
        Ok(())
    }
}
