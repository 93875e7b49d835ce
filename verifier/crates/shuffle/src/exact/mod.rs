//! Exact mode: the joint distribution of output and trace, with integer weights. `docs/exact.md` has
//! the argument, and numbers the conditions checked here.
//!
//! A protocol with a [`Shape`] is enumerated class by class, and may be reduced. Any other is walked
//! row by row as a chain, or else enumerated along the tree of its traces, outcome by outcome.

mod class;
mod classes;
mod distribution;
mod estimate;
mod job;
mod joint;
mod judge;
mod labellings;
mod loops;
mod merged;
mod runs;
mod states;
mod tables;
mod traces;
mod tree;

use graph_shuffle::{Error, ErrorKind, Protocol};
use num_bigint::BigUint;

use super::finding::Finding;
use super::problem::Problem;
use super::shape::{Plan, Shape};
use base::options::{Detail, Options};
use base::progress::Control;
use base::repetition::Repetition;
use base::verdict::Method;
use distribution::Enumerated;
use job::Job;
use joint::MAX_OUTPUTS;
use states::Effort;

pub(crate) use states::never_ending;

/// The most outputs for which enumeration is quick.
const QUICK_OUTPUTS: usize = 1_000_000;

/// What a job has too many of.
#[derive(Debug)]
pub(crate) enum OutOfReach {
    Outcomes {
        log2: f64,
        unless_reduced: bool,
    },
    Outputs(BigUint),
    /// Of a protocol with a loop, whose outcomes have no bound.
    Rows {
        unless_reduced: bool,
    },
}

fn plan(protocol: &Protocol) -> Option<Plan> {
    Shape::of(protocol).ok().map(Plan::new)
}

/// Whether rows could be fewer than the labellings of a job. Those of the paper's protocols never are.
fn rows_may_help(protocol: &Protocol, job: Option<&Job>) -> bool {
    job.is_none() || protocol.builtin().is_none()
}

/// The finding, if it takes no more than some seconds.
pub(crate) fn run_if_quick(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Option<Finding>, Error> {
    if problem.wanted().size() > QUICK_OUTPUTS.into() {
        return Ok(None);
    }
    let plan = plan(&problem.protocol);
    let job = plan.as_ref().and_then(|plan| Job::new(plan, true));
    if job.as_ref().is_some_and(|job| job.estimate().quick) {
        return Ok(run(problem, options, control)?.ok());
    }
    let by_rows_or_tree = || {
        if rows_may_help(&problem.protocol, job.as_ref())
            && let Some(finding) = states::decide(problem, options, Effort::Quick, control)?
        {
            return Ok(Some(finding));
        }
        let fits_the_tree = job.is_none()
            && problem.repetition != Repetition::Again
            && estimate::of_tree(&problem.protocol)?.quick;
        fits_the_tree.then(|| by_tree(problem, options, control)).transpose()
    };
    // A loop on looks unrolls until its script meets a limit, which few trials would.
    by_rows_or_tree()
        .or_else(|error| (error.kind() == ErrorKind::OutOfReach).then_some(None).ok_or(error))
}

/// Whether enumeration takes no more than some seconds. Without a shape, only trying tells.
pub(crate) fn is_quick(problem: &Problem) -> Result<bool, Error> {
    if let Some(job) = plan(&problem.protocol).as_ref().and_then(|plan| Job::new(plan, true)) {
        return Ok(job.estimate().quick && problem.wanted().size() <= QUICK_OUTPUTS.into());
    }
    let options = Options { detail: Detail::Summary, ..Options::default() };
    Ok(run_if_quick(problem, &options, &Control::new())?.is_some())
}

/// Refuses what is known to be out of reach from the steps alone.
pub(crate) fn out_of_reach(protocol: &Protocol, reduce: bool) -> Option<OutOfReach> {
    let plan = plan(protocol)?;
    let job = Job::new(&plan, reduce).filter(|job| !rows_may_help(protocol, Some(job)))?;
    too_large(&job, reduce)
}

fn too_large(job: &Job, reduce: bool) -> Option<OutOfReach> {
    let cost = job.estimate();
    (cost.load > 1.0).then(|| {
        let unless_reduced =
            !reduce && Job::new(job.plan, true).is_some_and(|own| own.estimate().load <= 1.0);
        OutOfReach::Outcomes { log2: cost.log2_played, unless_reduced }
    })
}

pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Result<Finding, OutOfReach>, Error> {
    let (protocol, wanted, unless_reduced) = (&problem.protocol, problem.wanted(), !options.reduce);
    let plan = plan(protocol);
    let job = plan.as_ref().and_then(|plan| Job::new(plan, options.reduce));
    let reach = match &job {
        Some(job) => match too_large(job, options.reduce) {
            Some(reach) => reach,
            None if job.outputs_at_most(wanted) > MAX_OUTPUTS.into() => {
                return Ok(Err(OutOfReach::Outputs(wanted.size())));
            }
            None => {
                let rows = options.detail.joint_rows(protocol.cards());
                return judged(problem, options, job.enumerate(wanted, rows, control)?).map(Ok);
            }
        },
        None if problem.repetition == Repetition::Again => OutOfReach::Rows { unless_reduced },
        None => match estimate::of_tree(protocol)? {
            cost if cost.load > 1.0 => {
                OutOfReach::Outcomes { log2: cost.log2_played, unless_reduced }
            }
            // The tree forgets each trace when it is done, and so reaches jobs whose rows never merge.
            _ => {
                let by_rows = states::decide(problem, options, Effort::Quick, control)?;
                return by_rows.map_or_else(|| by_tree(problem, options, control), Ok).map(Ok);
            }
        },
    };
    if !rows_may_help(protocol, job.as_ref()) {
        return Ok(Err(reach));
    }
    Ok(states::decide(problem, options, Effort::Full, control)?.ok_or(reach))
}

fn by_tree(problem: &Problem, options: &Options, control: &Control) -> Result<Finding, Error> {
    let rows = options.detail.joint_rows(problem.protocol.cards());
    judged(problem, options, tree::enumerate(problem, rows, control)?)
}

fn judged(
    problem: &Problem,
    options: &Options,
    enumerated: Option<Enumerated>,
) -> Result<Finding, Error> {
    match enumerated {
        Some(enumerated) => judge::judge(problem, options, &enumerated),
        // Condition E1: part of an enumeration shows nothing.
        None => Ok(Finding { partial: true, ..Finding::new(Method::Exact) }),
    }
}

#[cfg(test)]
mod tests;
