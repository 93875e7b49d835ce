//! Adjacency lists: a vertex and its neighbours on each line, as `1: 2 3` or as `1 2 3`.

use hashbrown::HashSet;

use super::lines::{Lines, is_gap};
use super::rows::{NamedLine, Table};
use super::{first_row, header, strays};
use crate::complaint::{AtLine, Parsed, check_graphs, refuse};
use crate::graph::draft::{Draft, Link};
use crate::graph::numbers::{is_count, is_number, whole};
use crate::wording::quoted;

/// Whether the lines with a colon are the most of those with several words, or enclose the rest.
pub(crate) fn recognises(lines: &Lines) -> bool {
    let listings = lines.iter().filter(|(_, line)| split(line).is_some()).count();
    let others = lines.iter().filter(|(_, line)| split(line).is_none() && line.contains(is_gap));
    let opens =
        lines.iter().next().is_some_and(|(_, line)| line.contains(": ") && split(line).is_some());
    listings > others.count() || (opens && listings > 1)
}

/// The parts of a line before and after its one colon.
fn split(line: &str) -> Option<(&str, &str)> {
    let (vertex, rest) = line.split_once(':')?;
    let vertex = vertex.trim();
    let is_set_off = rest.is_empty() || rest.starts_with(char::is_whitespace);
    let is_one_name = !vertex.contains(|c| is_gap(c) && !(c == ' ' && is_set_off));
    // The colon of `1 2 {'weight': 3}` belongs to the data of an edge.
    let is_data = vertex.contains("{'");
    (is_one_name && !is_data && !rest.contains(':')).then_some((vertex, rest))
}

/// Reads lists with colons, of one graph or of several.
pub fn parse(lines: &Lines) -> Parsed<Vec<Draft>> {
    let has_phrases =
        lines.iter().filter_map(|(_, line)| split(line)).any(|(vertex, _)| vertex.contains(' '));
    let is_title = |(_, line): &(usize, &str)| split(line).is_none() && line.contains(is_gap);
    let titles = Vec::from_iter(lines.iter().take_while(is_title));
    let body = Vec::from_iter(lines.untrimmed().skip(titles.len()));
    // Nothing marks a wrapped line in some files, but then only joining it makes the lists agree.
    let joined = listings(&body, has_phrases, true)
        .ok()
        .filter(|all| graphs(all).into_iter().all(is_symmetric));
    let all = joined.map_or_else(|| listings(&body, has_phrases, false), Ok)?;
    let mut drafts = Vec::new();
    for graph in graphs(&all) {
        check_graphs(drafts.len())?;
        drafts.push(build(graph)?);
    }
    for (number, line) in titles {
        drafts[0].note(first_row::title(number, line, 0, &all)?);
    }
    Ok(drafts)
}

/// A line without a colon goes on with the one before if `;` or its indent shows that, or `always`.
fn listings<'a>(
    lines: &[(usize, &'a str)],
    has_phrases: bool,
    always: bool,
) -> Parsed<Vec<NamedLine<'a>>> {
    let count = |fits: fn(&str) -> bool| lines.iter().filter(|(_, line)| fits(line.trim())).count();
    let has_ends = count(|line| line.ends_with(';')) == count(|line| split(line).is_some());
    let (mut all, mut open): (Vec<NamedLine>, _) = (Vec::new(), None);
    for &(line, raw) in lines {
        let (text, indent) = (raw.trim(), raw.len() - raw.trim_start().len());
        let goes_on = open
            .is_some_and(|(end, start)| end + 1 == line && (always || has_ends || indent > start));
        match (split(text), all.last_mut()) {
            (Some((vertex, rest)), _) => {
                let mut names = [vec![unquoted(vertex)], neighbours(rest, has_phrases)].concat();
                // Python prints the names in a list with quotes, and a name alone without.
                if rest.contains("['") && !vertex.starts_with('\'') {
                    names[1..].iter_mut().for_each(|name| *name = name.trim_matches('\''));
                }
                all.push(NamedLine { line, names, raw, is_short: false });
                open = Some((line, indent));
            }
            (None, Some(last)) if goes_on => {
                if !always && !has_ends && !text.contains(is_gap) {
                    refuse!(at line, "{} could be a neighbour or an isolated vertex. Join it to the line above, or put a colon after it.", quoted(text));
                }
                last.names.extend(neighbours(text, has_phrases));
                open = open.map(|(_, start)| (line, start));
            }
            _ if !text.contains(is_gap) => {
                all.push(NamedLine { line, names: vec![unquoted(text)], raw, is_short: true })
            }
            _ => {
                refuse!(at line, "this line needs one colon. Write it like `1: 2 3`, or indent it to go on with the line above.")
            }
        }
        if text.ends_with(';') {
            open = None;
        }
    }
    Ok(all)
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

/// Several graphs show by each numbering its vertices anew, and giving each of them a line.
fn graphs<'t, 'a>(all: &'t [NamedLine<'a>]) -> Vec<&'t [NamedLine<'a>]> {
    let parts = Vec::from_iter(all.chunk_by(|_, next| next.names[0] != all[0].names[0]));
    let is_whole = |part: &&[NamedLine]| {
        let heads: HashSet<&str> = part.iter().map(|line| line.names[0]).collect();
        is_count(part.iter().map(|line| line.names[0]))
            && part
                .iter()
                .all(|line| !line.is_short && line.names.iter().all(|name| heads.contains(name)))
    };
    if parts.iter().all(is_whole) { parts } else { vec![all] }
}

