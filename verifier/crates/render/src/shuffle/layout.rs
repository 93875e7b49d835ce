//! Where to draw each vertex, within the unit disc.
//!
//! A graph with a rotation among its automorphisms is drawn on concentric rings, so that the drawing
//! has that symmetry. Any other is laid out so that distances on the page follow those in the graph.

use std::f64::consts::TAU;

use graph_shuffle::machine::Stream;
use graph_shuffle::{Graph, Group, Perm};
use itertools::Itertools;
use rayon::prelude::*;

pub(super) type Xy = (f64, f64);

/// The edges of the underlying simple graph.
type Edges = Vec<(usize, usize)>;

pub(super) fn positions(graph: &Graph, group: &Group) -> Vec<Xy> {
    let n = graph.vertices();
    let pairs = graph.arcs().iter().filter(|(a, b)| a != b).map(|&(a, b)| (a.min(b), a.max(b)));
    let edges: Edges = pairs.sorted().dedup().collect();
    // Symmetry on few rings is worth more to the eye than a few crossings.
    let symmetric = rotations(group)
        .into_par_iter()
        .map(|rings| (0.05 * rings.len().pow(2) as f64, on_rings(n, rings, &edges)));
    let candidates =
        symmetric.chain((0..3).into_par_iter().map(|seed| (1.0, by_distances(n, &edges, seed))));
    let rate = |(weight, at): (f64, Vec<Xy>)| {
        // Among equally good drawings: short edges, and then low numbers outside and in sequence.
        let outward = (0..n).map(|vertex| vertex as f64 * distance(at[vertex], (0.0, 0.0)));
        let disorder =
            outward.chain(at.windows(2).map(|two| distance(two[0], two[1]))).sum::<f64>();
        let faults = crossings(&at, &edges) + 0.5 + clutter(&at, &edges);
        (weight * faults + 1e-3 * length(&at, &edges) + 1e-9 * disorder, at)
    };
    let best = candidates.map(rate).min_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, at)| at).unwrap_or_default()
}

/// The vertices on one ring, in this order.
pub(super) fn ring(order: Vec<usize>) -> Vec<Xy> {
    place(order.len(), &[order], &[(0, 0)])
}

/// `rings` has, from the outside in, which cycle is on each ring and by how many half steps it is turned.
fn place(n: usize, cycles: &[Vec<usize>], rings: &[(usize, usize)]) -> Vec<Xy> {
    let mut at = vec![(0.0, 0.0); n];
    for (depth, &(cycle, half_steps)) in rings.iter().enumerate() {
        let radius = (rings.len() - depth) as f64 / rings.len() as f64;
        for (index, &vertex) in cycles[cycle].iter().enumerate() {
            let angle = TAU * (index as f64 + half_steps as f64 / 2.0) / cycles[0].len() as f64;
            at[vertex] = (radius * angle.sin(), -radius * angle.cos());
        }
    }
    at
}

/// The cycles of some automorphisms whose cycles have one length, with at most one fixed vertex.
fn rotations(group: &Group) -> Vec<Vec<Vec<usize>>> {
    let mut found: Vec<Vec<Vec<usize>>> = Vec::new();
    let (mut element, mut source) = (Perm::identity(group.degree()), Stream::new(0, 0));
    let generators = group.generators();
    for _ in (0..3000).filter(|_| !generators.is_empty()) {
        element = element.then(&generators[source.below(generators.len() as u64) as usize]);
        let cycles = element.cycles();
        let moved: usize = cycles.iter().map(Vec::len).sum();
        let is_rotation = moved + 1 >= group.degree()
            && cycles.iter().all(|cycle| cycle.len() >= 3 && cycle.len() == cycles[0].len());
        if is_rotation
            && (1..=5).contains(&cycles.len())
            && found.iter().filter(|known| known.len() == cycles.len()).count() < 48 / cycles.len()
            && !found.contains(&cycles)
        {
            found.push(cycles);
        }
    }
    found
}

/// Each ring is turned, by half steps, and the rings are exchanged, for as long as that helps.
fn on_rings(n: usize, cycles: Vec<Vec<usize>>, edges: &Edges) -> Vec<Xy> {
    let (count, size) = (cycles.len(), cycles[0].len());

    let cost = |rings: &[(usize, usize)]| {
        let at = place(n, &cycles, rings);
        length(&at, edges) + clutter(&at, edges)
    };
    let mut rings: Vec<(usize, usize)> = (0..count).map(|cycle| (cycle, 0)).collect();
    let (mut best, mut source) = (cost(&rings), Stream::new(0, 0));
    for _ in 0..60 * (count - 1) * count {
        let mut tried = rings.clone();
        let mut pick = |bound: usize| source.below(bound as u64) as usize;
        let (ring, other) = (pick(count), pick(count));
        tried[ring].1 = pick(2 * size);
        if pick(2) == 0 {
            tried.swap(ring, other);
        }
        let cost = cost(&tried);
        if cost < best - 1e-9 {
            best = cost;
            rings = tried;
        }
    }
    let top = rings[0].1;
    let upright = rings.iter().map(|&(cycle, turn)| (cycle, turn + 2 * size - top));
    place(n, &cycles, &Vec::from_iter(upright))
}

