//! Signs that a table is not the list of edges that it seems to be.

use hashbrown::HashSet;

use super::rows::{EdgeRow, is_gap, is_missing_value, is_number};
use crate::read::complaint::{Parsed, refuse};
use crate::read::graph::graph6;
use crate::read::wording::{listed, quoted};

const CHOICE: &str = "Pass --format edgelist to take the first two cells of each line as an edge, \
                      or --format adjlist if each lists a vertex and its neighbours.";

/// Refuses a table without a header that does not have the shape of a list of edges.
pub fn check_shape(entries: &[EdgeRow]) -> Parsed<()> {
    // NetworkX writes an edge's data in braces.
    let width = |entry: &EdgeRow| entry.row.filled().take_while(|c| !c.starts_with('{')).count();
    let mut edges = entries.iter().filter(|entry| width(entry) > 1);
    let Some(first) = edges.next() else {
        let word = entries.first().map_or("", |entry| entry.row.cell(0));
        let as_graph6 = graph6::decode_as(word.as_bytes(), false).err().filter(|_| word.len() > 1);
        refuse!(
            "no line has two vertices. Separate them with spaces or commas, or pass --format \
             edgelist if all are isolated.{}",
            as_graph6.map_or(String::new(), |p| format!(" If it is graph6: {}", p.message))
        );
    };
    if let Some(other) = edges.find(|entry| width(entry) != width(first)) {
        refuse!(
            at other.row.line,
            "this line has {} cells, and line {} has {}. {CHOICE} Put `#` before a title, and \
             quotes around a name with spaces.",
            width(other),
            first.row.line,
            width(first)
        );
    }
    if width(first) > 2 && lists_neighbours(entries) {
        refuse!("the cells after the second could be weights or more neighbours. {CHOICE}");
    }
    Ok(())
}

/// Whether the rows would agree with each other as adjacency lists, or are just one.
fn lists_neighbours(entries: &[EdgeRow]) -> bool {
    let pairs = entries.iter().flat_map(|EdgeRow { row, .. }| {
        row.filled().skip(1).map(|neighbour| (row.cell(0), neighbour))
    });
    let pairs: HashSet<(&str, &str)> = pairs.collect();
    let is_star = entries.len() == 1 && pairs.len() > 2;
    is_star || pairs.iter().all(|&(a, b)| pairs.contains(&(b, a)))
}

/// A note if the first row may be a header or the size of the graph, and not an edge.
pub fn about_first_row(entries: &[EdgeRow], declared: bool) -> Parsed<Option<String>> {
    let [first, rest @ ..] = entries else { return Ok(None) };
    let &[a, b] = &first.names[..] else { return Ok(None) };
    let others: HashSet<&str> = rest.iter().flat_map(|entry| entry.names.clone()).collect();
    let counts_the_rest = a.parse::<usize>().is_ok_and(|n| {
        let fits = |name: &&str| name.parse::<usize>().is_ok_and(|id| id <= n);
        b.parse() == Ok(rest.len()) && others.len() <= n && others.iter().all(fits)
    });
    let (line, text) = (first.row.line, quoted(&format!("{a} {b}")));
    if counts_the_rest && rest.len() > 1 && !declared {
        refuse!(
            at line,
            "{text} could be an edge, or the numbers of vertices and edges. Pass --format edgelist \
             for an edge, or put `#` before it and list isolated vertices alone on a line."
        );
    }
    let is_apart = !others.contains(a) && !others.contains(b) && !is_number(a);
    Ok((rest.len() > 1 && (counts_the_rest || is_apart)).then(|| {
        format!("Read line {line}, {text}, as an edge. If it is a header, put `#` before it.")
    }))
}

/// Refuses a row that lacks an end, or whose names betray a split in the wrong place.
pub fn check_names(EdgeRow { row, names }: &EdgeRow, joined: &HashSet<&str>) -> Parsed<()> {
    if names.len() < row.filled().count().min(2) {
        refuse!("this row lacks a source or a target. Fill it in, or delete the row.");
    }
    for name in names.iter().filter(|_| !row.has_quotes) {
        let parts = || name.split(is_gap).filter(|part| !part.is_empty());
        let hides_edge = names.len() == 1 && parts().any(|part| joined.contains(part));
        if name.contains(is_gap) && (hides_edge || parts().all(is_number) || name.ends_with(is_gap))
        {
            refuse!(
                "{} has a separator in it. Use one separator throughout the file, or put the name \
                 in double quotes.",
                quoted(name)
            );
        }
        if is_missing_value(name) || is_notation(name) {
            refuse!(
                "{} does not look like a vertex. Write each edge as two names with a space or a \
                 comma between them, or put the name in double quotes.",
                quoted(name)
            );
        }
    }
    Ok(())
}

/// Whether it is a piece of `(1, 2)`, `1 - 2` or `1: 2`.
fn is_notation(name: &str) -> bool {
    name.matches(['(', '[', '{']).count() != name.matches([')', ']', '}']).count()
        || name.chars().all(|c| "-–—<>=→↔".contains(c))
        || name.contains("->")
        || name.ends_with(':')
}

/// A note on the odd word among numbers, such as a `Total`.
pub fn stray_words(entries: &[EdgeRow]) -> Option<String> {
    let has_word = |entry: &&EdgeRow| !entry.names.iter().all(|name| is_number(name));
    let first = entries.iter().find(has_word)?;
    (3 * entries.iter().filter(has_word).count() <= entries.len()).then(|| {
        format!(
            "Most vertices are numbers, but line {} has {}. If it is no part of the graph, put `#` \
             before it.",
            first.row.line,
            listed(first.names.iter().filter(|name| !is_number(name)))
        )
    })
}
