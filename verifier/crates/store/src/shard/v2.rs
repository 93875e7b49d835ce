//! Shard format 2: the lines that differ from format 1. Once released, nothing here may change.

use serde::{Deserialize, Serialize};

use super::v1::{TableV1, TallyV1};
use crate::shuffle_result::ShuffleDocument;

/// The one body line of a shard of trials. That of format 1 lacks the last key.
#[derive(Serialize, Deserialize)]
pub(super) struct CountsV2 {
    pub seconds: f64,
    pub tally: TallyV1,
    pub arrangements: Option<TableV1>,
}

/// A body line of a stream. A result has a format version of its own, and is rendered at the merge.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ItemV2 {
    Result(Box<ShuffleDocument>),
    Error(String),
}
