//! Finds one isomorphism from a graph G, known ahead, to the graph G′ that the cards show.
//!
//! The answer depends on G′ alone, never on the order of its arcs or on earlier calls: a
//! backtracking search visits G in a prepared order and tries the vertices of G′ from the lowest.
//! A search that runs out of steps hands over to nauty.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::hypergraph::Hypergraph;
use super::{Graph, nauty};
use crate::algebra::Perm;
use crate::error::Error;

/// The prepared search for one graph.
#[derive(Debug)]
pub struct Matcher {
    graph: Graph,
    points: usize,
    visits: Vec<Visit>,
    has_parallel_arcs: bool,
    step_limit: usize,
    canonical: OnceLock<Result<Perm, Error>>,
}

/// A vertex of G, and its arcs to and from the vertices that are visited before it.
#[derive(Debug)]
struct Visit {
    vertex: usize,
    degrees: u64,
    /// Each earlier target, with the number of arcs to it.
    targets: Vec<(usize, u32)>,
    /// Each earlier source, with the number of arcs from it.
    sources: Vec<(usize, u32)>,
}

/// Working memory, to be kept between calls.
#[derive(Debug, Default)]
pub struct Workspace {
    /// Bit sets, one row for each vertex of G′.
    targets: Vec<u64>,
    sources: Vec<u64>,
    /// The multiplicity matrix, only when G has parallel arcs.
    counts: Vec<u32>,
    degrees: Vec<u64>,
    /// One row of untried vertices for each visit.
    candidates: Vec<u64>,
    free: Vec<u64>,
    map: Vec<u16>,
}

enum Search {
    Found,
    Impossible,
    OutOfSteps,
}

/// Adds an arc to the out-degree, in-degree and loop count, which share a word.
fn count_degrees(degrees: &mut [u64], source: usize, target: usize) {
    degrees[source] += 1 + (u64::from(source == target) << 42);
    degrees[target] += 1 << 21;
}

impl Matcher {
    pub fn new(graph: &Graph) -> Self {
        let n = graph.vertices();
        let mut degrees = vec![0; n];
        for &(source, target) in graph.arcs() {
            count_degrees(&mut degrees, source, target);
        }
        let order = visiting_order(graph, &degrees);
        let turn = Perm::trusted(order.iter().copied()).inverse();
        let turn = turn.images();
        let visit = |&vertex: &usize| Visit {
            vertex,
            degrees: degrees[vertex],
            targets: Vec::new(),
            sources: Vec::new(),
        };
        let mut visits: Vec<Visit> = order.iter().map(visit).collect();
        for ((source, target), count) in graph.multiplicities() {
            if turn[source] > turn[target] {
                visits[turn[source]].targets.push((target, count as u32));
            } else if source != target {
                visits[turn[target]].sources.push((source, count as u32));
            }
        }
        Self {
            graph: graph.clone(),
            points: n,
            visits,
            has_parallel_arcs: graph.multiplicities().any(|(_, count)| count > 1),
            step_limit: 1000 + 200 * n,
            canonical: OnceLock::new(),
        }
    }

    /// The search for an incidence graph.
    pub fn of_hypergraph(hypergraph: &Hypergraph) -> Self {
        Self { points: hypergraph.points(), ..Self::new(hypergraph.incidence_graph()) }
    }

    /// So many vertices, the first ones, have an input. Any others are the edges of a hypergraph.
    pub fn points(&self) -> usize {
        self.points
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The images of an isomorphism ψ: G → G′, where G′ has G's vertices and these arcs.
    ///
    /// Only the images of the [points](Self::points) are given, and they must be points. In an
    /// incidence graph the points are the vertices that no arc enters, so all ψ agree on that.
    pub fn find<'w>(
        &self,
        arcs: &[(u16, u16)],
        space: &'w mut Workspace,
    ) -> Result<Option<&'w [u16]>, Error> {
        let n = self.graph.vertices();
        let highest = arcs.iter().map(|&(a, b)| a.max(b)).max();
        if arcs.len() != self.graph.arcs().len() || highest.is_some_and(|v| usize::from(v) >= n) {
            return Ok(None);
        }
        let search = if n <= 64 {
            self.search::<true>(arcs, space)
        } else {
            self.search::<false>(arcs, space)
        };
        let found = match search {
            Search::Found => true,
            Search::Impossible => false,
            Search::OutOfSteps => self.ask_nauty(arcs, &mut space.map[..n])?,
        };
        let images = &space.map[..self.points];
        let keeps_points = || images.iter().all(|&image| usize::from(image) < self.points);
        Ok((found && (self.points == n || keeps_points())).then_some(images))
    }

    /// G′ has as many arcs as G, so a bijection that finds each arc of G in G′ is an isomorphism.
    #[inline(never)]
    fn search<const SMALL: bool>(&self, arcs: &[(u16, u16)], space: &mut Workspace) -> Search {
        let visits = &self.visits[..];
        let mut state = SearchState::<SMALL>::new(space, visits.len(), self.has_parallel_arcs);
        state.load(arcs);
        let mut depth = 0;
        state.list_candidates(&visits[0], 0);
        for _ in 0..self.step_limit {
            let visit = &visits[depth];
            match state.take_lowest(depth) {
                Some(image) if state.fits(visit, image) => {
                    state.map[SearchState::<SMALL>::index(visit.vertex)] = image as u16;
                    state.toggle(image);
                    depth += 1;
                    if depth == visits.len() {
                        return Search::Found;
                    }
                    state.list_candidates(&visits[depth], depth);
                }
                Some(_) => {}
                None if depth == 0 => return Search::Impossible,
                None => {
                    depth -= 1;
                    state.toggle(state.image(visits[depth].vertex));
                }
            }
        }
        Search::OutOfSteps
    }

    fn ask_nauty(&self, arcs: &[(u16, u16)], map: &mut [u16]) -> Result<bool, Error> {
        let arcs = arcs.iter().map(|&(a, b)| (a.into(), b.into()));
        let opened = Graph::new(self.graph.vertices(), arcs)?;
        let canonical = self.canonical.get_or_init(|| nauty::canonical_labelling(&self.graph));
        let back = nauty::canonical_labelling(&opened)?.inverse();
        let psi = canonical.as_ref().map_err(Error::clone)?.then(&back);
        for (slot, &image) in map.iter_mut().zip(psi.images()) {
            *slot = image as u16;
        }
        Ok(self.graph.maps_onto(&psi, &opened))
    }
}

