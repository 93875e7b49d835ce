//! Hypergraphs, kept as their incidence graphs.

use super::{Graph, MAX_ARCS, MAX_VERTICES};
use crate::algebra::Group;
use crate::algebra::chain::StabiliserChain;
use crate::error::{Error, refuse};

/// Some sets of the points `0..n`, its *edges*. An edge may be repeated, and none is empty.
///
/// ```
/// # use graph_shuffle::Hypergraph;
/// let fano = Hypergraph::new(7, (0..7).map(|i| vec![i, (i + 1) % 7, (i + 3) % 7]))?;
/// assert_eq!(fano.automorphisms()?.order(), &168u32.into());
/// # Ok::<(), graph_shuffle::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hypergraph {
    /// The points with their names, and no arcs.
    points: Graph,
    edges: Vec<Vec<usize>>,
    /// The points and then the edges, with an arc from each point to each edge that has it. No edge
    /// is empty, so the edges are the vertices that an arc enters, and no isomorphism mixes the two.
    incidence: Graph,
}

impl Hypergraph {
    /// The hypergraph with these edges, each a list of distinct points. The points are named 1, 2, 3, ….
    pub fn new(points: usize, edges: impl IntoIterator<Item = Vec<usize>>) -> Result<Self, Error> {
        let mut edges = Vec::from_iter(edges.into_iter().take(MAX_VERTICES));
        if points == 0 {
            refuse!("the hypergraph has no points. Give it at least one.");
        }
        if points.saturating_add(edges.len()) > MAX_VERTICES
            || edges.iter().map(Vec::len).sum::<usize>() > MAX_ARCS
        {
            refuse!(
                "the hypergraph is too large: its points and edges together may number \
                 {MAX_VERTICES}, and the sizes of its edges may add up to {MAX_ARCS}. Choose a \
                 smaller one."
            );
        }
        for (number, edge) in (1..).zip(&mut edges) {
            edge.sort_unstable();
            if edge.last().is_none_or(|&last| last >= points) || !edge.is_sorted_by(|a, b| a < b) {
                refuse!(
                    "edge {number} is empty, has a point twice, or leaves the hypergraph. Give it \
                     distinct points from 0 to {}.",
                    points - 1
                );
            }
        }
        let arcs = (points..).zip(&edges).flat_map(|(at, edge)| edge.iter().map(move |&p| (p, at)));
        let incidence = Graph::new(points + edges.len(), arcs)?;
        Ok(Self { points: Graph::new(points, [])?, edges, incidence })
    }

    /// The same hypergraph with a name for each point.
    pub fn with_names(self, names: Vec<String>) -> Result<Self, Error> {
        Ok(Self { points: self.points.with_names(names)?, ..self })
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.points.vertices()
    }

    /// The name of each point.
    pub fn names(&self) -> &[String] {
        self.points.names()
    }

    /// The edges in the order in which they were given, each sorted.
    pub fn edges(&self) -> &[Vec<usize>] {
        &self.edges
    }

    /// The incidence graph. Its vertices are the points and then the edges, and it has an arc from
    /// each point to each edge that has it.
    pub fn incidence_graph(&self) -> &Graph {
        &self.incidence
    }

    /// The hypergraph whose [incidence graph](Self::incidence_graph) has these arcs.
    pub fn from_incidences(points: usize, arcs: &[(usize, usize)]) -> Result<Self, Error> {
        let mut edges = Vec::new();
        for &(point, edge) in arcs {
            if !(points..MAX_VERTICES).contains(&edge) {
                refuse!(
                    "the arc ({point}, {edge}) enters no edge. Number the edges from {points}."
                );
            }
            edges.resize(edges.len().max(edge - points + 1), Vec::new());
            edges[edge - points].push(point);
        }
        Self::new(points, edges)
    }

    /// The permutations of the points that keep the multiplicity of every edge.
    pub fn automorphisms(&self) -> Result<Group, Error> {
        let (generators, ln_order) = self.incidence.coloured().automorphisms()?;

        // What fixes every point can only exchange the copies of a repeated edge, in any order.
        let mut sorted = Vec::from_iter(&self.edges);
        sorted.sort_unstable();
        let factors = sorted.chunk_by(|a, b| a == b).flat_map(|copies| 1..=copies.len());
        let ln_kernel: f64 = factors.map(|factor| (factor as f64).ln()).sum();
        StabiliserChain::group_of_order(self.points(), &generators, ln_order - ln_kernel)
    }
}
