//! Contingency tables, and Pearson's test of independence.

use std::ops::Range;

use super::score::{LEAST_EXPECTED, Score, pearson, residual};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ContingencyTable {
    pub columns: usize,
    /// Row by row.
    pub counts: Vec<u64>,
}

/// A table whose neighbouring rows and columns are pooled until every expected count is large.
/// Only the margins decide how, so the test stays valid.
#[derive(Clone, Debug)]
pub struct Pooled {
    pub rows: Vec<Pool>,
    pub columns: Vec<Pool>,
    counts: Vec<Vec<u64>>,
    total: u64,
}

/// Neighbouring rows or columns, from the first that has a count to the last.
#[derive(Clone, Debug)]
pub struct Pool {
    pub members: Range<usize>,
    total: u64,
}

impl ContingencyTable {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { columns, counts: vec![0; rows * columns] }
    }

    pub fn merge(&mut self, other: &Self) {
        add_counts(&mut self.counts, &other.counts);
    }

    /// The number of columns, and of cells.
    pub fn size(&self) -> (usize, usize) {
        (self.columns, self.counts.len())
    }

    /// Pools as little as the test allows, or to at most `most` rows and columns if that is more.
    pub fn pooled(&self, most: (usize, usize)) -> Pooled {
        let rows = || self.counts.chunks_exact(self.columns);
        let row_totals: Vec<u64> = rows().map(|row| row.iter().sum()).collect();
        let mut column_totals = vec![0; self.columns];
        rows().for_each(|row| add_counts(&mut column_totals, row));
        let total: u64 = row_totals.iter().sum();

        // A cell expects (row total × column total) / total. Share that demand evenly at first, and
        // then give each side what the other leaves.
        let demand = u128::from(total) * u128::from(LEAST_EXPECTED);
        let left_by = |classes: &[Pool]| {
            let smallest = classes.iter().map(|class| class.total).min().unwrap_or(1);
            demand.div_ceil(smallest.into()) as u64
        };
        let columns = pool(&column_totals, demand.isqrt() as u64, most.1);
        let row_classes = pool(&row_totals, left_by(&columns), most.0);
        let columns = pool(&column_totals, left_by(&row_classes), most.1);

        let sum = |class: &Pool, columns: &Pool| {
            let rows = rows().take(class.members.end).skip(class.members.start);
            rows.map(|row| row[columns.members.clone()].iter().sum::<u64>()).sum()
        };
        let counts =
            row_classes.iter().map(|r| columns.iter().map(|c| sum(r, c)).collect()).collect();
        Pooled { rows: row_classes, columns, counts, total }
    }

    /// Whether every count is in one row, and whether in one column.
    pub fn is_constant(&self) -> (bool, bool) {
        let mut used = (0..self.counts.len()).filter(|&cell| self.counts[cell] > 0);
        let first = used.next().unwrap_or(0);
        let same = |part: fn(usize, usize) -> usize| {
            used.clone().all(|cell| part(cell, self.columns) == part(first, self.columns))
        };
        (same(|cell, columns| cell / columns), same(|cell, columns| cell % columns))
    }
}

/// Runs of neighbours with `least` or more in each, and at most `most` runs.
fn pool(totals: &[u64], least: u64, most: usize) -> Vec<Pool> {
    let used = (0..totals.len()).filter(|&index| totals[index] > 0);
    let fair_share = totals.iter().sum::<u64>().div_ceil(most as u64);
    let least = if used.clone().count() > most { least.max(fair_share) } else { least };
    let mut classes: Vec<Pool> = Vec::new();
    for index in used {
        match classes.last_mut() {
            Some(open) if open.total < least => open.absorb(index + 1, totals[index]),
            _ => classes.push(Pool { members: index..index + 1, total: totals[index] }),
        }
    }
    if let [.., before, last] = &mut classes[..]
        && last.total < least
    {
        before.absorb(last.members.end, last.total);
        classes.pop();
    }
    classes
}

impl Pool {
    fn absorb(&mut self, end: usize, total: u64) {
        self.members.end = end;
        self.total += total;
    }
}

impl Pooled {
    /// A cell's observed and expected count.
    pub fn cell(&self, row: usize, column: usize) -> (u64, f64) {
        let expected =
            self.rows[row].total as f64 * self.columns[column].total as f64 / self.total as f64;
        (self.counts[row][column], expected)
    }

    pub fn residual(&self, row: usize, column: usize) -> f64 {
        let (observed, expected) = self.cell(row, column);
        residual(observed, expected)
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.len())
            .flat_map(|row| (0..self.columns.len()).map(move |column| (row, column)))
    }

    /// Pearson's test, if two rows and two columns are left.
    pub fn independence(&self) -> Option<Score> {
        let df = self.rows.len().saturating_sub(1) * self.columns.len().saturating_sub(1);
        let cells = self.cells().map(|(row, column)| self.cell(row, column));
        (df > 0).then(|| Score::chi_square(pearson(cells), df as u64))
    }

    /// The cell whose count is furthest above its expectation.
    pub fn fullest(&self) -> (usize, usize) {
        let higher = |a: &(usize, usize), b: &(usize, usize)| {
            self.residual(a.0, a.1).total_cmp(&self.residual(b.0, b.1))
        };
        self.cells().max_by(higher).unwrap_or_default()
    }
}

pub fn add_counts(counts: &mut [u64], more: &[u64]) {
    counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
}
