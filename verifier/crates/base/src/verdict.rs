//! Verdicts, the checks behind them, and the methods that reach them.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// A way to reach a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Enumerates every shuffle outcome, with exact weights.
    Exact,
    /// Decides by a group computation, at any size, for protocols of the paper's shape.
    Symmetry,
    /// Runs random trials. It can refute, and never proves.
    Sample,
    /// Decides each round of a shuffle protocol exactly, and their product by a group computation.
    Rounds,
}

/// The answer to: is the protocol correct and secure?
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Yes, by enumeration, by symmetry or round by round.
    Proved,
    /// Sampling found nothing wrong. That is no proof.
    Passed,
    /// The method could not tell.
    Inconclusive,
    /// No.
    Refuted,
}

/// One of the things that a protocol must do. A shuffle protocol has the first four, and a listing
/// the last three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Check {
    /// No run aborts or turns an input card, and the helping cards end as they began.
    Model,
    /// Every output is in the target group.
    Support,
    /// The output is uniform on that group.
    Uniformity,
    /// The trace tells nothing of a shuffle's output, or of a function's inputs beyond an open result.
    Security,
    /// For every input, a run ends with probability 1.
    Termination,
    /// Every run that ends gives the right outputs.
    Correctness,
}

/// The checks of each family, in the order in which results give them.
pub const SHUFFLE_CHECKS: [Check; 4] =
    [Check::Model, Check::Support, Check::Uniformity, Check::Security];
pub const FUNCTION_CHECKS: [Check; 3] = [Check::Termination, Check::Correctness, Check::Security];

/// What became of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// It is proved, or no sampling test rejected it.
    Holds,
    /// It is violated.
    Fails,
    /// The method has nothing to say on it.
    Untested,
}

// The enums above are in the public API, so what only the program needs of them is no method.

/// The word for a method in flags and in results.
pub fn method_name(method: Method) -> &'static str {
    match method {
        Method::Exact => "exact",
        Method::Symmetry => "symmetry",
        Method::Sample => "sample",
        Method::Rounds => "rounds",
    }
}

/// Draws the verdict from the checks. This is the only place that can say `proved`.
pub fn verdict_of(method: Method, is_refuted: bool, all_hold: bool) -> Verdict {
    if is_refuted {
        return Verdict::Refuted;
    }
    if !all_hold {
        return Verdict::Inconclusive;
    }
    match method {
        Method::Sample => Verdict::Passed,
        Method::Exact | Method::Symmetry | Method::Rounds => Verdict::Proved,
    }
}

/// These three print as they serialise.
macro_rules! display_in_lower_case {
    ($($name:ty),*) => {$(
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&format!("{self:?}").to_lowercase())
            }
        }
    )*};
}
display_in_lower_case!(Verdict, Check, Status);

/// A value for each check of a family, in the family's order.
pub type ByCheck<T> = IndexMap<Check, T>;

pub fn by_check<T>(checks: &[Check], value: impl Fn(Check) -> T) -> ByCheck<T> {
    checks.iter().map(|&check| (check, value(check))).collect()
}
