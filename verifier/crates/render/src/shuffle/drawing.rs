//! The picture of the graph: vertices and arcs if it is small, and its adjacency matrix if not.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use graph_shuffle::{Graph, Group};
use itertools::Itertools;
use serde_json::{Value, json};

use super::layout::{self, Xy, distance};
use base::words::{clipped, number};

pub(super) const MOST_VERTICES: usize = 40;
pub(super) const MOST_PAIRS: usize = 130;

/// A cycle is a ring at any size, with dots for vertices once names do not fit.
const MOST_NAMED: usize = 48;

/// More parallel arcs than this are drawn as one, with their number.
const MOST_PARALLEL: usize = 3;

/// The most rows of the adjacency picture.
pub(super) const MATRIX: usize = 128;

/// The unit disc's radius on the page.
const SCALE: f64 = 165.0;

pub(super) fn of(graph: &Graph, group: &Group) -> Value {
    // For each pair a ≤ b: the arcs from a to b, and those back.
    let mut pairs: BTreeMap<(usize, usize), [usize; 2]> = BTreeMap::new();
    for ((a, b), count) in graph.multiplicities() {
        pairs.entry((a.min(b), a.max(b))).or_default()[usize::from(a > b)] = count;
    }
    let n = graph.vertices();
    let at = match graph.cycle_order(true).or_else(|| graph.cycle_order(false)).filter(|_| n > 2) {
        Some(order) => layout::ring(order),
        None if n <= MOST_VERTICES && pairs.len() <= MOST_PAIRS => layout::positions(graph, group),
        None => return matrix(graph, group),
    };
    let at: Vec<Xy> = at.iter().map(|p| (SCALE * p.0, SCALE * p.1)).collect();
    let nearest =
        at.iter().tuple_combinations().map(|(&a, &b)| distance(a, b)).fold(f64::MAX, f64::min);
    let radius = (nearest * 0.36).clamp(if n > MOST_NAMED { 0.5 } else { 7.5 }, 14.0);
    let (mut arcs, undirected) = (Vec::new(), graph.is_symmetric());
    for (&(a, b), &[there, back]) in &pairs {
        if a == b {
            arcs.push(draw_loop(at[a], radius, there));
        } else if undirected {
            arcs.extend(draw_arcs(at[a], at[b], radius, [there, 0], false));
        } else {
            arcs.extend(draw_arcs(at[a], at[b], radius, [there, back], true));
        }
    }
    let vertex = |orbit: usize, v: usize| {
        let name = &graph.names()[v];
        let neighbours = pairs
            .keys()
            .filter(|&&(a, b)| a == v || b == v)
            .map(|&(a, b)| (a != b).then(|| at[a + b - v]));
        let (sin, cos) = widest_gap(at[v], neighbours).sin_cos();
        let anchor = if cos.abs() < 0.4 {
            "middle"
        } else if cos > 0.0 {
            "start"
        } else {
            "end"
        };
        let tag =
            (round(at[v].0 + (radius + 4.0) * cos), round(at[v].1 + (radius + 8.0) * sin), anchor);
        json!({
            "x": round(at[v].0),
            "y": round(at[v].1),
            "orbit": orbit,
            "tag": tag,
            "name": clipped(name, 200),
            "short": (n <= MOST_NAMED).then(|| clipped(name, 14)),
            "fits": name.chars().count() <= 3,
        })
    };
    let mut vertices = Vec::new();
    for (index, orbit) in group.orbits().iter().enumerate() {
        vertices.extend(orbit.iter().map(|&v| vertex(index, v)));
    }
    let heights = || at.iter().map(|p| p.1);
    let (top, bottom) =
        (heights().fold(0.0, f64::min) - 45.0, heights().fold(0.0, f64::max) + 45.0);
    json!({
        "kind": "drawing",
        "radius": round(radius),
        "top": top.round(),
        "height": (bottom - top).round(),
        "arcs": arcs,
        "vertices": vertices,
    })
}

