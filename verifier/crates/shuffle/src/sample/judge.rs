//! From a tally to a verdict.

use graph_shuffle::Error;
use graph_shuffle::machine::Playable;
use num_traits::One;

use super::evidence::{Sample, trials_needed};
use super::followed::{self, Followed};
use super::{earlier, fit, security, tables, uniformity};
use crate::finding::{Finding, Reason};
use crate::statistics::{EarlierRounds, SampleFigures, Test, Tested, View, Whereabouts};
use crate::target::TargetLaw;
use crate::witness::{Cause, Witness};
use base::options::{Detail, Options};
use base::verdict::{Check, Method, Status};
use math::stats;

pub(super) fn judge(sample: &Sample, options: &Options, asked: u64) -> Result<Finding, Error> {
    let Sample { problem, tabulation, tally, .. } = sample;
    let mut finding = Finding { partial: tally.trials < asked, ..Finding::new(Method::Sample) };
    let mut figures = SampleFigures {
        trials: tally.trials,
        asked,
        seed: options.seed,
        alpha: options.alpha,
        tabulated: tabulation.tabulated,
        tests: Vec::new(),
        not_run: Vec::new(),
        trials_needed: trials_needed(problem),
        model_failures: tally.broken.count,
        support_failures: tally.outside.count,
        detectable_distance: None,
        distance_bound: None,
        earlier_rounds: None,
        simd: None,
    };
    if tally.trials > 0 && judge_each_run(sample, options.seed, &mut finding)? {
        if problem.wanted().size().is_one() {
            finding.record(Check::Uniformity, Status::Holds, Reason::TrivialGroup);
            finding.record(Check::Security, Status::Holds, Reason::TrivialGroup);
        } else {
            run_tests(sample, &mut figures)?;
            judge_by_tests(Check::Uniformity, &figures, &mut finding);
            judge_by_tests(Check::Security, &figures, &mut finding);
            if finding.witness.is_none() {
                judge_by_following(sample, &mut figures, &mut finding)?;
            }
        }
    }
    if options.detail != Detail::Summary && tally.trials > tally.broken.count + tally.outside.count
    {
        finding.tables = tables::of(sample, &figures, &finding)?;
        // Beside a trace that tells, a table of mere noise would pass for the evidence.
        if finding.reasons[&Check::Security] == Reason::Witnessed {
            finding.tables.heat = None;
        }
    }
    if finding.all_hold() {
        add_worth(sample, &mut figures);
    }
    Ok(Finding { sample: Some(figures), ..finding })
}

/// Model and support. True if both hold.
fn judge_each_run(sample: &Sample, seed: u64, finding: &mut Finding) -> Result<bool, Error> {
    let Sample { problem, tally, .. } = sample;
    finding.holds(Check::Model);
    finding.holds(Check::Support);
    let Some(trial) = tally.broken.first.or(tally.outside.first) else {
        return Ok(true);
    };
    if tally.broken.count > 0 {
        finding.breaks_model(Reason::InTrials(tally.broken.count));
    } else {
        finding.record(Check::Security, Status::Untested, Reason::Follows(Check::Support));
    }
    if tally.outside.count > 0 {
        finding.leaves_group(Reason::InTrials(tally.outside.count));
    }
    let witness = Witness::confirmed(problem, problem.protocol.trial(seed, trial)?)?;
    finding.witness = Some(witness.in_trial(seed, trial));
    Ok(false)
}

fn run_tests(sample: &Sample, figures: &mut SampleFigures) -> Result<(), Error> {
    let of_outputs = sample
        .tabulation
        .law
        .map_or_else(|| uniformity::tests(sample), |law| fit::tests(sample, law));
    let mut attempts = of_outputs;
    attempts.extend(security::tests(sample));
    if !sample.has_shape {
        attempts.push(earlier::test(sample)?);
    }
    for (test, attempt) in attempts {
        match attempt {
            Ok((score, telling)) => {
                figures.tests.push(Tested { test, score, p_adjusted: score.p, telling })
            }
            Err(why) => figures.not_run.push((test, why)),
        }
    }
    let adjusted = stats::holm(&Vec::from_iter(figures.tests.iter().map(|test| test.score.p)));
    figures.tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_adjusted = p);
    Ok(())
}

