//! A finding with the facts of its problem: all that its report is made from.

use graph_shuffle::Error;
use graph_shuffle::machine::{Op, Playable};
use serde::{Deserialize, Serialize};

use super::finding::Finding;
use super::problem::{Problem, Trial};
use super::single_run;
use super::witness::Witness;
use base::error::bug;
use base::verdict::{Check, Method, SHUFFLE_CHECKS, Status, Verdict};

/// The result of a verification.
#[derive(Clone, Debug)]
pub struct ShuffleResult {
    pub problem: Problem,
    pub graph: GraphFacts,
    pub protocol: ProtocolFacts,
    pub finding: Finding,
    /// The commands that repeat the run and replay its witness, when it came from a command.
    pub command: Option<String>,
    pub replay: Option<String>,
    pub seconds: f64,
    /// A run to show: the witness's, or else a random one.
    pub run: Trial,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GraphFacts {
    pub name: String,
    pub vertices: usize,
    /// Absent when the target is a bare group or a hypergraph.
    pub arcs: Option<usize>,
    /// Only a hypergraph has them. Its points are the `vertices`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edges: Option<usize>,
    pub group_order: String,
    pub format: Option<Source>,
    pub directed: Option<bool>,
    /// What the reader merged, ignored or assumed.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ProtocolFacts {
    pub name: String,
    pub cards: usize,
    pub shuffles: usize,
    pub shuffles_performed: usize,
    pub pile_size: usize,
    pub flaw: Option<String>,
}

/// What the user gave as the target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    Group,
    Hypergraph,
    /// A shuffle that is not uniform on a group. The `group_order` is then |Π|.
    Target,
    /// A graph, in this format.
    #[serde(untagged)]
    Graph(String),
}

impl ShuffleResult {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.finding.verdict()
    }

    /// The method that reached it.
    pub fn method(&self) -> Method {
        self.finding.method
    }

    /// What became of one check. Those that only a listing has are untested.
    pub fn check(&self, check: Check) -> Status {
        if SHUFFLE_CHECKS.contains(&check) { self.finding.checks[&check] } else { Status::Untested }
    }

    /// Wraps a finding in the facts of its problem.
    pub fn new(problem: &Problem, finding: Finding, seconds: f64) -> Result<Self, Error> {
        let Problem { protocol, group, graph, .. } = problem;
        let example = single_run::trial(
            protocol,
            finding.sample.as_ref().map_or(0, |sample| sample.seed),
            0,
        )?;
        // A last guard, by the reference interpreter, which shares no code with the proofs.
        if finding.verdict() == Verdict::Proved
            && Witness::failed_check(problem, &example.ending).is_some()
        {
            return Err(bug("a proved protocol failed a plain run"));
        }
        let (shuffles, shuffles_performed) = count_shuffles(problem, &example);
        let witnessed = finding.witness.as_ref().and_then(|witness| witness.run.clone());
        Ok(Self {
            graph: GraphFacts {
                name: format!("a group on {} points", group.degree()),
                vertices: group.degree(),
                arcs: graph.as_ref().map(|graph| graph.arcs().len()),
                group_order: problem.wanted().size().to_string(),
                edges: problem.hypergraph.as_ref().map(|hypergraph| hypergraph.edges().len()),
                format: None,
                directed: None,
                notes: Vec::new(),
            },
            protocol: ProtocolFacts {
                name: protocol.name().into(),
                cards: protocol.cards(),
                shuffles: protocol.builtin().map_or(shuffles, |(_, stated)| stated),
                shuffles_performed,
                pile_size: protocol.pile_size(),
                flaw: None,
            },
            finding,
            command: None,
            replay: None,
            seconds,
            problem: problem.clone(),
            run: witnessed.unwrap_or(example),
        })
    }
}

/// All shuffles, and those of two piles or more. Where the protocol branches, those of one run.
fn count_shuffles(problem: &Problem, example: &Trial) -> (usize, usize) {
    let piles = |op: &Op| matches!(op, Op::Shuffle(..)).then(|| op.piles().len());
    let sizes: Vec<usize> = if problem.protocol.program().is_straight() {
        problem.protocol.steps().iter().map(Op::of).filter_map(piles).collect()
    } else {
        example.frames.iter().filter_map(|(step, _)| piles(step.op())).collect()
    };
    (sizes.len(), sizes.iter().filter(|&&piles| piles > 1).count())
}
