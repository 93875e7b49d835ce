//! Edge lists and CSV: two names in a row are an edge, and one is an isolated vertex.

use std::borrow::Cow;

use super::header::{self, Header};
use super::rows::{NamedLine, Row, Table};
use super::{columns, first_row, strays};
use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::{Draft, Link};
use crate::graph::graph6;
use crate::graph::numbers::whole;
use crate::wording::{ignored, listed, quoted};

/// Reads the table as a list, which the user may have `declared` it to be.
pub fn parse(table: &Table, declared: bool) -> Parsed<Draft> {
    let mut draft = Draft::new(if ",;".contains(table.separator) { "CSV" } else { "edge list" });
    let found = header::find(&table.rows);
    let header = found.as_ref();
    let ends = header.map_or([0, 1], |header| header.ends);
    let (titles, body) = titles_and_body(&table.rows, header);
    let edges = Vec::from_iter(
        body.iter().copied().filter(|row| ends.iter().all(|&end| !row.cell(end).is_empty())),
    );
    let width = edges.iter().map(|row| row.width()).max().unwrap_or(2);
    let lines = body.iter().map(|row| named(row, ends, width)).collect::<Parsed<Vec<_>>>()?;

    for row in titles {
        // Above a header, one cell is no edge even if it has two words.
        let width =
            if header.is_some() && row.width() == 1 && table.separator != ' ' { 0 } else { width };
        let text = Vec::from_iter(row.filled()).join(" ");
        draft.note(first_row::title(row.line, &text, width, &lines)?);
    }
    draft.notes.extend(header.map(|header| table.rows[header.row].skipped("a header")));
    if !edges.is_empty() {
        columns::check(&edges, header, declared)?;
    } else if header.is_none() && !declared {
        return no_edge(body[0]);
    }
    if header.is_none() {
        first_row::check_size(&lines)?;
        first_row::check_header(&lines, table.separator != ' ')?;
    }
    strays::check(&lines, table.separator == '\t', header.is_some())?;

    let direction = columns::direction_column(&edges, header, ends)?;
    let numbered = lines.iter().flat_map(|line| &line.names).all(|name| whole(name).is_some());
    for (row, line) in body.iter().zip(&lines) {
        let link = direction.map_or(Link::Pair, |column| columns::link(row.cell(column)));
        let ends = line.names.iter().map(|name| draft.vertex(&spelling(name, numbered)));
        if let [from, to] = ends.collect::<Parsed<Vec<_>>>().at(row.line)?[..] {
            draft.link(link, from, to, 1).at(row.line)?;
        }
    }
    if lines.iter().flat_map(|line| &line.names).any(|name| spelling(name, numbered) != *name) {
        draft.note("Read ids like `2.0` as the whole numbers that they are.");
    }
    draft.notes.extend(lone_names(&lines));
    draft.notes.extend(other_columns(&body, header, &[&ends[..], direction.as_slice()].concat()));
    Ok(draft)
}

fn titles_and_body<'a>(rows: &'a [Row], header: Option<&Header>) -> (&'a [Row], Vec<&'a Row>) {
    if let Some(header) = header {
        // Joined files repeat the header.
        let body = rows[header.row..].iter().filter(|row| row.cells != rows[header.row].cells);
        return (&rows[..header.row], body.collect());
    }
    // A lone phrase is a title only where no other name is a phrase.
    let is_phrase = |row: &Row| row.filled().take(2).any(|cell| cell.contains(' '));
    let is_title = |row: &&Row| row.filled().count() == 1 && is_phrase(row) && row.raw.is_empty();
    let count = rows.iter().take_while(is_title).count();
    let count = if count < rows.len() && !rows[count..].iter().any(is_phrase) { count } else { 0 };
    (&rows[..count], rows[count..].iter().collect())
}

/// What a row has in the columns of the `ends`, in a table whose edges have `width` cells.
fn named(row: &Row, ends: [usize; 2], width: usize) -> Parsed<NamedLine<'_>> {
    let names =
        Vec::from_iter(ends.iter().map(|&end| row.cell(end)).filter(|name| !name.is_empty()));
    if names.len() < row.filled().count().min(2) {
        refuse!(at row.line, "this row lacks a source or a target. Fill it in, or delete the row.");
    }
    let is_short = names.len() == 1 || row.cells.len() < width;
    Ok(NamedLine { line: row.line, names, raw: &row.raw, is_short })
}

fn no_edge<T>(first: &Row) -> Parsed<T> {
    let word = first.cell(0);
    let hint = match graph6::decode_as(word.as_bytes(), false) {
        Err(complaint) if word.len() > 1 => format!(" If it is graph6: {}", complaint.message),
        _ => String::new(),
    };
    refuse!(
        at first.line,
        "no line has two vertices. Separate them with spaces or commas, or pass --format edgelist \
         if all are isolated.{hint}"
    )
}

/// Where all ids are whole numbers, a spreadsheet's `2.0` is the vertex `2`.
fn spelling(name: &str, numbered: bool) -> Cow<'_, str> {
    match whole(name) {
        Some(id) if numbered && name.parse::<i128>().is_err() => id.to_string().into(),
        _ => name.into(),
    }
}

fn lone_names(lines: &[NamedLine]) -> Option<String> {
    let mut lone = lines.iter().filter(|line| line.names.len() == 1).peekable();
    Some(format!(
        "Took each name that stands alone, from line {} on, as a vertex: {}. Put `#` before any \
         that is a title.",
        lone.peek()?.line,
        listed(lone.map(|line| line.names[0]))
    ))
}

fn other_columns(rows: &[&Row], header: Option<&Header>, used: &[usize]) -> Option<String> {
    let is_extra = |&(column, cell): &(usize, &String)| {
        !used.contains(&column) && !cell.is_empty() && cell != "{}"
    };
    let (row, (column, cell)) =
        rows.iter().find_map(|row| Some((row, row.cells.iter().enumerate().find(is_extra)?)))?;
    let names = header.iter().flat_map(|header| header.columns.iter().enumerate());
    let names = Vec::from_iter(names.filter(is_extra).map(|(_, name)| name));
    Some(match names[..] {
        [] if column == 0 => "Skipped the first column, as an index of rows.".into(),
        [] => ignored(&format!("further cells, such as {} on line {}", quoted(cell), row.line)),
        _ => ignored(&format!("the columns {}", listed(names))),
    })
}
