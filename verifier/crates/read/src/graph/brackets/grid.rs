//! Rows in brackets, which are edges or a matrix: `[(1, 2), (2, 3)]`, `[[0 1] [1 0]]`, `[0 1; 1 0]`.

use super::values::{BRACKETS, FORM, cells, name, unexpected, unwrapped, vertex};
use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::{Draft, Link};
use crate::graph::numbers::{entry, is_number, whole};
use crate::graph::options::Format;
use crate::graph::table::matrix;
use crate::nested::{Term, items};
use crate::wording::{counted, ignored};

/// The cells of a row, of which there is at least one.
type TermRow<'t, 'a> = Vec<&'t [Term<'a>]>;

pub fn parse(draft: Draft, terms: &[Term], link: Link, format: Option<Format>) -> Parsed<Draft> {
    let (rows, are_tuples) = rows(terms)?;
    if rows.is_empty() || rows.iter().any(Vec::is_empty) {
        refuse!(at terms.first().map_or(1, |term| term.line), "a list is empty, so it is no edge and no row of a matrix. {FORM}");
    }
    let line = rows[0][0][0].line;
    let n = rows.len();
    let values =
        |row: &TermRow| row.iter().map(|cell| entry(&name(cell)?)).collect::<Option<Vec<_>>>();
    let square =
        rows.iter().map(|row| values(row).filter(|row| row.len() == n)).collect::<Option<Vec<_>>>();
    let is_plain = |matrix: &[Vec<f64>]| {
        let is_binary = matrix.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
        (n != 2 && is_binary) || (n > 3 && (0..n).all(|i| matrix[i][i] == 0.0))
    };
    match square {
        Some(square) if format == Some(Format::Matrix) || is_plain(&square) => {
            return matrix::unlabelled(&square);
        }
        None if format == Some(Format::Matrix) => {
            refuse!(at line, "a matrix of {} needs as many numbers in each. Check that it is not cut off.", counted(n, "row"))
        }
        Some(_) if n > 3 || (!are_tuples && format != Some(Format::Edgelist)) => {
            refuse!(at line, "these rows could be an adjacency matrix or a list of edges. Pass --format matrix, or write each edge in round brackets.")
        }
        _ => {}
    }
    // Only round brackets say that a row is an edge. Others hold faces or neighbours just as often.
    let is_doubtful =
        format == Some(Format::Adjlist) || rows[0].len() != 2 || lists_neighbours(&rows);
    let is_word = |cell: &[Term]| name(cell).is_some_and(|name| !is_number(&name));
    let has_label = |row: &TermRow| {
        let is_weight =
            |third: String| is_number(&third) && (whole(&third).is_none() || is_word(row[1]));
        row.len() == 3 && row[2][0].inside("[").is_none() && name(row[2]).is_none_or(is_weight)
    };
    if !are_tuples && is_doubtful && !rows.iter().all(has_label) {
        refuse!(at line, "these rows could be edges, neighbours or part of a matrix. {FORM}");
    }
    let is_listed = unwrapped(terms).is_some_and(|inner| inner[0].inside(BRACKETS).is_some());
    if !is_listed && rows[0].len() > 2 && !rows.iter().all(has_label) {
        refuse!(at line, "these could be edges with weights, or cycles. {FORM} A group goes to --group.");
    }
    edges(draft, &rows, link)
}

/// The rows, and whether each has round brackets.
fn rows<'t, 'a>(terms: &'t [Term<'a>]) -> Parsed<(Vec<TermRow<'t, 'a>>, bool)> {
    if terms.first().is_some_and(|label| label.text.starts_with("[,")) {
        return Ok((printed_by_r(terms)?, false));
    }
    let is_nest = |term: &Term| term.inside(BRACKETS).is_some();
    let list = match terms {
        [only] if let Some(inner) = only.inside(BRACKETS) => {
            if !inner.first().is_some_and(is_nest) {
                // MATLAB and Julia end a row with a semicolon.
                let rows = inner.split(|term| term.is(";")).filter(|row| !row.is_empty());
                return Ok((rows.map(cells).collect(), only.inside("(").is_some()));
            }
            inner
        }
        _ => {
            check_bare_rows(terms)?;
            terms
        }
    };
    let is_tuple = |term: &Term| term.inside("(").is_some();
    let mut rows = Vec::new();
    for term in items(list).into_iter().flatten() {
        let row = term.inside(BRACKETS).map(cells);
        // A list of tuples in a list is one graph of several.
        match row.filter(|row| is_tuple(term) || !row.iter().any(|cell| is_tuple(&cell[0]))) {
            Some(row) => rows.push(row),
            None => return unexpected(std::slice::from_ref(term), "an edge or a row of a matrix"),
        }
    }
    Ok((rows, items(list).into_iter().flatten().all(is_tuple)))
}

