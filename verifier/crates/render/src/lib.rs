//! Every form of a result. All sentences, captions and plots are made here, and none is read back.

mod cards;
pub mod csv;
pub mod explain;
pub mod files;
pub mod html;
pub mod json;
pub mod listing;
mod obstacle;
pub mod rendered;
pub mod search;
pub mod sentences;
mod statistics;
mod story;
pub mod terminal;
mod tree;
