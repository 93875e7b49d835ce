//! All runs on one input, as a Markov chain.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::head::{Head, Input};
use super::run::{Ending, Sight, Table};
use super::steps::{Step, Steps};
use super::{Fraction, Outputs, float};

pub struct Edge {
    pub sight: Option<Sight>,
    pub probability: Fraction,
    pub target: usize,
}

pub struct Node {
    is_shuffle: bool,
    pub edges: Vec<Edge>,
    pub ending: Option<Ending>,
}

/// Runs start at node 0.
pub struct Chain {
    pub nodes: Vec<Node>,
    pub always_ends: bool,
    pub flow: Flow,
}

/// What becomes of the runs, in floating point.
#[derive(Default)]
pub struct Flow {
    /// The expected number. It has no meaning unless the runs always end.
    pub shuffles: f64,
    pub outputs: BTreeMap<Outputs, f64>,
    pub wrong: f64,
}

impl Chain {
    pub fn explore(head: &Head, steps: &Steps, input: &Input) -> Self {
        let table = Table { head, steps, input };
        let mut numbers = HashMap::from([(table.start(), 0)]);
        let (mut pending, mut nodes) = (VecDeque::from([table.start()]), Vec::new());
        while let Some(run) = pending.pop_front() {
            let mut edges = Vec::new();
            for outcome in table.outcomes(&run) {
                let fresh = numbers.len();
                let target = *numbers.entry(outcome.run.clone()).or_insert(fresh);
                if target == fresh {
                    pending.push_back(outcome.run);
                }
                edges.push(Edge { sight: outcome.sight, probability: outcome.probability, target });
            }
            let is_shuffle = matches!(steps.list.get(run.step), Some(Step::Shuffle(_)));
            let ending = edges.is_empty().then(|| table.ending(&run));
            nodes.push(Node { is_shuffle, edges, ending });
        }
        let can_end = closure(&nodes, |node, marked| {
            node.ending.is_some() || node.edges.iter().any(|edge| marked[edge.target])
        });
        Self { always_ends: !can_end.contains(&false), flow: flow(&nodes, &can_end), nodes }
    }

    pub fn has_cycle(&self) -> bool {
        let must_end =
            closure(&self.nodes, |node, marked| node.edges.iter().all(|edge| marked[edge.target]));
        !must_end[0]
    }

    pub fn turns_to_wrong_ending(&self) -> Option<usize> {
        let mut is_visited = vec![false; self.nodes.len()];
        let mut pending = VecDeque::from([(0, 0)]);
        while let Some((number, turns)) = pending.pop_front() {
            if std::mem::replace(&mut is_visited[number], true) {
                continue;
            }
            let node = &self.nodes[number];
            if node.ending.as_ref().is_some_and(|ending| !ending.is_right) {
                return Some(turns);
            }
            for edge in &node.edges {
                match edge.sight {
                    Some(Sight::Turn(_)) => pending.push_back((edge.target, turns + 1)),
                    _ => pending.push_front((edge.target, turns)),
                }
            }
        }
        None
    }
}

/// Marks the nodes that `qualifies` accepts, given the marks so far, until there are no more.
fn closure(nodes: &[Node], qualifies: impl Fn(&Node, &[bool]) -> bool) -> Vec<bool> {
    let mut marked = vec![false; nodes.len()];
    loop {
        let before = marked.clone();
        for (number, node) in nodes.iter().enumerate().rev() {
            marked[number] = qualifies(node, &marked);
        }
        if marked == before {
            return marked;
        }
    }
}

/// Pushes the probability along the edges, until next to nothing is left that can still end.
fn flow(nodes: &[Node], can_end: &[bool]) -> Flow {
    let shares =
        |node: &Node| Vec::from_iter(node.edges.iter().map(|edge| float(&edge.probability)));
    let shares = Vec::from_iter(nodes.iter().map(shares));
    let (mut flow, mut waiting) = (Flow::default(), vec![0.0; nodes.len()]);
    waiting[0] = 1.0;
    while waiting.iter().sum::<f64>() > 1e-15 {
        for (number, node) in nodes.iter().enumerate() {
            let mass = std::mem::take(&mut waiting[number]);
            if mass == 0.0 || !can_end[number] {
                continue;
            }
            if node.is_shuffle {
                flow.shuffles += mass;
            }
            for (edge, share) in node.edges.iter().zip(&shares[number]) {
                waiting[edge.target] += mass * share;
            }
            let Some(ending) = &node.ending else { continue };
            if !ending.is_right {
                flow.wrong += mass;
            }
            if let Some(outputs) = &ending.outputs {
                *flow.outputs.entry(outputs.clone()).or_default() += mass;
            }
        }
    }
    flow
}