/// Rows with no brackets around them all must stand one on a line, or have commas between them.
/// `(0, 0) (0, 1)` is rather one edge of a grid, and `(1 2)(3 4)` a permutation.
fn check_bare_rows(terms: &[Term]) -> Parsed<()> {
    let lines = Vec::from_iter(terms.chunk_by(|_, next| !next.starts_a_line()));
    for (at, line) in lines.iter().enumerate() {
        let is_open = line.len() > 2 && at + 1 < lines.len() && !line[line.len() - 1].is(",");
        let touch = |pair: &[Term]| pair.iter().all(|term| term.inside(BRACKETS).is_some());
        if is_open || line.windows(2).any(touch) {
            refuse!(at line[0].line, "these brackets could hold edges, vertices or cycles. {FORM} A group goes to --group.");
        }
    }
    Ok(())
}

/// R heads its columns with `[,1]` and its rows with `[1,]`, and prints a wide matrix in parts.
fn printed_by_r<'t, 'a>(terms: &'t [Term<'a>]) -> Parsed<Vec<TermRow<'t, 'a>>> {
    let mut rows: Vec<TermRow> = Vec::new();
    for line in terms.chunk_by(|_, next| !next.starts_a_line()) {
        let index = line[0]
            .text
            .strip_prefix('[')
            .and_then(|label| label.strip_suffix(",]")?.parse::<usize>().ok());
        match index {
            Some(index) if index == rows.len() + 1 => rows.push(cells(&line[1..])),
            Some(index) if (1..=rows.len()).contains(&index) => {
                rows[index - 1].extend(cells(&line[1..]))
            }
            _ if line.iter().all(|label| label.text.starts_with("[,")) => {}
            _ => return unexpected(line, "the next row of R's matrix"),
        }
    }
    Ok(rows)
}

/// Whether row i could list the neighbours of vertex i, counted from 0 or from 1. With three rows
/// that is a triangle either way.
fn lists_neighbours(rows: &[TermRow]) -> bool {
    let id = |cell: &&[Term]| whole(&name(cell)?);
    let pairs =
        (0..).zip(rows).flat_map(|(at, row)| row.iter().map(move |cell| Some((at, id(cell)?))));
    let Some(pairs) = pairs.collect::<Option<hashbrown::HashSet<(i64, i64)>>>() else {
        return false;
    };
    let agree = |origin| {
        pairs.iter().all(|&(a, b)| a != b - origin && pairs.contains(&(b - origin, a + origin)))
    };
    rows.len() > 3 && (agree(0) || agree(1))
}

fn edges(mut draft: Draft, rows: &[TermRow], link: Link) -> Parsed<Draft> {
    draft.format = "edge list";
    let has_data =
        |row: &TermRow| row.get(2).is_some_and(|data| !["None", "{}"].contains(&data[0].text));
    for row in rows {
        let line = row[0][0].line;
        // Sage and NetworkX give all edges a label or none. Anything else is rather a cycle.
        if !(2..=3).contains(&row.len()) || row.len() != rows[0].len() {
            refuse!(at line, "a row has {}, so the rows are no edges, and no square matrix. {FORM}", counted(row.len(), "value"));
        }
        let (from, to) = (vertex(&mut draft, row[0])?, vertex(&mut draft, row[1])?);
        draft.link(link, from, to, 1).at(line)?;
    }
    if rows.iter().any(has_data) {
        draft.note(ignored("the third value of each edge"));
    }
    Ok(draft)
}
