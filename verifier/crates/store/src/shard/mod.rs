//! Shards: a share of a run, stored so that the shares merge to exactly the unsharded result.
//! `docs/clusters.md` describes the format.

mod collect;
mod counts;
mod file;
pub mod v1;
mod v2;

pub use collect::{check_only_of, collect};
pub use file::{Item, MAX_SHARDS, Shard, ShardWriter, file_name};
