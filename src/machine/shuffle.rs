//! Shuffles as users build them: piles of positions, and a law.

use std::collections::BTreeMap;

use super::law::Law;
use crate::algebra::random::Scrambler;
use crate::algebra::{Group, Perm, Probability};

/// Piles of positions in the row. The cards of a pile need not lie side by side.
pub type Piles = Vec<Vec<usize>>;

/// `count` piles of `size` neighbouring positions, from position `first`.
///
/// ```
/// assert_eq!(graph_shuffle::piles(1, 2, 3), [[1, 2, 3], [4, 5, 6]]);
/// ```
pub fn piles(first: usize, count: usize, size: usize) -> Piles {
    (0..count).map(|pile| (first + pile * size..).take(size).collect()).collect()
}

/// A random rearrangement of equal piles, whose outcome nobody sees.
#[derive(Clone, Debug)]
pub struct Shuffle {
    pub(crate) piles: Piles,
    pub(crate) law: Law,
}

impl Shuffle {
    /// A pile-scramble shuffle (PSS): every order of the piles is equally likely.
    pub fn scramble(piles: Piles) -> Self {
        let law = Law::Scramble(Scrambler::new(piles.len()));
        Self { piles, law }
    }

    /// A random cut: every rotation of the piles is equally likely.
    pub fn cut(piles: Piles) -> Self {
        Self { piles, law: Law::Cut }
    }

    /// A PSS that does nothing with probability `idle`, and nobody sees whether it did.
    pub fn lazy_scramble(piles: Piles, idle: Probability) -> Self {
        let law = Law::Lazy(idle, Law::Scramble(Scrambler::new(piles.len())).into());
        Self { piles, law }
    }

    /// A random cut that does nothing with probability `idle`.
    pub fn lazy_cut(piles: Piles, idle: Probability) -> Self {
        Self { piles, law: Law::Lazy(idle, Law::Cut.into()) }
    }

    /// A random bisection cut: the two halves of `positions` change places, or don't.
    pub fn bisection_cut(positions: &[usize]) -> Self {
        let (left, right) = positions.split_at(positions.len() / 2);
        Self::scramble(vec![left.to_vec(), right.to_vec()])
    }

    /// Pile `i` moves to place σ(`i`), for σ uniform on `group`.
    pub fn group(piles: Piles, group: Group) -> Self {
        Self { piles, law: Law::Group(group) }
    }

    /// Pile `i` moves to place σ(`i`), for σ drawn from the list in proportion to its weight.
    pub fn weighted(piles: Piles, list: Vec<(Perm, u64)>) -> Self {
        Self { piles, law: Law::Weighted(merge_weights(list).into()) }
    }
}

/// Each distinct item of positive weight, once. A sum that overflows is refused with its step.
pub(crate) fn merge_weights<T: Ord>(list: impl IntoIterator<Item = (T, u64)>) -> Vec<(T, u64)> {
    let mut merged = BTreeMap::new();
    for (item, weight) in list.into_iter().filter(|&(_, weight)| weight > 0) {
        let sum: &mut u64 = merged.entry(item).or_default();
        *sum = sum.saturating_add(weight);
    }
    merged.into_iter().collect()
}
