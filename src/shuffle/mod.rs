//! Shuffle protocols, which permute inputs that nobody sees: their decks and endings, and the
//! protocols of the paper.

pub(crate) mod deck;
pub(crate) mod ending;
pub(crate) mod paper;
pub(crate) mod protocol;
