//! From a tally to a verdict.

use graph_shuffle::machine::{Playable, StabiliserChain};
use graph_shuffle::{Error, Group};

use super::tabulation::Tabulation;
use super::tally::Occurrences;
use super::{Tally, plots, security, uniformity};
use crate::base::options::{Detail, Options};
use crate::base::verdict::{Check, Method, Status, Verdict};
use crate::base::words;
use crate::math::stats::{self, LEAST_EXPECTED, Score};
use crate::shuffle::finding::{Finding, NotRun, SampleFigures, Test};
use crate::shuffle::problem::Problem;
use crate::shuffle::witness::Witness;

/// What the tests look at.
#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub problem: &'a Problem,
    pub tabulation: &'a Tabulation<'a>,
    pub tally: &'a Tally,
}

/// A test, before the correction for the whole family.
pub(super) struct Candidate {
    name: String,
    check: Check,
    score: Option<Score>,
    /// What a rejection would mean, or why the test was not run.
    words: String,
}

impl Candidate {
    pub fn ran(name: &str, check: Check, score: Score, complaint: String) -> Self {
        Self { name: name.into(), check, score: Some(score), words: complaint }
    }

    pub fn not_run(name: &str, check: Check, reason: impl Into<String>) -> Self {
        Self { name: name.into(), check, score: None, words: reason.into() }
    }
}

/// The fewest trials that can pass: enough to test each coordinate, and to fill a table of 5 × 5.
pub(super) fn trials_needed(group: &Group) -> u64 {
    StabiliserChain::of(group)
        .radices()
        .max()
        .map_or(1, |longest| LEAST_EXPECTED * longest.max(25) as u64)
}

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    tabulation: &Tabulation,
    tally: &Tally,
    asked: u64,
) -> Result<Finding, Error> {
    let sample = Sample { problem, tabulation, tally };
    let mut finding = Finding::new(Method::Sample);
    let mut figures = SampleFigures {
        trials: tally.trials,
        seed: options.seed,
        alpha: options.alpha,
        tests: Vec::new(),
        not_run: Vec::new(),
        trials_needed: trials_needed(&problem.group),
        model_failures: tally.broken.count,
        support_failures: tally.outside.count,
        detectable_distance: None,
        distance_bound: None,
    };
    let trials = words::counted(tally.trials, "trial");
    let mut success = format!("{trials} found no fault. Sampling is evidence, not proof");
    finding.conclusion = format!(
        "too few trials: this group needs at least {}",
        words::number(figures.trials_needed)
    );
    if tally.trials > 0 && judge_each_run(&sample, options.seed, &mut finding)? {
        if problem.group.generators().is_empty() {
            finding.holds(
                Check::Uniformity,
                "nothing to test: the group is trivial, so there is one output",
            );
            finding.holds(
                Check::Security,
                "nothing to test: an output that never varies has no secret",
            );
            success = format!(
                "{trials} all left the inputs in place, as the trivial group demands. Sampling is evidence, not proof"
            );
        } else {
            judge_distribution(&sample, options, &mut finding, &mut figures);
        }
    }
    if options.detail != Detail::Summary && tally.trials > tally.broken.count + tally.outside.count
    {
        plots::fill(&sample, options, &mut finding.tables)?;
    }
    finding.conclude(success);
    if finding.verdict == Verdict::Passed && !figures.tests.is_empty() {
        finding.notes.extend(worth(&sample, &mut figures));
    }
    if tally.trials < asked {
        finding.partial = true;
        if finding.verdict != Verdict::Refuted {
            finding.verdict = Verdict::Inconclusive;
            finding.conclusion = format!(
                "interrupted after {} of {}, with no fault so far",
                words::number(tally.trials),
                words::counted(asked, "trial")
            );
        }
    }
    finding.sample = Some(figures);
    Ok(finding)
}

/// Model and support. True if both hold.
fn judge_each_run(sample: &Sample, seed: u64, finding: &mut Finding) -> Result<bool, Error> {
    let Sample { problem, tally, .. } = sample;
    let trials = words::counted(tally.trials, "trial");
    let share = |failures: &Occurrences| format!("{} of {trials}", words::number(failures.count));
    finding.holds(
        Check::Model,
        format!("no abort, no input turned, helping cards restored, in {trials}"),
    );
    finding.holds(Check::Support, "every output was in the group");
    let Some(trial) = tally.broken.first.or(tally.outside.first) else {
        return Ok(true);
    };
    if tally.broken.count > 0 {
        finding.breaks_model(format!("{} broke the model", share(&tally.broken)));
    } else {
        finding.record(Check::Security, Status::Untested, "support fails");
    }
    if tally.outside.count > 0 {
        finding.leaves_group(format!("{} left the group", share(&tally.outside)));
    }
    let mut witness =
        Witness::confirmed(problem, problem.protocol.trial(seed, trial)?)?.in_trial(seed, trial);
    witness.summary = format!("in trial {trial}, {}", witness.summary);
    finding.witness = Some(witness);
    Ok(false)
}