/// A workspace during one search. With `SMALL` there are at most 64 vertices: a set is one word,
/// and each list has 64 entries, so that the compiler drops loops over words and checks of bounds.
struct SearchState<'w, const SMALL: bool> {
    vertices: usize,
    words: usize,
    targets: &'w mut [u64],
    sources: &'w mut [u64],
    counts: &'w mut [u32],
    degrees: &'w mut [u64],
    candidates: &'w mut [u64],
    free: &'w mut [u64],
    map: &'w mut [u16],
}

impl<'w, const SMALL: bool> SearchState<'w, SMALL> {
    #[inline(always)]
    fn new(space: &'w mut Workspace, vertices: usize, with_counts: bool) -> Self {
        let (len, words) = if SMALL { (64, 1) } else { (vertices, vertices.div_ceil(64)) };
        let (sets, counts) = (vertices * words, if with_counts { vertices * vertices } else { 0 });
        let free = lend(&mut space.free, words, 0);
        for (word, free) in free.iter_mut().enumerate() {
            *free = u64::MAX >> (64 * (word + 1)).saturating_sub(vertices);
        }
        Self {
            vertices,
            words,
            targets: lend(&mut space.targets, len * words, sets),
            sources: lend(&mut space.sources, len * words, sets),
            counts: lend(&mut space.counts, counts, counts),
            degrees: lend(&mut space.degrees, len, vertices),
            candidates: lend(&mut space.candidates, len * words, 0),
            free,
            map: lend(&mut space.map, len, 0),
        }
    }

    /// The same number, in a form that the compiler knows to be in range.
    #[inline(always)]
    fn index(vertex: usize) -> usize {
        if SMALL { vertex % 64 } else { vertex }
    }

    #[inline(always)]
    fn image(&self, vertex: usize) -> usize {
        Self::index(self.map[Self::index(vertex)].into())
    }

    #[inline(always)]
    fn load(&mut self, arcs: &[(u16, u16)]) {
        for &(source, target) in arcs {
            let (source, target) = (Self::index(source.into()), Self::index(target.into()));
            self.targets[source * self.words + target / 64] |= 1 << (target % 64);
            self.sources[target * self.words + source / 64] |= 1 << (source % 64);
            count_degrees(self.degrees, source, target);
        }
        if !self.counts.is_empty() {
            for &(source, target) in arcs {
                self.counts[usize::from(source) * self.vertices + usize::from(target)] += 1;
            }
        }
    }

    /// The free vertices that are joined, as they must be, to the images so far.
    #[inline(always)]
    fn list_candidates(&mut self, visit: &Visit, depth: usize) {
        for word in 0..self.words {
            let row = |&(vertex, _): &(usize, u32)| self.image(vertex) * self.words + word;
            let mut set = self.free[word];
            set = visit.targets.iter().fold(set, |set, v| set & self.sources[row(v)]);
            set = visit.sources.iter().fold(set, |set, v| set & self.targets[row(v)]);
            self.candidates[Self::index(depth) * self.words + word] = set;
        }
    }

    #[inline(always)]
    fn take_lowest(&mut self, depth: usize) -> Option<usize> {
        let set = &mut self.candidates[Self::index(depth) * self.words..][..self.words];
        let (index, word) = set.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(64 * index + bit)
    }

    #[inline(always)]
    fn fits(&self, visit: &Visit, image: usize) -> bool {
        let count = |source: usize, target: usize| self.counts[source * self.vertices + target];
        let counts_agree = || {
            visit.targets.iter().all(|&(v, arcs)| count(image, self.image(v)) == arcs)
                && visit.sources.iter().all(|&(v, arcs)| count(self.image(v), image) == arcs)
        };
        self.degrees[image] == visit.degrees && (self.counts.is_empty() || counts_agree())
    }

