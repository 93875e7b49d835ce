//! Lines that give another format away, so that no table is made of them.

use crate::complaint::{Parsed, refuse};
use crate::wording::quoted;

const EXPORT: &str = "It has no reader: export the graph as GraphML or as an edge list.";
const ALONE: &str = "Keep one format in a file, and leave out --format.";

/// Refuses a text that has such a line, whatever format it is said to have.
pub fn check(text: &str) -> Parsed<()> {
    for (number, line) in (1..).zip(text.lines()) {
        let start = String::from_iter(line.trim().chars().take(80)).to_lowercase();
        if let Some((source, remedy)) = source(&start) {
            refuse!(at number, "{} looks like {source}. {remedy}", quoted(line.trim()));
        }
    }
    if let Some(number) = tgf_divider(text) {
        refuse!(at number, "this `#` looks like TGF, with vertices above it and edges below. Delete the vertices' labels.");
    }
    Ok(())
}

/// What wrote a line in lower case, and what to do about it.
fn source(line: &str) -> Option<(&'static str, &'static str)> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
    let is_count = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let is_entry = |(place, value): (&str, &str)| {
        place.starts_with('(')
            && place.split(", ").all(|i| i.trim_matches(['(', ')']).parse::<u32>().is_ok())
            && place.contains(", ")
            && (value.parse::<f64>().is_ok() || value == "true")
    };
    Some(match Vec::from_iter(line.split_whitespace())[..] {
        _ if starts(&["%%matrixmarket"]) => ("a Matrix Market file", EXPORT),
        _ if starts(&["*vertices", "*network", "*edges", "*arcs", "*matrix"]) => {
            ("a Pajek file", EXPORT)
        }
        _ if starts(&["leda.graph"]) => ("a LEDA file", EXPORT),
        _ if starts(&["nodedef>", "edgedef>"]) => ("a GDF file", EXPORT),
        _ if starts(&["dl n=", "dl n ="]) => ("a UCINET file", EXPORT),
        _ if starts(&["edge_data_", "dimension :", "dimension:"]) => ("a TSPLIB file", EXPORT),
        _ if starts(&["\\begin", "\\draw", "\\node"]) => ("LaTeX", EXPORT),
        ["flowchart" | "graph", "td" | "tb" | "lr"] => ("a Mermaid diagram", EXPORT),
        ["igraph", _, _, _, ..] => ("the summary that igraph prints", EXPORT),
        _ if line == "$$" || starts(&["!graph "]) || (starts(&["n="]) && line.ends_with('g')) => {
            ("input for dreadnaut", "Give the graph6, or run `listg` without -d.")
        }
        _ if (starts(&["<"]) && line.contains("sparse "))
            || line.split_once('\t').is_some_and(is_entry) =>
        {
            ("a sparse matrix that SciPy printed", "Print its `.toarray()` instead.")
        }
        ["p", kind, vertices, edges]
            if !is_count(kind) && is_count(vertices) && is_count(edges) =>
        {
            ("DIMACS", ALONE)
        }
        ["graph" | "digraph" | "strict" | "subgraph", ..]
            if line.contains('{')
                && (!line.contains('}') || line.contains("--") || line.contains("->")) =>
        {
            ("DOT", ALONE)
        }
        ["graph" | "node" | "edge", "[", ..] => ("GML", ALONE),
        _ if starts(&["<?xml", "</", "<graph", "<node", "<edge"]) => ("GraphML", ALONE),
        ["graph", _, "order", _] => ("nauty's `showg`", "Delete what stands above it."),
        _ => return None,
    })
}

/// The line of a bare `#` that has vertices with labels above it, and only those vertices below.
fn tgf_divider(text: &str) -> Option<usize> {
    let at = text.lines().position(|line| line.trim() == "#")?;
    let words = |line| str::split_whitespace(line).take(2).collect::<Vec<_>>();
    let rows = |lines: &mut dyn Iterator<Item = _>| {
        Vec::from_iter(
            lines.map(words).filter(|row| row.first().is_some_and(|id| !id.starts_with('#'))),
        )
    };
    let (above, below) = (rows(&mut text.lines().take(at)), rows(&mut text.lines().skip(at)));
    let ids: hashbrown::HashSet<&str> = above.iter().map(|row| row[0]).collect();
    let is_tgf = ids.len() == above.len()
        && above.iter().any(|row| row.len() > 1)
        && !below.is_empty()
        && below.iter().flatten().all(|id| ids.contains(id));
    is_tgf.then_some(at + 1)
}
