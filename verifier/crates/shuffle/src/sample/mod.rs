//! Sampling: play random trials, tally them, and test the tallies. See `docs/statistics.md`.

mod arrangements;
mod batch;
mod cache;
mod carriers;
mod counter;
mod earlier;
mod evidence;
mod fast;
mod fit;
mod followed;
mod hasher;
mod judge;
mod lanes;
mod plain;
mod ranks;
mod repeats;
mod security;
mod tables;
mod tabulation;
mod tallier;
mod tally;
mod uniformity;
mod watcher;

use graph_shuffle::Error;
use graph_shuffle::machine::Law;
use rayon::prelude::*;

use crate::finding::Finding;
use crate::problem::Problem;
use crate::shape::{Plan, Shape, Stage};
use crate::statistics::{Test, Tested};
use crate::witness::Cause;
use base::options::Options;
use base::progress::Control;
use base::simd::SimdLevel;
use batch::{Batch, Player};
use engine::blocks::{Blocks, Share};
use tabulation::Tabulation;
use tallier::Tallier;

pub use repeats::Repeats;
pub use tally::{Hashed, JointCounts, Occurrences, Tally};

pub fn run(problem: &Problem, options: &Options, control: &Control) -> Result<Finding, Error> {
    if wants_a_pilot(problem, options) {
        let pilot = play_and_judge(problem, &options.clone().trials(earlier::TRIALS), control)?;
        if control.interrupted() || settles_it(&pilot) {
            return Ok(pilot);
        }
    }
    play_and_judge(problem, options, control)
}

/// Whether the trials are ours to choose, and would take many seconds card by card.
fn wants_a_pilot(problem: &Problem, options: &Options) -> bool {
    let protocol = &problem.protocol;
    options.trials.or(options.default_trials).is_none()
        && trials(problem, options) > earlier::TRIALS
        && protocol.cards() * protocol.steps().len() >= 4000
        && Shape::of(protocol).is_err()
}

/// Whether the whole sample would refute the protocol by the same evidence, which is that of its
/// first trials alone. So stopping here adds no false alarm.
fn settles_it(pilot: &Finding) -> bool {
    // Holm's factor is at most the number of tests, and there are never so many.
    const MOST_TESTS: f64 = 128.0;
    let (Some(witness), Some(figures)) = (&pilot.witness, &pilot.sample) else { return false };
    let is_decisive = |tested: &Tested| {
        matches!(tested.test, Test::EarlierPlaces(_))
            && tested.score.p * MOST_TESTS <= figures.alpha
    };
    matches!(witness.cause, Cause::Trace | Cause::AtMost(_))
        || figures.tests.iter().any(is_decisive)
}

fn play_and_judge(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Finding, Error> {
    let (tally, simd) = play_on_level(problem, options, Share::WHOLE, control)?;
    let mut finding = judge(problem, options, &tally)?;
    if let Some(figures) = &mut finding.sample {
        figures.simd = Some(simd);
    }
    Ok(finding)
}

/// The trials asked for. The default is a million, or fewer for a large deck.
pub fn trials(problem: &Problem, options: &Options) -> u64 {
    let affordable = (200_000_000 / problem.protocol.cards() as u64).min(1_000_000);
    let round = 10u64.pow(affordable.max(1).ilog10());
    options.trials.or(options.default_trials).unwrap_or(round.max(evidence::trials_needed(problem)))
}

/// Plays a share of the trials.
pub fn play(
    problem: &Problem,
    options: &Options,
    share: Share,
    control: &Control,
) -> Result<Tally, Error> {
    Ok(play_on_level(problem, options, share, control)?.0)
}

/// The same, with the vector instructions that played them.
fn play_on_level(
    problem: &Problem,
    options: &Options,
    share: Share,
    control: &Control,
) -> Result<(Tally, SimdLevel), Error> {
    let blocks = Blocks { seed: options.seed, trials: trials(problem, options), share };
    let tabulation = Tabulation::new(problem, options);
    let plan = Shape::of(&problem.protocol).ok().map(Plan::new);
    let simd = match &plan {
        Some(plan) if lanes::fit(plan) => options.simd.unwrap_or_else(SimdLevel::best),
        _ => SimdLevel::Plain,
    };
    let new_worker = || {
        let player = plan.as_ref().and_then(|plan| compiled(plan, simd));
        let player = player.unwrap_or_else(|| Box::new(plain::Plain::new(&problem.protocol)));
        (player, Batch::new(problem.protocol.inputs()), Tallier::new(&tabulation))
    };
    let workers =
        blocks.play(problem.protocol.cards(), control, new_worker, |worker, trials, stream| {
            let (player, batch, tallier) = worker;
            let len = (trials.end - trials.start) as usize;
            batch.begin(trials.start, len, tabulation.due_slots(trials.start));
            player.play(stream, batch).map(|()| tallier.add(&tabulation, batch))
        })?;
    let tallies = workers.into_par_iter().map(|(_, _, tallier)| tallier.finish());
    Ok((tallies.reduce_with(Tally::merged).expect("there is at least one worker"), simd))
}

/// The player of a plan on a level. `None` for a plan with too many registers.
fn compiled(plan: &Plan, simd: SimdLevel) -> Option<Box<dyn Player + Send + '_>> {
    lanes::player(plan, simd).or_else(|| Some(Box::new(fast::Fast::new(plan)?)))
}

/// Tests the tally of all the trials, or of those played before an interruption.
pub fn judge(problem: &Problem, options: &Options, tally: &Tally) -> Result<Finding, Error> {
    // A group or a list can mix every place and every distance well, and still show its outcome.
    let is_usual = |stage: &Stage| !matches!(stage.law, Law::Group(_) | Law::Weighted(_));
    let sample = evidence::Sample {
        problem,
        tabulation: &Tabulation::new(problem, options),
        tally,
        has_shape: Shape::of(&problem.protocol)
            .is_ok_and(|shape| shape.stages.iter().all(is_usual)),
    };
    judge::judge(&sample, options, trials(problem, options))
}

/// The tally of a share, with the counts that shards of format 1 lack. Playing the trials again
/// gives them, so the merge still equals the unsharded run. A long run goes without.
pub fn completed(
    problem: &Problem,
    options: &Options,
    share: Share,
    mut tally: Tally,
    control: &Control,
) -> Result<Tally, Error> {
    let trials = trials(problem, options);
    let is_short = trials.saturating_mul(problem.protocol.cards() as u64) <= 1_000_000_000;
    if tally.arrangements.is_none() && is_short {
        let again = play(problem, options, share, control)?;
        // An interruption leaves fewer trials, whose counts would not fit the others.
        if again.trials == tally.trials {
            tally.arrangements = again.arrangements;
        }
    }
    Ok(tally)
}

/// Whether a stored tally has the tables that this problem needs.
pub fn fits(problem: &Problem, options: &Options, tally: &Tally) -> bool {
    tally.has_the_tables_of(&Tally::new(&Tabulation::new(problem, options)))
}

#[cfg(test)]
mod tests;
