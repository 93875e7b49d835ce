//! Fractions, hashes and statistics, with no knowledge of cards.

pub mod exact;
pub mod hash;
pub mod information;
pub mod split;
pub mod stats;
