//! Whether a product of independent rounds is uniform on a group, which is never listed.

use graph_shuffle::{Error, Group, Perm};
use num_traits::ToPrimitive;

use crate::product::{Factor, enlarged, inverse};
use math::exact::Fraction;

/// The most values of a round, times the cosets that they must fill.
const MAX_SIFTS: usize = 1 << 22;

/// Each round is given by the distributions that it may have, and all their values are in `target`.
/// True only if the product is uniform on `target` for every choice among those.
pub(super) fn is_uniform(rounds: &[&[Factor]], target: &Group) -> Result<bool, Error> {
    if from_the_last(rounds.iter().rev().map(|factors| factors.to_vec()), target)? {
        return Ok(true);
    }
    // The inverse of the product has the inverses in the opposite order, and is uniform if the product is.
    from_the_last(rounds.iter().map(|factors| factors.iter().map(inverse).collect()), target)
}

/// Condition R4: if the later rounds are uniform on H, and this one gives each coset of H in K the same
/// probability, then together they are uniform on K.
fn from_the_last(rounds: impl Iterator<Item = Vec<Factor>>, target: &Group) -> Result<bool, Error> {
    let mut later = Group::generated(target.degree(), &[])?;
    for factors in rounds {
        let mut group = later.clone();
        for factor in &factors {
            group = enlarged(&group, factor)?;
        }
        let Some(index) = (group.order() / later.order()).to_usize() else { return Ok(false) };
        if !factors.iter().all(|factor| fills_evenly(factor, &later, index)) {
            return Ok(false);
        }
        later = group;
    }
    // Condition R5: a subgroup of the target with its order is the target.
    Ok(later.order() == target.order())
}

/// Whether the factor gives each of `index` cosets of `subgroup` the same probability.
fn fills_evenly(factor: &Factor, subgroup: &Group, index: usize) -> bool {
    if subgroup.generators().is_empty() {
        // Each value is a coset by itself.
        return factor.len() == index && factor.iter().all(|(_, chance)| *chance == factor[0].1);
    }
    if factor.len() < index || factor.len() * index > MAX_SIFTS {
        return false;
    }
    // Each by the inverse of one of its elements.
    let mut cosets: Vec<(Perm, Fraction)> = Vec::new();
    for (perm, chance) in factor {
        match cosets.iter_mut().find(|(undone, _)| subgroup.contains(&undone.then(perm))) {
            Some((_, sum)) => *sum += chance,
            None => cosets.push((perm.inverse(), chance.clone())),
        }
    }
    cosets.len() == index && cosets.iter().all(|(_, sum)| *sum == cosets[0].1)
}
