//! Permutation groups, kept as generators and a stabiliser chain.

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::MAX_POINTS;
use super::chain::{self, Images, Level, StabiliserChain};
use crate::algebra::Perm;
use crate::algebra::random::Stream;
use crate::error::{Error, bug, refuse};

/// A permutation group. It never lists its elements, so its order may be 100! or more.
#[derive(Clone, Debug)]
pub struct Group(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    degree: usize,
    generators: Vec<Perm>,
    chain: StabiliserChain,
    order: BigUint,
}

impl Group {
    /// The group that `generators` generate on the points `0..degree`.
    pub fn generated(degree: usize, generators: &[Perm]) -> Result<Self, Error> {
        check(degree, generators)?;
        let ln_factorial = |n: usize| (2..=n).map(|i| (i as f64).ln()).sum::<f64>();
        let orbits = orbits(degree, generators);
        let mut ln_bound: f64 = orbits.iter().map(|orbit| ln_factorial(orbit.len())).sum();
        if orbits.len() < degree && !generators.iter().any(Perm::is_odd) {
            ln_bound -= 2f64.ln();
        }
        Ok(Self::build(degree, generators, ln_bound))
    }

    fn build(degree: usize, generators: &[Perm], ln_bound: f64) -> Self {
        let generators: Vec<Perm> =
            generators.iter().filter(|g| !g.is_identity()).cloned().collect();
        let images: Vec<Images> = generators.iter().map(narrow).collect();
        let levels = chain::build(degree, &images, ln_bound);
        let order = levels.iter().map(|level| level.orbit.len()).product();
        Self(Arc::new(Inner { degree, generators, chain: StabiliserChain(levels), order }))
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The generators, without the identity.
    pub fn generators(&self) -> &[Perm] {
        &self.0.generators
    }

    /// The exact number of elements.
    pub fn order(&self) -> &BigUint {
        &self.0.order
    }

    /// The orbits, each sorted, by least point.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        orbits(self.degree(), self.generators())
    }

    /// Whether `perm` is an element.
    pub fn contains(&self, perm: &Perm) -> bool {
        perm.degree() == self.degree() && self.0.chain.sifts(&mut narrow(perm))
    }

    /// The index of `perm` among the elements, in lexicographic order of their images.
    /// The identity has rank 0, and a permutation outside the group has none.
    pub fn rank(&self, perm: &Perm) -> Option<BigUint> {
        self.contains(perm).then(|| {
            let images = narrow(perm);
            let digits = self.0.chain.radices().zip(self.0.chain.coordinates(&images));
            digits.fold(BigUint::ZERO, |rank, (radix, digit)| rank * radix + digit)
        })
    }

    /// The element of this [rank](Self::rank), if the rank is below the order.
    pub fn element(&self, rank: &BigUint) -> Option<Perm> {
        if rank >= self.order() {
            return None;
        }
        let mut rest = rank.clone();
        let mut digits = Vec::new();
        for radix in self.0.chain.radices().rev() {
            let (quotient, digit) = rest.div_rem(&radix.into());
            digits.push(digit.to_usize()?);
            rest = quotient;
        }
        Some(self.walk(|level, images| {
            let mut choices: Vec<usize> = (0..level.orbit.len()).collect();
            choices.sort_by_key(|&at| images[usize::from(level.orbit[at])]);
            choices[digits.pop().expect("one digit for each level")]
        }))
    }

    /// Every element, by rank.
    pub fn elements(&self) -> impl Iterator<Item = Perm> + use<> {
        let group = self.clone();
        (0u64..).map_while(move |rank| group.element(&rank.into()))
    }

    /// The product of one chosen coset representative of each level.
    fn walk(&self, mut choose: impl FnMut(&Level, &[usize]) -> usize) -> Perm {
        let mut images: Vec<usize> = (0..self.degree()).collect();
        let mut next = images.clone();
        for level in &self.0.chain.0 {
            for (&image, &back) in images.iter().zip(&level.returns[choose(level, &images)]) {
                next[usize::from(back)] = image;
            }
            std::mem::swap(&mut images, &mut next);
        }
        Perm::trusted(images)
    }

    /// A uniform element.
    pub(crate) fn draw(&self, stream: &mut Stream) -> Perm {
        self.walk(|level, _| stream.below(level.orbit.len() as u64) as usize)
    }
}

impl StabiliserChain {
    pub fn of(group: &Group) -> &Self {
        &group.0.chain
    }

    /// The group that `generators` generate, where nauty has given the logarithm of its order. The
    /// two must agree.
    pub fn group_of_order(degree: usize, generators: &[Perm], ln: f64) -> Result<Group, Error> {
        check(degree, generators)?;
        let group = Group::build(degree, generators, ln);
        if (group.0.chain.ln_order() - ln).abs() > chain::LN_TOLERANCE {
            return Err(bug("nauty and the stabiliser chain disagree on the order of a group"));
        }
        Ok(group)
    }
}

/// Groups are equal when they have the same elements.
impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        self.degree() == other.degree()
            && self.order() == other.order()
            && self.generators().iter().all(|g| other.contains(g))
    }
}

impl Eq for Group {}

fn check(degree: usize, generators: &[Perm]) -> Result<(), Error> {
    if degree > MAX_POINTS {
        refuse!("a group on {degree} points is too large. The limit is {MAX_POINTS} points.");
    }
    if let Some(odd) = generators.iter().find(|g| g.degree() != degree) {
        refuse!(
            "the generator {odd} is on {} points and the group on {degree}. Use one degree.",
            odd.degree()
        );
    }
    Ok(())
}

fn narrow(perm: &Perm) -> Images {
    perm.images().iter().map(|&image| image as u16).collect()
}

fn orbits(degree: usize, generators: &[Perm]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; degree];
    let mut orbits = Vec::new();
    for start in 0..degree {
        let mut orbit = Vec::new();
        let mut pending = vec![start];
        while let Some(point) = pending.pop() {
            if !std::mem::replace(&mut seen[point], true) {
                orbit.push(point);
                pending.extend(generators.iter().map(|g| g.images()[point]));
            }
        }
        if !orbit.is_empty() {
            orbit.sort_unstable();
            orbits.push(orbit);
        }
    }
    orbits
}
