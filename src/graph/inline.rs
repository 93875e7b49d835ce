//! Graphs typed as a list of arcs: `1->2,2->3,3--4,5`, or `1-2,2-3`.

use hashbrown::{HashMap, HashSet};

use super::{Graph, both_ways};
use crate::error::{Error, refuse};

const LINKS: [&str; 4] = ["<->", "->", "<-", "--"];
const FORM: &str = "Write arcs and edges like `1->2,2->3,3--4,5`, where 5 is isolated.";

/// Whether `text` is meant as a list of arcs, and not as a name or a family.
pub fn is_list_of_arcs(text: &str) -> bool {
    LINKS.iter().any(|link| text.contains(link))
        || (text.contains(',') && !text.contains(':'))
        || text.split(['-', ';', '\n']).all(is_number)
}

fn is_number(text: &str) -> bool {
    !text.trim().is_empty() && text.trim().bytes().all(|byte| byte.is_ascii_digit())
}

fn is_letter(text: &str) -> bool {
    matches!(text.trim().as_bytes(), [byte] if byte.is_ascii_alphabetic())
}

pub(super) fn parse(text: &str) -> Result<Graph, Error> {
    let mut names = Vec::new();
    let mut links = Vec::new();
    // Beside arrows, or in a path such as `my-graph,2.txt`, a dash is more likely part of a name.
    let has_dashes = !text.contains('.') && !LINKS.iter().any(|link| text.contains(link));
    for item in text.split([',', ';', '\n']).map(str::trim).filter(|item| !item.is_empty()) {
        let mut rest = item;
        // `a-b-c` is a path, and `n-1 - n-2` is not.
        let is_plain = item.matches('-').count() == 1 || item.split('-').all(is_letter);
        let dashes_join = (has_dashes && is_plain) || item.split('-').all(is_number);
        while let Some((at, link)) = first_link(rest, dashes_join) {
            names.push(name(&rest[..at], item)?);
            links.push((names.len() - 1, link));
            rest = &rest[at + link.len()..];
        }
        names.push(name(rest, item)?);
    }
    let vertices = vertex_order(names.iter().copied());
    let index: HashMap<&str, usize> = vertices.iter().copied().zip(0..).collect();
    let mut arcs = Vec::new();
    for (at, link) in links {
        let (left, right) = (index[names[at]], index[names[at + 1]]);
        match link {
            "->" => arcs.push((left, right)),
            "<-" => arcs.push((right, left)),
            _ => arcs.extend(both_ways((left, right))),
        }
    }
    Graph::new(vertices.len(), arcs)?.with_names(vertices.into_iter().map(String::from).collect())
}

fn first_link(text: &str, dashes_join: bool) -> Option<(usize, &'static str)> {
    let links: &[&str] = if dashes_join { &["-"] } else { &LINKS };
    // Where `<->` and `<-` start at one place, the first of them in the list wins.
    links.iter().filter_map(|&link| Some((text.find(link)?, link))).min_by_key(|&(at, _)| at)
}

fn name<'a>(text: &'a str, item: &str) -> Result<&'a str, Error> {
    let name = text.trim();
    if name.is_empty() {
        refuse!("`{item}` lacks a vertex. {FORM}");
    }
    if !name.chars().all(|c| c.is_alphanumeric() || "_.'".contains(c)) {
        refuse!("`{name}` is no vertex name: use letters, digits and `_`. {FORM}");
    }
    Ok(name)
}

/// The distinct names: in numeric order if all are integers, and otherwise as first met.
pub fn vertex_order<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = HashSet::new();
    let mut distinct: Vec<&str> = names.into_iter().filter(|&name| seen.insert(name)).collect();
    if distinct.iter().all(|name| name.parse::<i128>().is_ok()) {
        distinct.sort_by_cached_key(|name| name.parse::<i128>().ok());
    }
    distinct
}
