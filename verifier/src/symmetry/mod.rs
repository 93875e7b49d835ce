//! Proof by symmetry. `docs/symmetry.md` has the argument, and numbers the conditions checked here.

mod closing;

mod groups;
mod judge;
mod plots;
mod stabiliser;

use graph_shuffle::Error;

use crate::problem::Problem;
use crate::result::Finding;
use crate::shape::{Obstacle, Plan, Shape};
use crate::witness::Witness;
use crate::{Check, Method, Options};
use groups::Groups;

fn read(problem: &Problem) -> Result<(Shape, Groups), Obstacle> {
    let shape = Shape::of(&problem.protocol)?;
    let groups = Groups::of(&shape)?;
    Ok((shape, groups))
}

/// Whether the protocol meets the conditions.
pub(crate) fn fits(problem: &Problem) -> bool {
    read(problem).is_ok()
}

/// The verdict, or what stands in its way.
pub(crate) fn decide(
    problem: &Problem,
    options: &Options,
) -> Result<Result<Finding, Obstacle>, Error> {
    let (shape, groups) = match read(problem) {
        Ok(read) => read,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    let plan = Plan::new(shape);
    let stabiliser = stabiliser::of(&plan.shape, &groups)?;
    let outputs = closing::outputs(problem, &plan, &groups, &stabiliser.image)?;
    judge::judge(problem, options, &plan.shape, &groups, &stabiliser, &outputs)
}

pub(crate) fn run(problem: &Problem, options: &Options) -> Result<Finding, Error> {
    let obstacle = match decide(problem, options)? {
        Ok(finding) => return Ok(finding),
        Err(obstacle) => obstacle,
    };
    let mut finding = Finding::new(Method::Symmetry);
    // One run that breaks the model refutes a protocol of any shape.
    match Witness::of_run(problem, problem.protocol.run(0, 0)?) {
        Some(witness) if witness.check == Check::Model => {
            finding.breaks_model(&witness.summary);
            finding.witness = Some(witness.in_trial(0, 0));
            finding.conclude("");
        }
        _ => {
            let method = if crate::exact::is_quick(problem)? { "exact" } else { "sample" };
            finding.conclusion = format!(
                "the proof by symmetry does not apply: {obstacle}. Use `--method {method}`"
            );
        }
    }
    Ok(finding)
}

#[cfg(test)]
mod tests;
