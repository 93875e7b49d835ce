//! What the tests look at, and what each gives back.

use graph_shuffle::machine::StabiliserChain;
use num_traits::One;

use super::tabulation::Tabulation;
use super::tally::Tally;
use crate::problem::Problem;
use crate::statistics::{Powerless, Telling};
use math::stats::{LEAST_EXPECTED, Score};

#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub problem: &'a Problem,
    pub tabulation: &'a Tabulation<'a>,
    pub tally: &'a Tally,
    /// Whether the protocol has the paper's shape, with shuffles that the tests of places are made for.
    pub has_shape: bool,
}

/// A test's result, before the correction for the whole family.
pub(super) type Attempt = Result<(Score, Option<Telling>), Powerless>;

/// The fewest trials that can pass: enough to test each coordinate, and to fill a table of 5 × 5.
pub(super) fn trials_needed(problem: &Problem) -> u64 {
    if let Some(law) = &problem.law {
        return if law.size().is_one() { 1 } else { LEAST_EXPECTED * law.degree().max(25) as u64 };
    }
    let longest = StabiliserChain::of(&problem.group).radices().max();
    longest.map_or(1, |longest| LEAST_EXPECTED * longest.max(25) as u64)
}
