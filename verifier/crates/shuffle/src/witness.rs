//! What shows that a protocol is refuted.

use graph_shuffle::machine::{Chance, Lying};
use graph_shuffle::{Error, Fault, Perm, Shown};
use num_bigint::BigUint;

use super::problem::{Problem, Trial};
use base::error::bug;
use base::verdict::Check;
use math::exact::Fraction;

/// The most outputs that a witness lists.
pub(crate) const MAX_ODDS: usize = 24;

#[derive(Clone, Debug)]
pub struct Witness {
    /// Absent when uniformity or security fails, and it is not known which.
    pub check: Option<Check>,
    pub cause: Cause,
    /// A run that shows it, played by the reference interpreter.
    pub run: Option<Trial>,
    /// That run's seed and trial, if it was drawn.
    pub drawn: Option<(u64, u64)>,
    /// The outputs whose probability, given that run's trace, is furthest from the required one.
    pub odds: Vec<Odds>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// The run breaks the model, or leaves the group.
    Run,
    /// The run has come to a point from which none ends.
    NeverEnds,
    /// Given the run's trace, the output does not follow the target.
    Trace,
    /// Given any trace, it is uniform on a coset of this size, which is the wrong one.
    Coset(BigUint),
    /// Given the run's trace, no more outputs than this are possible, which are too few.
    AtMost(BigUint),
    /// Given the run's trace, the first output is likelier than the second, which is possible too.
    Favoured(Perm, Perm),
    /// The statistical test of this index rejects.
    Test(usize),
}

#[derive(Clone, Debug)]
pub struct Odds {
    pub output: Perm,
    pub probability: Fraction,
    pub required: Fraction,
}

impl Witness {
    pub fn new(check: impl Into<Option<Check>>, cause: Cause, run: Option<Trial>) -> Self {
        Self { check: check.into(), cause, run, drawn: None, odds: Vec::new() }
    }

    pub fn in_trial(self, seed: u64, trial: u64) -> Self {
        Self { drawn: Some((seed, trial)), ..self }
    }

    /// The visible rows that identify its trace, each with the number of steps taken before it.
    ///
    /// A row that repeats the one before is left out, unless chance could have changed it: two
    /// traces would otherwise look the same when one shows early what the other shows late.
    pub fn trace(&self) -> Option<Vec<(usize, Vec<Shown>)>> {
        let run = self.run.as_ref()?;
        let mut rows = vec![(0, Lying::visible(&run.first_row))];
        for ((taken, (step, _)), row) in (1..).zip(&run.frames).zip(run.rows()) {
            let shown = Lying::visible(&row);
            if Chance::of(step.op()).is_some_and(|chance| chance.may_show(&row))
                || rows.last().is_some_and(|(_, before)| *before != shown)
            {
                rows.push((taken, shown));
            }
        }
        Some(rows)
    }

    /// The check that a run's ending fails, if it breaks the model or leaves the target.
    pub fn failed_check(problem: &Problem, ending: &Result<Perm, Fault>) -> Option<Check> {
        match ending {
            Ok(output) if problem.wanted().contains(output) => None,
            // A long run does not show that it would never end.
            Err(Fault::GoesRound) => None,
            Ok(_) | Err(Fault::PileTorn) => Some(Check::Support),
            Err(_) => Some(Check::Model),
        }
    }

    /// The witness that such a run is.
    pub fn of_run(problem: &Problem, run: Trial) -> Option<Self> {
        Some(Self::new(Self::failed_check(problem, &run.ending)?, Cause::Run, Some(run)))
    }

    /// The same, for a run in which a faster method saw such a failure.
    pub fn confirmed(problem: &Problem, run: Trial) -> Result<Self, Error> {
        Self::of_run(problem, run).ok_or_else(|| bug("a failing run did not fail when replayed"))
    }
}
