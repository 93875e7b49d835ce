//! Jobs as users state them, and many at once: censuses, shards and the gate.

pub mod census;
pub mod command;
pub mod gate;
mod hypergraph;
pub mod job;
mod law;
pub mod listing;
pub mod search;
pub mod statement;
