//! What users write: graphs, hypergraphs, groups, scripts and listings.

mod complaint;
mod encoding;
pub(crate) mod graph;
pub(crate) mod group;
pub(crate) mod hypergraph;
pub(crate) mod listing;
mod nested;
pub(crate) mod outcomes;
pub(crate) mod script;
pub(crate) mod source;
pub(crate) mod width;
mod wording;
