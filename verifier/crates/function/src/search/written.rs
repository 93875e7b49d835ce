//! A list of permutations as a person would write it: as a cut or a scramble if it is one.
//!
//! This only chooses words for a move that was generated elsewhere, and the verifier judges what the words
//! say. So it may share the listing's recognisers: a mistake here cannot pass a shuffle outside the class.

use std::collections::BTreeMap;

use graph_shuffle::{Perm, Piles};
use itertools::Itertools;
use num_integer::Integer;

use super::deck::moved_count;

use crate::listing::{WrittenShuffle, generators, piles_of_cut};

/// A larger group is written by its generators.
const MOST_SPELT_OUT: usize = 4;

/// No permutation stands twice.
pub(super) type WeightedPerms = Vec<(Perm, u64)>;

pub(super) fn is_uniform(list: &WeightedPerms) -> bool {
    list.iter().map(|&(_, weight)| weight).all_equal()
}

/// One shuffle that does what two do in a row, unless its weights would be too fine to write.
pub(super) fn product(first: &WeightedPerms, second: &WeightedPerms) -> Option<WeightedPerms> {
    let total = |list: &WeightedPerms| list.iter().map(|&(_, weight)| weight).sum::<u64>();
    total(first).checked_mul(total(second))?;
    let mut weights = BTreeMap::new();
    for ((one, p), (other, q)) in first.iter().cartesian_product(second) {
        *weights.entry(one.then(other)).or_insert(0) += p * q;
    }
    let divisor = weights.values().fold(0, |divisor, weight: &u64| weight.gcd(&divisor));
    Some(weights.into_iter().map(|(perm, weight)| (perm, weight / divisor)).collect())
}

pub(super) fn shuffle(mut list: WeightedPerms) -> WrittenShuffle {
    list.sort_by_cached_key(|(perm, _)| (moved_count(perm), perm.cycles()));
    let perms = Vec::from_iter(list.iter().map(|(perm, _)| perm.clone()));
    if is_uniform(&list)
        && let Some(generators) = generators(&perms)
    {
        // Of the ways to write a cut, this is the one that sorts first.
        if let Some(piles) = perms.iter().filter_map(|perm| piles_of_cut(perm, perms.len())).min() {
            return WrittenShuffle::Cut(piles);
        } else if let Some(piles) = scramble(&perms) {
            return WrittenShuffle::Scramble(piles);
        } else if perms.len() > MOST_SPELT_OUT {
            return WrittenShuffle::Generated(generators);
        }
    }
    WrittenShuffle::List(list)
}

/// The piles that a group puts in every order.
fn scramble(group: &[Perm]) -> Option<Piles> {
    let images = |at: usize| group.iter().map(move |perm| perm.images()[at]);
    let moved = Vec::from_iter((0..group[0].degree()).filter(|&at| images(at).any(|to| to != at)));
    let first = *moved.first()?;
    // The cards of a pile stay exactly when its first card does.
    let is_beside =
        |&at: &usize| images(at).zip(images(first)).all(|(a, b)| (a == at) == (b == first));
    let pile = Vec::from_iter(moved.iter().copied().filter(is_beside));
    let image = |perm: &Perm| pile.iter().map(|&at| perm.images()[at]).collect_vec();
    let piles = Vec::from_iter(group.iter().map(image).sorted().dedup());
    let are_all_moved = piles.iter().flatten().sorted().eq(&moved);
    (are_all_moved && (1..=piles.len()).product::<usize>() == group.len()).then_some(piles)
}
