//! What users write in the notation of the papers: listings, targets and the outcomes of shuffles.
//!
//! `syntax/` makes a tree of a text, in which every part knows where it was typed. The other modules give
//! such trees their meaning.

pub mod listing;
mod mistake;
pub mod outcomes;
mod positions;
mod syntax;
