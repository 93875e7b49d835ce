//! What users write in the notation of the papers: listings, targets and the outcomes of shuffles.

pub mod listing;
pub mod outcomes;
