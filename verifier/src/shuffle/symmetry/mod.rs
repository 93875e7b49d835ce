//! Proof by symmetry. `docs/symmetry.md` has the argument, and numbers the conditions checked here.

mod closing;
mod groups;
mod judge;
mod plots;
mod stabiliser;

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Protocol};

use crate::base::options::Options;
use crate::base::verdict::{Check, Method};
use crate::engine::outcomes::replay;
use crate::shuffle::finding::Finding;
use crate::shuffle::problem::Problem;
use crate::shuffle::shape::{Obstacle, Plan, Shape};
use crate::shuffle::witness::Witness;
use groups::Groups;

fn read(protocol: &Protocol) -> Result<(Shape, Groups), Obstacle> {
    let shape = Shape::of(protocol)?;
    let groups = Groups::of(&shape)?;
    Ok((shape, groups))
}

/// Whether the protocol meets the conditions.
pub(crate) fn fits(protocol: &Protocol) -> bool {
    read(protocol).is_ok()
}

/// The verdict, or what stands in its way.
pub(crate) fn decide(
    problem: &Problem,
    options: &Options,
) -> Result<Result<Finding, Obstacle>, Error> {
    let (shape, groups) = match read(&problem.protocol) {
        Ok(read) => read,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    let plan = Plan::new(shape);
    let unshuffled = replay(&problem.protocol, &[])?;
    let Ok(first) = unshuffled.ending.as_ref().cloned() else {
        return Ok(Ok(broken(Witness::confirmed(problem, unshuffled)?)));
    };
    let stabiliser = stabiliser::of(&plan.shape, &groups)?;
    match closing::outputs(problem, &plan, &groups, &stabiliser.image, first)? {
        Ok(outputs) => judge::judge(problem, options, &plan.shape, &groups, &stabiliser, &outputs),
        Err(aborting) => {
            Ok(Ok(broken(Witness::confirmed(problem, replay(&problem.protocol, &aborting)?)?)))
        }
    }
}

/// One run that breaks the model refutes a protocol of any shape.
fn broken(witness: Witness) -> Finding {
    let mut finding = Finding::new(Method::Symmetry);
    finding.breaks_model(&witness.summary);
    finding.witness = Some(witness);
    finding.conclude("");
    finding
}

pub(crate) fn run(problem: &Problem, options: &Options) -> Result<Finding, Error> {
    let obstacle = match decide(problem, options)? {
        Ok(finding) => return Ok(finding),
        Err(obstacle) => obstacle,
    };
    let witness = Witness::of_run(problem, problem.protocol.trial(0, 0)?);
    if let Some(witness) = witness.filter(|witness| witness.check == Some(Check::Model)) {
        return Ok(broken(witness.in_trial(0, 0)));
    }
    let method = if crate::shuffle::exact::is_quick(problem)? { "exact" } else { "sample" };
    let conclusion =
        format!("the proof by symmetry does not apply: {obstacle}. Use `--method {method}`");
    Ok(Finding { conclusion, ..Finding::new(Method::Symmetry) })
}

#[cfg(test)]
mod tests;
