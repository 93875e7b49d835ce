//! Exact mode: the joint distribution of output and trace, with integer weights. `docs/exact.md` has
//! the argument, and numbers the conditions checked here.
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
mod tables;
mod traces;
mod tree;

use graph_shuffle::{Error, Protocol};
use num_bigint::BigUint;

use super::finding::Finding;
use super::problem::Problem;
use super::shape::{Plan, Shape};
use crate::base::options::Options;
use crate::base::progress::Control;
use crate::base::verdict::Method;
use crate::engine::cost::{self, Cost};
use job::Job;
use joint::MAX_OUTPUTS;

/// The most outputs for which enumeration is quick.
const QUICK_OUTPUTS: usize = 1_000_000;

/// What a job has too many of.
#[derive(Debug)]
pub(super) enum OutOfReach {
    Outcomes { log2: f64, unless_reduced: bool },
    Outputs(BigUint),
}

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
pub(super) fn is_quick(problem: &Problem) -> Result<bool, Error> {
    let Problem { protocol, group, .. } = problem;
    Ok(*group.order() <= QUICK_OUTPUTS.into()
        && cost(protocol, plan(protocol).as_ref(), true)?.quick)
}

pub(super) fn out_of_reach(protocol: &Protocol, reduce: bool) -> Result<Option<OutOfReach>, Error> {
    too_many_outcomes(protocol, plan(protocol).as_ref(), reduce)
}

fn too_many_outcomes(
    protocol: &Protocol,
    plan: Option<&Plan>,
    reduce: bool,
) -> Result<Option<OutOfReach>, Error> {
    let Cost { log2_played, load, .. } = cost(protocol, plan, reduce)?;
    if load <= 1.0 {
        return Ok(None);
    }
    let unless_reduced = !reduce && cost(protocol, plan, true)?.load <= 1.0;
    Ok(Some(OutOfReach::Outcomes { log2: log2_played, unless_reduced }))
}

pub(super) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Result<Finding, OutOfReach>, Error> {
    let Problem { protocol, group, .. } = problem;
    let plan = plan(protocol);
    if let Some(reach) = too_many_outcomes(protocol, plan.as_ref(), options.reduce)? {
        return Ok(Err(reach));
    }
    let rows = options.detail.joint_rows(protocol.cards());
    let enumerated = match plan.as_ref().and_then(|plan| Job::new(plan, options.reduce)) {
        Some(job) if job.outputs_at_most(problem.wanted()) > MAX_OUTPUTS.into() => {
            return Ok(Err(OutOfReach::Outputs(group.order().clone())));
        }
        Some(job) => job.enumerate(problem.wanted(), rows, control)?,
        None => tree::enumerate(problem, rows, control)?,
    };
    Ok(Ok(match enumerated {
        Some(enumerated) => judge::judge(problem, options, &enumerated)?,
        // Condition E1: part of an enumeration shows nothing.
        None => Finding { partial: true, ..Finding::new(Method::Exact) },
    }))
}

#[cfg(test)]
mod tests;
