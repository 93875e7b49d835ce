//! Proof by symmetry. `docs/symmetry.md` has the argument, and numbers the conditions checked here.

mod closing;
mod diagram;
mod groups;
mod judge;
mod lazy;
mod mixture;
mod scenario;
mod stabiliser;
mod tables;

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Protocol};

use crate::finding::{Finding, Reason};
use crate::obstacle::{Obstacle, ObstacleKind};
use crate::problem::Problem;
use crate::shape::Shape;
use crate::single_run::replay;
use crate::witness::Witness;
use base::options::Options;
use base::verdict::Method;
use groups::Groups;
use scenario::Scenario;

fn read(protocol: &Protocol) -> Result<(Shape, Groups), Obstacle> {
    let shape = Shape::of(protocol)?;
    let groups = Groups::of(&shape, &[])?;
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
    if problem.law.is_some() {
        return Ok(Err(ObstacleKind::OtherTarget.at(0)));
    }
    let (shape, groups) = match read(&problem.protocol) {
        Ok(read) => read,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    // Conditions 8 and 9: one run on the reference interpreter gives σ₀, or shows an abort.
    let Ok(first) = problem.protocol.play(|chance| chance.first_outcome(), |_, _, _| ())? else {
        return Ok(Ok(broken(Witness::confirmed(problem, replay(&problem.protocol, &[])?)?)));
    };
    // Every run of a lazy protocol is also one of the protocol whose shuffles all work.
    match Scenario::of(problem, &shape, groups, &first)? {
        Ok(working) if shape.stages.iter().any(|stage| stage.sometimes_idle().is_some()) => {
            lazy::judge(problem, options, &shape, &working, &first)
        }
        Ok(only) => judge::judge(problem, options, &shape, &only),
        Err(aborting) => {
            Ok(Ok(broken(Witness::confirmed(problem, replay(&problem.protocol, &aborting)?)?)))
        }
    }
}

/// The finding that one run breaks the model.
pub(crate) fn broken(witness: Witness) -> Finding {
    let mut finding = Finding { witness: Some(witness), ..Finding::new(Method::Symmetry) };
    finding.breaks_model(Reason::Witnessed);
    finding
}

#[cfg(test)]
mod tests;
