//! The stabiliser chain, built by the Schreier–Sims algorithm on the base 0, 1, 2, ….

use rand::SeedableRng;

use crate::algebra::random::Stream;

/// A permutation as its images. The degree is at most [`MAX_POINTS`](super::MAX_POINTS).
pub(super) type Images = Box<[u16]>;

/// A group's levels with an orbit of two or more points. Its methods take bare images, for speed.
#[derive(Debug)]
pub struct StabiliserChain(pub(super) Vec<Level>);

impl StabiliserChain {
    pub fn ln_order(&self) -> f64 {
        ln_order(&self.0)
    }

    /// Whether the permutation with these images is an element. Overwrites them.
    pub fn sifts(&self, images: &mut [u16]) -> bool {
        sift(&self.0, images).is_none()
    }

    /// The orbit length at each level of the chain. Their product is the order.
    pub fn radices(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.0.iter().map(|level| level.orbit.len())
    }

    /// The digits of an element's rank, most significant first. They are independent and uniform
    /// exactly when the element is uniform.
    #[inline]
    pub fn coordinates(&self, images: &[u16]) -> impl Iterator<Item = usize> {
        self.0.iter().map(move |level| {
            let own = images[level.base];
            let lower = |&&point: &&u16| images[usize::from(point)] < own;
            level.orbit[1..].iter().filter(lower).count()
        })
    }
}

/// The subgroup that fixes every point before `base`, and where it can send `base`.
#[derive(Debug)]
pub(super) struct Level {
    pub base: usize,
    /// Starts with `base`.
    pub orbit: Vec<u16>,
    /// For each point of `orbit`, an element of the subgroup that takes it back to `base`.
    pub returns: Vec<Images>,
    /// The index in `orbit` of each point, or `ABSENT`.
    index: Vec<u16>,
    /// Indices of the strong generators in this subgroup.
    generators: Vec<usize>,
}

const ABSENT: u16 = u16::MAX;

impl Level {
    /// The element that takes `point` back to the base, if `point` is in the orbit.
    pub fn return_of(&self, point: u16) -> Option<&[u16]> {
        let index = self.index[usize::from(point)];
        self.returns.get(usize::from(index)).map(|back| &back[..])
    }

    /// Adds the image under `generator` of the orbit's `at`-th point.
    fn reach(&mut self, at: usize, generator: &[u16]) {
        let point = generator[usize::from(self.orbit[at])];
        if self.index[usize::from(point)] == ABSENT {
            let mut back: Images = vec![0; generator.len()].into();
            for (&image, &returned) in generator.iter().zip(&self.returns[at]) {
                back[usize::from(image)] = returned;
            }
            self.index[usize::from(point)] = self.orbit.len() as u16;
            self.orbit.push(point);
            self.returns.push(back);
        }
    }
}

/// Divides `element` by one coset representative of each level. A member ends as the identity.
/// Otherwise the result is the first point that it still moves.
fn sift(levels: &[Level], element: &mut [u16]) -> Option<usize> {
    for level in levels {
        let image = element[level.base];
        if usize::from(image) != level.base {
            let Some(back) = level.return_of(image) else {
                break;
            };
            for point in element.iter_mut() {
                *point = back[usize::from(*point)];
            }
        }
    }
    (0..element.len()).find(|&point| usize::from(element[point]) != point)
}

/// The levels with an orbit of two or more points, for the group that `generators` generate.
///
/// Random elements fill the chain quickly. A chain that reaches `ln_bound`, an upper bound on the
/// logarithm of the order, is complete. Any other is completed by trying every Schreier generator,
/// so the result never depends on luck.
pub(super) fn build(degree: usize, generators: &[Images], ln_bound: f64) -> Vec<Level> {
    let mut chain = Builder::new(degree);
    for generator in generators {
        chain.absorb(generator.clone());
    }
    if !generators.is_empty() {
        let mut source = ProductReplacement::new(generators);
        let mut idle = 0;
        while idle < 40 && !(idle >= 4 && chain.reaches(ln_bound)) {
            idle = if chain.absorb(source.next()) { 0 } else { idle + 1 };
        }
    }
    while !chain.reaches(ln_bound) && chain.absorb_a_schreier_generator() {}
    chain.levels.retain(|level| level.orbit.len() > 1);
    chain.levels
}

