//! A protocol: a deck, and steps.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use crate::error::{Error, refuse};
use crate::graph::MAX_VERTICES;
use crate::machine::card::{Card, Lying, Symbol};
use crate::machine::flow::MAX_STEPS;
use crate::machine::step::{Op, Step};

/// The most cards of a protocol.
pub const MAX_CARDS: usize = 400_000;

/// The highest number on a helping card.
pub const MAX_NUMBER: u16 = 30_000;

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
        if self.pile_size == 0 {
            refuse!("an input pile cannot be empty. Give a pile size of at least 1.");
        }
        if self.inputs > MAX_VERTICES {
            refuse!("{} inputs are too many. The limit is {MAX_VERTICES}.", self.inputs);
        }
        let cards = self.inputs.saturating_mul(self.pile_size).saturating_add(self.helping.len());
        if cards > MAX_CARDS {
            refuse!(
                "the deck has {cards} cards, and the limit is {MAX_CARDS}. Use smaller piles or \
                 fewer helping cards."
            );
        }
        if let Some(odd) = self.helping.iter().find(|s| !(1..=MAX_NUMBER).contains(&s.number())) {
            refuse!("there is no card {odd}. Use numbers from 1 to {MAX_NUMBER}.");
        }
        Ok(cards)
    }
}

/// A shuffle protocol, as data for the card machine.
///
/// It must end with the input cards face down at the front of the row, and the helping cards as
/// they began. The machine finds the output by tracking the input cards.
#[derive(Clone, Debug)]
pub struct Protocol {
    name: String,
    pub(crate) deck: Deck,
    pub(crate) steps: Arc<[Step]>,
    /// The paper's count, for the paper's protocols.
    pub(crate) stated_shuffles: Option<usize>,
    /// How much the branches have stored.
    pub(crate) remembered: Arc<AtomicUsize>,
}

impl Protocol {
    /// Checks that each step fits the deck.
    pub fn new(name: impl Into<String>, deck: Deck, steps: Vec<Step>) -> Result<Self, Error> {
        let cards = deck.check()?;
        if steps.len() > MAX_STEPS {
            refuse!("the protocol has {} steps. The limit is {MAX_STEPS}.", steps.len());
        }
        for (number, step) in (1..).zip(&steps) {
            step.check(cards).map_err(|error| Error::new(format!("step {number}: {error}")))?;
        }
        Ok(Self {
            name: name.into(),
            deck,
            steps: steps.into(),
            stated_shuffles: None,
            remembered: Arc::default(),
        })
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
        self.inputs() * self.pile_size() + self.helping().len()
    }

    /// The steps.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

#[doc(hidden)]
impl Protocol {
    pub fn stated_shuffles(&self) -> Option<usize> {
        self.stated_shuffles
    }

    pub fn branches(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.op, Op::Branch(_)))
    }

    pub fn first_row(&self) -> Vec<Lying> {
        let inputs =
            (0..self.inputs() * self.pile_size()).map(|at| (Card::Input(at as u32), false));
        let helping = self.helping().iter().map(|&symbol| (Card::Helping(symbol), true));
        inputs.chain(helping).map(|(card, face_up)| Lying { card, face_up }).collect()
    }
}