    /// Takes a free vertex, or frees a taken one.
    #[inline(always)]
    fn toggle(&mut self, image: usize) {
        self.free[image / 64] ^= 1 << (image % 64);
    }
}

/// So many items, of which the first `zeros` are zero.
#[inline(always)]
fn lend<T: Copy + Default>(items: &mut Vec<T>, len: usize, zeros: usize) -> &mut [T] {
    items.resize(len, T::default());
    // Filling an empty list still calls `memset`, whose masked store to no memory is very slow.
    if zeros > 0 {
        items[..zeros].fill(T::default());
    }
    &mut items[..len]
}

/// Always the vertex that the earlier ones pin down most: by its visited neighbours, then by its
/// neighbours that have one (it is about to close a cycle), then by the rarity of its degrees.
fn visiting_order(graph: &Graph, degrees: &[u64]) -> Vec<usize> {
    let n = graph.vertices();
    let mut neighbours = vec![Vec::new(); n];
    for ((a, b), _) in graph.multiplicities() {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let alike = |wanted: &u64| degrees.iter().filter(|&other| other == wanted).count();
    let alike: Vec<usize> = degrees.iter().map(alike).collect();
    let (mut pinned, mut closing, mut met) = (vec![0; n], vec![0; n], vec![n; n]);
    let mut unvisited: Vec<usize> = (0..n).collect();
    let mut order = Vec::new();
    while let Some(&next) =
        unvisited.iter().max_by_key(|&&v| (pinned[v], closing[v], Reverse((met[v], alike[v], v))))
    {
        unvisited.retain(|&v| v != next);
        for &neighbour in &neighbours[next] {
            pinned[neighbour] += 1;
            if pinned[neighbour] == 1 {
                met[neighbour] = order.len();
                neighbours[neighbour].iter().for_each(|&v| closing[v] += 1);
            }
        }
        order.push(next);
    }
    order
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::algebra::random::Stream;

    fn brute_force_isomorphic(a: &Graph, b: &Graph) -> bool {
        let all = Graph::new(a.vertices(), []).unwrap().automorphisms().unwrap();
        let mut maps = (0u32..).map_while(|rank| all.element(&rank.into()));
        maps.any(|map| a.maps_onto(&map, b))
    }

    fn find(matcher: &Matcher, arcs: &[(usize, usize)], space: &mut Workspace) -> Option<Perm> {
        let arcs: Vec<_> = arcs.iter().map(|&(a, b)| (a as u16, b as u16)).collect();
        let images = matcher.find(&arcs, space).unwrap()?;
        Some(Perm::new(images.iter().map(|&image| image.into())).unwrap())
    }

    #[test]
    fn the_search_and_nauty_both_decide_isomorphism_of_small_multigraphs() {
        let mut stream = Stream::new(1, 0);
        let mut space = Workspace::default();
        let mut isomorphic = 0;
        for round in 0..6000 {
            let (n, m) = (2 + round % 3, 1 + round % 5);
            let mut end = || stream.below(n) as usize;
            let mut random = || Graph::new(n as usize, (0..m).map(|_| (end(), end()))).unwrap();
            let (known, opened) = (random(), random());
            let expected = brute_force_isomorphic(&known, &opened);
            isomorphic += usize::from(expected);
            for step_limit in [0, 10_000] {
                let matcher = Matcher { step_limit, ..Matcher::new(&known) };
                let psi = find(&matcher, opened.arcs(), &mut space);
                assert_eq!(psi.is_some(), expected, "{known:?} {opened:?}");
                assert!(psi.is_none_or(|psi| known.maps_onto(&psi, &opened)));
            }
        }
        assert!((500..5500).contains(&isomorphic));
    }

    #[test]
    fn the_isomorphism_does_not_depend_on_the_order_of_arcs() {
        let mut stream = Stream::new(2, 0);
        let mut space = Workspace::default();
        for name in ["petersen", "tutte-coxeter", "higman-sims", "paley:67", "grid:9,15"] {
            let graph: Graph = name.parse().unwrap();
            let mut labels: Vec<usize> = (0..graph.vertices()).collect();
            labels.shuffle(&mut stream.0);
            let mut arcs: Vec<_> =
                graph.arcs().iter().map(|&(a, b)| (labels[a], labels[b])).collect();
            let opened = Graph::new(graph.vertices(), arcs.clone()).unwrap();
            for matcher in [Matcher::new(&graph), Matcher { step_limit: 0, ..Matcher::new(&graph) }]
            {
                let first = find(&matcher, &arcs, &mut space).unwrap();
                assert!(graph.maps_onto(&first, &opened), "{name}");
                arcs.shuffle(&mut stream.0);
                assert_eq!(find(&matcher, &arcs, &mut space), Some(first), "{name}");
            }
        }
    }
}