/// The logarithm of the order of the group that `levels` describe.
fn ln_order(levels: &[Level]) -> f64 {
    levels.iter().map(|l| (l.orbit.len() as f64).ln()).sum()
}

/// A missing orbit point costs at least 1/1024 in the logarithm; rounding costs about 1e-10.
pub(super) const LN_TOLERANCE: f64 = 1e-6;

struct Builder {
    levels: Vec<Level>,
    strong: Vec<Images>,
}

impl Builder {
    fn new(degree: usize) -> Self {
        let level = |base| {
            let mut index = vec![ABSENT; degree];
            index[base] = 0;
            Level {
                base,
                orbit: vec![base as u16],
                returns: vec![(0..degree as u16).collect()],
                index,
                generators: Vec::new(),
            }
        };
        Self { levels: (0..degree).map(level).collect(), strong: Vec::new() }
    }

    fn reaches(&self, ln_bound: f64) -> bool {
        (ln_order(&self.levels) - ln_bound).abs() < LN_TOLERANCE
    }

    /// Makes `element` a member, and says whether the chain grew.
    fn absorb(&mut self, mut element: Images) -> bool {
        let Some(first_moved) = sift(&self.levels, &mut element) else {
            return false;
        };
        let newest = self.strong.len();
        self.strong.push(element);
        for level in &mut self.levels[..=first_moved] {
            level.generators.push(newest);
            let known = level.orbit.len();
            for at in 0..known {
                level.reach(at, &self.strong[newest]);
            }
            let mut at = known;
            while at < level.orbit.len() {
                for which in 0..level.generators.len() {
                    level.reach(at, &self.strong[level.generators[which]]);
                }
                at += 1;
            }
        }
        true
    }

    /// Finds a Schreier generator outside the chain. If there is none, the chain is complete.
    fn absorb_a_schreier_generator(&mut self) -> bool {
        let mut element: Images = vec![0; self.levels.len()].into();
        let found = self.levels.iter().rev().any(|level| {
            let mut pairs = level.orbit.iter().zip(&level.returns);
            level.orbit.len() > 1
                && pairs.any(|(&point, back)| {
                    level.generators.iter().any(|&which| {
                        let generator = &self.strong[which];
                        let onward = level
                            .return_of(generator[usize::from(point)])
                            .expect("an orbit is closed under its generators");
                        for (&from, &to) in back.iter().zip(generator) {
                            element[usize::from(from)] = onward[usize::from(to)];
                        }
                        sift(&self.levels[level.base..], &mut element).is_some()
                    })
                })
        });
        found && self.absorb(element)
    }
}

/// A fixed sequence of well-mixed group elements.
struct ProductReplacement {
    pool: Vec<Images>,
    product: Images,
    stream: Stream,
}

impl ProductReplacement {
    fn new(generators: &[Images]) -> Self {
        let size = generators.len().max(8);
        let mut source = Self {
            pool: generators.iter().cycle().take(size).cloned().collect(),
            product: generators[0].clone(),
            stream: Stream(SeedableRng::seed_from_u64(0)),
        };
        for _ in 0..8 * size {
            source.next();
        }
        source
    }

    fn next(&mut self) -> Images {
        let then = |a: &[u16], b: &[u16]| a.iter().map(|&x| b[usize::from(x)]).collect();
        let size = self.pool.len();
        let first = self.stream.below(size as u64) as usize;
        let second = (first + 1 + self.stream.below(size as u64 - 1) as usize) % size;
        self.pool[first] = then(&self.pool[first], &self.pool[second]);
        self.product = then(&self.product, &self.pool[first]);
        self.product.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schreier_generators_alone_complete_a_chain() {
        // The Mathieu group M11, of order 7,920.
        let mut chain = Builder::new(11);
        chain.absorb([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0].into());
        chain.absorb([0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7].into());
        assert!(!chain.reaches(7920f64.ln()));
        while chain.absorb_a_schreier_generator() {}
        assert!(chain.reaches(7920f64.ln()));
    }
}
