//! Tails and quantiles of the distributions that the tests use.

use statrs::distribution::{ContinuousCDF, DiscreteCDF, Hypergeometric, Normal};
use statrs::function::factorial::ln_factorial;
use statrs::function::gamma::{gamma_lr, gamma_ur};

/// P(χ² ≥ `statistic`), for `df` of at least 1. It underflows to 0.
pub(crate) fn chi_square_tail(statistic: f64, df: u64) -> f64 {
    if statistic > 0.0 { gamma_ur(df as f64 / 2.0, statistic / 2.0) } else { 1.0 }
}

/// P(X ≥ `count`) for a Poisson variable.
pub fn poisson_tail(count: u64, mean: f64) -> f64 {
    match count {
        0 => 1.0,
        // The first term is all there is, and statrs would round it to 0.
        _ if mean < 1e-9 => (count as f64 * mean.ln() - ln_factorial(count)).exp(),
        _ => gamma_lr(count as f64, mean),
    }
}

/// Fisher's exact test, one-sided: is the share of successes higher in the first sample? Each sample
/// is (trials, successes).
pub fn fisher_tail(first: (u64, u64), second: (u64, u64)) -> f64 {
    match Hypergeometric::new(first.0 + second.0, first.1 + second.1, first.0) {
        Ok(null) if first.1 > 0 => null.sf(first.1 - 1).min(1.0),
        _ => 1.0,
    }
}

/// Bounds the chance that a fair coin comes out as lopsided as this, either way (Chernoff's bound).
pub fn coin_tail(heads: u64, tails: u64) -> f64 {
    let even = f64::midpoint(heads as f64, tails as f64);
    let part =
        |count: u64| if count == 0 { 0.0 } else { count as f64 * (count as f64 / even).ln() };
    (2.0 * (-part(heads) - part(tails)).exp()).min(1.0)
}

/// Bounds the chance that independent fair coins, each with its heads and tails, are as lopsided in all.
///
/// The measure is the sum x of (heads − tails)² / tosses over the k coins that were tossed. A sum of signs is
/// sub-Gaussian, so Chernoff's bound for a chi-square variable holds at any counts: (x/k · e^(1 − x/k))^(k/2).
pub fn coins_tail(coins: impl Iterator<Item = [u64; 2]>) -> f64 {
    let (mut sum, mut tossed) = (0.0, 0.0);
    for [heads, tails] in coins.filter(|&[heads, tails]| heads + tails > 0) {
        sum += (heads.abs_diff(tails) as f64).powi(2) / (heads + tails) as f64;
        tossed += 1.0;
    }
    if sum <= tossed {
        return 1.0;
    }
    let ratio: f64 = sum / tossed;
    (tossed / 2.0 * (ratio.ln() + 1.0 - ratio)).exp()
}

/// The z that a standard normal variable exceeds with this chance.
pub fn normal_quantile(tail: f64) -> f64 {
    -Normal::standard().inverse_cdf(tail)
}

/// The noncentrality at which a chi-square test at level `alpha` rejects with this power.
pub fn detectable_noncentrality(df: u64, alpha: f64, power: f64) -> f64 {
    let critical = least(|x| chi_square_tail(x, df) <= alpha);
    least(|noncentrality| noncentral_tail(critical, df, noncentrality) >= power)
}

/// A noncentral chi-square is a Poisson mixture of central ones.
fn noncentral_tail(x: f64, df: u64, noncentrality: f64) -> f64 {
    let mean = noncentrality / 2.0;
    let reach = 7.0 * mean.sqrt() + 10.0;
    let weight = |j: u64| (j as f64 * mean.ln() - mean - ln_factorial(j)).exp();
    ((mean - reach) as u64..=(mean + reach) as u64)
        .map(|j| weight(j) * chi_square_tail(x, df + 2 * j))
        .sum()
}

/// The least positive number that is `enough`, to seven digits.
fn least(enough: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    while !enough(high) {
        (low, high) = (high, 2.0 * high);
    }
    for _ in 0..24 {
        let middle = f64::midpoint(low, high);
        (low, high) = if enough(middle) { (low, middle) } else { (middle, high) };
    }
    high
}
