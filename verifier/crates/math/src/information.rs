//! Mutual information, accurate however small it is.

use std::f64::consts::LN_2;

use num_bigint::BigUint;
use num_traits::Zero;

use super::exact::{Fraction, log2, to_float};

/// A cell's part of the mutual information, in bits: p·log(p/q) − p + q, where p is its probability
/// and q what that would be under independence.
///
/// Over all cells the last two terms cancel. With them each part is positive and of the size of
/// (p − q)², so the sum loses no digits, as a sum of p·log(p/q) alone does when p is close to q.
pub fn bits_of_cell(p: &Fraction, q: &Fraction) -> f64 {
    let (above, below) = (p.numer() * q.denom(), q.numer() * p.denom());
    let quotient = |part: BigUint| to_float(&Fraction::new_raw(part, below.clone()));
    let excess = match above.cmp(&below) {
        std::cmp::Ordering::Equal => return 0.0,
        std::cmp::Ordering::Less => -quotient(&below - &above),
        std::cmp::Ordering::Greater => quotient(&above - &below),
    };
    if p.is_zero() {
        to_float(q) / LN_2
    } else if excess.abs() < 0.1 {
        // The series of (1 + x)·ln(1 + x) − x.
        let series = (2..20).rev().map(|k| (-excess).powi(k) / f64::from(k * (k - 1)));
        to_float(q) * series.sum::<f64>() / LN_2
    } else {
        to_float(p) * (log2(&above) - log2(&below)) + (to_float(q) - to_float(p)) / LN_2
    }
}
