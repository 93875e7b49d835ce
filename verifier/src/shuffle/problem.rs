//! What is to be verified, and how.

use graph_shuffle::machine::Record;
use graph_shuffle::{Error, Fault, Graph, Group, Perm, Protocol};
use serde::{Deserialize, Serialize};

use crate::base::error::reject;
use crate::base::words;

/// One run of a shuffle protocol, which ends with its output or a fault.
pub(crate) type Trial = Record<Result<Perm, Fault>>;

/// A protocol, and the group on which its output should be uniform.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub protocol: Protocol,
    pub group: Group,
    /// The graph whose Aut₀ the group is, if there is one.
    pub graph: Option<Graph>,
}

impl Problem {
    pub fn new(protocol: Protocol, group: Group, graph: Option<Graph>) -> Result<Self, Error> {
        if protocol.inputs() != group.degree() || group.degree() == 0 {
            reject!(
                "the protocol has {} inputs, and the target group is on {} points. Give it one \
                 input for each point, and at least one.",
                protocol.inputs(),
                group.degree()
            );
        }
        Ok(Self { protocol, group, graph })
    }

    /// The name of an input, which is that of its vertex.
    pub fn name(&self, input: usize) -> String {
        self.graph.as_ref().map_or_else(|| (input + 1).to_string(), |g| g.names()[input].clone())
    }

    /// An output in cycle notation, on the names of the vertices.
    pub fn show(&self, output: &Perm) -> String {
        words::cycles(output, " ", |point| self.name(point))
    }

    /// The same for the group's element of this rank.
    pub fn show_rank(&self, rank: usize) -> String {
        self.group.element(&rank.into()).map(|output| self.show(&output)).unwrap_or_default()
    }
}

/// A way to reach a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Enumerates every shuffle outcome, with exact weights.
    Exact,
    /// Decides by a group computation, at any size, for protocols of the paper's shape.
    Symmetry,
    /// Runs random trials. It can refute, and never proves.
    Sample,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Symmetry => "symmetry",
            Self::Sample => "sample",
        }
    }
}

/// The most trials of one run.
pub(crate) const MAX_TRIALS: u64 = 1_000_000_000_000_000;

/// The most threads of one run.
pub(crate) const MAX_THREADS: usize = 1024;

/// How to verify. The default takes a proof where one fits, and samples otherwise.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) method: Option<Method>,
    pub(crate) trials: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) alpha: f64,
    pub(crate) threads: Option<usize>,
    pub(crate) reduce: bool,
    pub(crate) detail: Detail,
}

/// How much a result keeps for the report files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Detail {
    /// No tables and no plots.
    Summary,
    /// Tables up to their size limits.
    Report,
    /// The joint table at any size.
    FullJoint,
}

impl Detail {
    /// The most rows of the joint table, for a deck of this size.
    pub fn joint_rows(self, cards: usize) -> usize {
        match self {
            Self::Summary => 0,
            Self::Report => (2_000_000 / cards).min(20_000),
            Self::FullJoint => usize::MAX,
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: None,
            trials: None,
            // 48 bits stay exact in a spreadsheet and in any JSON reader.
            seed: getrandom::u64().unwrap_or_default() >> 16,
            alpha: Self::DEFAULT_ALPHA,
            threads: None,
            reduce: true,
            detail: Detail::Summary,
        }
    }
}

impl Options {
    pub(crate) const DEFAULT_ALPHA: f64 = 0.001;

    /// Uses this method and no other.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Samples this many trials.
    #[must_use]
    pub fn trials(self, trials: u64) -> Self {
        Self { trials: Some(trials), ..self }
    }

    /// Fixes the result of sampling. The default is a fresh seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The chance that sampling may refute a sound protocol. The default is 0.001.
    #[must_use]
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The number of threads. The default is one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether exact mode may count, and not play, what cannot matter. The default is true.
    #[must_use]
    pub fn reduce(self, reduce: bool) -> Self {
        Self { reduce, ..self }
    }

    /// The method that the options ask for, if they leave no choice.
    pub(crate) fn checked_method(&self) -> Result<Option<Method>, Error> {
        let refuse = |message: String| Err(Error::new(message));
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            let alpha = self.alpha;
            return refuse(format!(
                "alpha is {alpha}. Give a chance between 0 and 1, such as 0.001."
            ));
        }
        if let Some(trials) = self.trials.filter(|trials| !(1..=MAX_TRIALS).contains(trials)) {
            return refuse(format!("{trials} trials cannot be run. Give 1 to 1e15, such as 1e6."));
        }
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return refuse(format!("{threads} threads cannot be used. Give 1 to {MAX_THREADS}."));
        }
        match (self.method, self.trials, self.reduce) {
            (Some(proof @ (Method::Exact | Method::Symmetry)), Some(_), _) => refuse(format!(
                "`--method {}` runs no trials. Leave out `--trials`, or use `--method sample`.",
                proof.name()
            )),
            (None | Some(Method::Exact), None, false) => Ok(Some(Method::Exact)),
            (_, _, false) => refuse(
                "`--no-reduce` belongs to exact mode. Leave it out, or use `--method exact`."
                    .into(),
            ),
            (_, Some(_), true) => Ok(Some(Method::Sample)),
            (method, None, true) => Ok(method),
        }
    }
}
