//! Shuffle protocols: the methods, the choice among them, and what they find.

pub mod choice;
mod exact;
pub mod finding;
mod follow;
pub mod obstacle;
pub mod problem;
mod product;
pub mod result;
mod rounds;
pub mod sample;
mod shape;
pub mod single_run;
pub mod statistics;
mod symmetry;
pub mod tables;
pub mod target;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod witness;
