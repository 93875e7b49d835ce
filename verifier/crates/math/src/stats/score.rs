//! Pearson's statistic, and the score of a test.

use super::tails::chi_square_tail;

/// The least expected count of any cell in a chi-square test. The usual 5 is too few for the far
/// tail, where the tests of a large family are judged.
pub const LEAST_EXPECTED: u64 = 20;

/// A statistic, and the chance of one as large under the null.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub statistic: f64,
    pub df: Option<u64>,
    pub p: f64,
}

impl Score {
    pub fn chi_square(statistic: f64, df: u64) -> Self {
        Self { statistic, df: Some(df), p: chi_square_tail(statistic, df) }
    }

    pub fn count(count: u64, p: f64) -> Self {
        Self { statistic: count as f64, df: None, p }
    }
}

/// Pearson's statistic, from each cell's observed and expected count.
pub fn pearson(cells: impl IntoIterator<Item = (u64, f64)>) -> f64 {
    cells.into_iter().map(|(observed, expected)| residual(observed, expected).powi(2)).sum()
}

pub fn residual(observed: u64, expected: f64) -> f64 {
    (observed as f64 - expected) / expected.sqrt()
}
