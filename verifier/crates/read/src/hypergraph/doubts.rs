//! What reads as edges and points, and may be meant as something else.

use graph_shuffle::Hypergraph;
use hashbrown::HashSet;

use super::edges::WrittenEdge;
use crate::complaint::{Parsed, refuse};
use crate::wording::{counted, listed, quoted};

fn is_number(name: &str) -> bool {
    name.parse::<i128>().is_ok()
}

fn names(edges: &[WrittenEdge]) -> impl Iterator<Item = &str> {
    edges.iter().flat_map(|edge| &edge.names).map(String::as_str)
}

/// The notes on some edges, or a refusal where another meaning is the likelier one.
pub(super) fn about(edges: &[WrittenEdge]) -> Parsed<Vec<String>> {
    let notes =
        [first_line(edges)?, first_column(edges), words_among_numbers(edges), singles(edges)];
    Ok(notes.into_iter().flatten().collect())
}

/// A header, or the numbers of points and edges with which many formats begin.
fn first_line(edges: &[WrittenEdge]) -> Parsed<Option<String>> {
    let [first, rest @ ..] = edges else { return Ok(None) };
    if rest.first().is_none_or(|second| second.line == first.line) {
        return Ok(None);
    }
    let others: HashSet<&str> = names(rest).collect();
    let is_count =
        |name: &String| name.parse().is_ok_and(|n| [rest.len(), others.len()].contains(&n));
    let (what, is_likely) = if first.names.len() <= 2 && first.names.iter().all(is_count) {
        (
            "count the points or the edges",
            rest.iter().all(|edge| edge.names.len() != first.names.len()),
        )
    } else if first.names.iter().all(|name| !is_number(name) && !others.contains(&**name)) {
        ("be a header", others.iter().all(|name| is_number(name)))
    } else {
        return Ok(None);
    };
    if is_likely && !first.is_marked {
        refuse!(
            at first.line,
            "this line could {what}. Put `#` before it, or, if it is an edge, its points in double \
             quotes."
        );
    }
    Ok(Some(format!(
        "Read line {} as an edge, though it could {what}. `#` before it skips it.",
        first.line
    )))
}

/// The names of the edges, or the index of a table's rows.
fn first_column(edges: &[WrittenEdge]) -> Option<String> {
    let heads = Vec::from_iter(edges.iter().map(|edge| edge.names[0].as_str()));
    let counts_from =
        |start: usize| (start..).zip(&heads).all(|(due, head)| head.parse() == Ok(due));
    let once =
        |head: &&str| !is_number(head) && names(edges).filter(|name| name == head).count() == 1;
    let is_table = edges.len() > 2 && edges[0].line < edges[1].line && !edges[0].is_marked;
    (is_table && (counts_from(0) || counts_from(1) || heads.iter().take(50).all(once))).then(|| {
        format!(
            "Read the first column as points: {}. If it names the edges, remove it.",
            listed(&heads)
        )
    })
}

/// `NA` for an empty cell, or `Total`. A design may well have the point `inf` among its numbers.
fn words_among_numbers(edges: &[WrittenEdge]) -> Option<String> {
    let word = names(edges).find(|name| !is_number(name))?;
    names(edges).any(is_number).then(|| format!("Read {} as a point, among numbers.", quoted(word)))
}

/// `123` for an edge of three points, or a whole line in quotes.
fn singles(edges: &[WrittenEdge]) -> Option<String> {
    let long = names(edges).find(|name| name.chars().count() > 1)?;
    edges.iter().all(|edge| edge.names.len() == 1).then(|| {
        format!("Each edge has one point, such as {}. Spaces divide points.", quoted(long))
    })
}

pub(super) fn repeats(hypergraph: &Hypergraph) -> Option<String> {
    let mut met = HashSet::new();
    let repeated = Vec::from_iter(hypergraph.edges().iter().filter(|&edge| !met.insert(edge)));
    let first = Vec::from_iter(repeated.first()?.iter().map(|&point| &*hypergraph.names()[point]));
    Some(format!(
        "Kept {}, the first {}. An automorphism keeps how often each edge occurs.",
        counted(repeated.len(), "repeated edge"),
        quoted(&first.join(" "))
    ))
}