/// The direction from a vertex that is furthest from its arcs. `None` stands for a loop.
fn widest_gap(from: Xy, neighbours: impl Iterator<Item = Option<Xy>>) -> f64 {
    let angle =
        |to: Option<Xy>| to.map_or(outward(from), |to| (to.1 - from.1).atan2(to.0 - from.0));
    let mut angles = Vec::from_iter(neighbours.map(angle));
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(outward(from), |gap| gap[0].midpoint(gap[1]))
}

fn outward(at: Xy) -> f64 {
    if distance(at, (0.0, 0.0)) < 1.0 { -TAU / 4.0 } else { at.1.atan2(at.0) }
}

fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// An SVG path with one curve of this kind.
fn path(from: Xy, kind: char, points: &[Xy]) -> String {
    let written = |(x, y): &Xy| format!("{x:.1} {y:.1}");
    format!("M{}{kind}{}", written(&from), points.iter().map(written).join(" "))
}

fn stroke(path: String, arrow: bool, count: usize, middle: Xy) -> Value {
    json!({
        "path": path,
        "arrow": arrow,
        "times": (count > 1).then(|| number(count)),
        "x": round(middle.0),
        "y": round(middle.1),
    })
}

/// The arcs between two vertices, fanned out.
fn draw_arcs(a: Xy, b: Xy, radius: f64, counts: [usize; 2], arrows: bool) -> Vec<Value> {
    let strands = |(count, reversed): (usize, bool)| {
        let (drawn, each) = if count > MOST_PARALLEL { (1, count) } else { (count, 1) };
        std::iter::repeat_n((each, reversed), drawn)
    };
    let strands = Vec::from_iter(counts.into_iter().zip([false, true]).flat_map(strands));
    let span = distance(a, b).max(1e-9);
    let draw = |(index, &(count, reversed)): (usize, &(usize, bool))| {
        let bend = 30.0 * (index as f64 - (strands.len() - 1) as f64 / 2.0) / span;
        let middle = |bend: f64| {
            (
                f64::midpoint(a.0, b.0) + bend * (a.1 - b.1),
                f64::midpoint(a.1, b.1) + bend * (b.0 - a.0),
            )
        };
        let control = middle(bend);
        let rim = |p: Xy| {
            let share = radius / distance(p, control).max(1e-9);
            (p.0 + share * (control.0 - p.0), p.1 + share * (control.1 - p.1))
        };
        let (from, to) = if reversed { (rim(b), rim(a)) } else { (rim(a), rim(b)) };
        let path = path(from, 'Q', &[control, to]);
        stroke(path, arrows && radius > 2.0, count, middle(bend / 2.0))
    };
    strands.iter().enumerate().map(draw).collect()
}

/// A loop, pointing away from the centre.
fn draw_loop(at: Xy, radius: f64, count: usize) -> Value {
    let outward = outward(at);
    let polar = |turn: f64, far: f64| {
        (at.0 + far * (outward + turn).cos(), at.1 + far * (outward + turn).sin())
    };
    let curve = [polar(-0.6, radius + 36.0), polar(0.6, radius + 36.0), polar(0.5, radius)];
    let path = path(polar(-0.5, radius), 'C', &curve);
    stroke(path, false, count, polar(0.0, radius + 23.0))
}

/// A mark in row i and column j for an arc from i to j, with the vertices orbit by orbit.
fn matrix(graph: &Graph, group: &Group) -> Value {
    let n = graph.vertices();
    let size = n.min(MATRIX);
    let mut row = vec![0; n];
    for (index, vertex) in group.orbits().into_iter().flatten().enumerate() {
        row[vertex] = index * size / n;
    }
    let cells = graph.arcs().iter().map(|&(source, target)| (row[source], row[target]));
    let cells = Vec::from_iter(cells.sorted_unstable().dedup());
    let runs = cells.chunk_by(|a, b| a.0 == b.0 && a.1 + 1 == b.1);
    let path =
        String::from_iter(runs.map(|run| format!("M{} {}.5h{}", run[0].1, run[0].0, run.len())));
    json!({ "kind": "matrix", "size": size, "pooled": size < n, "path": path })
}