/// Uniformity and security.
fn judge_distribution(
    sample: &Sample,
    options: &Options,
    finding: &mut Finding,
    figures: &mut SampleFigures,
) {
    let lenses = security::lenses(sample);
    let mut complaints = Vec::new();
    for Candidate { name, check, score, words } in
        uniformity::tests(sample).into_iter().chain(security::tests(sample, &lenses))
    {
        match score {
            Some(Score { statistic, df, p }) => {
                figures.tests.push(Test { name, check, statistic, df, p, p_adjusted: p });
                complaints.push(words);
            }
            None => figures.not_run.push(NotRun { name, check, reason: words }),
        }
    }
    let adjusted = stats::holm(&Vec::from_iter(figures.tests.iter().map(|test| test.p)));
    figures.tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_adjusted = p);

    for check in [Check::Uniformity, Check::Security] {
        let own: Vec<_> =
            figures.tests.iter().zip(&complaints).filter(|(test, _)| test.check == check).collect();
        // Among p-values that all underflow, a test of places has the plainest story to tell.
        let rank = |test: &Test| (test.p, !test.name.starts_with("place"));
        let lowest = own
            .iter()
            .min_by(|a, b| rank(a.0).partial_cmp(&rank(b.0)).unwrap_or(std::cmp::Ordering::Equal));
        match lowest {
            Some((test, complaint)) if test.p_adjusted <= options.alpha => {
                finding.fails(
                    check,
                    format!("{complaint} (adjusted p {})", words::p_is(test.p_adjusted)),
                );
                let witness = Witness {
                    test: Some(test.name.clone()),
                    ..Witness::new(check, (*complaint).clone())
                };
                finding.witness.get_or_insert(witness);
                if options.detail != Detail::Summary {
                    finding.tables.fault = lenses
                        .iter()
                        .find(|lens| lens.name == test.name)
                        .and_then(security::Lens::heat_map);
                }
            }
            _ if figures.trials < figures.trials_needed => {
                finding.record(check, Status::Untested, "too few trials")
            }
            Some((test, _)) => {
                let tests = words::counted(own.len(), "test");
                finding.holds(
                    check,
                    format!("{tests}, least adjusted p {}", words::p_is(test.p_adjusted)),
                );
            }
            None => finding.record(check, Status::Untested, "no test had power"),
        }
    }
    if options.detail != Detail::Summary {
        finding.tables.heat = lenses.iter().find_map(security::Lens::heat_map);
    }
}

/// Works out what a pass is worth, and says it.
fn worth(sample: &Sample, figures: &mut SampleFigures) -> Option<String> {
    let (trials, alpha) = (figures.trials, figures.alpha);
    let df = |name: &str| figures.tests.iter().find(|test| test.name == name)?.df;
    let order = sample
        .tabulation
        .tabulated
        .filter(|&order| uniformity::output_classes(order, trials) == order);
    let (df, of_what) = match order {
        Some(_) => (df("outputs")?, ""),
        None => (df("coordinates")?, " in any one coordinate of the stabiliser chain"),
    };
    // A distance d makes a noncentrality of at least 4d² for each trial.
    let noncentrality =
        stats::detectable_noncentrality(df, alpha / figures.tests.len() as f64, 0.95);
    let detectable = ((noncentrality / trials as f64).sqrt() / 2.0).min(1.0);
    figures.detectable_distance = Some(detectable);
    let mut sentence = format!(
        "A bias of {} (total variation distance from uniform){of_what} would have been caught with 95% power.",
        words::real(detectable)
    );
    if sample.tabulation.tabulated.is_some() {
        let bound = stats::distance_bound(&sample.tally.outputs, alpha);
        figures.distance_bound = Some(bound);
        sentence += &format!(
            " The output's distance is at most {}, with confidence 1 − {}.",
            words::real(bound),
            words::real(alpha)
        );
    }
    Some(sentence)
}
