//! Gaussian elimination in whole numbers.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::budget::{Budget, Stop};

/// The entries that are not zero, by index. Only its direction counts.
#[derive(Default)]
pub(super) struct SparseVector(pub BTreeMap<u32, BigInt>);

impl SparseVector {
    pub fn first(&self) -> Option<u32> {
        self.0.keys().next().copied()
    }

    pub fn bits(&self) -> u64 {
        self.0.values().map(BigInt::bits).max().unwrap_or(0)
    }

    pub fn subtract(&mut self, index: u32, amount: BigInt) {
        let entry = self.0.entry(index).or_default();
        *entry -= amount;
        if entry.is_zero() {
            self.0.remove(&index);
        }
    }

    /// Makes the entry at `pivot` zero, by subtracting a multiple of `known`.
    pub fn eliminate(&mut self, pivot: u32, known: &Self, budget: &mut Budget) -> Result<(), Stop> {
        let (entry, known_entry) = (&self.0[&pivot], &known.0[&pivot]);
        let common = entry.gcd(known_entry) * known_entry.signum();
        let (times, less) = (known_entry / &common, entry / &common);
        // A long vector may meet thousands of short ones. Only the first with each denominator makes
        // it scale, and the others cost no more than their few entries.
        let scales = !times.is_one();
        if scales {
            budget.spend(self.0.len(), self.bits() + times.bits())?;
            self.0.values_mut().for_each(|entry| *entry *= &times);
        }
        budget.spend(known.0.len(), known.bits() + less.bits())?;
        for (&index, entry) in &known.0 {
            self.subtract(index, entry * &less);
        }
        if scales {
            self.reduce();
        }
        Ok(())
    }

    /// Puts it in lowest terms.
    pub fn reduce(&mut self) {
        let common = BigInt::from(common_factor(self.0.values().map(BigInt::magnitude)));
        if !common.is_one() {
            self.0.values_mut().for_each(|entry| *entry /= &common);
        }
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
