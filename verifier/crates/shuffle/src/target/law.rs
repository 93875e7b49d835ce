//! Targets other than the uniform distribution on a group.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use graph_shuffle::machine::StabiliserChain;
use graph_shuffle::{Error, Group, Perm};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::cycle_types::{self, class_size, cycle_type};
use math::exact::{Fraction, to_float};

/// The most outputs that sampling counts one by one, and the most of those times the points.
const MAX_LISTED: (usize, usize) = (1 << 20, 1 << 24);

#[derive(Clone, Debug)]
pub enum Family {
    /// Uniform on the permutations of so many points that fix none.
    Derangements(usize),
    /// Uniform on the permutations with the cycle type of this one.
    Conjugates(Perm),
    /// Distinct and sorted, with positive weights in lowest terms.
    List(Vec<(Perm, u64)>),
}

#[derive(Debug)]
pub struct TargetLaw {
    pub family: Family,
    size: BigUint,
    listed: OnceLock<Option<Vec<Perm>>>,
}

impl Family {
    /// The weights must be positive, and add up to less than 2⁶⁴. Those of equal permutations are added.
    pub fn list(items: Vec<(Perm, u64)>) -> Self {
        let mut merged: BTreeMap<Perm, u64> = BTreeMap::new();
        items.into_iter().for_each(|(perm, weight)| *merged.entry(perm).or_default() += weight);
        let common = merged.values().fold(0, |common, weight| weight.gcd(&common));
        Self::List(merged.into_iter().map(|(perm, weight)| (perm, weight / common)).collect())
    }
}

impl TargetLaw {
    pub fn new(family: Family) -> Self {
        let size = match &family {
            Family::Derangements(points) => cycle_types::derangements(*points),
            Family::Conjugates(perm) => class_size(&cycle_type(perm)),
            Family::List(list) => list.len().into(),
        };
        Self { family, size, listed: OnceLock::new() }
    }

    pub fn degree(&self) -> usize {
        match &self.family {
            Family::Derangements(points) => *points,
            Family::Conjugates(perm) => perm.degree(),
            Family::List(list) => list[0].0.degree(),
        }
    }

    pub fn size(&self) -> &BigUint {
        &self.size
    }

    pub fn whole(&self) -> BigUint {
        match &self.family {
            Family::List(list) => list.iter().map(|&(_, weight)| weight).sum(),
            Family::Derangements(_) | Family::Conjugates(_) => self.size.clone(),
        }
    }

    pub fn weight(&self, output: &Perm) -> u64 {
        match &self.family {
            Family::Derangements(_) => {
                (0..).zip(output.images()).all(|(at, &image)| at != image).into()
            }
            Family::Conjugates(perm) => (cycle_type(perm) == cycle_type(output)).into(),
            Family::List(list) => {
                list.binary_search_by(|(perm, _)| perm.cmp(output)).map_or(0, |index| list[index].1)
            }
        }
    }

    /// Up to `most` of its outputs, sorted.
    pub fn outputs(&self, most: usize) -> Vec<Perm> {
        match &self.family {
            Family::Derangements(points) => cycle_types::some(*points, None, most),
            Family::Conjugates(perm) => {
                cycle_types::some(perm.degree(), Some(cycle_type(perm)), most)
            }
            Family::List(list) => list.iter().take(most).map(|(perm, _)| perm.clone()).collect(),
        }
    }

    /// All of them, if they are few enough to count one by one. A list's always are.
    pub fn listed(&self) -> Option<&[Perm]> {
        let most = MAX_LISTED.0.min(MAX_LISTED.1 / self.degree());
        let is_few = matches!(self.family, Family::List(_)) || self.size <= most.into();
        self.listed.get_or_init(|| is_few.then(|| self.outputs(usize::MAX))).as_deref()
    }

    /// The probability of each listed output, unless they are all equal.
    pub fn shares(&self) -> Option<Vec<f64>> {
        let Family::List(list) = &self.family else { return None };
        // The weights are in lowest terms, so equal ones are all 1.
        if self.whole() == self.size {
            return None;
        }
        let total = self.whole().to_f64()?;
        Some(list.iter().map(|&(_, weight)| weight as f64 / total).collect())
    }

    /// For a family that is no list: the probability that a point is fixed. Renaming the points keeps
    /// the family, so a point that moves goes to each other place alike.
    pub fn chance_to_stay(&self) -> f64 {
        let Family::Conjugates(perm) = &self.family else { return 0.0 };
        cycle_type(perm).get(&1).map_or(0.0, |&fixed| fixed as f64 / perm.degree() as f64)
    }

    /// For the derangements: the probability of an odd output. The even ones exceed the odd ones by
    /// the determinant of the matrix of ones with a zero diagonal, which is (−1)ⁿ⁻¹(n − 1).
    pub fn chance_to_be_odd(&self) -> Option<f64> {
        let Family::Derangements(points) = self.family else { return None };
        let excess = to_float(&Fraction::new_raw((points - 1).into(), self.size.clone()));
        Some((1.0 + if points % 2 == 0 { excess } else { -excess }) / 2.0)
    }

    /// A group that has every output: the least for a list, and otherwise the symmetric group.
    pub fn enclosing_group(&self) -> Result<Group, Error> {
        let points = self.degree();
        let Family::List(list) = &self.family else {
            let all = Vec::from_iter(0..points);
            let rotation = Perm::from_cycles(points, &[&all])?;
            let swap = Perm::from_cycles(points, &[&all[..points.min(2)]])?;
            return Group::generated(points, &[rotation, swap]);
        };
        StabiliserChain::enlarged(Group::generated(points, &[])?, list.iter().map(|(perm, _)| perm))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn all(points: usize) -> impl Iterator<Item = Perm> {
        (0..points).permutations(points).map(|images| Perm::new(images).unwrap())
    }

    #[test]
    fn each_class_is_what_conjugating_by_every_permutation_gives() {
        for perm in all(5).chain(all(6).step_by(37)) {
            let conjugates = all(perm.degree()).map(|by| by.inverse().then(&perm).then(&by));
            let class = Vec::from_iter(conjugates.sorted().dedup());
            let law = TargetLaw::new(Family::Conjugates(perm.clone()));
            assert_eq!(
                (law.listed().unwrap(), law.size()),
                (&class[..], &class.len().into()),
                "{perm}"
            );
            assert!(
                all(perm.degree()).filter(|output| law.weight(output) == 1).eq(class.clone()),
                "{perm}"
            );
            let staying = class.iter().filter(|member| member.images()[0] == 0).count();
            assert!((law.chance_to_stay() * class.len() as f64 - staying as f64).abs() < 1e-9);
        }
    }

    #[test]
    fn the_derangements_are_those_that_fix_no_point() {
        for (points, count) in (2..).zip([1, 2, 9, 44, 265, 1854]) {
            let fixes = |perm: &Perm| (0..points).any(|at| perm.images()[at] == at);
            let expected = Vec::from_iter(all(points).filter(|perm| !fixes(perm)));
            let law = TargetLaw::new(Family::Derangements(points));
            assert_eq!(
                (law.listed().unwrap(), law.size()),
                (&expected[..], &BigUint::from(count as u32))
            );
            let odd = expected.iter().filter(|perm| perm.is_odd()).count();
            assert!((law.chance_to_be_odd().unwrap() * count as f64 - odd as f64).abs() < 1e-9);
        }
        let large = TargetLaw::new(Family::Derangements(1024));
        assert!(large.listed().is_none());
        assert_eq!(
            large.outputs(30).iter().dedup().filter(|perm| large.weight(perm) == 1).count(),
            30
        );
    }
}
