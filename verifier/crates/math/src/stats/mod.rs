//! Statistics, with no knowledge of cards.

mod peaks;
mod score;
mod table;
mod tails;
#[cfg(test)]
mod tests;

pub use peaks::{Peak, outlier_tail};
pub use score::{LEAST_EXPECTED, Score, pearson};
pub use table::{ContingencyTable, Pooled, add_counts};
pub use tails::{
    coin_tail, coins_tail, detectable_noncentrality, fisher_tail, normal_quantile, poisson_tail,
};

/// Holm's adjusted p-values: rejecting those up to alpha errs with a chance of at most alpha in
/// all, however the tests depend on one another.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; order.len()];
    let mut floor = 0f64;
    for (done, &test) in order.iter().enumerate() {
        floor = floor.max(p_values[test] * (order.len() - done) as f64).min(1.0);
        adjusted[test] = floor;
    }
    adjusted
}

/// The chance that `draws` uniform draws from `size` values repeat an earlier one `repeats` times
/// or more, bounded from above.
///
/// The number of values never drawn is a sum of independent Bernoulli variables, and so is the
/// number of repeats, which differs from it by a constant. A Poisson tail of the same mean bounds
/// each from one above its mean on (Anderson and Samuels, 1967).
pub fn occupancy_tail(repeats: u64, draws: u64, size: f64) -> f64 {
    let n = draws as f64;
    let ln_missed = n * (-1.0 / size).ln_1p();
    // For a huge size the exact mean drowns in rounding, and the mean number of pairs bounds it.
    let mean =
        if n < size * 1e-5 { n * (n - 1.0) / (2.0 * size) } else { n + size * ln_missed.exp_m1() };
    let by_repeats = bernoulli_sum_tail(repeats, mean);
    if n < size {
        return by_repeats;
    }
    by_repeats.min(bernoulli_sum_tail((size - n + repeats as f64) as u64, size * ln_missed.exp()))
}

/// The same for the number of values drawn twice or more, among a share of the values.
pub fn repeated_values_tail(repeated: u64, draws: u64, size: f64, share: f64) -> f64 {
    bernoulli_sum_tail(repeated, share * size * poisson_tail(2, draws as f64 / size))
}

/// Bounds P(X ≥ `count`) for any sum X of independent Bernoulli variables with this mean.
pub fn bernoulli_sum_tail(count: u64, mean: f64) -> f64 {
    match count as f64 {
        0.0 => 1.0,
        value if value >= mean + 1.0 => poisson_tail(count, mean),
        // Markov's inequality.
        value => (mean / value).min(1.0),
    }
}

/// An upper bound, at confidence 1 − `alpha`, on the total variation distance between the
/// distribution behind `counts` and these `shares`, or else the uniform one.
///
/// The sample's own distance from its source is at most √((k − 1)/n)/2 on average, and exceeds that
/// by t with a chance of at most exp(−2nt²) (McDiarmid's inequality).
pub fn distance_bound(counts: &[u64], shares: Option<&[f64]>, alpha: f64) -> f64 {
    let (k, n) = (counts.len() as f64, counts.iter().sum::<u64>() as f64);
    let gap =
        |at: usize| (counts[at] as f64 / n - shares.map_or(1.0 / k, |shares| shares[at])).abs();
    let observed = (0..counts.len()).map(gap).sum::<f64>() / 2.0;
    (observed + ((k - 1.0) / n).sqrt() / 2.0 + (-alpha.ln() / (2.0 * n)).sqrt()).min(1.0)
}
