//! Shard format 2: the lines that differ from format 1. Once released, nothing here may change.

use serde::{Deserialize, Serialize};

use crate::store::result::Document;

/// A body line of a stream. A result has a format version of its own, and is rendered at the merge.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ItemV2 {
    Result(Box<Document>),
    Error(String),
}
