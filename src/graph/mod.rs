//! Directed multigraphs, hypergraphs, and their automorphism groups.

mod automorphisms;
mod catalogue;
pub(crate) mod coloured;
mod constructions;
pub(crate) mod hypergraph;
pub(crate) mod inline;
pub(crate) mod matcher;
pub(crate) mod nauty;
mod simplify;
mod small;

use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use crate::algebra::chain::StabiliserChain;
use crate::algebra::{Group, Perm};
use crate::error::{Error, refuse};
use coloured::ColouredGraph;

/// The most vertices of a graph, and the most points of a group.
pub const MAX_VERTICES: usize = crate::algebra::MAX_POINTS;

/// The most arcs of a graph.
pub const MAX_ARCS: usize = 100_000;

/// A directed multigraph on the vertices `0..n`, with loops allowed.
///
/// An undirected edge is two arcs, and an undirected loop is one. A graph parses from a name, a
/// family or a list of arcs:
///
/// ```
/// # use graph_shuffle::Graph;
/// let petersen: Graph = "petersen".parse()?;
/// assert_eq!(petersen.automorphisms()?.order(), &120u32.into());
/// assert_eq!("dicycle:3".parse::<Graph>()?, "1->2,2->3,3->1".parse()?);
/// # Ok::<(), graph_shuffle::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    vertices: usize,
    /// Absent exactly when they are 1, 2, 3, …. A census copies each graph several times, so both
    /// lists are shared.
    names: Option<Arc<[String]>>,
    arcs: Arc<[(usize, usize)]>,
}

static NUMBERS: LazyLock<Vec<String>> =
    LazyLock::new(|| (1..=MAX_VERTICES).map(|number| number.to_string()).collect());

impl Graph {
    /// The graph with these arcs, each `(source, target)`. Its vertices are named 1, 2, 3, ….
    pub fn new(
        vertices: usize,
        arcs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        check_vertices(vertices)?;
        let mut arcs: Vec<_> = arcs.into_iter().take(MAX_ARCS + 1).collect();
        if arcs.len() > MAX_ARCS {
            refuse!(
                "the graph has more than {MAX_ARCS} arcs, which is the limit (an undirected edge \
                 is two arcs). Choose a smaller graph."
            );
        }
        if let Some((a, b)) = arcs.iter().find(|&&(a, b)| a.max(b) >= vertices) {
            refuse!("the arc ({a}, {b}) leaves the graph. Use the vertices 0 to {}.", vertices - 1);
        }
        arcs.sort_unstable();
        Ok(Self { vertices, names: None, arcs: arcs.into() })
    }

    /// The graph with these undirected edges.
    pub fn undirected(
        vertices: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        Self::new(vertices, edges.into_iter().flat_map(both_ways))
    }

    /// The same graph with a name for each vertex.
    pub fn with_names(mut self, names: Vec<String>) -> Result<Self, Error> {
        if names.len() != self.vertices() {
            refuse!("{} names for {} vertices. Give one for each.", names.len(), self.vertices());
        }
        self.names = (names != NUMBERS[..self.vertices]).then(|| names.into());
        Ok(self)
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The name of each vertex.
    pub fn names(&self) -> &[String] {
        self.names.as_deref().unwrap_or_else(|| &NUMBERS[..self.vertices])
    }

    /// The arcs, sorted. Parallel arcs repeat.
    pub fn arcs(&self) -> &[(usize, usize)] {
        &self.arcs
    }

    /// In-degree plus out-degree, for each vertex. A loop adds 2.
    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.vertices()];
        for &(source, target) in self.arcs() {
            degrees[source] += 1;
            degrees[target] += 1;
        }
        degrees
    }

    /// Whether each arc is as frequent as its reverse, so that the graph is undirected.
    pub fn is_symmetric(&self) -> bool {
        // The arcs into a vertex come in the order of their sources, and so must those out of it.
        let mut next = vec![self.arcs.len(); self.vertices];
        self.arcs.iter().enumerate().rev().for_each(|(at, &(source, _))| next[source] = at);
        self.arcs.iter().all(|&(source, target)| {
            next[target] += 1;
            self.arcs.get(next[target] - 1) == Some(&(target, source))
        })
    }

    /// The vertices in their order along the graph, from vertex 0, if the graph is one cycle:
    /// a `directed` one, or else an undirected one.
    pub fn cycle_order(&self, directed: bool) -> Option<Vec<usize>> {
        let (n, arcs) = (self.vertices(), self.arcs());
        let mut order = vec![0];
        while order.len() < n {
            let last = order[order.len() - 1];
            let onward = &arcs[arcs.partition_point(|&(source, _)| source < last)..];
            let mut targets = onward.iter().take_while(|arc| arc.0 == last).map(|arc| arc.1);
            order.push(targets.find(|target| !order.contains(target))?);
        }
        let ring = || (0..n).map(|i| (order[i], order[(i + 1) % n]));
        let is_graph = |other: Result<Self, Error>| other.is_ok_and(|other| other.arcs() == arcs);
        // A cycle of two vertices may be given as a double edge or as a single one.
        let found = ((directed || n == 2) && is_graph(Self::new(n, ring())))
            || (!directed && is_graph(Self::undirected(n, ring())));
        found.then_some(order)
    }

    /// Each named graph and family as it is typed, such as `grid:A,B`, and what it is.
    pub fn catalogue() -> impl Iterator<Item = (&'static str, &'static str)> {
        catalogue::CATALOGUE.iter().map(|entry| (entry.form, entry.about))
    }

    /// Aut₀: the vertex permutations that keep the multiplicity of every arc.
    pub fn automorphisms(&self) -> Result<Group, Error> {
        let coloured = self.coloured();
        let (generators, ln_order) = coloured.automorphisms()?;
        let group = StabiliserChain::group_of_order(self.vertices(), &generators, ln_order)?;
        if self.vertices() <= automorphisms::SMALL {
            return Ok(group);
        }
        // What a seed draws from the group goes by the generators that nauty gives for the whole graph.
        Ok(group.drawing_by(Box::new(move || Some(coloured.automorphisms_as_a_whole().ok()?.0))))
    }

    fn coloured(&self) -> ColouredGraph {
        ColouredGraph::of_multigraph(self.vertices, self.multiplicities())
    }

    /// Whether `map` is an isomorphism from this graph to `other`.
    pub(crate) fn maps_onto(&self, map: &Perm, other: &Self) -> bool {
        let map = map.images();
        let mut arcs = Vec::from_iter(self.arcs.iter().map(|&(a, b)| (map[a], map[b])));
        arcs.sort_unstable();
        arcs == other.arcs()
    }

    /// Each distinct arc, with its multiplicity.
    pub fn multiplicities(&self) -> impl Iterator<Item = ((usize, usize), usize)> {
        self.arcs.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }
}

impl FromStr for Graph {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        if inline::is_list_of_arcs(text) { inline::parse(text) } else { catalogue::build(text) }
    }
}

fn check_vertices(vertices: usize) -> Result<(), Error> {
    match vertices {
        0 => refuse!("the graph has no vertices. Give it at least one."),
        1..=MAX_VERTICES => Ok(()),
        _ => refuse!(
            "the graph has {vertices} vertices, and the limit is {MAX_VERTICES}. Choose a smaller \
             graph."
        ),
    }
}

/// The arcs of an undirected edge.
fn both_ways((a, b): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    std::iter::once((a, b)).chain((a != b).then_some((b, a)))
}
