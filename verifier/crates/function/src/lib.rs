//! Protocols that compute a function of secret inputs, and the methods that judge them.

pub mod choice;
pub mod classes;
pub mod coalition;
pub mod ending;
pub mod finding;
pub mod listing;
pub mod proof;
pub mod run;
pub mod sample;
pub mod search;
pub mod traces;
pub mod tree;