fn is_symmetric(lines: &[NamedLine]) -> bool {
    let pairs = || {
        lines.iter().flat_map(|line| line.names[1..].iter().map(|&other| (line.names[0], other)))
    };
    let known: HashSet<(&str, &str)> = pairs().collect();
    known.len() == pairs().count() && pairs().all(|(a, b)| a != b && known.contains(&(b, a)))
}

/// Reads lists without colons, as NetworkX writes them.
pub(crate) fn parse_cells(table: &Table) -> Parsed<Draft> {
    if let Some(header) = header::find(&table.rows) {
        refuse!(
            at table.rows[header.row].line,
            "this looks like a header, which lists of neighbours lack. Leave out --format for a \
             list of edges, or put `#` before the line."
        );
    }
    let lines = table.rows.iter().map(|row| {
        let names = Vec::from_iter(row.filled());
        NamedLine { line: row.line, is_short: names.len() == 1, names, raw: &row.raw }
    });
    let lines = Vec::from_iter(lines);
    let heads: HashSet<&str> = lines.iter().map(|line| line.names[0]).collect();
    // Where each vertex has a line of its own, the first line is one of those.
    if heads.len() < lines.len()
        || lines.iter().any(|line| line.names.iter().any(|name| !heads.contains(name)))
    {
        first_row::check_size(&lines)?;
        first_row::check_header(&lines, table.separator != ' ')?;
    }
    // Rows of one length are rather a table, if they give loops or never lead to another row.
    let width = lines[0].names.len();
    let has_repeat = |line: &NamedLine| line.names.iter().collect::<HashSet<_>>().len() < width;
    let leads_on = lines.iter().flat_map(|line| &line.names[1..]).any(|name| heads.contains(name));
    // SIF has the kind of each edge between its ends.
    let kind = lines[0].names.get(1).filter(|&word| !is_number(word) && !heads.contains(word));
    let has_kinds = kind.is_some() && lines.iter().all(|line| line.names.get(1) == kind);
    if width > 2
        && lines.len() > 2
        && lines.iter().all(|line| line.names.len() == width)
        && (lines.iter().any(has_repeat) || !leads_on || has_kinds)
    {
        refuse!(
            at lines[0].line,
            "these rows could be edges with an index, a kind or weights. Leave out --format for those, or \
             put a colon after the first vertex of each line."
        );
    }
    build(&lines)
}

/// The vertices that head the lines come first, in that order.
fn build(lines: &[NamedLine]) -> Parsed<Draft> {
    strays::check(lines, false, false)?;
    if lines[0].is_short {
        first_row::check_size(lines)?;
    }
    let mut draft = Draft::new("adjacency list");
    // With one neighbour on each line, this is a list of edges, and a vertex may head many.
    let has_lists = lines.iter().any(|line| line.names.len() > 2);
    let are_numbered = lines.iter().all(|line| whole(line.names[0]).is_some());
    let mut listed = HashSet::new();
    for (at, line) in lines.iter().enumerate() {
        let vertex = draft.vertex(line.names[0]).at(line.line)?;
        // A first line that counts the vertices names the last of them, and does no harm.
        let is_count = at == 0 && line.names.len() == 1;
        if has_lists && !is_count && !listed.insert(vertex) {
            refuse!(
                at line.line,
                "{} heads a second line, as in a list of edges with weights, or in a second graph. \
                 Give each vertex one line, and each graph a file.",
                quoted(line.names[0])
            );
        }
    }
    let heads = draft.vertices();
    for line in lines {
        let from = draft.vertex(line.names[0]).at(line.line)?;
        for neighbour in &line.names[1..] {
            let to = draft.vertex(neighbour).at(line.line)?;
            let is_weight = is_number(neighbour)
                && if are_numbered { whole(neighbour).is_none() } else { neighbour.contains('.') };
            if to >= heads && is_weight {
                refuse!(
                    at line.line,
                    "{} looks like a weight. Leave the weights out, or give that vertex a line.",
                    quoted(neighbour)
                );
            }
            draft.link(Link::Pair, from, to, 1).at(line.line)?;
        }
    }
    Ok(draft)
}
