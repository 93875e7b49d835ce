//! Which reductions a listing's chain is built with.

use std::sync::Arc;

use super::liveness::live_positions;
use crate::listing::Listing;
use engine::chain::Reductions;

#[derive(Clone, Copy, PartialEq)]
pub enum Reduce {
    Never,
    /// Only in ways that leave every trace in the chain.
    KeepingTraces,
    Fully,
}

pub fn reductions(listing: &Listing, reduce: Reduce) -> Arc<Reductions> {
    if reduce == Reduce::Never {
        return Arc::default();
    }
    Arc::new(Reductions { live: live_positions(listing), shares_rows: true })
}
