//! Every form of a result. All sentences, captions and plots are made here, and none is read back.

pub mod csv;
pub mod files;
pub mod html;
pub mod listing;
pub mod rendered;
pub mod search;
pub mod sentences;
pub mod shuffle;
pub mod terminal;
mod tree;
