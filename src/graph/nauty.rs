//! The calls to nauty.

use nauty_pet::autom::{AutomGenerators, TryIntoAutomGeneratorsNautySparse};
use nauty_pet::canon::TryIntoCanonLabellingNautySparse;
use nauty_pet::prelude::{TryIntoAutomGenerators, TryIntoCanonLabelling};
use petgraph::graph::{NodeIndex, UnGraph};

use super::coloured::ColouredGraph;
use super::{Graph, small};
use crate::algebra::Perm;
use crate::error::{Error, ErrorKind};

/// An undirected graph with coloured nodes and coloured edges.
type Coloured = UnGraph<usize, usize>;

/// Generators of the automorphism group, and the logarithm of its order.
pub(super) fn automorphisms(graph: &ColouredGraph) -> Result<(Vec<Perm>, f64), Error> {
    match small::automorphisms(graph) {
        Some((generators, base, tens)) => restricted(generators, graph.nodes(), base, tens.into()),
        None => automorphisms_of_any(graph),
    }
}

fn automorphisms_of_any(graph: &ColouredGraph) -> Result<(Vec<Perm>, f64), Error> {
    let coloured = encode(graph);
    let found = if suits_dense_nauty(&coloured) {
        coloured.try_into_autom_generators().map_err(failure)?
    } else {
        coloured.try_into_autom_generators_nauty_sparse().map_err(failure)?
    };
    unpack(found, graph.nodes())
}

/// The canonical place of each vertex.
pub(super) fn canonical_labelling(graph: &Graph) -> Result<Perm, Error> {
    canonical_places(&graph.coloured())
}

/// The canonical place of each node.
pub(super) fn canonical_places(graph: &ColouredGraph) -> Result<Perm, Error> {
    let coloured = encode(graph);
    let found = if suits_dense_nauty(&coloured) {
        coloured.try_into_canon_labelling().map_err(failure)?
    } else {
        coloured.try_into_canon_labelling_nauty_sparse().map_err(failure)?
    };
    Perm::new(found.labelling.into_iter().take(graph.nodes()))
}

/// Generators of the automorphism group of a simple graph with coloured nodes, and the logarithm
/// of its order.
pub fn coloured_automorphisms(
    colours: &[usize],
    edges: &[(usize, usize)],
) -> Result<(Vec<Perm>, f64), Error> {
    let coloured = assemble(colours.iter().copied(), edges.iter().map(|&edge| (edge, 1)));
    let found = coloured.try_into_autom_generators_nauty_sparse().map_err(failure)?;
    unpack(found, colours.len())
}

/// nauty is far quicker on undirected graphs, so a digraph gets three nodes for each vertex: itself,
/// its exit and its entrance. The vertices come first, in number and in colour.
fn encode(graph: &ColouredGraph) -> Coloured {
    let n = graph.nodes();
    let colours = graph.colours.iter().copied();
    let arcs = graph.all_links().map(|(node, link)| ((node, link.to), link.arcs[0] as usize));
    let arcs = arcs.filter(|&(_, colour)| colour != 0);
    if graph.all_links().all(|(_, link)| link.arcs[0] == link.arcs[1]) {
        return assemble(colours, arcs.filter(|&((a, b), _)| a < b));
    }
    let doors = (n..3 * n).map(|door| usize::MAX - door / n);
    let hinges = (n..3 * n).map(|door| ((door % n, door), 1));
    let arcs = arcs.map(|((a, b), count)| ((n + a, 2 * n + b), count));
    assemble(colours.chain(doors), hinges.chain(arcs))
}

fn assemble(
    colours: impl Iterator<Item = usize>,
    edges: impl Iterator<Item = ((usize, usize), usize)>,
) -> Coloured {
    let mut graph = Coloured::default();
    for colour in colours {
        graph.add_node(colour);
    }
    for ((a, b), colour) in edges {
        graph.add_edge(NodeIndex::new(a), NodeIndex::new(b), colour);
    }
    graph
}

/// nauty-pet turns edge colours into further nodes, which a matrix has no room for.
fn suits_dense_nauty(graph: &Coloured) -> bool {
    let nodes = graph.node_count();
    graph.edge_weights().all(|&count| count == 1)
        && (nodes <= 64 || graph.edge_count() * 64 >= nodes * nodes)
}

fn unpack(found: AutomGenerators, degree: usize) -> Result<(Vec<Perm>, f64), Error> {
    restricted(found.generators, degree, found.stats.grpsize_base, found.stats.grpsize_exp.into())
}

/// The generators on the first `degree` nodes, and the logarithm of `base` × 10^`tens`.
fn restricted(
    generators: Vec<Vec<usize>>,
    degree: usize,
    base: f64,
    tens: f64,
) -> Result<(Vec<Perm>, f64), Error> {
    let restrict = |images: Vec<usize>| Perm::new(images.into_iter().take(degree));
    let generators = generators.into_iter().map(restrict).collect::<Result<_, _>>()?;
    Ok((generators, base.ln() + tens * std::f64::consts::LN_10))
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::of_kind(ErrorKind::OutOfReach, format!("nauty failed: {error}. Choose a smaller graph."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::random::Stream;

    #[test]
    fn a_direct_call_gives_the_generators_that_nauty_pet_does() {
        let mut stream = Stream::new(1, 0);
        let mut generators = 0;
        for round in 0..2000 {
            let n = 1 + round % 64;
            let mut vertex = || stream.below(n as u64) as usize;
            let mut edges = Vec::from_iter((0..vertex()).map(|_| (vertex(), vertex())));
            edges.iter_mut().for_each(|edge| *edge = (edge.0.min(edge.1), edge.0.max(edge.1)));
            edges.sort_unstable();
            edges.dedup();
            let graph = Graph::undirected(n, edges).unwrap().coloured();
            let found = automorphisms(&graph).unwrap();
            assert!(small::automorphisms(&graph).is_some() || usize::BITS < 64);
            assert_eq!(found, automorphisms_of_any(&graph).unwrap());
            generators += found.0.len();
        }
        assert!(generators > 10_000);
    }
}
