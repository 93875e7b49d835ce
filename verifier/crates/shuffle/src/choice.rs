//! The choice among the methods. No method knows of another.

use std::time::Instant;

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Protocol};

use super::exact::{self, OutOfReach};
use super::finding::{Finding, Route};
use super::obstacle::{Obstacle, ObstacleKind};
use super::problem::Problem;
use super::result::ShuffleResult;
use super::witness::Witness;
use super::{rounds, sample, single_run, symmetry};
use base::error::out_of_reach;
use base::options::Options;
use base::progress::Control;
use base::threads::on_threads;
use base::verdict::{Check, Method};
use base::words;

pub use super::exact::never_ending;

pub fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<ShuffleResult, Error> {
    let started = Instant::now();
    let method = options.checked_method()?;
    let finding = on_threads(options.threads, || match method {
        Some(Method::Sample) => by_sampling(problem, options, control),
        Some(Method::Exact) => by_enumeration(problem, options, control),
        Some(Method::Symmetry) => by_symmetry(problem, options),
        Some(Method::Rounds) => by_rounds(problem, control),
        Some(other) => unreachable!("shuffles have no method {other:?}"),
        None => by_the_best_method(problem, options, control),
    })?;
    ShuffleResult::new(problem, finding, started.elapsed().as_secs_f64())
}

/// Symmetry if it decides, else enumeration if it takes seconds, else rounds if they decide, else sampling.
fn by_the_best_method(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Finding, Error> {
    let if_quick = || exact::run_if_quick(problem, options, control);
    let (finding, obstacle) = match symmetry::decide(problem, options)? {
        Ok(finding) if lacks_figures(&finding) => match if_quick()? {
            Some(exact) => (exact, Some(ObstacleKind::NoFigures.at(0))),
            None => (finding, None),
        },
        Ok(finding) => (finding, None),
        Err(obstacle) => match if_quick()? {
            Some(exact) => (exact, Some(obstacle)),
            None => match rounds::decide(problem, control)? {
                Ok(by_rounds) => (by_rounds, Some(obstacle)),
                Err(_) => (by_sampling(problem, options, control)?, Some(obstacle)),
            },
        },
    };
    Ok(Finding { route: Route::Chosen(obstacle), ..finding })
}

fn by_sampling(problem: &Problem, options: &Options, control: &Control) -> Result<Finding, Error> {
    if let Some(refutation) = never_ending(problem, control)? {
        return Ok(refutation);
    }
    sample::run(problem, options, control)
}

/// Whether lazy shuffles were decided without what they cost.
fn lacks_figures(finding: &Finding) -> bool {
    finding.symmetry.as_ref().is_some_and(|evidence| evidence.idle_image.is_some())
        && finding.exact.as_ref().is_some_and(|exact| exact.leak_bits.is_none())
}

pub(crate) fn by_symmetry(problem: &Problem, options: &Options) -> Result<Finding, Error> {
    let obstacle = match symmetry::decide(problem, options)? {
        Ok(finding) => return Ok(finding),
        Err(obstacle) => obstacle,
    };
    // One run that breaks the model refutes a protocol of any shape.
    let witness = Witness::of_run(problem, single_run::trial(&problem.protocol, 0, 0)?);
    if let Some(witness) = witness.filter(|witness| witness.check == Some(Check::Model)) {
        return Ok(symmetry::broken(witness.in_trial(0, 0)));
    }
    stand_aside(problem, Method::Symmetry, obstacle)
}

fn by_rounds(problem: &Problem, control: &Control) -> Result<Finding, Error> {
    rounds::decide(problem, control)?
        .or_else(|obstacle| stand_aside(problem, Method::Rounds, obstacle))
}

/// The finding of a proof that was asked for and does not apply, with a method that would.
fn stand_aside(problem: &Problem, method: Method, obstacle: Obstacle) -> Result<Finding, Error> {
    let other = if method != Method::Symmetry && symmetry::fits(&problem.protocol) {
        Method::Symmetry
    } else if exact::is_quick(problem)? {
        Method::Exact
    } else {
        Method::Sample
    };
    Ok(Finding { route: Route::StoodAside(obstacle, other), ..Finding::new(method) })
}

pub(crate) fn by_enumeration(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Finding, Error> {
    exact::run(problem, options, control)?.map_err(|reach| refusal(&problem.protocol, reach))
}

/// Refuses a job that is too large to enumerate. It needs no group, which can take seconds to find.
pub fn check_reach(protocol: &Protocol, reduce: bool) -> Result<(), Error> {
    exact::out_of_reach(protocol, reduce).map_or(Ok(()), |reach| Err(refusal(protocol, reach)))
}

fn refusal(protocol: &Protocol, reach: OutOfReach) -> Error {
    let remedy = match reach {
        OutOfReach::Outcomes { unless_reduced: true, .. }
        | OutOfReach::Rows { unless_reduced: true } => "Leave out `--no-reduce`",
        _ if symmetry::fits(protocol) => "Use `--method symmetry`, which proves at any size",
        _ if protocol.program().is_straight() => "Use `--method sample`, or try `--method rounds`",
        _ => "Use `--method sample`",
    };
    let work = match reach {
        OutOfReach::Outcomes { log2, .. } => {
            format!("play up to {} outcomes", words::power_of_two(log2))
        }
        OutOfReach::Rows { .. } => {
            "keep too many rows of cards, or fractions that are too long".into()
        }
        OutOfReach::Outputs(order) => format!("track up to {} outputs", words::number(order)),
    };
    out_of_reach(format!("exact mode would have to {work}, which is out of reach. {remedy}."))
}
