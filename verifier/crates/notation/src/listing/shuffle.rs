//! A shuffle as a set: `{id, (1 2)}`, `{id: 1/3, (1 2): 2/3}` or `<(1 2 3), (1 2)>`.

use graph_shuffle::{Perm, Probability};
use itertools::Itertools;
use num_traits::{One, ToPrimitive};

use crate::mistake::{Parsed, refuse};
use crate::positions::Positions;
use crate::syntax::tree::PermutationSet;
use function::listing::WrittenShuffle;
use math::exact::Fraction;

/// The most that a listing's permutations may hold, as their number times the cards.
pub(super) const MAX_IMAGES: usize = 1 << 23;

pub(super) fn shuffle(set: &PermutationSet, positions: Positions) -> Parsed<WrittenShuffle> {
    let perms = set.members.iter().map(|member| positions.perm(member)).try_collect()?;
    if set.is_generated {
        return Ok(WrittenShuffle::Generated(perms));
    }
    Ok(WrittenShuffle::List(weighed(perms, set)?))
}

/// Each permutation that can come out, with a whole number for its weight.
fn weighed(perms: Vec<Perm>, set: &PermutationSet) -> Parsed<Vec<(Perm, u64)>> {
    let weights = &set.weights;
    if weights.is_empty() {
        return Ok(perms.into_iter().map(|perm| (perm, 1)).collect());
    }
    if weights.len() < perms.len() {
        refuse!(at set.span, "only some permutations have a weight. Give one to each, or to none.");
    }
    let whole = weights.iter().try_fold(1u64, |whole, weight| {
        num_integer::lcm(u128::from(whole), weight.denominator().into()).to_u64()
    });
    let Some(whole) = whole.filter(|&whole| whole < u64::MAX) else {
        refuse!(at set.span, "the weights have no common denominator below 2^64. Use simpler fractions.");
    };
    let part = |weight: &Probability| weight.numerator() * (whole / weight.denominator());
    let parts = Vec::from_iter(weights.iter().map(part));
    let sum = Fraction::new(parts.iter().sum(), whole.into());
    if !sum.is_one() {
        refuse!(at set.span, "the weights sum to {sum}. Make them sum to exactly 1, and write a third as 1/3.");
    }
    Ok(perms.into_iter().zip(parts).filter(|&(_, weight)| weight > 0).collect())
}
