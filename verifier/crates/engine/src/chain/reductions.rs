//! What a family has worked out about its program, which lets a chain be smaller.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use crate::sorting::Sorting;

/// For a program with no branches, whose steps are therefore known by their indices. The default has none.
#[derive(Default)]
pub struct Reductions {
    /// For each step, and for the end past the last: the positions whose cards can still matter before it.
    /// No outcome of a shuffle may take one of those to a position that is not.
    pub live: Vec<FixedBitSet>,
    /// By their steps: the shuffles of which only the outcomes that leave the piles sorted are played.
    pub sortings: HashMap<usize, Sorting>,
    /// Whether a row comes to the same, whichever first row led to it, unless the run restarts.
    pub shares_rows: bool,
}
