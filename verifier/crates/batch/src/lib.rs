//! Jobs as users state them, and many at once: censuses and shards.

pub mod census;
pub mod command;
pub mod job;
pub mod listing;
pub mod search;
pub mod statement;
pub mod target;
