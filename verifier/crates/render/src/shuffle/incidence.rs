//! The picture of a hypergraph: its incidence graph if that is small, and its incidence matrix if not.

use graph_shuffle::{Graph, Group, Hypergraph};
use serde_json::{Value, json};

use super::drawing::{self, MATRIX, MOST_PAIRS, MOST_VERTICES};
use read::hypergraph::spell;

/// `group` is the group on the points.
pub(super) fn of(hypergraph: &Hypergraph, group: &Group) -> Value {
    drawn(hypergraph).unwrap_or_else(|| matrix(hypergraph, group))
}

fn drawn(hypergraph: &Hypergraph) -> Option<Value> {
    let incidence = hypergraph.incidence_graph();
    if incidence.vertices() > MOST_VERTICES || incidence.arcs().len() > MOST_PAIRS {
        return None;
    }
    let edges = hypergraph.edges().chunks(1).map(|edge| spell(hypergraph, edge));
    let names = hypergraph.names().iter().cloned().chain(edges).collect();
    let lines = Graph::undirected(incidence.vertices(), incidence.arcs().iter().copied()).ok()?;
    // The arcs keep points and edges apart, which the lines alone may not.
    let group = incidence.automorphisms().ok()?;
    let mut picture = drawing::of(&lines.with_names(names).ok()?, &group);
    // The orbits of the points come first, so they have the letters that the page lists.
    let of_points = group.orbits().iter().filter(|orbit| orbit[0] < hypergraph.points()).count();
    picture["point_orbits"] = of_points.into();
    Some(picture)
}

/// A mark in row i and column j if point i is in edge j. Pooled edges would fill their column, so
/// only the first are shown.
fn matrix(hypergraph: &Hypergraph, group: &Group) -> Value {
    let points = Vec::from_iter(group.orbits().into_iter().flatten().take(MATRIX));
    let edges = &hypergraph.edges()[..hypergraph.edges().len().min(MATRIX / 2)];
    let mut path = String::new();
    for (row, point) in points.iter().enumerate() {
        let columns = (0..edges.len()).filter(|&column| edges[column].binary_search(point).is_ok());
        path.extend(columns.map(|column| format!("M{column} {row}.5h1")));
    }
    let is_part = points.len() < hypergraph.points() || edges.len() < hypergraph.edges().len();
    json!({
        "kind": "incidence",
        "rows": points.len(),
        "columns": edges.len(),
        "is_part": is_part,
        "path": path,
    })
}
