//! Whether a table is a matrix, and where its labels and entries are.

use super::rows::{Row, Table};
use crate::graph::numbers::{entry, is_count, is_number, number};

/// How many rows may stand above a matrix.
const MAX_TITLES: usize = 4;

/// How much a table looks like a matrix.
#[derive(PartialEq)]
pub enum Likeness {
    None,
    /// It makes sense as a list too.
    Possible,
    /// It makes no sense as a list, though as a matrix it may be damaged.
    Plain,
}

pub struct Layout<'a> {
    pub titles: &'a [Row],
    /// The labels of the columns.
    pub columns: Option<&'a [String]>,
    pub has_row_labels: bool,
    /// At least one row.
    pub body: &'a [Row],
}

impl<'a> Layout<'a> {
    pub fn bare(body: &'a [Row]) -> Self {
        Self { titles: &[], columns: None, has_row_labels: false, body }
    }

    /// The layout that fits with the fewest titles.
    pub fn find(rows: &'a [Row]) -> Option<Self> {
        let is_size =
            |row: &Row| row.filled().count() == 1 && row.cell(0).parse() == Ok(rows.len() - 1);
        let is_title = |row: &&Row| rows.len() > 2 && is_size(row) || entry(row.cell(0)).is_none();
        let most = rows.iter().take(MAX_TITLES).take_while(is_title).count();
        let least = rows[..most].iter().take_while(|row| row.filled().count() == 1).count();
        (least..=most).find_map(|count| {
            let (titles, rows) = rows.split_at(count);
            let layout = Self::labelled(rows)
                .or_else(|| Self::headed(rows))
                .or_else(|| Self::headless(rows))?;
            Some(Self { titles, ..layout })
        })
    }

    /// Labels above and to the left, with or without a cell in the corner.
    fn labelled(rows: &'a [Row]) -> Option<Self> {
        let (top, body) = rows.split_first()?;
        let next = body.first().filter(|next| are_mostly_entries(&next.cells[1..]))?;
        let has_corner = next.cells.len() == top.cells.len() && !is_number(top.cell(0));
        let columns = &top.cells[usize::from(has_corner)..];
        let fits = columns.len() + 1 == next.cells.len() && !columns.contains(&String::new());
        let heads_a_row = columns.iter().any(|label| same(label, next.cell(0)));
        let are_labels = match top.cell(0) {
            // Where blanks stand for zeros, a bare matrix starts with one too.
            "" if columns.iter().all(|cell| cell == "1") && next.cell(1).is_empty() => false,
            "" => heads_a_row || body.len() == columns.len(),
            // R and pandas print names above the columns, and numbers beside the rows.
            _ if !has_corner
                && body.len() == columns.len()
                && !columns.iter().any(|cell| is_number(cell))
                && is_count(body.iter().map(|row| row.cell(0))) =>
            {
                true
            }
            _ => heads_a_row && (!are_mostly_entries(columns) || counts_up(columns)),
        };
        (fits && are_labels).then(|| Self {
            columns: Some(columns),
            has_row_labels: true,
            ..Self::bare(body)
        })
    }

    /// Labels above only.
    fn headed(rows: &'a [Row]) -> Option<Self> {
        let (Row { cells: columns, .. }, body) = rows.split_first()?;
        let next = body.first().filter(|next| next.cells.len() == columns.len())?;
        // pandas numbers the columns. The zeros below tell that from a list's first edge.
        let are_numbered = columns.len() > 2
            && body.len() == columns.len()
            && counts_up(columns)
            && zeros(body) >= body.len();
        let are_labels = are_numbered || columns.iter().all(|cell| entry(cell).is_none());
        (are_labels && are_mostly_entries(&next.cells))
            .then(|| Self { columns: Some(columns), ..Self::bare(body) })
    }

    /// Labels to the left only, or none.
    fn headless(rows: &'a [Row]) -> Option<Self> {
        let has_row_labels = rows.iter().all(|row| entry(row.cell(0)).is_none());
        let cells = &rows.first()?.cells[usize::from(has_row_labels)..];
        let fits = are_mostly_entries(cells) && cells.iter().any(|cell| !cell.is_empty());
        fits.then(|| Self { has_row_labels, ..Self::bare(rows) })
    }

    /// A row's cells after its label. `0110` is four of them, in a matrix of one column.
    pub fn cells(&self, row: &'a Row) -> Vec<&'a str> {
        match &row.cells[usize::from(self.has_row_labels)..] {
            [bits] if self.body.len() > 1 && bits.bytes().all(|bit| b"01".contains(&bit)) => {
                bits.matches(['0', '1']).collect()
            }
            cells => cells.iter().map(String::as_str).collect(),
        }
    }
}

/// One bad entry leaves a matrix a matrix, so that the error can name it.
fn are_mostly_entries(cells: &[String]) -> bool {
    2 * cells.iter().filter(|cell| entry(cell).is_some()).count() > cells.len()
}

pub(crate) fn counts_up(cells: &[String]) -> bool {
    let numbers: Option<Vec<f64>> = cells.iter().map(|cell| number(cell)).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Whether two labels differ at most in letter case.
pub fn same(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

pub(crate) fn likeness(table: &Table) -> Likeness {
    let rows = &table.rows;
    let cells = rows.iter().flat_map(Row::filled).count();
    match Layout::find(rows).map_or(Likeness::None, |layout| judge(&layout)) {
        // A matrix that has lost its shape is still wide, and full of zeros.
        Likeness::None if cells > 3 * rows.len() && 4 * zeros(rows) > cells => Likeness::Possible,
        likeness => likeness,
    }
}

fn zeros(rows: &[Row]) -> usize {
    rows.iter().flat_map(Row::filled).filter(|&cell| number(cell) == Some(0.0)).count()
}

fn judge(layout: &Layout) -> Likeness {
    let values = |row| layout.cells(row).into_iter().map(entry).collect::<Vec<_>>();
    let grid: Vec<Vec<Option<f64>>> = layout.body.iter().map(values).collect();
    let width = grid[0].len();
    let is_square =
        grid.len() == width && grid.iter().all(|row| row.len() == width && !row.contains(&None));

    let is_bit = |&value: &f64| value == 0.0 || value == 1.0;
    let has_bits = grid.iter().flatten().flatten().all(is_bit);
    let is_hollow = is_square && (0..width).all(|i| grid[i][i] == Some(0.0));
    // Beside an index of rows, two or three columns may as well be the ends and weights of edges.
    let may_be_indexed = is_square
        && (2..=3).contains(&width)
        && is_count(layout.body.iter().map(|row| row.cell(0)))
        && layout.columns.is_some_and(|labels| labels[0] != "1")
        && !has_bits
        && !(is_hollow && (width == 3 || grid[0][1] == grid[1][0]));
    let is_labelled = layout.columns.is_some()
        && layout.has_row_labels
        && (width > 1 || is_square)
        && !may_be_indexed;
    // As a list, zeros and ones alone would be a graph on two vertices.
    let is_binary = width >= 3
        && has_bits
        && grid.iter().flatten().filter(|value| value.is_none()).count() < grid.len();
    let is_indexed = !layout.has_row_labels && is_count(layout.body.iter().map(|row| row.cell(0)));
    let has_sparse_row = layout.body.chunks(1).any(|row| zeros(row) > 1);
    let has_zeros_in_place =
        is_square && width >= 4 && (is_hollow || (has_sparse_row && !is_indexed));
    if is_labelled || is_binary || has_zeros_in_place {
        Likeness::Plain
    } else if is_square && width > 1 {
        Likeness::Possible
    } else {
        Likeness::None
    }
}
