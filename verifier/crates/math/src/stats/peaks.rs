//! Tests for one count that stands out among thousands. Pearson's sum would drown it in their noise.
//!
//! Each takes the least of the counts' tail bounds, times the number of counts. So its p-value is
//! an upper bound, however few the trials.

use super::score::Score;
use super::table::{ContingencyTable, add_counts};

/// The count that stands out most.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub row: usize,
    pub column: usize,
    pub observed: u64,
    pub expected: f64,
    pub score: Score,
}

/// Chernoff's exponent for a Poisson count: a count so far from its mean has a chance of at most
/// exp(−surprise).
fn surprise(count: u64, mean: f64) -> f64 {
    let count = count as f64;
    if count == 0.0 { mean } else { count * (count / mean).ln() - count + mean }
}

/// A bound on the chance that any of so many counts is as far from its mean as this one, on either side.
pub fn outlier_tail(observed: u64, expected: f64, counts: usize) -> f64 {
    ((2.0 * counts as f64).ln() - surprise(observed, expected)).exp().min(1.0)
}

/// Of counts given as (row, column, observed, expected, exponent). `None` for fewer than two.
fn highest(counts: impl Iterator<Item = (usize, usize, u64, f64, f64)>) -> Option<Peak> {
    let mut number = 0;
    let (row, column, observed, expected, exponent) =
        counts.inspect(|_| number += 1).max_by(|a, b| a.4.total_cmp(&b.4))?;
    let score = Score::count(observed, (f64::from(number).ln() - exponent).exp().min(1.0));
    (number > 1).then_some(Peak { row, column, observed, expected, score })
}

impl ContingencyTable {
    /// The fullest cell, under the null that rows and columns are independent.
    ///
    /// Given the margins a cell is hypergeometric, and by Hoeffding (1963, theorem 4) the bound for
    /// a Poisson count holds for it too.
    pub fn peak(&self) -> Option<Peak> {
        let rows = || self.counts.chunks_exact(self.columns);
        let mut totals = vec![0; self.columns];
        rows().for_each(|row| add_counts(&mut totals, row));
        let all = totals.iter().sum::<u64>() as f64;
        let totals = &totals;
        highest(rows().enumerate().flat_map(|(row, counts)| {
            let share = counts.iter().sum::<u64>() as f64 / all;
            (0..self.columns).filter(move |&at| share > 0.0 && totals[at] > 0).map(move |column| {
                let (observed, expected) = (counts[column], share * totals[column] as f64);
                let is_high = observed as f64 > expected;
                let exponent = if is_high { surprise(observed, expected) } else { 0.0 };
                (row, column, observed, expected, exponent)
            })
        }))
    }

    /// For a table of heads and tails: the row with most excess of heads, under the null of a fair
    /// coin. What is expected of it is its number of tails.
    pub fn most_lopsided(&self) -> Option<Peak> {
        let rows = self.counts.chunks_exact(2).map(|row| (row[0], row[1])).enumerate();
        highest(rows.filter(|&(_, row)| row != (0, 0)).map(|(row, (heads, tails))| {
            let half = (heads + tails) as f64 / 2.0;
            let exponent =
                if heads > tails { surprise(heads, half) + surprise(tails, half) } else { 0.0 };
            (row, 0, heads, tails as f64, exponent)
        }))
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Binomial, DiscreteCDF};

    use super::*;
    use crate::stats::fisher_tail;

    #[test]
    fn a_full_cell_is_bounded_from_above_and_still_found() {
        for full in [20, 40, 60, 90] {
            let mut table = ContingencyTable { columns: 50, counts: vec![10; 2500] };
            table.counts[7 * 50 + 3] = full;
            let peak = table.peak().unwrap();
            assert_eq!((peak.row, peak.column, peak.observed), (7, 3, full));
            let exact = 2500.0 * fisher_tail((490 + full, full), (24_500, 490));
            assert!(exact.min(1.0) <= peak.score.p, "{full}: {exact} {peak:?}");
            assert!(full < 60 || peak.score.p < exact.sqrt(), "{full}: {exact} {peak:?}");
        }
    }

    #[test]
    fn an_outlier_is_bounded_from_above_on_both_sides() {
        let counts = Binomial::new(0.01, 10_000).unwrap();
        for (observed, exact) in [(150, counts.sf(149)), (60, counts.cdf(60))] {
            let bound = outlier_tail(observed, 100.0, 100);
            assert!((100.0 * exact..5000.0 * exact).contains(&bound), "{observed}: {bound}");
        }
        assert_eq!(outlier_tail(110, 100.0, 100), 1.0);
    }

    #[test]
    fn a_lopsided_row_is_bounded_from_above_and_still_found() {
        for (heads, tails) in [(12, 0), (30, 5), (400, 150), (5100, 4700)] {
            let counts = vec![9, 9, 0, 0, heads, tails, 0, 900];
            let peak = ContingencyTable { columns: 2, counts }.most_lopsided().unwrap();
            let exact = 3.0 * Binomial::new(0.5, heads + tails).unwrap().sf(heads - 1);
            assert_eq!(peak.row, 2);
            assert!((1.0 - 1e-9..20.0).contains(&(peak.score.p / exact)), "{exact} {peak:?}");
        }
    }
}
