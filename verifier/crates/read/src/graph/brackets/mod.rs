//! Graphs in brackets, as Python, Sage, R and Mathematica print them.
//!
//! This takes off what is around the data, such as `Graph(…)`, and sees which kind is left.

mod dict;
mod grid;
mod links;
mod values;

use super::draft::{Draft, Link};
use super::options::Format;
use super::table::matrix;
use crate::complaint::{Parsed, refuse};
use crate::nested::{self, Term, items};
use crate::wording::quoted;
use values::{BRACKETS, FORM, name, unwrapped, vertex};

/// Arguments that leave the graph as it is.
const HARMLESS: [&str; 7] =
    ["dtype", "shape", "loops", "sparse", "VertexLabels", "GraphLayout", "ImageSize"];

/// Whether the text starts with a bracket, or with a name right before one.
pub(crate) fn recognises(text: &str) -> bool {
    let start = nested::without_prompt(text);
    let after_name =
        start.trim_start_matches(|c: char| c.is_ascii_alphabetic() || "._".contains(c));
    after_name.starts_with(['(', '[', '{']) || start.starts_with("<|")
}

pub fn parse(text: &str, mut format: Option<Format>) -> Parsed<Draft> {
    let text = text.replace("<|", "{").replace("|>", "}");
    let all = nested::value(&text)?;
    let mut terms = &all[..];
    let mut link = Link::Pair;
    let mut is_strict = false;
    while let [function, call] = terms
        && let (Some(word), Some(arguments)) = (function.word(), call.inside("(["))
        && !word.ends_with("irectedEdge")
    {
        match (word.rsplit('.').next().unwrap_or(word), call.inside("(").is_some()) {
            ("Graph", true) | ("EdgeView" | "EdgeDataView", _) => {
                link = Link::Mutual;
                is_strict = true;
            }
            ("DiGraph" | "OutEdgeView" | "OutEdgeDataView", _) => {
                link = Link::Arc;
                is_strict = true;
            }
            ("MultiEdgeView" | "MultiEdgeDataView", _) => link = Link::Edge,
            ("OutMultiEdgeView" | "OutMultiEdgeDataView", _) => link = Link::Arc,
            ("matrix" | "Matrix" | "AdjacencyGraph", _) => format = Some(Format::Matrix),
            ("Graph" | "array" | "AdjacencyView", _) => {}
            _ => {
                refuse!(at function.line, "{} is not known here. Give only its data. {FORM}", quoted(word))
            }
        }
        terms = without_options(arguments)?;
    }
    let mut draft = with_vertices(terms, link, format)?;
    if link == Link::Mutual && draft.directed {
        refuse!("`Graph` is undirected, and its matrix is not symmetric. Give the matrix alone.");
    }
    draft.directed |= link == Link::Arc;
    // A matrix counts its parallel edges on purpose.
    draft.strict = is_strict && draft.format != matrix::FORMAT;
    Ok(draft)
}

/// The arguments before the first like `dtype=int` or `ImageSize -> 100`.
fn without_options<'t, 'a>(arguments: &'t [Term<'a>]) -> Parsed<&'t [Term<'a>]> {
    let is_option = |three: &[Term]| {
        three[0].is(",") && three[1].word().is_some() && (three[2].is("=") || three[2].is("->"))
    };
    let (data, options) =
        arguments.split_at(arguments.windows(3).position(is_option).unwrap_or(arguments.len()));
    if let Some(other) = items(options).iter().find(|option| !HARMLESS.contains(&option[0].text)) {
        refuse!(at other[0].line, "the option {} may change the graph. Give only the data. {FORM}", quoted(other[0].text));
    }
    Ok(data)
}

/// Sage and Mathematica may list the vertices before the edges: `[[1, 2, 3], [(1, 2)]]`.
fn with_vertices(terms: &[Term], link: Link, format: Option<Format>) -> Parsed<Draft> {
    let pair = unwrapped(terms).unwrap_or(terms);
    let is_plain = |item: &&[Term]| item[0].inside("(").is_none() && name(item).is_some();
    if let [[first], [second]] = items(pair)[..]
        && let (Some(vertices), Some(edges)) = (first.inside("[{"), second.inside("[{"))
        && items(vertices).iter().all(is_plain)
        && (links::recognises(edges)
            || edges.first().is_some_and(|edge| edge.inside(BRACKETS).is_some()))
    {
        let mut draft = Draft::default();
        items(vertices).iter().try_for_each(|item| vertex(&mut draft, item).map(drop))?;
        let declared = draft.vertices();
        let draft = data(draft, std::slice::from_ref(second), link, Some(Format::Edgelist))?;
        if draft.vertices() != declared || draft.format == matrix::FORMAT {
            refuse!(at second.line, "an edge has an end that the list of vertices lacks. Add it there.");
        }
        return Ok(draft);
    }
    data(Draft::default(), terms, link, format)
}

fn data(draft: Draft, terms: &[Term], link: Link, format: Option<Format>) -> Parsed<Draft> {
    let inner = unwrapped(terms);
    match inner {
        Some(entries) if entries.iter().any(|term| term.is(":")) => {
            dict::parse(draft, entries, link)
        }
        _ if links::recognises(inner.unwrap_or(terms)) => {
            links::parse(draft, inner.unwrap_or(terms))
        }
        _ => grid::parse(draft, terms, link, format),
    }
}
