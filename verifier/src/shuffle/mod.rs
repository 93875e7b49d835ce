//! Shuffle protocols: the three methods, the choice among them, and what they find.

pub(crate) mod choice;
mod exact;
pub(crate) mod finding;
pub(crate) mod obstacle;
pub(crate) mod problem;
pub(crate) mod result;
pub(crate) mod rounds;
pub(crate) mod sample;
mod shape;
pub(crate) mod statistics;
mod symmetry;
pub(crate) mod tables;
pub(crate) mod target;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod witness;
