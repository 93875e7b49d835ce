//! A shuffle protocol: a deck, and steps.

use super::deck::Deck;
use super::ending::{self, Fault, Run};
use super::paper::Builtin;
use crate::algebra::Perm;
use crate::error::Error;
use crate::machine::card::Symbol;
use crate::machine::step::Step;
use crate::machine::{Halt, Lying, Playable, Program};

/// A shuffle protocol, as data for the card machine.
///
/// It must end with the input cards face down at the front of the row, and the helping cards as
/// they began. The machine finds the output by tracking the input cards.
#[derive(Clone, Debug)]
pub struct Protocol {
    name: String,
    deck: Deck,
    program: Program,
    pub(super) origin: Option<(Builtin, usize)>,
}

impl Protocol {
    /// Checks that each step fits the deck.
    pub fn new(name: impl Into<String>, deck: Deck, steps: Vec<Step>) -> Result<Self, Error> {
        let program = Program::new(deck.check()?, deck.helping.clone(), steps)?;
        Ok(Self { name: name.into(), deck, program, origin: None })
    }

    /// The name, for reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of inputs, each a card or a pile.
    pub fn inputs(&self) -> usize {
        self.deck.inputs
    }

    /// The number of cards in each input.
    pub fn pile_size(&self) -> usize {
        self.deck.pile_size
    }

    /// The helping cards, in the order in which they begin.
    pub fn helping(&self) -> &[Symbol] {
        &self.deck.helping
    }

    /// The number of cards in all.
    pub fn cards(&self) -> usize {
        self.program.cards()
    }

    /// The steps.
    pub fn steps(&self) -> &[Step] {
        self.program.steps()
    }

    /// For one of the paper's protocols: which it is, and its shuffles by the paper's formula.
    pub fn builtin(&self) -> Option<(Builtin, usize)> {
        self.origin
    }

    /// Plays one run: the trial of this number, counted from 0, among those that `seed` gives.
    pub fn run(&self, seed: u64, trial: u64) -> Result<Run, Error> {
        self.trial(seed, trial).map(Run)
    }
}

impl Playable for Protocol {
    type Ending = Result<Perm, Fault>;

    fn program(&self) -> &Program {
        &self.program
    }

    fn first_row(&self) -> Vec<Lying> {
        self.deck.row()
    }

    fn ending(&self, last_row: Result<&[Lying], Halt>) -> Self::Ending {
        ending::output(&self.deck, last_row)
    }
}
