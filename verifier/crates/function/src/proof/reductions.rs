//! Which reductions a listing's chain is built with.

use std::sync::Arc;

use hashbrown::HashMap;

use super::liveness::live_positions;
use super::openings::sorting;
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
    let live = live_positions(listing);
    let mut sortings = HashMap::new();
    if reduce == Reduce::Fully {
        for step in 0..listing.meanings.len() {
            sortings.extend(sorting(listing, &live, step).map(|found| (step, found)));
        }
    }
    Arc::new(Reductions { live, sortings, shares_rows: true })
}
