//! Exact mode by rows: the protocol as a finite Markov chain, with or without loops.

use graph_shuffle::machine::{Law, Program};
use graph_shuffle::{Error, Fault, Perm};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;

use super::estimate::short_of_memory;
use super::joint::MAX_OUTPUTS;
use super::{Reach, interrupted, last_rows, loops, merged};
use crate::finding::Finding;
use crate::problem::{Problem, Trial};
use crate::shape::Shape;
use crate::single_run;
use base::error::{bug, out_of_reach};
use base::options::Options;
use base::progress::Control;
use base::repetition::Repetition;
use engine::budget::{Budget, Limit, Stop};
use engine::chain::{Chain, Course, Limits};
use engine::outcomes;
use engine::spread::Spread;

pub(super) type ShuffleChain = Chain<Result<Perm, Fault>>;

fn limits(reach: Reach, cards: usize) -> Limits {
    match reach {
        Reach::Quick => Limits::quick(cards),
        Reach::Full => Limits::full(cards),
    }
}

/// Whether the chain of a shape is sure to be too large, which would take up to a minute to find by
/// building it.
///
/// No shuffle makes the rows fewer, since each of its outcomes permutes them. One whose outcome can be
/// read off the row afterwards multiplies them by its outcomes.
pub(super) fn are_too_many(shape: &Shape, reach: Reach) -> bool {
    let limits = limits(reach, shape.cards.len());
    let mut rows = BigUint::one();
    let mut shuffled = vec![false; shape.cards.len()];
    for stage in &shape.stages {
        let first = || stage.piles[0].iter().sorted();
        let is_opened_whole =
            || shape.piles.iter().any(|pile| pile.origins.iter().sorted().eq(first()));
        // The chain may take such a PSS as one step with its sort, and rows then do merge.
        if matches!(stage.law, Law::Scramble(_)) && is_opened_whole() {
            break;
        }
        let ways = &rows * outcomes::count(stage.chance());
        let is_listed = Spread::generators(stage.chance()).is_none();
        if is_listed && ways > limits.transitions.into() {
            return true;
        }
        let origins = || stage.piles.iter().flatten();
        let cards =
            |pile: &Vec<usize>| Vec::from_iter(pile.iter().map(|&origin| shape.cards[origin]));
        let has_distinct_piles = origins().all(|&origin| !shuffled[origin])
            && stage.piles.iter().map(cards).all_unique();
        let mut places = stage.places().into_iter().flatten();
        let cuts_an_input =
            matches!(stage.law, Law::Cut) && places.any(|place| shape.piles[place].input.is_some());
        if has_distinct_piles || cuts_an_input {
            rows = ways;
        }
        origins().for_each(|&origin| shuffled[origin] = true);
    }
    rows > limits.rows.into()
}

fn chain(
    problem: &Problem,
    reach: Reach,
    reduce: bool,
    control: &Control,
) -> Result<ShuffleChain, Stop> {
    let limits = Limits { reduce, ..limits(reach, problem.protocol.cards()) };
    Chain::of(std::iter::once(problem.protocol.clone()), limits, control)
}

/// `None` if the rows are too many.
pub(super) fn decide(
    problem: &Problem,
    options: &Options,
    reach: Reach,
    control: &Control,
) -> Result<Option<Finding>, Error> {
    // A flaw can leave few of the target's outputs, so its size alone is no reason to refuse.
    let mut most_rows = limits(reach, problem.protocol.cards()).rows;
    // Single cards cannot be torn apart, so each last row is then another output.
    if problem.protocol.pile_size() == 1 {
        most_rows = most_rows.min(MAX_OUTPUTS);
    }
    if problem.wanted().size() > most_rows.into()
        && last_rows::at_least(&problem.protocol) > most_rows
    {
        return Ok(None);
    }
    let mut budget = match reach {
        Reach::Quick => Budget::small(control),
        Reach::Full => Budget::full(control),
    };
    let finding = chain(problem, reach, options.reduce, control).and_then(|chain| {
        if chain.postorder(0).has_loop {
            return loops::judge(problem, options, &chain, &mut budget);
        }
        let mut finding = merged::judge(problem, options, &chain, &mut budget)?;
        // A jump that no run can repeat is no loop, and its author will still ask for this figure.
        if problem.repetition == Repetition::Again
            && let Some(figures) = &mut finding.exact
        {
            figures.expected_shuffles = Some(chain.expected_shuffles(0, &mut budget)?);
        }
        Ok(finding)
    });
    finding.map(Some).or_else(stopped)
}

fn stopped(stop: Stop) -> Result<Option<Finding>, Error> {
    match stop {
        Stop::Interrupted => Ok(Some(interrupted())),
        Stop::Beyond(Limit::Memory(limit)) => Err(short_of_memory(limit)),
        Stop::Beyond(_) => Ok(None),
        Stop::Failed(error) => Err(error),
    }
}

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
    let run = single_run::play(&problem.protocol, chain.draws(&course))?;
    confirmed(run, chain.ending(course.last).unwrap_or(&Err(Fault::GoesRound)))
}

pub(super) fn confirmed(run: Trial, ending: &Result<Perm, Fault>) -> Result<Trial, Error> {
    if run.ending == *ending {
        Ok(run)
    } else if run.frames.len() == Program::MAX_STEPS {
        Err(out_of_reach(
            "the protocol fails, but only in runs that are too long to play again. Make its loops shorter.",
        ))
    } else {
        Err(bug("a witness could not be played again"))
    }
}

#[cfg(test)]
mod tests;
