//! Ways to play any program, of whatever family: along the tree of its traces, over its states, or
//! in blocks of trials.

pub mod blocks;
pub mod budget;
pub mod chain;
pub mod cost;
pub mod outcomes;
mod sorting;
pub mod spread;
pub mod walk;
