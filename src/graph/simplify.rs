//! What takes a coloured graph apart without changing its automorphisms: finer colours, fewer arcs,
//! components and twins. None of it depends on how the nodes are numbered.

use hashbrown::HashMap;

use super::coloured::{ArcColours, ColouredGraph, Neighbour, ranks};
use crate::algebra::partition;

/// A word for a link to something, to be added up over a node's links.
fn scatter(what: usize, [out, back]: ArcColours) -> u64 {
    let stir = |word: u64| {
        let word = (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        word ^ word >> 29
    };
    stir(stir(stir(what as u64 + 1) ^ (u64::from(out) << 32 | u64::from(back))))
}

impl ColouredGraph {
    /// The same graph with finer colours, and with the commonest links left out.
    ///
    /// Where most pairs of nodes of two colours are linked in one way, that link and no link change
    /// places. This takes a complete graph to an empty one, and cuts a tree off its root.
    pub(super) fn simplified(&self) -> Self {
        let colours = self.refined_colours();
        let mut cells = vec![Vec::new(); self.nodes()];
        (0..self.nodes()).for_each(|node| cells[colours[node]].push(node));
        let mut counts: HashMap<(usize, usize, ArcColours), usize> = HashMap::new();
        for (node, link) in self.all_links() {
            *counts.entry((colours[node], colours[link.to], link.arcs)).or_default() += 1;
        }
        // More than half, so there is no tie. Within a colour that leaves only links that are the
        // same both ways, and between two colours both ends agree.
        let mut commonest = vec![Vec::new(); self.nodes()];
        for ((from, to, arcs), count) in counts {
            if 2 * count > cells[from].len() * (cells[to].len() - usize::from(from == to)) {
                commonest[from].push((to, arcs));
            }
        }
        commonest.iter_mut().for_each(|links| links.sort_unstable());
        Self::of_rows(colours.clone(), 0, |node, links| {
            let commonest = &commonest[colours[node]];
            let is_rare = |link: &&Neighbour| {
                commonest.binary_search(&(colours[link.to], link.arcs)).is_err()
            };
            links.extend(self.links(node).iter().filter(is_rare));
            for &(colour, arcs) in commonest {
                let apart = |&&to: &&usize| to != node && self.between(node, to) == [0, 0];
                links.extend(cells[colour].iter().filter(apart).map(|&to| Neighbour { to, arcs }));
            }
        })
    }

    /// Colour refinement: nodes keep a common colour only while they see the same colours around them.
    /// Every automorphism keeps these colours. If two sums collide, that only leaves them coarser.
    fn refined_colours(&self) -> Vec<usize> {
        let mut colours = ranks(&self.colours);
        let mut sizes = vec![0; colours.iter().max().map_or(0, |last| last + 1)];
        colours.iter().for_each(|&colour| sizes[colour] += 1);
        // A round looks only around the nodes that the last one gave a new colour, since a ring of
        // 100,000 piles takes a round for each.
        let mut changed = Vec::from_iter(0..self.nodes());
        let mut sums = vec![None; self.nodes()];
        while !changed.is_empty() {
            let mut touched = Vec::new();
            for node in changed.drain(..) {
                for link in self.links(node) {
                    let sum: &mut u64 = sums[link.to].get_or_insert_with(|| {
                        touched.push(link.to);
                        0
                    });
                    *sum = sum.wrapping_add(scatter(colours[node], link.arcs));
                }
            }
            let key = |node: usize| (colours[node], sums[node].take(), node);
            let mut touched = Vec::from_iter(touched.into_iter().map(key));
            touched.sort_unstable();
            for cell in touched.chunk_by(|a, b| a.0 == b.0) {
                // The old colour stays with the nodes that saw no change, or else with the least sum.
                let (colour, is_whole) = (cell[0].0, cell.len() == sizes[cell[0].0]);
                for part in cell.chunk_by(|a, b| a.1 == b.1).skip(is_whole.into()) {
                    changed.extend(part.iter().map(|member| member.2));
                    part.iter().for_each(|member| colours[member.2] = sizes.len());
                    sizes[colour] -= part.len();
                    sizes.push(part.len());
                }
            }
        }
        colours
    }

    /// The connected components, each sorted, by least node.
    pub(super) fn components(&self) -> Vec<Vec<usize>> {
        partition::classes(self.nodes(), self.all_links().map(|(node, link)| (node, link.to)))
    }

    /// The classes of twins, each sorted, by least node. Two nodes are twins if their swap is an
    /// automorphism, which is an equivalence.
    pub(super) fn twin_classes(&self) -> Vec<Vec<usize>> {
        let sum = |node: usize| {
            self.links(node)
                .iter()
                .map(|link| scatter(link.to, link.arcs))
                .fold(0, u64::wrapping_add)
        };
        let sums = Vec::from_iter((0..self.nodes()).map(sum));
        let mut classes = Vec::<Vec<usize>>::new();
        let mut class_led_by = vec![None; self.nodes()];
        let mut leaders: HashMap<(usize, u64), Vec<usize>> = HashMap::new();
        for node in 0..self.nodes() {
            // Twins have the same sum, but for a link between them. The sums only pick whom to try.
            let apart = leaders.entry((self.colours[node], sums[node])).or_default();
            let linked = self.links(node).iter().filter(|link| {
                sums[node].wrapping_add(scatter(node, link.arcs))
                    == sums[link.to].wrapping_add(scatter(link.to, link.arcs))
            });
            let mut tried = apart.iter().copied().chain(linked.map(|link| link.to));
            let joined = |other: usize| class_led_by[other].filter(|_| self.are_twins(node, other));
            match tried.find_map::<usize, _>(joined) {
                Some(class) => classes[class].push(node),
                None => {
                    class_led_by[node] = Some(classes.len());
                    classes.push(vec![node]);
                    apart.push(node);
                }
            }
        }
        classes
    }

    fn are_twins(&self, a: usize, b: usize) -> bool {
        let swap = |node| if node == a || node == b { a + b - node } else { node };
        self.keeps(a, swap) && self.keeps(b, swap)
    }

    /// A node for each class of twins, coloured by all that tells one class from another.
    pub(super) fn collapsed(&self, classes: &[Vec<usize>]) -> Self {
        let leaders = Vec::from_iter(classes.iter().map(|class| class[0]));
        let key = |class: &Vec<usize>| {
            (self.colours[class[0]], class.len(), self.between(class[0], class[class.len() - 1]))
        };
        let mut quotient = self.induced(&leaders, |node| leaders.binary_search(&node).ok());
        quotient.colours = ranks(&Vec::from_iter(classes.iter().map(key)));
        quotient
    }
}
