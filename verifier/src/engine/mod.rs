//! Ways to play any program, of whatever family: along the tree of its traces, over its states, or
//! in blocks of trials.

pub(crate) mod blocks;
pub(crate) mod budget;
pub(crate) mod chain;
pub(crate) mod cost;
pub(crate) mod outcomes;
mod sorting;
pub(crate) mod spread;
pub(crate) mod walk;
