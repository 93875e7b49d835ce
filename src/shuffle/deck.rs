//! The first row of a shuffle protocol.

use crate::error::{Error, refuse};
use crate::graph::MAX_VERTICES;
use crate::machine::card::Symbol;
use crate::machine::{Card, Lying, Program};

/// The row with which a protocol starts: the inputs face down, then the helping cards face up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deck {
    pub(crate) inputs: usize,
    pub(crate) pile_size: usize,
    pub(crate) helping: Vec<Symbol>,
}

impl Deck {
    /// `inputs` single input cards, and these helping cards.
    pub fn new(inputs: usize, helping: impl IntoIterator<Item = Symbol>) -> Self {
        Self { inputs, pile_size: 1, helping: helping.into_iter().collect() }
    }

    /// Makes each input a pile of `size` neighbouring cards, which must stay together.
    #[must_use]
    pub fn with_pile_size(mut self, size: usize) -> Self {
        self.pile_size = size;
        self
    }

    /// The number of cards, if it is within the limits.
    pub(crate) fn check(&self) -> Result<usize, Error> {
        let (most_cards, highest) = (Program::MAX_CARDS, Program::MAX_NUMBER);
        if self.pile_size == 0 {
            refuse!("an input pile cannot be empty. Give a pile size of at least 1.");
        }
        if self.inputs > MAX_VERTICES {
            refuse!("{} inputs are too many. The limit is {MAX_VERTICES}.", self.inputs);
        }
        let cards = self.inputs.saturating_mul(self.pile_size).saturating_add(self.helping.len());
        if cards > most_cards {
            refuse!(
                "the deck has {cards} cards, and the limit is {most_cards}. Use smaller piles or \
                 fewer helping cards."
            );
        }
        if let Some(odd) = self.helping.iter().find(|s| !(1..=highest).contains(&s.number())) {
            refuse!("there is no card {odd}. Use numbers from 1 to {highest}.");
        }
        Ok(cards)
    }

    pub(super) fn row(&self) -> Vec<Lying> {
        let inputs = (0..self.inputs * self.pile_size).map(|at| (Card::Opaque(at as u32), false));
        let helping = self.helping.iter().map(|&symbol| (Card::Marked(symbol), true));
        inputs.chain(helping).map(|(card, face_up)| Lying { card, face_up }).collect()
    }
}
