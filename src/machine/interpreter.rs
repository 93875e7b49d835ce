//! The card machine, card by card. It is the reference for every faster way to run a protocol.

use crate::algebra::Perm;
use crate::algebra::random::{BLOCK, Stream, stream, weighted};
use crate::error::Error;
use crate::machine::card::{Card, Lying, Shown, Symbol, permute, visible};
use crate::machine::flow::{Cursor, StepRef};
use crate::machine::law::Law;
use crate::machine::rule::Move;
use crate::machine::step::Op;
use crate::shuffle::protocol::Protocol;

/// Why a run has no output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A step aborted, for this reason.
    #[error("the run aborts: {0}")]
    Aborted(String),
    /// A card of this input was turned. Inputs count from 0.
    #[error("input {} is turned face up", .0 + 1)]
    InputTurned(usize),
    /// The helping cards are not face up, behind the inputs, in their first order.
    #[error("the helping cards do not end as they began")]
    NotRestored,
    /// The cards of an input pile were parted or reordered.
    #[error("the cards of an input pile do not end together and in order")]
    PileTorn,
}

/// The output σ of a run, which moves input `i` to place σ(`i`), or why there is none.
pub type Ending = Result<Perm, Fault>;

/// The source of all chance in a run.
pub trait Dealer {
    /// Sets `order[j]` to the pile that comes to place `j`. There are two piles or more.
    fn shuffle(&mut self, law: &Law, order: &mut [u32]);
    /// The index of the set to turn.
    fn pick(&mut self, sets: &[(Vec<usize>, u64)]) -> usize;
}

impl Dealer for Stream {
    fn shuffle(&mut self, law: &Law, order: &mut [u32]) {
        let mut places = vec![0; order.len()];
        law.draw(self, &mut places, 0);
        (0..).zip(places).for_each(|(pile, place)| order[place as usize] = pile);
    }

    fn pick(&mut self, sets: &[(Vec<usize>, u64)]) -> usize {
        weighted(self, sets.iter().map(|&(_, weight)| weight))
    }
}

/// The cards during a run.
#[derive(Clone, Debug)]
pub struct Table {
    pub row: Vec<Lying>,
    /// Where each card of the row lay after the last shuffle. The players can follow this.
    pub since_shuffle: Vec<u32>,
}

/// One run of a protocol.
#[derive(Clone, Debug)]
pub struct Run {
    first_row: Vec<Lying>,
    frames: Vec<(StepRef, Vec<Lying>)>,
    ending: Ending,
}

impl Run {
    /// The visible trace: the visible row at the start, and after each step.
    pub fn trace(&self) -> Vec<Vec<Shown>> {
        let rows = self.frames.iter().map(|(_, row)| row);
        std::iter::once(&self.first_row).chain(rows).map(|row| visible(row)).collect()
    }

    /// The output σ, which moves input `i` to place σ(`i`), or why there is none.
    pub fn output(&self) -> Result<&Perm, &Fault> {
        self.ending.as_ref()
    }

    /// Each step taken, with the row after it.
    #[doc(hidden)]
    pub fn frames(&self) -> &[(StepRef, Vec<Lying>)] {
        &self.frames
    }
}

impl Protocol {
    /// Plays one run: the trial of this number, counted from 0, among those that `seed` gives.
    pub fn run(&self, seed: u64, trial: u64) -> Result<Run, Error> {
        let mut stream = stream(seed, trial / BLOCK);
        for _ in 0..trial % BLOCK {
            let _earlier = self.play(&mut stream, |_, _| ())?;
        }
        self.record(&mut stream)
    }

    #[doc(hidden)]
    pub fn record(&self, dealer: &mut impl Dealer) -> Result<Run, Error> {
        let mut frames = Vec::new();
        let (_, ending) =
            self.play(dealer, |step, table| frames.push((step.clone(), table.row.clone())))?;
        Ok(Run { first_row: self.first_row(), frames, ending })
    }

    /// Plays one run, and shows `watch` the table after each step.
    #[doc(hidden)]
    pub fn play(
        &self,
        dealer: &mut impl Dealer,
        mut watch: impl FnMut(&StepRef, &Table),
    ) -> Result<(Table, Ending), Error> {
        let unmoved = || (0..self.cards() as u32).collect();
        let mut table = Table { row: self.first_row(), since_shuffle: unmoved() };
        let mut cursor = Cursor::new(self);
        while let Some(step) = cursor.advance()? {
            let mut outcome = Ok(());
            match step.op() {
                Op::Permute(perm) => table.permute(perm),
                Op::Shuffle(shuffle) if shuffle.piles.len() < 2 => {}
                Op::Shuffle(shuffle) => {
                    let mut order = vec![0; shuffle.piles.len()];
                    dealer.shuffle(&shuffle.law, &mut order);
                    shuffle.apply(&order, &mut table.row);
                    table.since_shuffle = unmoved();
                }
                Op::Turn(positions) => outcome = self.turn(&mut table.row, positions),
                Op::RandomTurn(sets) => {
                    outcome = self.turn(&mut table.row, &sets[dealer.pick(sets)].0);
                }
                Op::Rule(rule) => match rule.decide(&visible(&table.row), self.helping())? {
                    Move::Permute(perm) => table.permute(&perm),
                    Move::Turn(positions) => outcome = self.turn(&mut table.row, &positions),
                    Move::Abort(reason) => outcome = Err(Fault::Aborted(reason.into())),
                },
                Op::Branch(branch) => cursor.enter(branch, &visible(&table.row), self)?,
                Op::Abort(reason) => outcome = Err(Fault::Aborted(reason.clone())),
            }
            watch(&step, &table);
            if let Err(fault) = outcome {
                return Ok((table, Err(fault)));
            }
        }
        let ending = self.ending(&table.row);
        Ok((table, ending))
    }

    /// Turns cards over. To turn an input card is a fault.
    #[doc(hidden)]
    pub fn turn(&self, row: &mut [Lying], positions: &[usize]) -> Result<(), Fault> {
        let mut outcome = Ok(());
        for &at in positions {
            row[at].face_up ^= true;
            if let Card::Input(card) = row[at].card {
                outcome = outcome.and(Err(Fault::InputTurned(card as usize / self.pile_size())));
            }
        }
        outcome
    }

    /// Reads the output from the last row.
    #[doc(hidden)]
    pub fn ending(&self, row: &[Lying]) -> Ending {
        let size = self.pile_size();
        let (front, back) = row.split_at(self.inputs() * size);
        let restored = |(lying, &symbol): (&Lying, &Symbol)| lying.shown() == Some(symbol);
        if !back.iter().zip(self.helping()).all(restored) {
            return Err(Fault::NotRestored);
        }
        let whole_pile = |pile: &[Lying]| match pile[0].card {
            Card::Input(top) if (top as usize).is_multiple_of(size) => {
                let in_order =
                    (top..).zip(pile).all(|(card, lying)| lying.card == Card::Input(card));
                in_order.then_some(top as usize / size)
            }
            _ => None,
        };
        let sources: Option<Vec<usize>> = front.chunks(size).map(whole_pile).collect();
        Ok(Perm::trusted(sources.ok_or(Fault::PileTorn)?).inverse())
    }
}

impl Table {
    fn permute(&mut self, perm: &Perm) {
        permute(&mut self.row, perm);
        permute(&mut self.since_shuffle, perm);
    }
}