/// Stress majorisation, from a random start.
fn by_distances(n: usize, edges: &Edges, seed: u64) -> Vec<Xy> {
    let mut apart = vec![vec![f64::INFINITY; n]; n];
    for &(a, b) in edges {
        (apart[a][b], apart[b][a]) = (1.0, 1.0);
    }
    for (via, a, b) in (0..n * n * n).map(|index| (index / n / n, index / n % n, index % n)) {
        apart[a][b] = apart[a][b].min(apart[a][via] + apart[via][b]);
    }
    let mut source = Stream::new(seed, 0);
    let mut random = || source.below(1 << 20) as f64 / f64::from(1 << 18);
    let mut at: Vec<Xy> = (0..n).map(|_| (random(), random())).collect();
    for vertex in (0..300 * n).map(|step| step % n).filter(|_| n > 1) {
        let (mut x, mut y, mut total) = (0.0, 0.0, 0.0);
        for other in (0..n).filter(|&other| other != vertex) {
            let wanted = if apart[vertex][other].is_finite() {
                apart[vertex][other]
            } else {
                (n as f64).sqrt()
            };
            let (weight, stretch) =
                (wanted.powi(-2), wanted / distance(at[vertex], at[other]).max(1e-9));
            x += weight * (at[other].0 + stretch * (at[vertex].0 - at[other].0));
            y += weight * (at[other].1 + stretch * (at[vertex].1 - at[other].1));
            total += weight;
        }
        at[vertex] = (x / total, y / total);
    }
    levelled(&at)
}

/// Centred, with the long axis across the page, and scaled to the unit disc.
fn levelled(at: &[Xy]) -> Vec<Xy> {
    let sum = |of: &dyn Fn(&Xy) -> f64| at.iter().map(of).sum::<f64>();
    let centre = (sum(&|p| p.0) / at.len() as f64, sum(&|p| p.1) / at.len() as f64);
    let (dx, dy) = (|p: &Xy| p.0 - centre.0, |p: &Xy| p.1 - centre.1);
    let (sin, cos) = (sum(&|p| 2.0 * dx(p) * dy(p)).atan2(sum(&|p| dx(p).powi(2) - dy(p).powi(2)))
        / 2.0)
        .sin_cos();
    let reach = at.iter().map(|&p| distance(p, centre)).fold(1e-9, f64::max);
    at.iter()
        .map(|p| ((dx(p) * cos + dy(p) * sin) / reach, (dy(p) * cos - dx(p) * sin) / reach))
        .collect()
}

pub(super) fn distance(a: Xy, b: Xy) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

fn length(at: &[Xy], edges: &Edges) -> f64 {
    edges.iter().map(|&(a, b)| distance(at[a], at[b])).sum()
}

/// Twice the signed area of a triangle.
fn area(a: Xy, b: Xy, c: Xy) -> f64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

fn crossings(at: &[Xy], edges: &Edges) -> f64 {
    let parts = |(a, b): (usize, usize), (c, d): (usize, usize)| {
        area(at[a], at[b], at[c]) * area(at[a], at[b], at[d]) < -1e-12
    };
    let pairs = edges.iter().tuple_combinations();
    pairs.filter(|&(&one, &other)| parts(one, other) && parts(other, one)).count() as f64
}

/// A vertex on an edge that is not its own, or on another vertex, makes a drawing lie.
fn clutter(at: &[Xy], edges: &Edges) -> f64 {
    let hides = |&(a, b): &(usize, usize), vertex: usize| {
        let (p, a, b) = (at[vertex], at[a], at[b]);
        let between = (a.0 - p.0) * (b.0 - p.0) + (a.1 - p.1) * (b.1 - p.1) < 0.0;
        between && area(a, b, p).abs() < 0.05 * distance(a, b)
    };
    let on_edges = |vertex| edges.iter().filter(|edge| hides(edge, vertex)).count();
    let hidden: usize = (0..at.len()).map(on_edges).sum();
    let touching = at.iter().tuple_combinations().filter(|&(&a, &b)| distance(a, b) < 0.05).count();
    (hidden + touching) as f64 * 10.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(name: &str) -> (Vec<Xy>, Edges) {
        let graph: Graph = name.parse().unwrap();
        let edges = graph.arcs().iter().copied().filter(|(a, b)| a < b).collect();
        (positions(&graph, &graph.automorphisms().unwrap()), edges)
    }

    #[test]
    fn petersen_is_a_pentagon_around_a_pentagram() {
        let (at, edges) = drawn("petersen");
        let outer = |vertex: usize| distance(at[vertex], (0.0, 0.0)) > 0.99;
        let rim = Vec::from_iter(edges.iter().filter(|&&(a, b)| outer(a) && outer(b)));
        assert_eq!(rim.len(), 5);
        assert!(
            rim.iter()
                .all(|&&(a, b)| (distance(at[a], at[b]) - 2.0 * (TAU / 10.0).sin()).abs() < 1e-9)
        );
        assert_eq!(crossings(&at, &edges), 5.0);
    }

    #[test]
    fn plane_graphs_are_drawn_without_crossings() {
        for name in [
            "cycle:12",
            "1--5--2--7--3--6--4--1",
            "cube",
            "grid:3,4",
            "wheel:7",
            "path:6",
            "empty:1",
        ] {
            let (at, edges) = drawn(name);
            assert_eq!(crossings(&at, &edges) + clutter(&at, &edges), 0.0, "{name}");
        }
    }
}
