//! Users' text in any encoding, and the graphs, hypergraphs and groups that it holds.

pub mod complaint;
pub mod cycles;
mod encoding;
pub mod graph;
pub mod group;
pub mod hypergraph;
mod nested;
pub mod source;
pub mod width;
pub mod wording;
