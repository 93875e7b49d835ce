//! Follows the traces of a few trials exactly. What that refutes is certain, so it takes no share of alpha.

use graph_shuffle::machine::{Playable, Stream};
use graph_shuffle::{Error, Perm};
use num_traits::Zero;

use super::evidence::Sample;
use crate::follow::{Posterior, follow};
use crate::problem::{Problem, Trial};
use crate::single_run;
use crate::witness::{Cause, Odds, Witness};
use base::error::bug;
use base::verdict::Check;

/// The most trials whose traces are followed, and whose outputs are held against those traces.
const MOST_FOLLOWED: u64 = 16;

/// In the paper's shape a trial is far quicker than a run that is followed, and the tests see the
/// leaks that few traces have. So one output is taken for so many trials, and fewer traces still.
const TRIALS_FOR_EACH: u64 = 2000;
const MOST_FOLLOWED_IN_SHAPE: usize = 3;

#[derive(Default)]
pub(super) struct Followed {
    pub witness: Option<Witness>,
    /// The trials for which the probability of the output, given the trace, was worked out.
    pub exactly: u64,
    /// Whether it was not for some trial, although work was left.
    pub lost_one: bool,
}

struct Case {
    /// Absent for the run in which the shuffles are idle.
    trial: Option<u64>,
    run: Trial,
    output: Perm,
}

/// Each of the trials must have an output in the target.
pub(super) fn first_trials(sample: &Sample) -> Result<Followed, Error> {
    let (problem, seed, trials) = (sample.problem, sample.tabulation.seed, sample.tally.trials);
    let protocol = &problem.protocol;
    // In cards looked at. It is at most some tenths of a second, and less beside a short sample.
    let mut work = trials.saturating_mul(protocol.cards() as u64).clamp(1 << 23, 1 << 26) as usize;
    let (mut runs, mut stream) = (Vec::new(), Stream::new(seed, 0));
    let wanted = if sample.has_shape { trials / TRIALS_FOR_EACH } else { trials };
    for trial in 0..wanted.clamp(2, MOST_FOLLOWED).min(trials) {
        runs.push((Some(trial), protocol.record(|chance| chance.draw(&mut stream))?));
    }
    // A shuffle that is rarely idle shows most when it is, and no trial may have met that. The first
    // trial comes before this run, since a leak that any trial shows is best told by a trial.
    if !sample.has_shape {
        runs.insert(1, (None, single_run::replay(protocol, &[])?));
    }
    let mut cases = Vec::new();
    for (trial, run) in runs {
        if Witness::failed_check(problem, &run.ending).is_some() {
            return Ok(Followed { witness: Witness::of_run(problem, run), ..Followed::default() });
        }
        // With idle shuffles a loop may go round for ever, and then there is nothing to follow.
        if let Ok(output) = run.ending.clone() {
            cases.push(Case { trial, run, output });
        }
    }

    let mut followed = Followed::default();
    let mut known: Vec<(&Case, Posterior)> = Vec::new();
    let most_followed = if sample.has_shape { MOST_FOLLOWED_IN_SHAPE } else { cases.len() };
    for case in cases.iter().take(most_followed) {
        let posterior = follow(protocol, &case.run, &mut work)?;
        let is_exact = posterior.as_ref().is_some_and(|posterior| posterior.is_exact);
        followed.lost_one |= !is_exact && work > 0;
        let Some(mut posterior) = posterior else { continue };
        if sample.has_shape {
            // There, exact figures are the job of the proofs, and sampling is their cross-check. So
            // it only asks which outputs are possible.
            posterior.is_exact = false;
        }
        let chance = posterior.probability(&case.output);
        if chance.as_ref().is_some_and(Zero::is_zero) {
            return Err(bug("a run does not fit its own trace"));
        }
        if chance.is_some() && case.trial.is_some() {
            followed.exactly += 1;
        }
        let leak = leak(problem, case, &posterior, &cases, known.first());
        if let Some(witness) = leak {
            return Ok(Followed { witness: Some(case.drawn(witness, seed)), ..followed });
        }
        let is_hopeless = posterior.is_exhausted();
        known.push((case, posterior));
        if is_hopeless {
            followed.lost_one = true;
            break;
        }
    }
    followed.witness = known.iter().find_map(|(case, posterior)| {
        Some(case.drawn(off_target(problem, case, posterior)?, seed))
    });
    Ok(followed)
}

impl Case {
    fn drawn(&self, witness: Witness, seed: u64) -> Witness {
        Witness {
            run: Some(self.run.clone()),
            drawn: self.trial.map(|trial| (seed, trial)),
            ..witness
        }
    }
}

/// If trace and output are independent, every trace gives an output the same probability.
fn leak(
    problem: &Problem,
    case: &Case,
    posterior: &Posterior,
    all: &[Case],
    earlier: Option<&(&Case, Posterior)>,
) -> Option<Witness> {
    let odds = |posterior: &Posterior, output: &Perm| odds(problem, posterior, output);
    let of_its_run = odds(posterior, &case.output);
    // Another run had this output, so there is a trace after which it is possible.
    let mut others = all.iter().filter_map(|other| odds(posterior, &other.output));
    let ruled_out = others.find(|odds| odds.probability.is_zero());
    let after_another = earlier.and_then(|(_, posterior)| odds(posterior, &case.output));
    let differs = of_its_run
        .as_ref()
        .zip(after_another)
        .is_some_and(|(one, other)| one.probability != other.probability);
    // The witness must be a trace that is off the target. If this one is not, the earlier one was.
    let mut shown = Vec::from_iter(of_its_run.filter(|odds| odds.probability != odds.required));
    if ruled_out.is_none() && (!differs || shown.is_empty()) {
        return None;
    }
    shown.extend(ruled_out);
    Some(Witness { odds: shown, ..Witness::new(Check::Security, Cause::Trace, None) })
}

/// If uniformity and security both hold, every trace leaves the output as the target has it.
fn off_target(problem: &Problem, case: &Case, posterior: &Posterior) -> Option<Witness> {
    if let Some(odds) = odds(problem, posterior, &case.output)
        && odds.probability != odds.required
    {
        return Some(Witness { odds: vec![odds], ..Witness::new(None, Cause::Trace, None) });
    }
    if posterior.most_outputs < problem.wanted().size() {
        return Some(Witness::new(None, Cause::AtMost(posterior.most_outputs.clone()), None));
    }
    None
}

fn odds(problem: &Problem, posterior: &Posterior, output: &Perm) -> Option<Odds> {
    let (probability, required) =
        (posterior.probability(output)?, problem.wanted().probability(output));
    Some(Odds { output: output.clone(), probability, required })
}
