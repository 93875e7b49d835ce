//! Every form of a search's result.

pub(crate) mod files;
pub(crate) mod json;
mod sentences;
pub(crate) mod terminal;
