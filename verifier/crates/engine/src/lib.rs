//! Ways to play any program, of whatever family: over its states, or in blocks of trials.

pub mod blocks;
pub mod budget;
pub mod chain;
pub mod outcomes;
mod ring;
pub mod sorting;
pub mod spread;
