//! Jobs as users state them, and many at once: censuses, shards and the gate.

pub(crate) mod census;
pub(crate) mod command;
pub(crate) mod gate;
mod hypergraph;
pub(crate) mod job;
mod law;
pub(crate) mod listing;
pub(crate) mod search;
pub(crate) mod statement;
