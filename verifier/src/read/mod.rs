//! What users write: graphs, groups and scripts.

mod complaint;
mod encoding;
pub(crate) mod graph;
pub(crate) mod group;
mod nested;
pub(crate) mod outcomes;
pub(crate) mod script;
pub(crate) mod source;
pub(crate) mod width;
mod wording;
