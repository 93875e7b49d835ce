//! Plays the trials of a listing, and judges their counts.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use graph_shuffle::Error;

use super::bias;
use super::counts::Counts;
use super::family::Tests;
use super::signs::Cells;
use super::trial::{Trial, replay};
use crate::coalition::Coalition;
use crate::finding::{Cause, Cost, Judgement, ListingResult, TrialFigures, Undecided, View};
use crate::listing::Listing;
use crate::proof::{Reduce, Subject, reductions};
use crate::run::{MAX_MOVES, Run, Until};
use base::error::bug;
use base::options::Options;
use base::progress::Control;
use base::verdict::{Check, Method};
use engine::budget::Stop;
use engine::chain::Limits;

/// The fewest trials that can pass.
pub const TRIALS_NEEDED: u64 = 500;

const DEFAULT_TRIALS: u64 = 1_000_000;
const TRIALS_IN_TASK: u64 = 256;

/// The coalitions of players share so many times the onlookers' trials, and each has at least so many of them.
const SHARED_BY_COALITIONS: u64 = 16;
const LEAST_OF_A_COALITION: u64 = 10_000;

struct Sampler<'a> {
    listing: &'a Listing,
    seed: u64,
    control: &'a Control,
}

pub fn sample(
    listing: &Listing,
    options: &Options,
    control: &Control,
) -> Result<ListingResult, Error> {
    let (seed, alpha) = (options.seed, options.alpha);
    let sampler = Sampler { listing, seed, control };
    let coalitions = Coalition::all(listing);
    let of_players = coalitions.len() as u64 - 1;
    let of_each = |trials: u64| {
        let share = trials.saturating_mul(SHARED_BY_COALITIONS) / of_players.max(1);
        share.max(LEAST_OF_A_COALITION).min(trials)
    };
    let asked = options.trials.or(options.default_trials).unwrap_or(DEFAULT_TRIALS);
    control.begin(asked + of_players * of_each(asked));
    let onlookers = Cells::new(listing, &coalitions[0]);
    let (mut counts, long_run) = sampler.play(&onlookers, asked)?;
    // Other threads may have gone past that trial. Playing up to it again makes the seed all that counts.
    if let Some(trial) = long_run {
        counts = sampler.play(&onlookers, trial)?.0;
    }
    let mut has_too_many_traces = onlookers.has_too_many_traces(&counts.signs);
    let mut of_coalitions = vec![onlookers.tests(&counts.signs)];
    for coalition in coalitions[1..].iter().take_while(|_| !control.interrupted()) {
        let cells = Cells::new(listing, coalition);
        let signs = sampler.play(&cells, of_each(counts.trials))?.0.signs;
        has_too_many_traces |= cells.has_too_many_traces(&signs);
        of_coalitions.push(cells.tests(&signs));
    }
    let tests = Tests::new(of_coalitions, bias::test(&counts.signs_of_outputs));

    let passed = || match long_run {
        Some(trial) => Judgement::Untested(Undecided::LongRun(trial)),
        None if counts.trials < TRIALS_NEEDED => Judgement::Untested(Undecided::TooFewTrials),
        None => Judgement::Holds,
    };
    let rejected = |check: Check| {
        let index = tests.rejecting(check, alpha);
        index.map(|index| sampler.rejection(&tests, index, counts.trials)).transpose()
    };
    let trap = match long_run {
        Some(trial) => sampler.trap(trial)?,
        None => sampler.rare_trap()?,
    };
    let termination = trap.unwrap_or_else(passed);
    let correctness = match sampler.wrong_ending(&counts)? {
        Some(failure) => failure,
        None => rejected(Check::Correctness)?.unwrap_or_else(passed),
    };
    let has_failed = termination.witness().is_some() || correctness.witness().is_some();
    let mut findings = Vec::new();
    let security = if listing.specification.is_random() && has_failed {
        Judgement::Untested(Undecided::NoOutputs)
    } else {
        let has_seen_all = of_players == 0 || !control.interrupted();
        let otherwise =
            if has_seen_all { passed() } else { Judgement::Untested(Undecided::Interrupted) };
        findings = tests.findings(&coalitions, alpha, otherwise.status());
        rejected(Check::Security)?.unwrap_or(otherwise)
    };
    Ok(ListingResult {
        termination,
        correctness,
        security,
        coalitions: findings,
        partial: control.interrupted(),
        cost: Cost::of_shuffles(listing, &counts.reached, false),
        sample: Some(TrialFigures {
            trials: counts.trials,
            asked,
            of_each_coalition: (of_players > 0).then(|| of_each(counts.trials)),
            has_too_many_traces,
            seed,
            alpha,
            wrong_endings: counts.wrong_endings,
            mean_shuffles: (counts.trials > 0 && long_run.is_none())
                .then(|| counts.shuffles as f64 / counts.trials as f64),
            tests: tests.all.into_iter().map(|(test, _)| test).collect(),
        }),
        ..ListingResult::new(listing, Method::Sample)
    })
}

