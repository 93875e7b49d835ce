//! Shuffles: piles of positions, and the law by which they change places.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::Rng;

use crate::algebra::random::{Scrambler, Stream, below, weighted};
use crate::algebra::{Group, Perm, Probability};
use crate::error::{Error, refuse};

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

/// A distribution on the orders of some piles.
#[derive(Clone, Debug)]
pub enum Law {
    /// Uniform on all orders.
    Scramble(Scrambler),
    /// Uniform on the rotations.
    Cut,
    /// Nothing with this probability, and otherwise uniform on all orders.
    Lazy(Probability, Scrambler),
    /// Each pile in turn is swapped with a uniform pile, itself included.
    Naive,
    /// Uniform on a group.
    Group(Group),
    /// Distinct permutations, with positive weights.
    Weighted(Arc<[(Perm, u64)]>),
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

    #[doc(hidden)]
    pub fn piles(&self) -> &[Vec<usize>] {
        &self.piles
    }

    #[doc(hidden)]
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// Brings pile `order[j]` to place `j`.
    #[doc(hidden)]
    pub fn apply<T: Copy>(&self, order: &[u32], row: &mut [T]) {
        let before = row.to_vec();
        for (place, &pile) in self.piles.iter().zip(order) {
            for (&to, &from) in place.iter().zip(&self.piles[pile as usize]) {
                row[to] = before[from];
            }
        }
    }

    pub(crate) fn check_law(&self) -> Result<(), Error> {
        let count = self.piles.len();
        let degrees = match &self.law {
            Law::Group(group) => vec![group.degree()],
            Law::Weighted(list) => {
                check_weights(list)?;
                list.iter().map(|(perm, _)| perm.degree()).collect()
            }
            _ => Vec::new(),
        };
        if let Some(degree) = degrees.into_iter().find(|&degree| degree != count) {
            refuse!(
                "a permutation of {degree} places cannot shuffle {count} piles. Make them agree."
            );
        }
        Ok(())
    }
}

impl Law {
    /// Draws an outcome: `places[i]` becomes the place to which pile `i` goes, counted from `first`.
    /// There are two piles or more.
    #[inline]
    pub fn draw(&self, stream: &mut Stream, places: &mut [u32], first: u32) {
        let unmoved = |places: &mut [u32]| {
            places.iter_mut().zip(first..).for_each(|(place, own)| *place = own)
        };
        let count = places.len() as u64;
        let follow = |perm: &Perm, places: &mut [u32]| {
            places
                .iter_mut()
                .zip(perm.images())
                .for_each(|(place, &image)| *place = first + image as u32);
        };
        match self {
            Self::Lazy(idle, _) if below(stream, idle.denominator()) < idle.numerator() => {
                unmoved(places)
            }
            Self::Scramble(scrambler) | Self::Lazy(_, scrambler) => {
                scrambler.scramble(places, first, || stream.next_u64())
            }
            Self::Cut => {
                unmoved(places);
                places.rotate_left(below(stream, count) as usize);
            }
            // Swaps in reverse order give the inverse: where each pile goes, not which pile comes.
            Self::Naive => {
                unmoved(places);
                for place in (0..places.len()).rev() {
                    places.swap(place, below(stream, count) as usize);
                }
            }
            Self::Group(group) => follow(&group.draw(stream), places),
            Self::Weighted(list) => {
                follow(&list[weighted(stream, list.iter().map(|&(_, weight)| weight))].0, places)
            }
        }
    }

    /// What kind of shuffle this is, in words.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Scramble(_) => "a PSS",
            Self::Cut => "a random cut",
            Self::Lazy(..) => "a PSS that sometimes does nothing",
            Self::Naive => "a naive swap shuffle",
            Self::Group(_) => "a shuffle by a listed group",
            Self::Weighted(_) => "a shuffle by a weighted list",
        }
    }
}

/// Each distinct item of positive weight, once. A sum that overflows is caught by [`check_weights`].
pub(crate) fn merge_weights<T: Ord>(list: impl IntoIterator<Item = (T, u64)>) -> Vec<(T, u64)> {
    let mut merged = BTreeMap::new();
    for (item, weight) in list.into_iter().filter(|&(_, weight)| weight > 0) {
        let sum: &mut u64 = merged.entry(item).or_default();
        *sum = sum.saturating_add(weight);
    }
    merged.into_iter().collect()
}

pub(crate) fn check_weights<T>(list: &[(T, u64)]) -> Result<(), Error> {
    match list.iter().fold(0u64, |sum, &(_, weight)| sum.saturating_add(weight)) {
        0 => refuse!("a weighted list has no outcome of positive weight. Give it one."),
        u64::MAX => refuse!("the weights of a list add up to 2^64 or so. Scale them down."),
        _ => Ok(()),
    }
}
