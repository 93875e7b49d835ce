//! From the names in the edges to the points of the hypergraph.

use graph_shuffle::machine::vertex_order;
use graph_shuffle::{Hypergraph, MAX_VERTICES};
use hashbrown::{HashMap, HashSet};

use super::edges::WrittenEdge;
use crate::complaint::{Parsed, refuse};
use crate::graph::lookalikes;
use crate::wording::{counted, listed};

/// As in a graph, numbers are names. Only `--points` adds a point that no edge has.
pub(super) fn number(
    edges: &[WrittenEdge],
    points: Option<usize>,
    notes: &mut Vec<String>,
) -> Parsed<Hypergraph> {
    let all = edges.iter().flat_map(|edge| &edge.names).map(String::as_str);
    let met: HashSet<&str> = all.clone().collect();
    let mut names = Vec::from_iter(vertex_order(all).into_iter().map(String::from));
    notes.extend(lookalikes(&names));
    let plain =
        |name: &String| name.parse().ok().filter(|number: &usize| number.to_string() == *name);
    let numbers: Option<Vec<usize>> = names.iter().map(plain).collect();
    let first = usize::from(!met.contains("0"));
    let unused = (first..).map(|number| number.to_string()).filter(|name| !met.contains(&**name));
    match (points, numbers.and_then(|sorted| sorted.last().copied())) {
        (Some(count), _) if count > MAX_VERTICES => {
            refuse!("--points {count} is past the limit of {MAX_VERTICES}. Pass a smaller number.")
        }
        (Some(count), Some(last)) if last >= first + count => refuse!(
            "point {last} is past --points {count}, counting from {first}. Pass at least {}, or \
             leave it out.",
            (last - first).saturating_add(1)
        ),
        (Some(count), Some(_)) => names = (first..first + count).map(|n| n.to_string()).collect(),
        (Some(count), None) if count < names.len() => refuse!(
            "the edges have {} points, more than --points {count}. Pass at least that many, or \
             leave it out.",
            names.len()
        ),
        (Some(count), None) if count > names.len() => {
            let added = Vec::from_iter(unused.take(count - names.len()));
            notes.push(format!(
                "Added {} in no edge: {}.",
                counted(added.len(), "point"),
                listed(&added)
            ));
            names.extend(added);
        }
        (None, Some(last)) if last - first >= names.len() => notes.push(format!(
            "Numbers that no edge has, such as {}, are no points. --points N makes them points.",
            listed(unused.take(1))
        )),
        _ => {}
    }
    let index: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let edges = edges.iter().map(|edge| edge.names.iter().map(|name| index[name]).collect());
    Ok(Hypergraph::new(names.len(), edges)?.with_names(names.clone())?)
}
