//! Shuffle protocols, which permute inputs that nobody sees: their decks and endings, the
//! protocols of the paper, and one for any group.

mod any_group;
pub(crate) mod deck;
pub(crate) mod ending;
pub(crate) mod paper;
pub(crate) mod protocol;
