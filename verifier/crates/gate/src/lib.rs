//! The gate: a corpus of graphs and protocols, checked against what its manifest expects.

mod corpus;
pub mod junit;
mod manifest;
pub mod rows;
mod verified;

pub use corpus::{Case, Corpus, Mark};
