//! The columns of a list of edges: every row has the same, and none is left that could be an end.

use hashbrown::HashSet;

use super::header::{Header, is_id, is_weighted_path, plain};
use super::rows::Row;
use crate::complaint::{Parsed, refuse};
use crate::graph::draft::Link;
use crate::graph::numbers::{is_count, is_number, whole};
use crate::wording::quoted;

const NAME_THEM: &str = "Put a header above the edges that names every column, with `source` and \
                         `target` for the ends. Pass --format adjlist if each line lists a vertex \
                         and its neighbours.";

/// Checks the rows that are edges, of which there is at least one. If the user has `declared` them
/// so, some may lack a weight.
pub fn check(rows: &[&Row], header: Option<&Header>, declared: bool) -> Parsed<()> {
    let named = header.map_or(0, |header| header.columns.len());
    let first = rows[0];
    if let Some(other) = rows.iter().find(|row| row.width() != first.width()) {
        let is_weight = |row: &Row, cell: &String| {
            is_number(cell) && (whole(cell).is_none() || !is_number(row.cell(1)))
        };
        let fits = |row: &&Row| {
            row.width() <= named
                || (declared
                    && row.width() <= 3
                    && row.cells[2..row.width()].iter().all(|cell| is_weight(row, cell)))
        };
        if !rows.iter().all(fits) {
            refuse!(
                at other.line,
                "this line has {} cells, and line {} has {}. Put `#` before a line that is no edge, \
                 and double quotes around a name with spaces. {NAME_THEM}",
                other.width(),
                first.line,
                first.width()
            );
        }
        if header.is_none() {
            return Ok(());
        }
    }
    let start = header.map_or(0, |header| header.ends[0]);
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let is_settled =
        |header: &Header| width <= named && (header.names_ends || header.is_weight(start + 2));
    if width <= start + 2 || header.is_some_and(is_settled) {
        return Ok(());
    }
    if let Some(doubt) = doubt(rows, start, header.filter(|_| width <= named)) {
        refuse!(at first.line, "{} is left over, and {doubt}. {NAME_THEM}", quoted(first.cell(start + 2)));
    }
    Ok(())
}

/// Why the two columns from `start` on may not be the ends, given that there are more.
fn doubt(rows: &[&Row], start: usize, header: Option<&Header>) -> Option<&'static str> {
    let column = |at: usize| rows.iter().map(move |row| row.cell(start + at));
    let [first, second, third] =
        [0, 1, 2].map(|at| column(at).filter(|cell| !cell.is_empty()).collect::<HashSet<_>>());
    let has_loop = |at: usize| column(at).zip(column(at + 1)).any(|(a, b)| a == b);
    let are_ids = |cells: &HashSet<&str>| cells.iter().all(|cell| whole(cell).is_some());
    let mut rest = rows.iter().flat_map(|row| row.cells[..row.width()].iter().skip(start + 2));
    let pairs = rows
        .iter()
        .flat_map(|row| row.filled().skip(start + 1).map(|cell| (row.cell(start), cell)));
    let pairs: HashSet<(&str, &str)> = pairs.collect();

    // Weights that are all the same, or that would make loops, are no ends.
    let may_be_ends =
        are_ids(&second) && are_ids(&third) && (has_loop(0) || (third.len() > 1 && !has_loop(1)));
    let counts_rows = rows.len() > 1 && is_count(column(0)) && !is_weighted_path(rows, start);
    let labels_rows = !are_ids(&first)
        && (first.len() == rows.len() || first.len() == 1)
        && !second.is_disjoint(&third);
    if header.is_some_and(|header| is_id(&header.columns[start]))
        || (may_be_ends && (counts_rows || labels_rows))
    {
        return Some("the first column could be an index of rows, as pandas and R save it");
    }
    let are_numbers = |cells: &HashSet<&str>| cells.iter().all(|cell| is_number(cell));
    let has_word_between =
        are_numbers(&first) && are_numbers(&third) && !second.iter().any(|cell| is_number(cell));
    if has_word_between && (header.is_none() || !first.is_disjoint(&third)) {
        return Some("the second cell could join the numbers on either side, as in `1 to 2`");
    }
    if (rows.len() == 1 && pairs.len() > 2) || pairs.iter().all(|&(a, b)| pairs.contains(&(b, a))) {
        return Some("the cells after the second could be weights or more neighbours");
    }
    if rest.clone().all(|cell| cell.is_empty() || is_number(cell)) {
        return None;
    }
    if rows.len() > 1 && !is_number(rows[0].cell(start + 2)) && column(2).skip(1).all(is_number) {
        return Some("it stands above numbers, as a header does");
    }
    // A label is no vertex, and the ends show themselves by meeting, or by having names.
    let is_vertex = |cell: &String| {
        !is_number(cell) && (first.contains(cell.as_str()) || second.contains(cell.as_str()))
    };
    let are_ends = !first.is_disjoint(&second)
        || (header.is_some() && second.len() > 1)
        || third.iter().all(|cell| direction(cell).is_some());
    let is_alike = are_ids(&first) == are_ids(&second);
    (rest.any(is_vertex) || !are_ends || (!is_alike && header.is_none())).then_some(
        "it could be a vertex, as in a SIF file, after an index, or where names have spaces",
    )
}

/// The column that says of each row whether it is directed, like Gephi's `Type`.
pub(crate) fn direction_column(
    rows: &[&Row],
    header: Option<&Header>,
    ends: [usize; 2],
) -> Parsed<Option<usize>> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let names = header.map_or(&[][..], |header| &header.columns);
    let is_direction = |cell: &str| matches!(&*cell.to_lowercase(), "directed" | "undirected");
    let gives_direction = |&column: &usize| {
        names.get(column).is_some_and(|name| plain(name) == "directed")
            || rows.iter().any(|row| is_direction(row.cell(column)))
    };
    let Some(column) = (0..width).filter(|column| !ends.contains(column)).find(gives_direction)
    else {
        return Ok(None);
    };
    for row in rows {
        let cell = row.cell(column);
        if !cell.is_empty() && link(cell) == Link::Pair {
            refuse!(at row.line, "{} is no direction. Write `Directed` or `Undirected`.", quoted(cell));
        }
    }
    Ok(Some(column))
}

fn direction(cell: &str) -> Option<Link> {
    match cell.to_lowercase().as_str() {
        "directed" => Some(Link::Arc),
        "undirected" | "mutual" => Some(Link::Mutual),
        _ => None,
    }
}

/// What a cell of that column makes of its row.
pub fn link(cell: &str) -> Link {
    match cell.to_lowercase().as_str() {
        "true" | "yes" | "1" => Link::Arc,
        "false" | "no" | "0" => Link::Mutual,
        _ => direction(cell).unwrap_or(Link::Pair),
    }
}
