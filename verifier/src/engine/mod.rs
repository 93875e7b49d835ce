//! Ways to play any program, of whatever family: along the tree of its traces, or in blocks of trials.

pub(crate) mod blocks;
pub(crate) mod cost;
pub(crate) mod outcomes;
pub(crate) mod walk;
