//! The gate: a corpus of graphs and protocols, checked against what its manifest expects.

mod case;
mod corpus;
mod junit;
mod manifest;
pub mod summary;

pub use case::Mark;
pub use corpus::Corpus;
