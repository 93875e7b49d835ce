//! Exact probabilities.

use std::fmt;
use std::str::FromStr;

use num_integer::Integer;

use crate::error::Error;

/// A fraction from 0 to 1. It parses exactly from `0.001`, `1e-3` or `1/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Probability {
    numerator: u64,
    denominator: u64,
}

impl Probability {
    /// The numerator, in lowest terms.
    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The denominator, in lowest terms.
    pub fn denominator(self) -> u64 {
        self.denominator
    }
}

impl FromStr for Probability {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let fraction = match text.split_once('/') {
            Some((above, below)) => above.trim().parse().ok().zip(below.trim().parse().ok()),
            None => decimal(text.trim()),
        };
        match fraction {
            Some((above, below)) if below > 0 && above <= below => {
                let common = above.gcd(&below);
                Ok(Self { numerator: above / common, denominator: below / common })
            }
            _ => Err(Error::new(format!(
                "`{text}` is not a probability. Give a number from 0 to 1 with at most 19 \
                 decimals, such as 0.01 or 1/3."
            ))),
        }
    }
}

fn decimal(text: &str) -> Option<(u64, u64)> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let places = i64::try_from(decimals.len()).ok()? - i64::from(exponent.parse::<i32>().ok()?);
    let numerator = format!("{whole}{decimals}").parse().ok()?;
    Some((numerator, 10u64.checked_pow(places.try_into().ok()?)?))
}

/// A decimal where that is exact, and otherwise a fraction.
impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = *self;
        match (0..20).find(|&places| 10u64.pow(places).is_multiple_of(denominator)) {
            Some(0) => write!(f, "{numerator}"),
            Some(places) => {
                let digits = numerator * (10u64.pow(places) / denominator);
                write!(f, "0.{digits:0>width$}", width = places as usize)
            }
            None => write!(f, "{numerator}/{denominator}"),
        }
    }
}
