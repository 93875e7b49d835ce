//! The shape that the paper's protocols share, read from any protocol's steps.
//!
//! A protocol has it when it shuffles face-down cards, opens every helping card of some piles, and
//! closes by matching a graph or following a chain. The fast sampler, the reductions of exact mode
//! and the proof by symmetry all start from here. Other protocols run card by card.
//!
//! Fixed rearrangements are folded away by naming each position after the card that it would hold
//! if no shuffle moved anything: its *home*. Shuffles then move cards between homes.

mod close;
mod plan;
mod read;

use std::sync::Arc;

use graph_shuffle::machine::{Card, Chance, Law, Matcher};
use graph_shuffle::{Protocol, Step};

pub(crate) use close::Closer;
pub(crate) use plan::{Hand, Plan};

/// Why a protocol lacks the shape, in words that name the step.
pub(crate) type Obstacle = String;

#[derive(Debug)]
pub(crate) struct Shape {
    /// The card that starts in each home.
    pub cards: Vec<Card>,
    /// The shuffles of two piles or more, in order.
    pub stages: Vec<Stage>,
    /// The piles that are opened, as they would lie if no shuffle moved anything. An index here
    /// names both a pile and the *place* where it starts.
    pub piles: Vec<Pile>,
    pub closing: Closing,
    /// The closing step, as a message names it.
    pub closing_step: String,
    /// Where the k-th input in the closing step's order ends.
    pub slots: Vec<usize>,
    /// The position of each home just after the last shuffle.
    pub after_last_shuffle: Vec<usize>,
}

/// One shuffle.
#[derive(Debug)]
pub(crate) struct Stage {
    /// As a message names it.
    pub step: String,
    /// Homes.
    pub piles: Vec<Vec<usize>>,
    pub law: Law,
    /// For a shuffle of whole opened piles that no later shuffle touches: the first of its places,
    /// which are consecutive. Every other shuffle moves helping cards only, red to red homes and
    /// black to black.
    pub first_place: Option<usize>,
}

/// An opened pile: its helping cards show, and its input, if it has one, does not.
#[derive(Debug)]
pub(crate) struct Pile {
    pub homes: Vec<usize>,
    /// The offsets in `homes` of the helping cards. There is at least one.
    pub face: Vec<usize>,
    /// The input, whole and in order, with the offset of its top card.
    pub input: Option<(usize, usize)>,
}

#[derive(Debug)]
pub(crate) enum Closing {
    /// The matcher's graph has a vertex for each input.
    Match { matcher: Arc<Matcher>, inverted: bool },
    /// Each pile has an input and two helping cards. The chain starts at this place.
    Chain { start: usize },
}

impl Shape {
    pub fn of(protocol: &Protocol) -> Result<Self, Obstacle> {
        read::shape(protocol)
    }
}

impl Stage {
    pub fn chance(&self) -> Chance<'_> {
        Chance::Shuffle(&self.piles, &self.law)
    }

    /// The places that it shuffles as whole piles.
    pub fn places(&self) -> Option<std::ops::Range<usize>> {
        self.first_place.map(|first| first..first + self.piles.len())
    }
}

/// `the step "…"` by the label that it stands under, or else `step 4` by its index.
pub(crate) fn step_name(steps: &[Step], index: usize) -> String {
    // A bounded search keeps a long unlabelled protocol cheap to read.
    match steps[..=index].iter().rev().take(64).find_map(Step::label) {
        Some(label) => format!("the step \"{label}\""),
        None => format!("step {}", index + 1),
    }
}
