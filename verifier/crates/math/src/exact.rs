//! Integers and fractions of any size.

use std::ops::AddAssign;

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::ToPrimitive;

pub type Fraction = Ratio<BigUint>;

pub fn to_float(fraction: &Fraction) -> f64 {
    fraction.to_f64().unwrap_or(f64::NAN)
}

/// The base-2 logarithm of a number of any size.
pub fn log2(value: &BigUint) -> f64 {
    let spare = value.bits().saturating_sub(64);
    (value >> spare).to_f64().unwrap_or(f64::NAN).log2() + spare as f64
}

/// The same for a positive fraction, with all its digits even near 1.
pub fn log2_of_fraction(value: &Fraction) -> f64 {
    let (above, below) = (value.numer(), value.denom());
    let (sign, small, large) =
        if above < below { (-1.0, above, below) } else { (1.0, below, above) };
    match to_float(&Fraction::new_raw(large - small, small.clone())) {
        excess @ ..1.0 => sign * excess.ln_1p() / std::f64::consts::LN_2,
        _ => log2(above) - log2(below),
    }
}

/// A fraction in lowest terms. Euclid's steps are few when one number is small, or when the two share
/// a huge factor, as the orders of groups do. `Ratio::new` would take a step for each bit.
pub fn reduced(above: BigUint, below: BigUint) -> Fraction {
    let (mut a, mut b) = (above.clone(), below.clone());
    while b != BigUint::ZERO {
        (a, b) = (b.clone(), a % b);
    }
    Ratio::new_raw(above / &a, below / &a)
}

/// `larger - smaller`, by way of [`reduced`]. Plain subtraction takes minutes on a million digits.
pub fn difference(larger: &Fraction, smaller: &Fraction) -> Fraction {
    let above = larger.numer() * smaller.denom() - smaller.numer() * larger.denom();
    reduced(above, larger.denom() * smaller.denom())
}

/// Sorts weights by their keys, and adds up those with the same key.
#[inline]
pub fn add_up<W: for<'a> AddAssign<&'a W>>(weights: &mut Vec<(u32, W)>) {
    weights.sort_unstable_by_key(|&(key, _)| key);
    weights.dedup_by(|(key, weight), (kept, sum)| {
        let is_same = key == kept;
        if is_same {
            *sum += weight;
        }
        is_same
    });
}

pub fn factorial(n: usize) -> BigUint {
    product(1, n + 1)
}

/// Of the numbers `low..high`. Halving the range keeps the factors of each multiplication alike in size.
fn product(low: usize, high: usize) -> BigUint {
    let middle = low.midpoint(high);
    if high - low <= 64 {
        // Factors are gathered in a word for as long as they fit.
        let (mut whole, mut word) = (BigUint::from(1u8), 1u64);
        for factor in (low..high).map(|factor| factor as u64) {
            word = word.checked_mul(factor).unwrap_or_else(|| {
                whole *= word;
                factor
            });
        }
        whole * word
    } else {
        product(low, middle) * product(middle, high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_numbers_keep_their_size() {
        assert_eq!(log2(&(BigUint::from(1u8) << 2000)), 2000.0);
        assert_eq!(factorial(25).to_string(), "15511210043330985984000000");
    }

    #[test]
    fn a_difference_is_in_lowest_terms() {
        let [half, sixth] = [2u8, 6].map(|below| Fraction::new(1u8.into(), below.into()));
        assert_eq!(difference(&half, &sixth).to_string(), "1/3");
    }
}
