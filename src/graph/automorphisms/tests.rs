//! The division into parts, against nauty on the whole graph and against brute force.

use rand::seq::SliceRandom;

use super::*;
use crate::algebra::Group;
use crate::algebra::random::Stream;
use crate::graph::Graph;

/// The multiplicity of each arc.
type Matrix = Vec<Vec<usize>>;

struct Planter {
    stream: Stream,
    directed: bool,
    /// The highest multiplicity.
    most: usize,
}

impl Planter {
    fn below(&mut self, bound: usize) -> usize {
        self.stream.below(bound as u64) as usize
    }

    /// Random, or a circulant, which no colour refinement splits.
    fn plain(&mut self, n: usize) -> Matrix {
        let mut count = || self.below(2) * (1 + self.below(self.most));
        let random = Vec::from_iter((0..n * n).map(|_| count()));
        let (circulant, loops) = (self.below(3) > 0, self.below(4) == 0);
        let at = |a: usize, b: usize| if circulant { (n + b - a) % n } else { a * n + b };
        let count = |a: usize, b: usize| match self.directed {
            _ if a == b && !loops => 0,
            true => random[at(a, b)],
            false => random[at(a, b).min(at(b, a))],
        };
        (0..n).map(|a| (0..n).map(|b| count(a, b)).collect()).collect()
    }

    /// A plain graph with one of two smaller ones put in for each vertex. Its arcs join the whole of
    /// these parts, which plants twins and components, or only their first vertices, which plants branches.
    fn nested(&mut self, room: usize) -> Matrix {
        let n = 1 + self.below(room.min(7));
        let outer = self.plain(n);
        if room < 2 * n || self.below(6) == 0 {
            return outer;
        }
        let parts = [self.nested(room / n), self.nested(room / n)];
        let (kinds, rooted) = (1 + self.below(2), self.below(3) == 0);
        let part_at = Vec::from_iter((0..n).map(|_| &parts[self.below(kinds)]));
        let vertices = Vec::from_iter(
            (0..n).flat_map(|place| (0..part_at[place].len()).map(move |within| (place, within))),
        );
        let count = |&(a, i): &(usize, usize), &(b, j): &(usize, usize)| match a == b {
            true => part_at[a][i][j],
            false if rooted && i + j > 0 => 0,
            false => outer[a][b],
        };
        vertices.iter().map(|a| vertices.iter().map(|b| count(a, b)).collect()).collect()
    }

    /// The graph with its vertices in a random order.
    fn scrambled(&mut self, matrix: &Matrix) -> Graph {
        let n = matrix.len();
        let mut names = Vec::from_iter(0..n);
        names.shuffle(&mut self.stream.0);
        let arcs = |(a, b): (usize, usize)| vec![(names[a], names[b]); matrix[a][b]];
        Graph::new(n, (0..n * n).map(|pair| (pair / n, pair % n)).flat_map(arcs)).unwrap()
    }
}

fn planter(round: usize) -> Planter {
    let stream = Stream::new(7, round as u64);
    Planter { stream, directed: round % 2 == 1, most: 1 + round / 2 % 3 }
}

fn group(graph: &Graph, (generators, ln_order): (Vec<Perm>, f64)) -> Group {
    assert!(generators.iter().all(|generator| graph.maps_onto(generator, graph)), "{graph:?}");
    StabiliserChain::group_of_order(graph.vertices(), &generators, ln_order).unwrap()
}

#[test]
fn slow_the_parts_give_the_group_that_nauty_finds_for_the_whole() {
    let mut divided = 0;
    for round in 0..3000 {
        let mut planter = planter(round);
        let matrix = planter.nested(10 + round % 50);
        let graph = planter.scrambled(&matrix);
        let coloured = graph.coloured();
        if let Some(found) = coloured.automorphisms_by_parts().unwrap() {
            let whole = nauty::automorphisms(&coloured).unwrap();
            assert_eq!(group(&graph, found), group(&graph, whole), "round {round}");
            divided += 1;
        }
    }
    assert!(divided > 2000, "{divided}");
}

#[test]
fn isomorphic_graphs_get_one_canonical_form() {
    for round in 0..2000 {
        let mut planter = planter(round);
        let matrix = planter.nested(10 + round % 40);
        let [one, other] = [(); 2].map(|()| {
            let graph = planter.scrambled(&matrix).coloured();
            let order = of_part(&graph, true).unwrap().canonical;
            assert_eq!(order.len(), graph.nodes());
            graph.induced(&order, |node| order.iter().position(|&listed| listed == node))
        });
        assert_eq!(one, other, "round {round}");
    }
}

#[test]
fn the_parts_and_the_check_of_generators_agree_with_brute_force() {
    for round in 0..400 {
        let mut planter = planter(round);
        let matrix = planter.nested(6);
        let graph = planter.scrambled(&matrix);
        let (coloured, mut count) = (graph.coloured(), 0.0);
        for perm in Graph::new(matrix.len(), []).unwrap().automorphisms().unwrap().elements() {
            let is_automorphism = graph.maps_onto(&perm, &graph);
            assert_eq!(coloured.checked((vec![perm], 0.0)).is_ok(), is_automorphism);
            count += f64::from(u8::from(is_automorphism));
        }
        let found = of_part(&coloured, false).unwrap();
        assert_eq!(found.ln_order.exp().round(), count, "round {round}");
    }
}

/// Without this a large group is still right, but takes seconds of sifting.
#[test]
fn the_generators_of_the_parts_are_strong() {
    for round in 0..300 {
        let mut planter = planter(round);
        let matrix = planter.nested(60);
        let graph = planter.scrambled(&matrix);
        if let Some(found) = graph.coloured().automorphisms_by_parts().unwrap() {
            let group = group(&graph, found);
            assert!(group.strong_generators().eq(group.generators().iter().cloned()), "{round}");
        }
    }
}

#[test]
fn a_large_graph_draws_by_the_generators_of_nauty() {
    let joined = |a: usize, b: usize| a % 18 == b % 18 && [18, 72].contains(&a.abs_diff(b));
    let pentagons = (0..90).map(|a| (0..90).map(|b| joined(a, b).into()).collect()).collect();
    let graph = planter(0).scrambled(&pentagons);
    let draw = |group: Group| group.draw(&mut Stream::new(1, 0));
    let by_nauty = draw(group(&graph, nauty::automorphisms(&graph.coloured()).unwrap()));
    assert_eq!(draw(graph.automorphisms().unwrap()), by_nauty);
    assert_ne!(draw(group(&graph, graph.coloured().automorphisms().unwrap())), by_nauty);
}

#[test]
fn refinement_tells_apart_the_nodes_of_a_long_ring_with_one_mark() {
    let n = 50_000;
    let arcs = Vec::from_iter((0..n).map(|node| (node, (node + 1) % n, 1)));
    let ring = ColouredGraph::new(vec![0; n], &arcs).pinned(1);
    assert_eq!(ring.simplified().components().len(), n);
}
