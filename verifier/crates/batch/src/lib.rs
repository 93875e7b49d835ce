//! Jobs as users state them, and many at once: censuses and shards.

pub mod census;
pub mod command;
mod hypergraph;
pub mod job;
mod law;
pub mod listing;
pub mod search;
pub mod statement;
