//! Adjacency lists: a vertex and its neighbours on each line, as `1: 2 3` or as `1 2 3`.

use super::rows::{Lines, Table, is_gap, skipped};
use crate::read::complaint::{Parsed, refuse};
use crate::read::graph::draft::{Draft, Link};

const FORMAT: &str = "adjacency list";

/// Whether most lines of several words are `vertex: neighbours`.
pub fn recognises(lines: &Lines) -> bool {
    let listings = lines.iter().filter(|(_, line)| split(line).is_some()).count();
    let others = lines.iter().filter(|(_, line)| split(line).is_none() && line.contains(is_gap));
    listings > others.count()
}

/// The parts of a line before and after its one colon.
fn split(line: &str) -> Option<(&str, &str)> {
    let (vertex, rest) = line.split_once(':')?;
    let vertex = vertex.trim();
    let is_set_off = rest.is_empty() || rest.starts_with(char::is_whitespace);
    let is_one_name = !vertex.contains(|c| is_gap(c) && !(c == ' ' && is_set_off));
    (is_one_name && !rest.contains(':')).then_some((vertex, rest))
}

pub fn parse(lines: &Lines) -> Parsed<Draft> {
    let mut draft = Draft::new(FORMAT);
    let mut listings = Vec::new();
    if recognises(lines) {
        let has_phrases =
            lines.iter().filter_map(|(_, line)| split(line)).any(|(v, _)| v.contains(' '));
        for (number, line) in lines.iter() {
            match split(line) {
                Some((vertex, rest)) => {
                    listings.push((number, unquoted(vertex), neighbours(rest, has_phrases)));
                }
                None if !line.contains(is_gap) => listings.push((number, unquoted(line), vec![])),
                None if listings.is_empty() && !line.starts_with(|c: char| c.is_ascii_digit()) => {
                    draft.notes.push(skipped(number, line, "a title"));
                }
                None => refuse!(at number, "this line needs one colon. Write it like `1: 2 3`."),
            }
        }
        return build(draft, &listings);
    }
    let table = Table::new(lines)?;
    for row in &table.rows {
        listings.push((row.line, row.cell(0), row.filled().skip(1).collect()));
    }
    build(draft, &listings)
}

/// The names in `2 3`, `2, 3;` or `[2, 3]`. Spaces divide them unless vertices have spaces.
fn neighbours(text: &str, has_phrases: bool) -> Vec<&str> {
    let text = text.trim_matches(|c| is_gap(c) || "[]{}".contains(c));
    let mut in_quotes = false;
    let divides = move |c: char| {
        in_quotes ^= c == '"';
        !in_quotes && is_gap(c) && !(has_phrases && c == ' ')
    };
    text.split(divides).map(unquoted).filter(|name| !name.is_empty()).collect()
}

fn unquoted(name: &str) -> &str {
    name.trim().trim_matches('"')
}

/// The vertices that head the lines come first, in that order.
fn build(mut draft: Draft, listings: &[(usize, &str, Vec<&str>)]) -> Parsed<Draft> {
    for (line, vertex, _) in listings {
        draft.vertex(vertex).map_err(|complaint| complaint.at(*line))?;
    }
    for (line, vertex, neighbours) in listings {
        let joined = neighbours.iter().try_for_each(|neighbour| {
            let (from, to) = (draft.vertex(vertex)?, draft.vertex(neighbour)?);
            draft.link(Link::Pair, from, to, 1)
        });
        joined.map_err(|complaint| complaint.at(*line))?;
    }
    Ok(draft)
}
