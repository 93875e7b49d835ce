//! One level of a stabiliser chain: an orbit, and a way from the base to each of its points.

use std::sync::OnceLock;

/// The subgroup that fixes every point before `base`, and where it can send `base`.
#[derive(Debug)]
pub(super) struct Level {
    pub base: usize,
    /// Starts with `base`.
    pub orbit: Vec<u16>,
    /// The index in `orbit` of each point, or `ABSENT`.
    index: Vec<u16>,
    /// A Schreier tree: how each point of `orbit` was reached.
    tree: Vec<Hop>,
    /// If there is room, the same multiplied out: for each point of `orbit`, the images of the
    /// element that takes it back to `base`.
    returns: Vec<u16>,
}

const ABSENT: u16 = u16::MAX;

/// A power of a strong generator leads here from the orbit's `from`-th point. An orbit is often found
/// along one long cycle, and with powers its tree is shallow all the same.
#[derive(Clone, Copy, Debug)]
struct Hop {
    from: u16,
    power: u16,
    generator: u32,
}

#[derive(Debug)]
pub(super) struct StrongGenerator {
    pub images: Box<[u16]>,
    /// With these, any power costs a step for each point that is moved, and no more.
    cycles: OnceLock<Vec<Vec<u16>>>,
}

impl Level {
    pub fn new(degree: usize, base: usize) -> Self {
        let mut index = vec![ABSENT; degree];
        index[base] = 0;
        let root = Hop { from: 0, power: 0, generator: u32::MAX };
        Self { base, orbit: vec![base as u16], index, tree: vec![root], returns: Vec::new() }
    }

    /// Adds the image of the orbit's `at`-th point under the strong generator of index `which`.
    pub fn reach(&mut self, at: usize, which: usize, strong: &[StrongGenerator]) {
        let point = strong[which].images[usize::from(self.orbit[at])];
        if self.index[usize::from(point)] == ABSENT {
            self.index[usize::from(point)] = self.orbit.len() as u16;
            self.orbit.push(point);
            self.tree.push(match self.tree[at] {
                hop if hop.generator == which as u32 => Hop { power: hop.power + 1, ..hop },
                _ => Hop { from: at as u16, power: 1, generator: which as u32 },
            });
        }
    }

    /// Extends the table to the whole orbit.
    pub fn tabulate(&mut self, strong: &[StrongGenerator]) {
        let degree = self.index.len();
        if self.returns.is_empty() {
            self.returns.extend(0..degree as u16);
        }
        let known = self.returns.len() / degree;
        self.returns.resize(self.orbit.len() * degree, 0);
        for at in known..self.orbit.len() {
            let generator = &strong[self.tree[at].generator as usize].images;
            let source = generator.iter().position(|&image| image == self.orbit[at]);
            let parent = usize::from(self.index[source.expect("a permutation has every image")]);
            let (earlier, back) = self.returns.split_at_mut(at * degree);
            for (&image, &returned) in generator.iter().zip(&earlier[parent * degree..]) {
                back[usize::from(image)] = returned;
            }
        }
    }

    pub fn drop_table(&mut self) {
        self.returns = Vec::new();
    }

    /// From the table, the element that takes `point` back to the base, if `point` is in the orbit.
    #[inline]
    pub fn return_of(&self, point: u16) -> Option<&[u16]> {
        let degree = self.index.len();
        let at = usize::from(self.index[usize::from(point)]);
        self.returns.get(at * degree..(at + 1) * degree)
    }

    /// From the tree, puts the element that takes the base to the orbit's `at`-th point before `images`.
    pub fn precede(
        &self,
        images: &mut [u16],
        mut at: usize,
        strong: &[StrongGenerator],
        spare: &mut Vec<u16>,
    ) {
        while at != 0 {
            let Hop { from, power, generator } = self.tree[at];
            strong[generator as usize].precede(images, power.into(), spare);
            at = from.into();
        }
    }
}

impl StrongGenerator {
    pub fn new(images: Box<[u16]>) -> Self {
        Self { images, cycles: OnceLock::new() }
    }

    /// Puts a power of this generator before `images`.
    #[inline]
    fn precede(&self, images: &mut [u16], power: usize, spare: &mut Vec<u16>) {
        for cycle in self.cycles.get_or_init(|| self.find_cycles()) {
            if let [a, b] = cycle[..] {
                if power % 2 == 1 {
                    images.swap(a.into(), b.into());
                }
                continue;
            }
            let (head, tail) = cycle.split_at(power % cycle.len());
            spare.clear();
            spare.extend(tail.iter().map(|&point| images[usize::from(point)]));
            spare.extend(head.iter().map(|&point| images[usize::from(point)]));
            for (&point, &image) in cycle.iter().zip(spare.iter()) {
                images[usize::from(point)] = image;
            }
        }
    }

    fn find_cycles(&self) -> Vec<Vec<u16>> {
        let narrow = |cycle: Vec<usize>| cycle.iter().map(|&point| point as u16).collect();
        super::Perm::widened(&self.images).cycles().into_iter().map(narrow).collect()
    }
}
