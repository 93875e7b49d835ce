//! The chain of a shuffle protocol, and its runs on the card machine.

use graph_shuffle::machine::Program;
use graph_shuffle::{Error, Fault, Perm};

use crate::problem::{Problem, Trial};
use crate::rounds;
use base::error::{bug, out_of_reach};
use engine::chain::{Chain, Course};

pub(super) type ShuffleChain = Chain<Result<Perm, Fault>>;

/// How the runs at a node have ended.
pub(super) fn ending(chain: &ShuffleChain, node: u32) -> &Result<Perm, Fault> {
    chain.ending(node).expect("runs end at this node")
}

/// Plays a course card by card. A witness counts only if the reference interpreter ends as the chain does.
pub(super) fn play(
    problem: &Problem,
    chain: &ShuffleChain,
    course: Option<Course>,
) -> Result<Trial, Error> {
    let course = course.ok_or_else(|| bug("a fault was found that no run leads to"))?;
    let run = rounds::replay(&problem.protocol, &chain.choices(&problem.protocol, &course)?)?;
    match chain.ending(course.last).unwrap_or(&Err(Fault::GoesRound)) == &run.ending {
        true => Ok(run),
        false if run.frames.len() == Program::MAX_STEPS => Err(out_of_reach(
            "the protocol fails, but only in runs that are too long to play again. Make its loops shorter.",
        )),
        false => Err(bug("a witness could not be played again")),
    }
}
