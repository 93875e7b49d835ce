//! Plays the trials of a listing, and judges their counts.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use graph_shuffle::Error;

use super::counts::Counts;
use super::signs::Cells;
use super::trial::{Trial, replay};
use crate::classes::Classes;
use crate::finding::{Cause, Cost, Judgement, ListingResult, TrialFigures, Undecided};
use crate::listing::Listing;
use crate::proof::{Reduce, Subject, reductions};
use crate::run::{MAX_MOVES, Run, Until};
use base::error::bug;
use base::options::Options;
use base::progress::Control;
use base::verdict::Method;
use engine::budget::Stop;
use engine::chain::Limits;

/// The fewest trials that can pass.
pub const TRIALS_NEEDED: u64 = 500;

const DEFAULT_TRIALS: u64 = 1_000_000;
const TRIALS_IN_TASK: u64 = 256;

struct Sampler<'a> {
    listing: &'a Listing,
    classes: Classes,
    cells: Cells<'a>,
    seed: u64,
    control: &'a Control,
}

pub fn sample(
    listing: &Listing,
    options: &Options,
    control: &Control,
) -> Result<ListingResult, Error> {
    let (seed, alpha) = (options.seed, options.alpha);
    let classes = Classes::of(listing);
    let cells = Cells::new(listing);
    let sampler = Sampler { listing, classes, cells, seed, control };
    let asked = options.trials.or(options.default_trials).unwrap_or(DEFAULT_TRIALS);
    let (mut counts, long_run) = sampler.play(asked)?;
    // Other threads may have gone past that trial. Playing up to it again makes the seed all that counts.
    if let Some(trial) = long_run {
        counts = sampler.play(trial)?.0;
    }
    let (tests, cells): (Vec<_>, Vec<_>) = sampler.cells.tests(&counts.signs).into_iter().unzip();
    let passed = || match long_run {
        Some(trial) => Judgement::Untested(Undecided::LongRun(trial)),
        None if counts.trials < TRIALS_NEEDED => Judgement::Untested(Undecided::TooFewTrials),
        None => Judgement::Holds,
    };
    let lowest = (0..tests.len()).min_by(|&a, &b| tests[a].p.total_cmp(&tests[b].p));
    let trap = match long_run {
        Some(trial) => sampler.trap(trial)?,
        None => sampler.rare_trap()?,
    };
    Ok(ListingResult {
        termination: trap.unwrap_or_else(passed),
        correctness: sampler.wrong_ending(&counts)?.unwrap_or_else(passed),
        security: match lowest.filter(|&test| tests[test].p_adjusted <= alpha) {
            Some(test) => {
                Judgement::fails(sampler.counted_in(cells[test], &counts)?, Cause::Dependent(test))
            }
            None => passed(),
        },
        partial: control.interrupted(),
        cost: Cost::of_shuffles(listing, &counts.reached, false),
        sample: Some(TrialFigures {
            trials: counts.trials,
            asked,
            seed,
            alpha,
            wrong_endings: counts.wrong_endings,
            mean_shuffles: (counts.trials > 0 && long_run.is_none())
                .then(|| counts.shuffles as f64 / counts.trials as f64),
            tests,
        }),
        ..ListingResult::new(listing, Method::Sample)
    })
}

impl Sampler<'_> {
    /// The counts, and the first trial that meets the limit on moves. No trial is begun after that.
    fn play(&self, trials: u64) -> Result<(Counts, Option<u64>), Error> {
        let long_run = AtomicU64::new(u64::MAX);
        let new_worker = || (Counts::new(&self.cells), Trial::default());
        self.control.begin(trials);
        let tasks = trials.div_ceil(TRIALS_IN_TASK);
        let workers = self.control.share_while(tasks, new_worker, |(counts, trial), task| {
            for number in task * TRIALS_IN_TASK..trials.min((task + 1) * TRIALS_IN_TASK) {
                trial.play(self.listing, &self.classes, (self.seed, number))?;
                let Some(outcome) = &trial.outcome else {
                    long_run.fetch_min(number, Relaxed);
                    return Ok(false);
                };
                counts.add(&self.cells, number, trial, outcome);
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

    /// The first trial that added to one of the counts of the sign tests.
    fn counted_in(&self, count: usize, counts: &Counts) -> Result<Run, Error> {
        let mut trial = Trial::default();
        for number in 0..counts.trials {
            trial.play(self.listing, &self.classes, (self.seed, number))?;
            let mut is_counted = false;
            self.cells.tosses(&trial, |tossed| is_counted |= tossed == count);
            if is_counted {
                return self.run(number);
            }
        }
        Err(bug("a count has no trial"))
    }
}
