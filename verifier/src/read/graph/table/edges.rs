//! Edge lists and CSV: two names in a row are an edge, and one is an isolated vertex.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::doubts;
use super::header::{self, Header};
use super::rows::{EdgeRow, Row, Table, is_gap, is_number, number};
use crate::read::complaint::Parsed;
use crate::read::graph::draft::{Draft, Link};
use crate::read::wording::{ignored, listed, quoted};

/// Reads the table as a list. Unless the user has `declared` it one, any doubt is an error.
pub fn parse(table: &Table, declared: bool) -> Parsed<Draft> {
    let mut draft = Draft::new(if ",;".contains(table.separator) { "CSV" } else { "edge list" });
    let header = header::named(&table.rows).or_else(|| header::over_numbers(&table.rows));
    let ends = header.as_ref().map_or([0, 1], |header| header.ends);
    let entries: Vec<EdgeRow> = body(&table.rows, header.as_ref(), &mut draft.notes)
        .map(|row| {
            let names = ends.iter().map(|&column| row.cell(column));
            EdgeRow { row, names: names.filter(|name| !name.is_empty()).collect() }
        })
        .collect();
    let joined: HashSet<&str> =
        entries.iter().filter(|e| e.names.len() == 2).flat_map(|e| e.names.clone()).collect();
    if header.is_none() {
        if !declared {
            doubts::check_shape(&entries)?;
        }
        draft.notes.extend(doubts::about_first_row(&entries, declared)?);
    }
    let numbered = entries.iter().flat_map(|entry| &entry.names).all(|name| whole(name).is_some());
    for entry in &entries {
        let add = |draft: &mut Draft| {
            doubts::check_names(entry, &joined)?;
            let names = entry.names.iter().map(|name| spelling(name, numbered));
            match names.map(|name| draft.vertex(&name)).collect::<Parsed<Vec<_>>>()?[..] {
                [from, to] => draft.link(Link::Pair, from, to, 1),
                _ => Ok(()),
            }
        };
        add(&mut draft).map_err(|complaint| complaint.at(entry.row.line))?;
    }
    let lone: Vec<_> = entries.iter().filter(|entry| entry.names.len() == 1).collect();
    if let Some(first) = lone.first() {
        draft.notes.push(format!(
            "Took each name that stands alone, from line {} on, as a vertex: {}. Put `#` before \
             any that is a title.",
            first.row.line,
            listed(lone.iter().map(|entry| entry.names[0]))
        ));
    }
    if entries.iter().flat_map(|entry| &entry.names).any(|name| spelling(name, numbered) != *name) {
        draft.notes.push("Read ids like `2.0` as the whole numbers that they are.".into());
    }
    draft.notes.extend(doubts::stray_words(&entries));
    draft.notes.extend(other_columns(&entries, header.map(|header| &table.rows[header.row]), ends));
    Ok(draft)
}

/// The rows below the titles and the header, with a note for each of those.
fn body<'a>(
    rows: &'a [Row],
    header: Option<&Header>,
    notes: &mut Vec<String>,
) -> impl Iterator<Item = &'a Row> + use<'a> {
    let is_phrase = |row: &Row| row.filled().take(2).any(|cell| cell.contains(' '));
    let is_title = |row: &&Row| row.filled().count() == 1 && is_phrase(row) && !row.has_quotes;
    let titles = header.map(|header| header.row).unwrap_or_else(|| {
        // A lone phrase is a title only where no other name is a phrase.
        let count = rows.iter().take_while(is_title).count();
        let has_words = |row: &Row| !row.cell(0).split(is_gap).all(is_number);
        let are_titles = count < rows.len() && rows[..count].iter().all(has_words);
        if are_titles && !rows[count..].iter().any(is_phrase) { count } else { 0 }
    });
    notes.extend(rows[..titles].iter().map(|row| row.skipped("a title")));
    let header = header.map(|header| &rows[header.row]);
    notes.extend(header.map(|row| row.skipped("a header")));
    rows[titles..].iter().filter(move |row| header.is_none_or(|header| header.cells != row.cells))
}

fn whole(name: &str) -> Option<i64> {
    number(name).filter(|value| value.fract() == 0.0 && value.abs() < 1e15).map(|v| v as i64)
}

/// Where all ids are whole numbers, a spreadsheet's `2.0` is the vertex `2`.
fn spelling(name: &str, numbered: bool) -> Cow<'_, str> {
    let id = whole(name).filter(|_| numbered && name.parse::<i128>().is_err());
    id.map_or(name.into(), |id| id.to_string().into())
}

fn other_columns(entries: &[EdgeRow], header: Option<&Row>, ends: [usize; 2]) -> Option<String> {
    let is_extra = |(column, cell): (usize, &String)| {
        (!ends.contains(&column) && !cell.is_empty() && cell != "{}").then_some(column)
    };
    let extra = |entry: &EdgeRow| entry.row.cells.iter().enumerate().find_map(is_extra);
    let (column, row) = entries.iter().find_map(|entry| Some((extra(entry)?, entry.row)))?;
    let cells = header.iter().flat_map(|row| row.cells.iter().enumerate());
    let named: Vec<_> =
        cells.filter(|&cell| is_extra(cell).is_some()).map(|(_, name)| name).collect();
    Some(ignored(&if named.is_empty() {
        format!("further cells, such as {} on line {}", quoted(row.cell(column)), row.line)
    } else {
        format!("the columns {}", listed(named))
    }))
}