fn judge_by_following(
    sample: &Sample,
    figures: &mut SampleFigures,
    finding: &mut Finding,
) -> Result<(), Error> {
    let Followed { witness, exactly, lost_one } = followed::first_trials(sample)?;
    if !sample.has_shape {
        // A rare branch may repeat its traces, or be easy to follow, and says nothing of the others.
        let repeats = &sample.tally.traces.repeats;
        let seen_once = (repeats.distinct() - repeats.pairs().0) as f64 / repeats.share();
        let most_repeat = seen_once <= figures.trials as f64 / 10.0;
        let had_power = witness.is_some() || (exactly > 0 && !lost_one) || most_repeat;
        figures.earlier_rounds = Some(EarlierRounds { traces_followed: exactly, had_power });
    }
    let Some(witness) = witness else { return Ok(()) };
    match witness.check {
        Some(Check::Security) => finding.fails(Check::Security, Reason::Witnessed),
        Some(_) => {
            finding.fails_in_a_run(witness);
            return Ok(());
        }
        None => {
            finding.record(Check::Uniformity, Status::Untested, Reason::OneOfTwo);
            finding.record(Check::Security, Status::Untested, Reason::OneOfTwo);
        }
    }
    finding.witness = Some(witness);
    Ok(())
}

fn judge_by_tests(check: Check, figures: &SampleFigures, finding: &mut Finding) {
    // Among p-values that all underflow, a test of places has the plainest story to tell.
    let is_other = |tested: &Tested| {
        !matches!(tested.test, Test::Independence(View::Of(Whereabouts::Place(_))))
    };
    let of_check =
        figures.tests.iter().enumerate().filter(|(_, tested)| tested.test.check() == check);
    let lowest = of_check.min_by(|(_, a), (_, b)| {
        a.score.p.total_cmp(&b.score.p).then(is_other(a).cmp(&is_other(b)))
    });
    match lowest {
        Some((index, test)) if test.p_adjusted <= figures.alpha => {
            finding.fails(check, Reason::Test(index));
            finding.witness.get_or_insert(Witness::new(check, Cause::Test(index), None));
        }
        _ if figures.trials < figures.trials_needed => {
            finding.record(check, Status::Untested, Reason::TooFewTrials)
        }
        Some((index, _)) => finding.record(check, Status::Holds, Reason::Test(index)),
        None => finding.record(check, Status::Untested, Reason::NoPower),
    }
}

/// Works out what a pass is worth.
fn add_worth(sample: &Sample, figures: &mut SampleFigures) {
    let (trials, alpha) = (figures.trials, figures.alpha);
    let df_of = |test| {
        figures.tests.iter().find(|tested| tested.test == test).and_then(|tested| tested.score.df)
    };
    let test = match (figures.tabulated, df_of(Test::Outputs)) {
        (Some(outputs), Some(df)) if df + 1 == outputs as u64 => Test::Outputs,
        _ => Test::Coordinates,
    };
    let Some(df) = df_of(test) else { return };
    // A distance d makes a noncentrality of at least 4d² for each trial.
    let noncentrality =
        stats::detectable_noncentrality(df, alpha / figures.tests.len() as f64, 0.95);
    figures.detectable_distance =
        Some((test, ((noncentrality / trials as f64).sqrt() / 2.0).min(1.0)));
    let shares = sample.tabulation.law.and_then(TargetLaw::shares);
    figures.distance_bound = figures
        .tabulated
        .map(|_| stats::distance_bound(&sample.tally.outputs, shares.as_deref(), alpha));
}
