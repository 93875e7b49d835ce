//! Shuffle protocols: the three methods, the choice among them, and what they find.

pub(crate) mod choice;
pub(crate) mod exact;
pub(crate) mod finding;
pub(crate) mod problem;
pub(crate) mod sample;
pub(crate) mod shape;
pub(crate) mod symmetry;
pub(crate) mod tables;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod witness;
