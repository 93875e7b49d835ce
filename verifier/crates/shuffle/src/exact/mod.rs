//! Exact mode: the joint distribution of output and trace, with integer weights. `docs/exact.md` has
//! the argument, and numbers the conditions checked here.
//!
//! There are three engines, and each reaches jobs that the others do not: the [`classes`] of a protocol
//! with a [`Shape`], the chain of its [`rows`], and the [`tree`] of its traces. [`choose`] picks one.

mod class;
mod classes;
mod distribution;
mod endless;
mod estimate;
mod job;
mod joint;
mod judge;
mod labellings;
mod last_rows;
mod loops;
mod merged;
mod round;
mod rows;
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
use job::Job;
use joint::MAX_OUTPUTS;

pub use endless::never_ending;
pub(crate) use round::{Outputs, outputs_by_trace};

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

/// How large a job may be.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// Some seconds, for when exact mode was not asked for.
    Quick,
    Full,
}

enum Engine<'a> {
    Classes(Job<'a>),
    /// With the refusal, should the chain grow too large.
    Rows(OutOfReach),
    /// The chain if it turns out to be small, and otherwise the tree.
    RowsOrTree,
    Tree,
    None(OutOfReach),
}

fn plan(protocol: &Protocol) -> Option<Plan> {
    Shape::of(protocol).ok().map(Plan::new)
}

/// The engine for some steps. `plan` is theirs, if they have the paper's shape.
fn choose<'a>(
    protocol: &Protocol,
    plan: Option<&'a Plan>,
    may_loop: bool,
    reduce: bool,
    reach: Reach,
) -> Result<Engine<'a>, Error> {
    // A chain merges traces, so `--no-reduce` takes it only for a loop, which nothing else can decide.
    let allows_rows = reduce || may_loop;
    if let Some(job) = plan.and_then(|plan| Job::new(plan, reduce)) {
        let estimate = job.estimate();
        if estimate.is_within(reach) {
            return Ok(Engine::Classes(job));
        }
        let unless_reduced =
            Job::new(job.plan, true).is_some_and(|reduced| reduced.estimate().is_within(reach));
        let refusal = OutOfReach::Outcomes { log2: estimate.log2_played, unless_reduced };
        if allows_rows && !rows::are_too_many(&job.plan.shape, reach) {
            return Ok(Engine::Rows(refusal));
        }
        return Ok(Engine::None(refusal));
    }
    let too_many_rows = OutOfReach::Rows { unless_reduced: !reduce };
    if may_loop {
        return Ok(Engine::Rows(too_many_rows));
    }
    let estimate = match estimate::of_tree(protocol) {
        // A script's error is then left to the method that does play it.
        Err(_) if reach == Reach::Quick => return Ok(Engine::Rows(too_many_rows)),
        estimate => estimate?,
    };
    let refusal = OutOfReach::Outcomes { log2: estimate.log2_played, unless_reduced: !reduce };
    Ok(match (allows_rows, estimate.is_within(reach)) {
        (true, true) => Engine::RowsOrTree,
        (true, false) => Engine::Rows(refusal),
        (false, true) => Engine::Tree,
        (false, false) => Engine::None(refusal),
    })
}

pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Result<Finding, OutOfReach>, Error> {
    run_within(Reach::Full, problem, options, control)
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
    match run_within(Reach::Quick, problem, options, control) {
        // A loop on looks unrolls until its script meets a limit, which few trials would.
        Err(error) if error.kind() == ErrorKind::OutOfReach => Ok(None),
        finding => Ok(finding?.ok()),
    }
}

fn run_within(
    reach: Reach,
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Result<Finding, OutOfReach>, Error> {
    let (protocol, wanted) = (&problem.protocol, problem.wanted());
    let plan = plan(protocol);
    let may_loop = problem.repetition == Repetition::Again;
    let most_cells = options.detail.joint_rows(protocol.cards());
    let enumerated = match choose(protocol, plan.as_ref(), may_loop, options.reduce, reach)? {
        Engine::Classes(job) if job.outputs_at_most(wanted) > MAX_OUTPUTS.into() => {
            return Ok(Err(OutOfReach::Outputs(wanted.size())));
        }
        Engine::Classes(job) => job.enumerate(wanted, most_cells, control)?,
        Engine::Rows(refusal) => {
            return Ok(rows::decide(problem, options, reach, control)?.ok_or(refusal));
        }
        Engine::RowsOrTree => match rows::decide(problem, options, Reach::Quick, control)? {
            Some(finding) => return Ok(Ok(finding)),
            None => tree::enumerate(problem, most_cells, control)?,
        },
        Engine::Tree => tree::enumerate(problem, most_cells, control)?,
        Engine::None(refusal) => return Ok(Err(refusal)),
    };
    match enumerated {
        Some(enumerated) => judge::judge(problem, options, &enumerated).map(Ok),
        None => Ok(Ok(interrupted())),
    }
}

/// Condition E1: part of an enumeration shows nothing.
fn interrupted() -> Finding {
    Finding { partial: true, ..Finding::new(Method::Exact) }
}

/// Whether enumeration takes no more than some seconds. Without a shape, only trying tells.
pub(crate) fn is_quick(problem: &Problem) -> Result<bool, Error> {
    if let Some(job) = plan(&problem.protocol).as_ref().and_then(|plan| Job::new(plan, true)) {
        return Ok(job.estimate().quick && problem.wanted().size() <= QUICK_OUTPUTS.into());
    }
    let options = Options { detail: Detail::Summary, ..Options::default() };
    Ok(run_if_quick(problem, &options, &Control::new())?.is_some())
}

/// Refuses what no engine would take, even if its script may loop.
pub(crate) fn out_of_reach(protocol: &Protocol, reduce: bool) -> Option<OutOfReach> {
    match choose(protocol, plan(protocol).as_ref(), true, reduce, Reach::Full) {
        Ok(Engine::None(refusal)) => Some(refusal),
        _ => None,
    }
}

#[cfg(test)]
mod tests;
