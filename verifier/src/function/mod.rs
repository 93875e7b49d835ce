//! Protocols that compute a function of secret inputs, and the methods that judge them.

pub(crate) mod choice;
pub(crate) mod classes;
pub(crate) mod ending;
pub(crate) mod finding;
pub(crate) mod listing;
pub(crate) mod proof;
pub(crate) mod run;
pub(crate) mod sample;
pub(crate) mod search;
pub(crate) mod traces;
pub(crate) mod tree;
