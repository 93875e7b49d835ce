//! Exact mode: the joint distribution of output and trace, with integer weights.
//! See `docs/exact.md`.
//!
//! A protocol with a [`Shape`] is enumerated class by class, and may be reduced. Any other is
//! enumerated along the tree of its traces, card by card.

mod class;
mod classes;
mod distribution;
mod job;
mod joint;
mod judge;
mod labellings;
mod plots;
mod traces;
mod tree;

use graph_shuffle::{Error, Protocol};

use crate::base::error::out_of_reach;
use crate::base::options::Options;
use crate::base::progress::Control;
use crate::base::verdict::Method;
use crate::base::words;
use crate::engine::cost::{self, Cost};
use crate::shuffle::finding::Finding;
use crate::shuffle::problem::Problem;
use crate::shuffle::shape::{Plan, Shape};
use distribution::Enumerated;
use job::Job;
use joint::MAX_OUTPUTS;

pub(crate) use judge::short;
pub(crate) use plots::{conditional_heat_map, output_tables};

/// The most outputs for which enumeration is quick.
const QUICK_OUTPUTS: usize = 1_000_000;

fn plan(protocol: &Protocol) -> Option<Plan> {
    Shape::of(protocol).ok().map(Plan::new)
}

fn cost(protocol: &Protocol, plan: Option<&Plan>, reduce: bool) -> Result<Cost, Error> {
    match plan.and_then(|plan| Job::new(plan, reduce)) {
        Some(job) => Ok(job.cost()),
        None => cost::of_tree(protocol),
    }
}

/// Whether reduced enumeration takes no more than some seconds.
pub(crate) fn is_quick(problem: &Problem) -> Result<bool, Error> {
    let Problem { protocol, group, .. } = problem;
    Ok(*group.order() <= QUICK_OUTPUTS.into()
        && cost(protocol, plan(protocol).as_ref(), true)?.quick)
}

/// Refuses a job that is too large. It needs no group, which can itself take seconds to find.
pub(crate) fn check_reach(protocol: &Protocol, reduce: bool) -> Result<(), Error> {
    check_cost(protocol, plan(protocol).as_ref(), reduce)
}

fn check_cost(protocol: &Protocol, plan: Option<&Plan>, reduce: bool) -> Result<(), Error> {
    let Cost { log2_played, load, .. } = cost(protocol, plan, reduce)?;
    if load <= 1.0 {
        return Ok(());
    }
    let remedy = if !reduce && cost(protocol, plan, true)?.load <= 1.0 {
        "Leave out `--no-reduce`"
    } else {
        other_method(protocol)
    };
    let played = words::power_of_two(log2_played);
    Err(out_of_reach(format!(
        "exact mode would have to play up to {played} outcomes, which is out of reach. {remedy}."
    )))
}

fn other_method(protocol: &Protocol) -> &'static str {
    if crate::shuffle::symmetry::fits(protocol) {
        "Use `--method symmetry`, which proves at any size"
    } else {
        "Use `--method sample`"
    }
}

pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Finding, Error> {
    let Problem { protocol, group, .. } = problem;
    let plan = plan(protocol);
    check_cost(protocol, plan.as_ref(), options.reduce)?;
    let rows = options.detail.joint_rows(protocol.cards());
    let enumerated = match plan.as_ref().and_then(|plan| Job::new(plan, options.reduce)) {
        Some(job) if job.outputs_at_most(group) > MAX_OUTPUTS.into() => {
            let (order, remedy) = (words::number(group.order()), other_method(protocol));
            return Err(out_of_reach(format!(
                "exact mode would have to track up to {order} outputs, which is out of reach. {remedy}."
            )));
        }
        Some(job) => job.enumerate(group, rows, control)?,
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

#[cfg(test)]
mod tests;
