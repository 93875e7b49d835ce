//! What users keep: report folders, results and shards. Each has a format version.

pub mod folder;
pub mod litter;
pub mod result;
pub mod shard;
pub mod shuffle_result;
