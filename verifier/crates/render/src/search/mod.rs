//! Every form of a search's result.

pub mod files;
pub mod json;
mod sentences;
pub mod terminal;
