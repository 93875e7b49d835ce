//! The stabiliser chain, on the base 0, 1, 2, ….

use super::level::{Level, StrongGenerator};

/// A permutation as its images. The degree is at most [`MAX_POINTS`](super::MAX_POINTS).
pub(super) type Images = Box<[u16]>;

/// A group's levels with an orbit of two or more points. Its methods take bare images, for speed.
#[derive(Debug)]
pub struct StabiliserChain {
    pub(super) levels: Vec<Level>,
    pub(super) strong: Vec<StrongGenerator>,
    /// Whether the levels have their transversals as tables, and not only as trees.
    pub(super) tabulated: bool,
}

/// A missing orbit point costs at least 1/1024 in the logarithm; rounding costs about 1e-10.
const LN_TOLERANCE: f64 = 1e-6;

impl StabiliserChain {
    /// The most images in the tables of one chain. Those of S₁₀₂₄ would take a gigabyte.
    pub(super) const MAX_TABULATED: usize = 1 << 23;

    pub fn ln_order(&self) -> f64 {
        self.radices().filter(|&radix| radix > 1).map(|radix| (radix as f64).ln()).sum()
    }

    /// Whether the permutation with these images is an element. Overwrites them.
    pub fn sifts(&self, images: &mut [u16]) -> bool {
        self.sift(0, images).is_none()
    }

    /// The orbit length at each level of the chain. Their product is the order.
    pub fn radices(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.levels.iter().map(|level| level.orbit.len())
    }

    /// The digits of an element's rank, most significant first. They are independent and uniform
    /// exactly when the element is uniform.
    #[inline]
    pub fn coordinates(&self, images: &[u16]) -> impl Iterator<Item = usize> {
        self.levels.iter().map(move |level| {
            let image = images[level.base];
            let lower = |&&point: &&u16| images[usize::from(point)] < image;
            level.orbit[1..].iter().filter(lower).count()
        })
    }

    /// The chain that `generators` give with no sifting, if it reaches `ln_bound`, an upper bound on
    /// the logarithm of the order. Each orbit found here lies within the true one, so if their
    /// lengths multiply to the bound, they are the true ones.
    pub(super) fn if_strong(degree: usize, generators: &[Images], ln_bound: f64) -> Option<Self> {
        let strong = Vec::from_iter(generators.iter().cloned().map(StrongGenerator::new));
        // For each point, the generators that move it, each with the first point that it moves.
        let mut movers = vec![Vec::new(); if strong.is_empty() { 0 } else { degree }];
        for (which, images) in generators.iter().enumerate() {
            let mut first = None;
            for point in (0..degree).filter(|&point| usize::from(images[point]) != point) {
                movers[point].push((which, *first.get_or_insert(point)));
            }
        }
        let mut levels = Vec::new();
        for (base, moving) in movers.iter().enumerate() {
            if moving.iter().any(|&(_, first)| first == base) {
                let level = levels.push_mut(Level::new(degree, base));
                let mut at = 0;
                while let Some(&point) = level.orbit.get(at) {
                    let within = movers[usize::from(point)].iter().filter(|mover| mover.1 >= base);
                    within.for_each(|&(which, _)| level.reach(at, which, &strong));
                    at += 1;
                }
            }
        }
        let mut chain = Self { levels, strong, tabulated: false };
        if !chain.reaches(ln_bound) {
            return None;
        }
        if chain.radices().sum::<usize>() * degree <= Self::MAX_TABULATED {
            chain.levels.iter_mut().for_each(|level| level.tabulate(&chain.strong));
            chain.tabulated = true;
        }
        Some(chain)
    }

    pub(super) fn reaches(&self, ln_order: f64) -> bool {
        (self.ln_order() - ln_order).abs() < LN_TOLERANCE
    }

    /// Divides `element` by one coset representative of each level from the `first`. A member ends as
    /// the identity. Otherwise the result is the first point that it still moves.
    #[inline]
    pub(super) fn sift(&self, first: usize, element: &mut [u16]) -> Option<usize> {
        if self.tabulated {
            for level in &self.levels[first..] {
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
        } else {
            self.sift_along_trees(first, element);
        }
        (0..element.len()).find(|&point| usize::from(element[point]) != point)
    }

    /// It works on the inverse, of which a generator changes only the points that it moves.
    #[inline(never)]
    fn sift_along_trees(&self, first: usize, element: &mut [u16]) {
        let (mut inverse, mut spare) = (vec![0; element.len()], Vec::new());
        invert(element, &mut inverse);
        for level in &self.levels[first..] {
            let is_image = |&point: &u16| usize::from(inverse[usize::from(point)]) == level.base;
            let Some(at) = level.orbit.iter().position(is_image) else {
                break;
            };
            level.precede(&mut inverse, at, &self.strong, &mut spare);
        }
        invert(&inverse, element);
    }

    /// Puts the element that takes a level's base to its orbit's `at`-th point before `images`.
    pub(super) fn precede(
        &self,
        images: &mut [u16],
        level: &Level,
        at: usize,
        spare: &mut Vec<u16>,
    ) {
        let Some(back) = level.return_of(level.orbit[at]) else {
            return level.precede(images, at, &self.strong, spare);
        };
        images[..].clone_into(spare);
        for (&image, &point) in spare.iter().zip(back) {
            images[usize::from(point)] = image;
        }
    }
}

fn invert(images: &[u16], inverse: &mut [u16]) {
    (0..).zip(images).for_each(|(point, &image)| inverse[usize::from(image)] = point);
}
