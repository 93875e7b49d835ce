//! Gaussian elimination in whole numbers.

use itertools::{EitherOrBoth, Itertools};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::budget::{Budget, Stop};

/// Sorted by index, and without zeros. Only its direction counts.
pub(super) struct SparseVector(pub Vec<(u32, BigInt)>);

impl SparseVector {
    pub fn first(&self) -> Option<u32> {
        self.0.first().map(|&(index, _)| index)
    }

    pub fn bits(&self) -> u64 {
        self.0.iter().map(|(_, entry)| entry.bits()).max().unwrap_or(0)
    }

    /// A multiple of this, less the multiple of `known` that cancels the first index of both.
    pub fn eliminated(self, known: &Self, budget: &mut Budget) -> Result<Self, Stop> {
        budget.spend(self.0.len() + known.0.len(), self.bits() + known.bits())?;
        let common = self.0[0].1.gcd(&known.0[0].1);
        let (times, less) = (&known.0[0].1 / &common, &self.0[0].1 / &common);
        let both = self.0.into_iter().merge_join_by(&known.0, |own, other| own.0.cmp(&other.0));
        let difference = both.map(|entries| match entries {
            EitherOrBoth::Left((index, own)) => (index, own * &times),
            EitherOrBoth::Right((index, other)) => (*index, -(other * &less)),
            EitherOrBoth::Both((index, own), (_, other)) => (index, own * &times - other * &less),
        });
        let mut rest = Vec::from_iter(difference.filter(|(_, entry)| !entry.is_zero()));
        let common = BigInt::from(common_factor(rest.iter().map(|(_, entry)| entry.magnitude())));
        if !common.is_one() {
            rest.iter_mut().for_each(|(_, entry)| *entry /= &common);
        }
        Ok(Self(rest))
    }
}

pub(super) fn common_factor<'a>(numbers: impl Iterator<Item = &'a BigUint>) -> BigUint {
    let mut common = BigUint::ZERO;
    for number in numbers {
        // One division is far quicker than a binary gcd, and it is usually enough.
        if common == BigUint::ZERO || !number.is_multiple_of(&common) {
            common = common.gcd(number);
        }
        if common.is_one() {
            break;
        }
    }
    common
}
