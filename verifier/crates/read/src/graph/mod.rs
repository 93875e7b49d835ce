//! Users' graphs, as they really have them.
//!
//! A misread graph does not fail: it has another group. So a text is read only if every line fits
//! one reading. A reader notes what it merged or ignored, and where it would have to guess it
//! refuses and says what would settle the matter.
//!
//! Bytes become text in [`super::source`], `detect` finds the format, that format's
//! reader fills a `Draft`, and the draft becomes an [`Input`].

mod brackets;
mod detect;
mod dimacs;
mod dot;
mod draft;
mod file;
mod foreign;
mod gml;
mod graph6;
mod graphml;
mod input;
mod lgl;
mod names;
mod numbers;
mod options;
mod records;
mod showg;
mod spec;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub use draft::lookalikes;
pub use file::read_file;
pub use input::{Input, Inputs};
pub use names::{is_in_catalogue, is_inline_graph};
pub use options::{Format, ReadOptions};
pub use spec::read;
pub use write::{inline_list, one_line, write_graph};
