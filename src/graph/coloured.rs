//! Digraphs with coloured nodes and coloured arcs: the form in which automorphisms are looked for.

use crate::algebra::Perm;

/// A digraph with no loops and no parallel arcs, whose automorphisms keep every colour.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColouredGraph {
    pub(super) colours: Vec<usize>,
    /// Where each node's links start, and where the last one's end.
    starts: Vec<usize>,
    links: Vec<Neighbour>,
}

/// What joins a node to a neighbour, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Neighbour {
    pub to: usize,
    pub arcs: ArcColours,
}

/// The colours of the arc to a neighbour and of the arc back. 0 stands for no arc.
pub(super) type ArcColours = [u32; 2];

impl ColouredGraph {
    /// Each arc is `(source, target, colour)`, with a colour from 1. They are sorted, with no loop and
    /// no pair twice.
    ///
    /// # Panics
    /// If they are not.
    pub fn new(colours: Vec<usize>, arcs: &[(usize, usize, u32)]) -> Self {
        assert!(arcs.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)), "the arcs are not sorted");
        // A counting sort by target, which leaves the arcs into each node in the order of their sources.
        let mut next = vec![0; colours.len() + 1];
        for &(source, target, colour) in arcs {
            assert!(source != target && colour != 0, "an arc is a loop, or has no colour");
            next[target + 1] += 1;
        }
        (1..next.len()).for_each(|node| next[node] += next[node - 1]);
        let mut inward = vec![(0, 0, 0); arcs.len()];
        for &(source, target, colour) in arcs {
            inward[next[target]] = (target, source, colour);
            next[target] += 1;
        }
        let mut sides = [arcs, &inward];
        Self::of_rows(colours, arcs.len(), |node, links| {
            let head = |side: &[(usize, usize, u32)]| match side {
                [(from, to, _), ..] if *from == node => *to,
                _ => usize::MAX,
            };
            while let to @ ..usize::MAX = head(sides[0]).min(head(sides[1])) {
                let take = |side: &mut &[_]| {
                    if head(side) == to { side.split_off_first().map_or(0, |arc| arc.2) } else { 0 }
                };
                links.push(Neighbour { to, arcs: sides.each_mut().map(take) });
            }
        })
    }

    /// A multigraph, with each node coloured by its loops and each other arc by its multiplicity.
    /// The distinct arcs come sorted, each with its multiplicity.
    pub fn of_multigraph(
        nodes: usize,
        multiplicities: impl Iterator<Item = ((usize, usize), usize)>,
    ) -> Self {
        let mut loops = vec![0; nodes];
        let mut arcs = Vec::with_capacity(multiplicities.size_hint().1.unwrap_or(0));
        for ((source, target), count) in multiplicities {
            if source == target {
                loops[source] = count;
            } else {
                arcs.push((source, target, count as u32));
            }
        }
        Self::new(loops, &arcs)
    }

    /// `row` appends the links of a node, in any order. There are about `links` in all.
    pub(super) fn of_rows(
        colours: Vec<usize>,
        links: usize,
        mut row: impl FnMut(usize, &mut Vec<Neighbour>),
    ) -> Self {
        let (mut starts, mut links) = (vec![0; colours.len() + 1], Vec::with_capacity(links));
        for node in 0..colours.len() {
            row(node, &mut links);
            links[starts[node]..].sort_unstable_by_key(|link| link.to);
            starts[node + 1] = links.len();
        }
        Self { colours, starts, links }
    }

    pub fn nodes(&self) -> usize {
        self.colours.len()
    }

    /// The same graph, in which each of the first `count` nodes has a colour of its own.
    #[must_use]
    pub fn pinned(mut self, count: usize) -> Self {
        for (node, colour) in self.colours.iter_mut().enumerate() {
            *colour = if node < count { node } else { count + *colour };
        }
        self
    }

    /// By neighbour.
    pub(super) fn links(&self, node: usize) -> &[Neighbour] {
        &self.links[self.starts[node]..self.starts[node + 1]]
    }

    /// Each link, with the node that has it.
    pub(super) fn all_links(&self) -> impl Iterator<Item = (usize, Neighbour)> {
        (0..self.nodes()).flat_map(|node| self.links(node).iter().map(move |&link| (node, link)))
    }

    pub(super) fn between(&self, node: usize, other: usize) -> ArcColours {
        let links = self.links(node);
        links.binary_search_by_key(&other, |link| link.to).map_or([0, 0], |at| links[at].arcs)
    }

    /// The graph on these nodes, numbered in this order. `number` gives each its place among them, and
    /// gives none to their other neighbours.
    pub(super) fn induced(&self, nodes: &[usize], number: impl Fn(usize) -> Option<usize>) -> Self {
        let colours = nodes.iter().map(|&node| self.colours[node]).collect();
        Self::of_rows(colours, 0, |at, links| {
            let kept = |link: &Neighbour| Some(Neighbour { to: number(link.to)?, ..*link });
            links.extend(self.links(nodes[at]).iter().filter_map(kept));
        })
    }

    /// Whether `perm` is an automorphism.
    pub(super) fn is_kept_by(&self, perm: &Perm) -> bool {
        let images = perm.images();
        let mut moved = (0..images.len()).filter(|&node| images[node] != node);
        images.len() == self.nodes() && moved.all(|node| self.keeps(node, |other| images[other]))
    }

    /// Whether a permutation keeps a node's colour and its links. If that holds for each node that it
    /// moves, it maps the links into themselves, and so onto themselves: a link holds both directions,
    /// and one between fixed nodes stays.
    pub(super) fn keeps(&self, node: usize, image: impl Fn(usize) -> usize) -> bool {
        let target = image(node);
        self.colours[target] == self.colours[node]
            && self.links(node).iter().all(|link| self.between(target, image(link.to)) == link.arcs)
    }
}

/// The rank of each key among the distinct ones. It does not depend on how the nodes are numbered.
pub(super) fn ranks<K: Ord>(keys: &[K]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..keys.len());
    order.sort_unstable_by_key(|&at| &keys[at]);
    let mut ranks = vec![0; keys.len()];
    for (rank, equal) in order.chunk_by(|&a, &b| keys[a] == keys[b]).enumerate() {
        equal.iter().for_each(|&at| ranks[at] = rank);
    }
    ranks
}
