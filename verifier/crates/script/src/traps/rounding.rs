//! In Rhai `1/2` is 0, and `1.0/3` is not a third.
//!
//! Scripts rely on the first for indices such as `n/2`, so division stays as it is. A number that
//! was rounded bears a mark, which passes through arithmetic, roots, powers and logarithms, and is
//! refused as a probability.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::BTreeSet;

use graph_shuffle::{Error, Probability};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rhai::{Dynamic, Engine, EvalAltResult, ImmutableString, Position};

use crate::current::Answer;
use base::error::reject;

/// The mark, as a tag of Rhai's that no script would choose.
const ROUNDED: i32 = i32::MIN + 1;

/// The function that a number is passed through if it is written with more digits than a float holds.
pub(super) const MARK_AS_ROUNDED: &str = "__rounded";

thread_local! {
    /// The rounded numbers that this recording has made into text, as in `${1/2}`. Text bears no mark.
    static PRINTED: RefCell<BTreeSet<String>> = const { RefCell::new(BTreeSet::new()) };
}

pub(crate) fn begin_recording() {
    PRINTED.take();
}

/// The probability that a value states, unless it was rounded on its way.
pub fn probability(value: &Dynamic) -> Result<Probability, Error> {
    let value = value.flatten_clone();
    let text = value.to_string();
    // `${n/2}/${n}` may well mean a rounded half, but hardly `${1/2}/3`.
    let suspect = if text.starts_with("0/") { "0" } else { text.trim() };
    if value.tag() == ROUNDED || PRINTED.with_borrow(|printed| printed.contains(suspect)) {
        reject!(
            "the probability {text} comes from a number that Rhai has rounded: there 1/2 is 0, and 1.0/3 is not a third. Write it as a string, such as \"1/2\" or `1/${{n}}`."
        );
    }
    text.parse()
}

pub(super) fn register(engine: &mut Engine) {
    engine.register_fn(MARK_AS_ROUNDED, |mut number: Dynamic| {
        number.set_tag(ROUNDED);
        number
    });
    keep_the_mark_in_functions(engine);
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
            for name in ["min", "max"] {
                engine.register_raw_fn(name, [left, right], move |_, both| {
                    compute(name, both[0], both[1])
                });
            }
        }
        engine.register_raw_fn("abs", [left], |_, one| {
            compute("max", one[0], &compute("*", one[0], &(-1_i64).into())?)
        });
        engine.register_raw_fn("to_string", [left], |_, one| {
            let text = one[0].to_string();
            if one[0].tag() == ROUNDED {
                PRINTED.with_borrow_mut(|printed| printed.insert(text.clone()));
            }
            Ok(ImmutableString::from(text))
        });
        engine.register_raw_fn("to_float", [left], |_, one| compute("*", one[0], &1.0.into()));
        engine.register_raw_fn("-", [left], |_, one| compute("*", one[0], &(-1_i64).into()));
    }
}

/// Rhai's own versions would drop the mark, and `sqrt(to_float(1/4))` would pass for an honest 0.
fn keep_the_mark_in_functions(engine: &mut Engine) {
    let functions: [(_, fn(_) -> _); 4] =
        [("sqrt", f64::sqrt), ("exp", f64::exp), ("ln", f64::ln), ("log", f64::log10)];
    for (name, function) in functions {
        engine.register_raw_fn(name, [TypeId::of::<f64>()], move |_, one| {
            let mut result = Dynamic::from(function(one[0].as_float()?));
            if one[0].tag() == ROUNDED {
                result.set_tag(ROUNDED);
            }
            Ok(result)
        });
    }
}

fn compute(operator: &str, left: &Dynamic, right: &Dynamic) -> Answer<Dynamic> {
    let (mut result, is_exact): (Dynamic, bool) = match (left.as_int(), right.as_int()) {
        (Ok(a), Ok(b)) => {
            let result = on_integers(operator, a, b).ok_or_else(|| {
                let cause = format!("{a} {operator} {b} is no 64-bit integer");
                EvalAltResult::ErrorArithmetic(cause, Position::NONE)
            })?;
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
        "min" => Some(a.min(b)),
        "max" => Some(a.max(b)),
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
        "min" => a.min(b),
        "max" => a.max(b),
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
        "min" => Some(x.min(y)),
        "max" => Some(x.max(y)),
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
