//! Permutations, groups, probabilities, and exactly uniform draws.

pub(crate) mod chain;
mod giant;
pub(crate) mod group;
mod level;
pub(crate) mod partition;
pub(crate) mod perm;
pub(crate) mod probability;
pub(crate) mod random;
mod schreier_sims;

pub use group::Group;
pub use perm::Perm;
pub use probability::Probability;

/// The most points of a group, so that a point fits in 16 bits.
pub(crate) const MAX_POINTS: usize = 1024;
