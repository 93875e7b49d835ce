//! The orbits of a group on ordered pairs of points.

use graph_shuffle::{Group, Perm};

pub struct Orbitals {
    degree: usize,
    /// The orbital of the pair (a, b), at a × degree + b.
    of_pair: Vec<usize>,
    /// The pairs of all orbitals, one orbital after another.
    pairs: Vec<(usize, usize)>,
    /// Where each orbital starts in `pairs`, and where the last ends.
    starts: Vec<usize>,
}

impl Orbitals {
    /// Pairs of near points get the first numbers and loops the last, so that ties lead to paths
    /// and cycles in the order of the points.
    pub fn new(group: &Group) -> Self {
        let n = group.degree();
        let (mut of_pair, mut pairs, mut starts) = (vec![usize::MAX; n * n], Vec::new(), vec![0]);
        for seed in (1..=n).flat_map(|step| (0..n).map(move |a| (a, (a + step) % n))) {
            let mut pending = vec![seed];
            while let Some((a, b)) = pending.pop() {
                if of_pair[a * n + b] == usize::MAX {
                    of_pair[a * n + b] = starts.len() - 1;
                    pairs.push((a, b));
                    let generators = group.generators().iter().map(Perm::images);
                    pending.extend(generators.map(|images| (images[a], images[b])));
                }
            }
            if starts.last() != Some(&pairs.len()) {
                starts.push(pairs.len());
            }
        }
        Self { degree: n, of_pair, pairs, starts }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn pairs(&self, orbital: usize) -> &[(usize, usize)] {
        &self.pairs[self.starts[orbital]..self.starts[orbital + 1]]
    }

    /// The orbitals that `perm` does not map onto themselves, with repeats.
    pub fn moved_by(&self, perm: &Perm) -> impl Iterator<Item = usize> {
        let (n, images) = (self.degree, perm.images());
        let moved = (0..n).filter(move |&a| images[a] != a);
        let pairs = moved.flat_map(move |a| (0..n).flat_map(move |b| [(a, b), (b, a)]));
        pairs.filter_map(move |(a, b)| {
            let orbital = self.of_pair[a * n + b];
            (orbital != self.of_pair[images[a] * n + images[b]]).then_some(orbital)
        })
    }
}
