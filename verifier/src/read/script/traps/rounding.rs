//! In Rhai `1/2` is 0, and `1.0/3` is not a third.
//!
//! Scripts rely on the first for indices such as `n/2`, so division stays as it is. A number that
//! was rounded bears a mark, which passes to all that is computed from it, and is refused as a
//! probability.

use std::any::TypeId;
use std::cell::Cell;

use graph_shuffle::{Error, Probability};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rhai::{Dynamic, Engine, EvalAltResult, Position};

use crate::base::error::reject;
use crate::read::script::current::Answer;

/// The mark, as a tag of Rhai's that no script would choose.
const ROUNDED: i32 = i32::MIN + 1;

thread_local! {
    /// Whether a division in this recording has been rounded to 0. A number loses its mark in a
    /// string, as in `${1/2}`, and in functions such as `max`.
    static LOST_A_FRACTION: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn begin_recording() {
    LOST_A_FRACTION.set(false);
}

/// The probability that a value states, unless it was rounded on its way.
pub(crate) fn probability(value: &Dynamic) -> Result<Probability, Error> {
    let value = value.flatten_clone();
    let remedy = "Write a fraction as a string, such as \"1/2\" or `1/${n}`.";
    if value.tag() == ROUNDED {
        reject!(
            "the probability {value} comes from arithmetic that Rhai has rounded: there 1/2 is 0, and 1.0/3 is not a third. {remedy}"
        );
    }
    let probability: Probability = value.to_string().parse()?;
    if probability.numerator() == 0 && LOST_A_FRACTION.get() {
        reject!(
            "a probability is 0, and may come from a division that Rhai has rounded: there 1/2 is 0. {remedy} Leave out an outcome that never happens."
        );
    }
    Ok(probability)
}

pub(super) fn register(engine: &mut Engine) {
    let numbers = [TypeId::of::<i64>(), TypeId::of::<f64>()];
    for left in numbers {
        for right in numbers {
            // Only raw functions see the tags of their arguments.
            for operator in ["+", "-", "*", "/", "%", "**"] {
                engine.register_raw_fn(operator, [left, right], move |_, both| {
                    compute(operator, both[0], both[1])
                });
                engine.register_raw_fn(format!("{operator}="), [left, right], move |_, both| {
                    *both[0] = compute(operator, both[0], both[1])?;
                    Ok(())
                });
            }
        }
        engine.register_raw_fn("to_float", [left], |_, one| compute("*", one[0], &1.0.into()));
        engine.register_raw_fn("-", [left], |_, one| compute("*", one[0], &(-1_i64).into()));
    }
}

fn compute(operator: &str, left: &Dynamic, right: &Dynamic) -> Answer<Dynamic> {
    let (mut result, is_exact): (Dynamic, bool) = match (left.as_int(), right.as_int()) {
        (Ok(a), Ok(b)) => {
            let result = on_integers(operator, a, b).ok_or_else(|| {
                let cause = format!("{a} {operator} {b} is no 64-bit integer");
                EvalAltResult::ErrorArithmetic(cause, Position::NONE)
            })?;
            LOST_A_FRACTION.set(LOST_A_FRACTION.get() || operator == "/" && result == 0 && a != 0);
            (result.into(), operator != "/" || a % b == 0)
        }
        _ => {
            let float = |x: &Dynamic| x.as_int().map_or_else(|_| x.as_float(), |x| Ok(x as f64));
            let (a, b) = (float(left)?, float(right)?);
            let result = on_floats(operator, a, b);
            let exact = exactly(operator, a, b);
            (result.into(), exact.is_some() && exact == as_printed(result))
        }
    };
    if !is_exact || left.tag() == ROUNDED || right.tag() == ROUNDED {
        result.set_tag(ROUNDED);
    }
    Ok(result)
}

fn on_integers(operator: &str, a: i64, b: i64) -> Option<i64> {
    match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        _ => a.checked_pow(b.try_into().ok()?),
    }
}

fn on_floats(operator: &str, a: f64, b: f64) -> f64 {
    match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,
        _ => a.powf(b),
    }
}

/// What the author of `0.1 + 0.2` means: the sum of two decimals.
fn exactly(operator: &str, a: f64, b: f64) -> Option<BigRational> {
    let (x, y) = (as_printed(a)?, as_printed(b)?);
    match operator {
        "+" => Some(x + y),
        "-" => Some(x - y),
        "*" => Some(x * y),
        "/" => (!y.is_zero()).then(|| x / y),
        "%" => (!y.is_zero()).then(|| x % y),
        _ => (y.is_integer() && b.abs() <= 64.0 && (b >= 0.0 || a != 0.0)).then(|| x.pow(b as i32)),
    }
}

/// A probability is read from the shortest decimal that gives its float.
pub(super) fn as_printed(number: f64) -> Option<BigRational> {
    decimal(&format!("{number:e}"))
}

/// The value of a decimal such as `-1.25e-3`, within the range of floats.
pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let digits: BigInt = format!("{whole}{decimals}").parse().ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - i32::try_from(decimals.len()).ok()?;
    Some(BigRational::from(BigInt::from(10)).pow(exponent) * digits)
}
