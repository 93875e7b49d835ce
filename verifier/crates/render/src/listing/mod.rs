//! Every form of a listing's result.

pub mod csv;
pub mod json;
pub mod names;
pub(crate) mod page;
pub mod run;
pub mod sentences;
pub mod states;
pub mod terminal;
pub mod witness;
