//! Adjacency matrices, with or without labels. An entry is the number of arcs from row to column.

use super::layout::{Layout, counts_up, same};
use super::rows::Table;
use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::{Draft, Link};
use crate::graph::numbers::{entry, is_number};
use crate::wording::{counted, quoted};

pub(crate) const FORMAT: &str = "adjacency matrix";

pub fn parse(table: &Table) -> Parsed<Draft> {
    let layout = Layout::find(&table.rows).unwrap_or(Layout::bare(&table.rows));
    let n = layout.columns.map_or_else(|| layout.cells(&layout.body[0]).len(), <[_]>::len);
    let entries = layout.body.iter().map(|row| entries(&layout.cells(row), n).at(row.line));
    let entries = entries.collect::<Parsed<Vec<_>>>()?;
    if entries.len() != n {
        refuse!(
            at layout.body[n.min(entries.len() - 1)].line,
            "the matrix has {} and {}. It must be square: check that it is not cut off. If it \
             is a list of edges, put the header `source target` above it.",
            counted(entries.len(), "row"),
            counted(n, "column")
        );
    }
    let (mut draft, order) = vertices(&layout)?;
    draft.notes.extend(layout.titles.iter().map(|row| row.skipped("a title")));
    let mut rows: Vec<_> = order.into_iter().zip(entries).collect();
    rows.sort_by_key(|&(vertex, _)| vertex);
    fill(draft, &rows.into_iter().map(|(_, row)| row).collect::<Vec<_>>())
}

fn entries(cells: &[&str], n: usize) -> Parsed<Vec<f64>> {
    if cells.len() != n {
        refuse!(
            "the matrix has {}, and this row {}. Give every row an entry for each vertex.",
            counted(n, "column"),
            cells.len()
        );
    }
    let value = |cell: &&str| match entry(cell) {
        Some(value) => Ok(value),
        None => refuse!("the entry {} is no number. Write 0 where there is no arc.", quoted(cell)),
    };
    cells.iter().map(value).collect()
}

/// A draft with a vertex for each column, and the vertex of each row.
fn vertices(layout: &Layout) -> Parsed<(Draft, Vec<usize>)> {
    let n = layout.body.len();
    let labels: Vec<&str> = match layout.columns {
        Some(columns) => columns.iter().map(String::as_str).collect(),
        None if layout.has_row_labels => layout.body.iter().map(|row| row.cell(0)).collect(),
        None => return Ok((Draft::numbered(FORMAT, n)?, (0..n).collect())),
    };
    let mut draft = Draft::new(FORMAT);
    draft.keeps_order = true;
    for (at, label) in labels.iter().enumerate() {
        if draft.vertex(label)? != at {
            refuse!("the label {} is used twice. Give each vertex its own.", quoted(label));
        }
    }
    // R and pandas number the rows of a table whose columns have names.
    let row_labels: Vec<String> = layout.body.iter().map(|row| row.cell(0).into()).collect();
    if !layout.has_row_labels || counts_up(&row_labels) && !labels.iter().any(|l| is_number(l)) {
        return Ok((draft, (0..n).collect()));
    }
    let mut order = Vec::new();
    for row in layout.body {
        let exact = labels.iter().position(|&label| label == row.cell(0));
        match exact.or_else(|| labels.iter().position(|label| same(label, row.cell(0)))) {
            Some(vertex) if !order.contains(&vertex) => order.push(vertex),
            _ => refuse!(
                at row.line,
                "the row {} has no column of its own. Give rows and columns the same labels.",
                quoted(row.cell(0))
            ),
        }
    }
    Ok((draft, order))
}

/// The graph of a square matrix without labels.
pub(crate) fn unlabelled(matrix: &[Vec<f64>]) -> Parsed<Draft> {
    fill(Draft::numbered(FORMAT, matrix.len())?, matrix)
}

/// Joins the draft's vertices as a square matrix says.
fn fill(mut draft: Draft, matrix: &[Vec<f64>]) -> Parsed<Draft> {
    let are_weights = matrix.iter().flatten().any(|&value| value < 0.0 || value.fract() != 0.0);
    let count = |a: usize, b: usize| match matrix[a][b] {
        value if are_weights => usize::from(value != 0.0),
        value => value as usize,
    };
    if are_weights {
        let note = "Ignored the weights: some entries are negative or fractions, so each that is \
                    not 0 is one arc.";
        draft.note(note);
    }
    let pairs = || (0..matrix.len()).flat_map(|a| (0..matrix.len()).map(move |b| (a, b)));
    draft.directed = pairs().any(|(a, b)| count(a, b) != count(b, a));
    if draft.directed {
        let note = "The matrix is not symmetric, so the graph is directed, from row to column.";
        draft.note(note);
    }
    let link = if draft.directed { Link::Arc } else { Link::Edge };
    for (a, b) in pairs().filter(|(a, b)| link == Link::Arc || a <= b) {
        draft.link(link, a, b, count(a, b))?;
    }
    Ok(draft)
}
