//! The parts of a shape: its shuffles, its opened piles and its closing step.

use std::sync::Arc;

use graph_shuffle::Probability;
use graph_shuffle::machine::{Card, Chance, Law, Matcher};
use smallvec::SmallVec;

use super::plan::code;

/// Most piles have two cards or three, and a graph has a pile for each arc.
pub type Short<T> = SmallVec<[T; 3]>;

#[derive(Clone, Debug)]
pub struct Shape {
    /// The card that starts in each origin.
    pub cards: Vec<Card>,
    /// The shuffles of two piles or more, in order.
    pub stages: Vec<Stage>,
    /// The piles that are opened, as they would lie if no shuffle moved anything. An index here
    /// names both a pile and the *place* where it starts.
    pub piles: Vec<Pile>,
    /// For each origin in an opened pile: the place of that pile, and its offset there.
    pub located: Vec<Option<(u32, u32)>>,
    pub closing: Closing,
    /// Its index among the steps.
    pub closing_step: usize,
    /// Where the k-th input in the closing step's order ends.
    pub slots: Vec<usize>,
    /// The position of each origin just after the last shuffle.
    pub after_last_shuffle: Vec<usize>,
}

/// One shuffle.
#[derive(Clone, Debug)]
pub struct Stage {
    /// Its index among the steps.
    pub step: usize,
    /// Origins.
    pub piles: Vec<Vec<usize>>,
    pub law: Law,
    /// For a shuffle of whole opened piles that no later shuffle touches: the first of its places,
    /// which are consecutive. Every other shuffle moves helping cards only, red to red origins and
    /// black to black.
    pub first_place: Option<usize>,
}

/// An opened pile: its helping cards show, and its input, if it has one, does not.
#[derive(Clone, Debug)]
pub struct Pile {
    pub origins: Short<usize>,
    /// The offsets in `origins` of the helping cards. There is at least one.
    pub face: Short<usize>,
    /// The input, whole and in order, with the offset of its top card.
    pub input: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub enum Closing {
    /// The matcher has a point for each input. Any other vertices are the edges of a hypergraph.
    Match { matcher: Arc<Matcher>, inverted: bool },
    /// Each pile has an input and two helping cards. The chain starts at this place.
    Chain { start: usize },
}

impl Shape {
    /// A table with an entry for the [`code`] of each symbol, in both colours, up to the deck's highest.
    pub fn by_code<T: Clone>(&self, fill: T) -> Vec<T> {
        let highest = self.cards.iter().filter_map(|card| card.symbol()).map(code).max();
        vec![fill; usize::from(highest.unwrap_or(0)) + 2]
    }
}

impl Stage {
    pub fn chance(&self) -> Chance<'_> {
        Chance::Shuffle(&self.piles, &self.law)
    }

    /// The chance that it is idle, if that is neither 0 nor 1.
    pub fn sometimes_idle(&self) -> Option<Probability> {
        match self.law {
            Law::Lazy(idle, _) if (1..idle.denominator()).contains(&idle.numerator()) => Some(idle),
            _ => None,
        }
    }

    /// The places that it shuffles as whole piles.
    pub fn places(&self) -> Option<std::ops::Range<usize>> {
        self.first_place.map(|first| first..first + self.piles.len())
    }
}
