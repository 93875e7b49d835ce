//! Fractions, hashes and statistics, with no knowledge of cards.

pub(crate) mod exact;
pub(crate) mod hash;
pub(crate) mod information;
pub(crate) mod split;
pub(crate) mod stats;
