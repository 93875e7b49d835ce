//! Plain tables: edge lists, CSV, adjacency matrices and adjacency lists.
//!
//! Nothing in these files says which kind they are, so their cells have to.

mod adjacency;
mod arrows;
mod doubts;
mod edges;
mod header;
mod layout;
mod matrix;
mod rows;

use super::draft::Draft;
use super::options::Format;
use crate::read::complaint::{Parsed, refuse};
use crate::read::wording::counted;
use layout::Likeness;
use rows::{Lines, Table};

/// Reads a table of the given format, or of the one that it shows.
pub fn parse(text: &str, format: Option<Format>) -> Parsed<Draft> {
    let lines = Lines::new(text)?;
    if lines.iter().next().is_none() {
        refuse!("the file has only comments and empty rows, and no graph. Check what wrote it.");
    }
    let mut draft = match format {
        Some(Format::Matrix) => matrix::parse(&Table::new(&lines)?),
        Some(Format::Adjlist) => adjacency::parse(&lines),
        _ if arrows::recognises(&lines) => arrows::parse(&lines),
        Some(_) => edges::parse(&Table::new(&lines)?, true),
        None if adjacency::recognises(&lines) => adjacency::parse(&lines),
        None => matrix_or_list(&Table::new(&lines)?),
    }?;
    if lines.comments > 0 {
        draft.notes.push(format!("Skipped {}.", counted(lines.comments, "comment line")));
    }
    Ok(draft)
}

fn matrix_or_list(table: &Table) -> Parsed<Draft> {
    if header::named(&table.rows).is_some() {
        return edges::parse(table, false);
    }
    match layout::likeness(table) {
        Likeness::Plain => matrix::parse(table),
        Likeness::None => edges::parse(table, false),
        Likeness::Possible => refuse!(
            "this table could be an adjacency matrix or a list of edges. Pass --format matrix or \
             --format edgelist."
        ),
    }
}
