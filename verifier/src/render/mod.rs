//! Every form of a result. All sentences, captions and plots are made here, and none is read back.

mod cards;
pub(crate) mod csv;
pub(crate) mod explain;
pub(crate) mod files;
pub(crate) mod gate;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod listing;
mod obstacle;
pub(crate) mod rendered;
pub(crate) mod search;
pub(crate) mod sentences;
mod statistics;
mod story;
pub(crate) mod terminal;
mod tree;
