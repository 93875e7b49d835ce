//! Exact mode: the joint distribution of output and trace, with integer weights.
//! See `docs/exact.md`.
//!
//! A protocol with a [`Shape`] is enumerated class by class, and may be reduced. Any other is
//! enumerated along the tree of its traces, card by card.

mod classes;
mod deal;
mod distribution;
mod joint;
mod judge;
mod outcomes;
mod plots;
mod tree;
mod tree_cost;

use graph_shuffle::Error;
use num_bigint::BigUint;

use crate::control::Control;
use crate::problem::Problem;
use crate::result::Finding;
use crate::shape::{Plan, Shape};
use crate::{Method, Options, words};
use classes::Job;
use distribution::Distribution;
pub(crate) use distribution::{Fraction, to_float};
pub(crate) use judge::short;
pub(crate) use outcomes::{count as outcome_count, factorial};
pub(crate) use plots::{conditional_heat_map, output_tables};

/// The most outputs that are tracked, and so the largest target group.
const MAX_OUTPUTS: usize = 8_000_000;

/// What an enumeration would take, before it starts.
struct Cost {
    /// The logarithm of the outcomes that would be played.
    log2_played: f64,
    /// As a share of the most that is attempted, in time or in memory.
    load: f64,
    /// Whether it takes no more than some seconds.
    quick: bool,
}

/// A finished enumeration.
struct Enumerated {
    distribution: Distribution,
    outcomes: BigUint,
    played: BigUint,
    traces: BigUint,
    reduction: Reduction,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reduction {
    None,
    /// The order in which a PSS leaves the opened piles is counted, and not played.
    PileOrder,
    /// The same, but for the pile that a chain starts from.
    PileOrderAfterFirst,
}

fn plan(problem: &Problem) -> Option<Plan> {
    Shape::of(&problem.protocol).ok().map(Plan::new)
}

fn cost(problem: &Problem, job: Option<&Job>) -> Result<Cost, Error> {
    job.map_or_else(|| tree_cost::cost(&problem.protocol), |job| Ok(job.cost(&problem.group)))
}

/// Whether reduced enumeration takes no more than some seconds.
pub(crate) fn is_quick(problem: &Problem) -> Result<bool, Error> {
    let plan = plan(problem);
    Ok(cost(problem, plan.as_ref().and_then(|plan| Job::new(plan, true)).as_ref())?.quick)
}

pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Finding, Error> {
    let plan = plan(problem);
    let job = plan.as_ref().and_then(|plan| Job::new(plan, options.reduce));
    let cost = cost(problem, job.as_ref())?;
    if cost.load > 1.0 {
        let reduced = plan.as_ref().and_then(|plan| Job::new(plan, true));
        let remedy = if reduced.is_some_and(|job| job.cost(&problem.group).load <= 1.0) {
            "Leave out `--no-reduce`"
        } else if crate::symmetry::fits(problem) {
            "Use `--method symmetry`, which proves at any size"
        } else {
            "Use `--method sample`, or a smaller graph"
        };
        return Err(Error::new(format!(
            "exact mode would have to play up to {} outcomes, for a group of order {}, which is out of reach. {remedy}.",
            words::power_of_two(cost.log2_played),
            words::number(problem.group.order()),
        )));
    }
    let rows = options.detail.joint_rows(problem.protocol.cards());
    let enumerated = match job {
        Some(job) => job.enumerate(&problem.group, rows, control)?,
        None => tree::enumerate(problem, rows, control)?,
    };
    finish(problem, options, enumerated)
}

/// Judges an enumeration, or says that it was interrupted.
fn finish(
    problem: &Problem,
    options: &Options,
    enumerated: Option<Enumerated>,
) -> Result<Finding, Error> {
    match enumerated {
        Some(enumerated) => judge::judge(problem, options, &enumerated),
        None => Ok(Finding {
            partial: true,
            conclusion: "interrupted before the end, and part of an enumeration shows nothing"
                .into(),
            ..Finding::new(Method::Exact)
        }),
    }
}

fn outgrown() -> Error {
    Error::new(
        "the joint distribution has outgrown the time or the memory that exact mode allows. Use `--method sample`.",
    )
}

#[cfg(test)]
mod tests;
