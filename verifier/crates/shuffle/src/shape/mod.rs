//! The shape that the paper's protocols share, read from any protocol's steps.
//!
//! A protocol has it when it shuffles face-down cards, opens every helping card of some piles, and
//! closes by matching a graph or following a chain. The fast sampler, the reductions of exact mode
//! and the proof by symmetry all start from here. Other protocols run card by card.
//!
//! Fixed rearrangements are folded away by naming each position after its *origin*: the position
//! in the first row of the card that it would hold if no shuffle moved anything.

mod close;
mod parts;
mod plan;
mod read;

pub use close::Closer;
pub use parts::{Closing, Shape, Stage};
pub use plan::{Head, Labelling, Plan, code};
