//! Each vertex with its neighbours: `{1: [2, 3]}`, `{1: {2, 3}}` or `{1: {2: {'weight': 5}}}`.

use hashbrown::HashSet;

use super::values::{BRACKETS, cells, name, unexpected, vertex};
use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::{Draft, Link};
use crate::graph::numbers::number;
use crate::nested::{Term, items};
use crate::wording::{ignored, quoted};

type TermPair<'t, 'a> = (&'t [Term<'a>], &'t [Term<'a>]);

pub fn parse(mut draft: Draft, terms: &[Term], link: Link) -> Parsed<Draft> {
    draft.format = "adjacency list";
    let (mut lists, mut has_data) = (Vec::new(), false);
    for entry in items(terms) {
        let Some((key, value)) = key_and_value(entry) else {
            return unexpected(entry, "a vertex with its neighbours");
        };
        if vertex(&mut draft, key)? != lists.len() {
            refuse!(at key[0].line, "{} is a key twice. Join its two lists.", quoted(key[0].text));
        }
        lists.push((key, neighbours(value, &mut has_data)?));
    }
    check_keys(&lists)?;
    for (from, (key, neighbours)) in lists.iter().enumerate() {
        for neighbour in neighbours {
            let to = vertex(&mut draft, neighbour)?;
            // Where vertices are no tuples, `(2, 5)` is a neighbour with a weight.
            if neighbour[0].inside("(").is_some() && key[0].inside("(").is_none() {
                return unexpected(neighbour, "a vertex");
            }
            draft.link(link, from, to, 1).at(key[0].line)?;
        }
    }
    if has_data {
        draft.note(ignored("the data of the edges"));
    }
    Ok(draft)
}

fn key_and_value<'t, 'a>(entry: &'t [Term<'a>]) -> Option<TermPair<'t, 'a>> {
    let colon = entry.iter().position(|term| term.is(":"))?;
    (0 < colon && colon + 1 < entry.len()).then(|| (&entry[..colon], &entry[colon + 1..]))
}

fn neighbours<'t, 'a>(value: &'t [Term<'a>], has_data: &mut bool) -> Parsed<Vec<&'t [Term<'a>]>> {
    let list = match value {
        [list] => list.inside(BRACKETS),
        [set, empty] if set.text == "set" && empty.text == "()" => empty.inside("("),
        _ => None,
    };
    let Some(list) = list else { return unexpected(value, "a list of neighbours") };
    if !list.iter().any(|term| term.is(":")) {
        return Ok(cells(list));
    }
    let neighbour = |entry| match key_and_value(entry) {
        Some((key, data)) if is_of_one_edge(data) => {
            *has_data |= !["{}", "None"].contains(&data[0].text);
            Ok(key)
        }
        _ => unexpected(entry, "a neighbour with the data of one edge"),
    };
    items(list).into_iter().map(neighbour).collect()
}

/// A multigraph has a list or a dict of edges here, and a matrix has 0 where there is none.
fn is_of_one_edge(data: &[Term]) -> bool {
    match data[0].inside("{") {
        Some(fields) => fields.iter().all(|term| term.inside("{").is_none()),
        None => {
            data[0].text == "None"
                || name(data).is_some_and(|text| text != "False" && number(&text) != Some(0.0))
        }
    }
}

/// Refuses `{'source': [1, 2], 'target': [2, 3]}`, which pandas makes of a table.
fn check_keys(lists: &[(&[Term], Vec<&[Term]>)]) -> Parsed<()> {
    let keys: HashSet<String> = lists.iter().filter_map(|(key, _)| name(key)).collect();
    let is_apart = keys.iter().all(|key| number(key).is_none())
        && !lists
            .iter()
            .flat_map(|(_, list)| list)
            .filter_map(|cell| name(cell))
            .any(|n| keys.contains(&n));
    let are_columns = (2..=4).contains(&lists.len())
        && lists.iter().all(|(_, list)| !list.is_empty() && list.len() == lists[0].1.len());
    if is_apart && (are_columns || keys.contains("edges") || keys.contains("links")) {
        refuse!(
            at lists[0].0[0].line,
            "the keys could be vertices, or the columns of a table. Give every vertex a key, or \
             list the edges like `[(1, 2), (2, 3)]`."
        );
    }
    Ok(())
}
