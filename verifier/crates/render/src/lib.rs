//! Every form of a result. All sentences, captions and plots are made here, and none is read back.
//!
//! Each family, in its folder, turns its findings into the one [`Report`]. Each format has one writer,
//! which knows no family.

pub mod csv;
pub mod files;
pub mod html;
mod report;
pub mod sentences;
pub mod terminal;

pub mod listing;
mod search;
pub mod shuffle;
mod tree;

pub use report::{Cost, Findings, Line, Report};