impl Sampler<'_> {
    /// The counts, and the first trial that meets the limit on moves. No trial is begun after that.
    fn play(&self, cells: &Cells, trials: u64) -> Result<(Counts, Option<u64>), Error> {
        let long_run = AtomicU64::new(u64::MAX);
        let new_worker = || (Counts::new(cells), Trial::default());
        let tasks = trials.div_ceil(TRIALS_IN_TASK);
        let workers = self.control.share_while(tasks, new_worker, |(counts, trial), task| {
            for number in task * TRIALS_IN_TASK..trials.min((task + 1) * TRIALS_IN_TASK) {
                trial.play(&cells.watchers, (self.seed, number))?;
                let Some(outcome) = &trial.outcome else {
                    long_run.fetch_min(number, Relaxed);
                    return Ok(false);
                };
                counts.add(cells, number, trial, outcome);
            }
            self.control.advance(TRIALS_IN_TASK);
            Ok(true)
        })?;
        let counts = workers.into_iter().map(|(counts, _)| counts).reduce(Counts::merged);
        let long_run = Some(long_run.into_inner()).filter(|&trial| trial < trials);
        Ok((counts.expect("there is at least one worker"), long_run))
    }

    fn run(&self, trial: u64) -> Result<Run, Error> {
        replay(self.listing, (self.seed, trial), None, Until::Steps(MAX_MOVES))
    }

    /// A long run may only be unlucky. The chain of its one input tells, if that is small enough.
    fn trap(&self, trial: u64) -> Result<Option<Judgement>, Error> {
        let input = replay(self.listing, (self.seed, trial), None, Until::Steps(1))?.input;
        self.first_trap(input..input + 1, Limits::share(1, self.listing.cards()))
    }

    /// No trial need come to a loop that has no way out, so as many inputs are searched for one as
    /// a second or so allows.
    fn rare_trap(&self) -> Result<Option<Judgement>, Error> {
        if !self.listing.may_loop() {
            return Ok(None);
        }
        let limits = Limits::share(1, self.listing.cards());
        let limits = Limits { transitions: 4 * limits.rows, ..limits };
        self.first_trap(0..self.listing.domain().len(), limits)
    }

    /// The inputs share the limit on rows.
    fn first_trap(
        &self,
        inputs: Range<usize>,
        mut limits: Limits,
    ) -> Result<Option<Judgement>, Error> {
        let reductions = reductions(self.listing, Reduce::Fully);
        for input in inputs {
            let subject = match Subject::new(
                self.listing,
                vec![input],
                reductions.clone(),
                limits,
                self.control,
            ) {
                Ok(subject) => subject,
                Err(Stop::Interrupted | Stop::Beyond(_)) => break,
                Err(Stop::Failed(error)) => return Err(error),
            };
            if let failure @ Judgement::Fails(_) = subject.termination()? {
                return Ok(Some(failure));
            }
            limits.rows -= subject.chain.len();
        }
        Ok(None)
    }

    fn wrong_ending(&self, counts: &Counts) -> Result<Option<Judgement>, Error> {
        if let Some(trial) = counts.first_wrong {
            return Ok(Some(Judgement::fails(self.run(trial)?, Cause::EndsWrongly)));
        }
        for [one, other] in counts.disagreements() {
            // Their hashes agree, and their traces may not.
            let (one, other) = (self.run(one)?, self.run(other)?);
            if one.trace() == other.trace() {
                return Ok(Some(Judgement::fails(one, Cause::Unsettled(other))));
            }
        }
        Ok(None)
    }

    /// The failure that a test shows, with the first trial that added to its larger count.
    fn rejection(&self, tests: &Tests, index: usize, trials: u64) -> Result<Judgement, Error> {
        let (test, count) = &tests.all[index];
        let cells = Cells::new(self.listing, &test.players);
        let mut trial = Trial::default();
        for number in 0..trials {
            trial.play(&cells.watchers, (self.seed, number))?;
            let mut is_counted = false;
            let note = |tossed: usize| is_counted |= tossed == *count;
            if test.view == View::Outputs {
                bias::tosses(self.listing, &trial, note);
            } else {
                cells.tosses(&trial, note);
            }
            if is_counted {
                let failure = Judgement::fails(self.run(number)?, Cause::Dependent(index));
                return Ok(failure.seen_by(&test.players));
            }
        }
        Err(bug("a count has no trial"))
    }
}
