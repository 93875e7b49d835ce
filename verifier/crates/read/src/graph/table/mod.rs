//! Plain tables: edge lists, CSV, adjacency matrices and adjacency lists.
//!
//! Nothing in these files says which kind they are, so their cells have to, and every line must fit
//! that kind. `--format` chooses among the readings that fit. It never makes one fit.

mod adjacency;
mod arrows;
mod blocks;
mod columns;
mod edges;
mod first_row;
mod header;
mod layout;
mod lines;
pub mod matrix;
mod rows;
mod strays;

use super::draft::Draft;
use super::options::Format;
use crate::complaint::{Parsed, refuse};
use crate::wording::counted;
use layout::Likeness;
use lines::Lines;
use rows::Table;

/// Reads a table of the given format, or of the one that it shows.
pub fn parse(text: &str, format: Option<Format>) -> Parsed<Vec<Draft>> {
    let mut lines = Lines::new(text)?;
    if lines.iter().next().is_none() {
        refuse!("the file has only comments and empty rows, and no graph. Check what wrote it.");
    }
    let invariants = blocks::drop_invariants(&mut lines);
    let mut drafts = match blocks::matrices(&lines)? {
        Some(drafts) => drafts,
        None if format != Some(Format::Matrix) && arrows::recognises(&lines) => {
            vec![arrows::parse(&lines)?]
        }
        None if matches!(format, None | Some(Format::Adjlist)) && adjacency::recognises(&lines) => {
            adjacency::parse(&lines)?
        }
        None => vec![from_cells(&Table::new(&lines)?, format)?],
    };
    let skipped = [(lines.comments, "comment line"), (invariants, "invariant")];
    for (count, what) in skipped.into_iter().filter(|&(count, _)| count > 0) {
        drafts[0].note(format!("Skipped {}.", counted(count, what)));
    }
    Ok(drafts)
}

fn from_cells(table: &Table, format: Option<Format>) -> Parsed<Draft> {
    let is_list =
        header::find(&table.rows).is_some_and(|header| header.rules_out_a_matrix(&table.rows));
    let line = table.rows[0].line;
    match (format, if is_list { Likeness::None } else { layout::likeness(table) }) {
        (Some(Format::Matrix), _) if is_list => {
            refuse!(at line, "the header is that of a list of edges. Leave out --format.")
        }
        (Some(Format::Matrix), _) | (None | Some(Format::Csv), Likeness::Plain) => {
            matrix::parse(table)
        }
        // One or two edges with weights may be all zeros and ones.
        (_, Likeness::Plain)
            if table.rows.len() > 2
                && (format != Some(Format::Adjlist) || matrix::parse(table).is_ok()) =>
        {
            refuse!(at line, "this looks like an adjacency matrix. Pass --format matrix, or put the header `source target` above a list of edges.")
        }
        (Some(Format::Adjlist), _) => adjacency::parse_cells(table),
        (None, Likeness::Possible) => refuse!(
            at line,
            "this table could be an adjacency matrix or a list of edges. Pass --format matrix or \
             --format edgelist."
        ),
        _ => edges::parse(table, format.is_some()),
    }
}
