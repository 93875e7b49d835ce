//! Mathematica's lists of edges: `{1 <-> 2, 2 -> 3, DirectedEdge[3, 4], 4 -> {1, 2}}`.

use super::values::{unexpected, vertex};
use crate::complaint::{AtLine, Parsed};
use crate::graph::draft::{Draft, Link};
use crate::nested::{Term, items};

type TermRun<'t, 'a> = &'t [Term<'a>];

/// Whether anything in the list joins two vertices.
pub(crate) fn recognises(terms: &[Term]) -> bool {
    let is_dashed = |item: &&[Term]| matches!(item, [_, dash, _] if dash.is("-"));
    terms.iter().any(|term| {
        ["<->", "->", "<-", "--", "UndirectedEdge", "DirectedEdge"].contains(&term.text)
    }) || (!terms.iter().any(|term| term.is(";")) && items(terms).iter().any(is_dashed))
}

pub fn parse(mut draft: Draft, terms: &[Term]) -> Parsed<Draft> {
    draft.format = "arrow list";
    for item in items(terms) {
        let Some((link, from, heads)) = ends(item) else { return unexpected(item, "an edge") };
        let from = vertex(&mut draft, from)?;
        for head in heads {
            let to = vertex(&mut draft, head)?;
            draft.link(link, from, to, 1).at(item[0].line)?;
        }
    }
    Ok(draft)
}

/// How an item joins its vertex to which others.
fn ends<'t, 'a>(item: &'t [Term<'a>]) -> Option<(Link, TermRun<'t, 'a>, Vec<TermRun<'t, 'a>>)> {
    if let [function, arguments] = item {
        let [from, to] = items(arguments.inside("[")?)[..] else { return None };
        return match function.text {
            "UndirectedEdge" => Some((Link::Edge, from, vec![to])),
            "DirectedEdge" => Some((Link::Arc, from, vec![to])),
            _ => None,
        };
    }
    let [left, sign, right] = item else { return None };
    let (from, to) = (&item[..1], &item[2..]);
    match (sign.text, right.inside("{")) {
        // With braces on the left too, they would be names, as in a grid.
        ("->", Some(list)) if left.inside("{").is_none() => Some((Link::Arc, from, items(list))),
        ("->", _) => Some((Link::Arc, from, vec![to])),
        ("<-", _) => Some((Link::Arc, to, vec![from])),
        ("<->" | "--" | "-", _) => Some((Link::Edge, from, vec![to])),
        _ => None,
    }
}
