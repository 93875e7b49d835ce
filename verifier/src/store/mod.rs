//! What users keep: report folders, results and shards. Each has a format version.

pub(crate) mod folder;
pub(crate) mod listing;
pub(crate) mod litter;
pub(crate) mod result;
pub(crate) mod search;
pub(crate) mod shard;
