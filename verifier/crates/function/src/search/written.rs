//! A list of permutations as a person would write it: as a cut or a scramble if it is one.

use std::collections::BTreeMap;

use graph_shuffle::{Perm, Piles};
use itertools::Itertools;
use num_integer::Integer;

use super::deck::moved_count;
use super::groups::generated;
use crate::listing::WrittenShuffle;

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
    let Some(generators) = generators(&perms).filter(|_| is_uniform(&list)) else {
        return WrittenShuffle::List(list);
    };
    let named = cut(&perms)
        .map(WrittenShuffle::Cut)
        .or_else(|| scramble(&perms).map(WrittenShuffle::Scramble));
    named.unwrap_or(match list.len() {
        ..=MOST_SPELT_OUT => WrittenShuffle::List(list),
        _ => WrittenShuffle::Generated(generators),
    })
}

/// A few that generate all of `perms`, if those are a group.
fn generators(perms: &[Perm]) -> Option<Vec<Perm>> {
    let cards = perms[0].degree();
    let (mut chosen, mut reached) = (Vec::new(), vec![Perm::identity(cards)]);
    for perm in perms {
        if !reached.contains(perm) {
            chosen.push(perm.clone());
            reached = generated(cards, &chosen, perms.len())?;
        }
    }
    Some(chosen)
}

/// The piles that a group rotates. Of the ways to write them, this is the one that sorts first.
fn cut(group: &[Perm]) -> Option<Piles> {
    let piles = |perm: &Perm| {
        let cycles = perm.cycles();
        let rotates = !cycles.is_empty() && cycles.iter().all(|cycle| cycle.len() == group.len());
        let pile = |at: usize| cycles.iter().map(|cycle| cycle[at]).collect();
        rotates.then(|| (0..group.len()).map(pile).collect::<Piles>())
    };
    group.iter().filter_map(piles).min()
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
