//! The product of independent random permutations, without a list of its values.

use std::cell::Cell;

use graph_shuffle::machine::StabiliserChain;
use graph_shuffle::{Error, Group, Perm};
use hashbrown::HashMap;
use num_traits::{One, Zero};

use math::exact::Fraction;

/// The tests of membership that a product may make in all: so many, and so many for each value of a factor.
const SIFTS: usize = 1 << 15;
const SIFTS_FOR_EACH: usize = 32;

/// A random permutation: its distinct values, each with its positive probability.
pub(crate) type Factor = Vec<(Perm, Fraction)>;

/// The factors, applied one after the other.
pub(crate) struct Product {
    /// Each is renamed so that it has the identity, and what that leaves over is applied last.
    factors: Vec<Factor>,
    last: Perm,
    /// For each factor, the group that the values of all later ones generate.
    later: Vec<Group>,
    /// Whether all this is of the inverse of the product.
    is_inverted: bool,
    sifts_left: Cell<usize>,
}

impl Product {
    pub fn new(degree: usize, factors: &[&Factor]) -> Result<Self, Error> {
        // Small groups of later factors exclude most, and the inverse has those of the earlier ones.
        let inverses = Vec::from_iter(factors.iter().rev().map(|factor| inverse(factor)));
        let forward = Self::in_order(degree, factors)?;
        let backward = Self::in_order(degree, &Vec::from_iter(&inverses))?;
        let size =
            |product: &Self| product.later.iter().map(|group| group.order().bits()).sum::<u64>();
        if size(&backward) < size(&forward) {
            return Ok(Self { is_inverted: true, ..backward });
        }
        Ok(forward)
    }

    fn in_order(degree: usize, factors: &[&Factor]) -> Result<Self, Error> {
        // With b the first value of a factor and P the product of such values before it, a value a
        // becomes P a b⁻¹ P⁻¹. In the product of these all but the last P cancel.
        let (mut renamed, mut last) = (Vec::new(), Perm::identity(degree));
        for factor in factors {
            let before = last;
            last = before.then(&factor[0].0);
            if factor.len() > 1 {
                let back = last.inverse();
                let rename = |(perm, chance): &(Perm, Fraction)| {
                    (before.then(perm).then(&back), chance.clone())
                };
                renamed.push(Factor::from_iter(factor.iter().map(rename)));
            }
        }
        let mut later = vec![Group::generated(degree, &[])?];
        for factor in renamed.iter().skip(1).rev() {
            later.push(enlarged(&later[later.len() - 1], factor)?);
        }
        later.reverse();
        let sifts_left =
            Cell::new(SIFTS + SIFTS_FOR_EACH * renamed.iter().map(Vec::len).sum::<usize>());
        Ok(Self { factors: renamed, last, later, is_inverted: false, sifts_left })
    }

    /// Whether it has had too many ways to try, and answers no more.
    pub fn is_exhausted(&self) -> bool {
        self.sifts_left.get() == 0
    }

    /// The probability that the product is `output`. `None` once it is exhausted.
    pub fn probability(&self, output: &Perm) -> Option<Fraction> {
        let output = if self.is_inverted { &output.inverse() } else { output };
        // What the factors still to come must multiply to, and how likely it is that this is left.
        let mut left = HashMap::from([(output.then(&self.last.inverse()), Fraction::one())]);
        for (factor, later) in self.factors.iter().zip(&self.later) {
            self.sifts_left.update(|sifts| sifts.saturating_sub(left.len() * factor.len()));
            if self.is_exhausted() {
                return None;
            }
            let mut next: HashMap<Perm, Fraction> = HashMap::new();
            for (perm, chance) in factor {
                let undone = perm.inverse();
                for (rest, so_far) in &left {
                    let rest = undone.then(rest);
                    // The later factors cannot leave their group, so nothing else need be tried.
                    if later.contains(&rest) {
                        *next.entry(rest).or_default() += so_far * chance;
                    }
                }
            }
            left = next;
        }
        Some(left.remove(&Perm::identity(output.degree())).unwrap_or_else(Fraction::zero))
    }
}

pub(crate) fn inverse(factor: &Factor) -> Factor {
    factor.iter().map(|(perm, chance)| (perm.inverse(), chance.clone())).collect()
}

/// The group that `group` and the values of a factor generate.
pub(crate) fn enlarged(group: &Group, factor: &Factor) -> Result<Group, Error> {
    StabiliserChain::enlarged(group.clone(), factor.iter().map(|(perm, _)| perm))
}

#[cfg(test)]
mod tests {

    use graph_shuffle::machine::Stream;
    use itertools::Itertools;

    use super::*;

    #[test]
    fn each_probability_is_that_of_multiplying_out() {
        let all = Vec::from_iter((0..4).permutations(4).map(|images| Perm::new(images).unwrap()));
        for case in 0..60 {
            let stream = &mut Stream::new(26, case);
            let mut factor = || {
                let values = (0..=stream.below(3)).map(|_| stream.below(24)).collect_vec();
                let values = values.into_iter().sorted().dedup().collect_vec();
                let whole = (1..=values.len()).sum::<usize>();
                let chance = |weight: usize| Fraction::new(weight.into(), whole.into());
                let weighed = (1..)
                    .zip(values)
                    .map(|(weight, at)| (all[at as usize].clone(), chance(weight)));
                Factor::from_iter(weighed)
            };
            let factors = [factor(), factor(), factor()];
            let mut expected: HashMap<Perm, Fraction> = HashMap::new();
            for (a, b, c) in itertools::iproduct!(&factors[0], &factors[1], &factors[2]) {
                *expected.entry(a.0.then(&b.0).then(&c.0)).or_default() += &a.1 * &b.1 * &c.1;
            }
            let product = Product::new(4, &factors.each_ref()).unwrap();
            for perm in &all {
                let chance = expected.get(perm).cloned().unwrap_or_default();
                assert_eq!(product.probability(perm), Some(chance), "case {case}, {perm}");
            }
        }
    }
}
