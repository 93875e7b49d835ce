//! What shows that a protocol is refuted.

use graph_shuffle::{Error, Fault};
use serde::Serialize;

use crate::base::error::bug;
use crate::base::verdict::Check;
use crate::base::words;
use crate::shuffle::problem::{Problem, Trial};

/// The most outputs that a witness lists.
pub(crate) const MAX_ODDS: usize = 24;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Witness {
    /// Absent when uniformity or security fails, and it is not known which.
    pub check: Option<Check>,
    /// What went wrong, in words.
    pub summary: String,
    /// The statistical test that rejected.
    pub test: Option<String>,
    /// With `trial`, the run that `verify explain` replays.
    pub seed: Option<u64>,
    pub trial: Option<u64>,
    pub command: Option<String>,
    /// The visible rows of one run, without those that repeat the row before.
    pub trace: Option<Vec<String>>,
    /// That run's output.
    pub output: Option<String>,
    /// The outputs whose probability, given that trace, is furthest from the required one.
    pub outputs: Option<Vec<Odds>>,
    #[serde(skip)]
    pub run: Option<Trial>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Odds {
    pub output: String,
    pub probability: String,
    pub required: String,
}

impl Witness {
    pub fn new(check: impl Into<Option<Check>>, summary: String) -> Self {
        Self {
            check: check.into(),
            summary,
            test: None,
            seed: None,
            trial: None,
            command: None,
            trace: None,
            output: None,
            outputs: None,
            run: None,
        }
    }

    pub fn with_run(self, problem: &Problem, run: Trial) -> Self {
        let mut rows = run.trace();
        rows.dedup();
        Self {
            trace: Some(rows.into_iter().map(words::row).collect()),
            output: run.ending.as_ref().ok().map(|output| problem.show(output)),
            run: Some(run),
            ..self
        }
    }

    pub fn in_trial(self, seed: u64, trial: u64) -> Self {
        Self { seed: Some(seed), trial: Some(trial), ..self }
    }

    /// The witness that a run is, if it breaks the model or leaves the group.
    pub fn of_run(problem: &Problem, run: Trial) -> Option<Self> {
        let (check, summary) = match run.ending.as_ref() {
            Ok(output) if problem.group.contains(output) => return None,
            Ok(output) => {
                let output = words::clipped(&problem.show(output), 80);
                (Check::Support, format!("the output {output} is not in the group"))
            }
            Err(fault @ Fault::PileTorn) => (Check::Support, fault.to_string()),
            Err(Fault::InputTurned(input)) => {
                (Check::Model, format!("input {} is turned face up", problem.name(*input)))
            }
            Err(fault) => (Check::Model, fault.to_string()),
        };
        Some(Self::new(check, summary).with_run(problem, run))
    }

    /// The same, for a run in which a faster method saw such a failure.
    pub fn confirmed(problem: &Problem, run: Trial) -> Result<Self, Error> {
        Self::of_run(problem, run).ok_or_else(|| bug("a failing run did not fail when replayed"))
    }
}
