//! The part of a game that has been explored. Node 0 is the start.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::moves::Phase;
use super::state::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Result,
    /// Its moves have not been looked at.
    Open,
    /// Its moves cannot all be listed, so it stays open for ever.
    TooManyMoves,
    Expanded,
    /// It is proved that no protocol comes here.
    Lost,
}

/// One branch of a move. The branches of a move lie together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub to: u32,
    pub weight: u32,
    /// The move's index among the moves of its node.
    pub move_index: u32,
    pub shuffles: u8,
    pub difficulty: u8,
}

pub(super) struct Node {
    pub state: Box<[Term]>,
    pub phase: Phase,
    /// An admissible estimate: no run from here takes fewer shuffles.
    pub heuristic: u8,
    edges: Box<[Edge]>,
}

#[derive(Default)]
pub(super) struct GameGraph {
    pub nodes: Vec<Node>,
    pub status: Vec<Status>,
    /// For each node, a lower bound on the expected shuffles, but for rounding.
    pub lower: Vec<f64>,
    /// The nodes that are expanded and not lost, in the order of their expansion.
    pub expanded: Vec<u32>,
    pub edge_count: usize,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    terms: usize,
}

/// The expected shuffles of a move, given those of each node.
pub(super) fn expectation(branches: &[Edge], values: &[f64]) -> f64 {
    let (mut sum, mut total) = (0.0, 0.0);
    for edge in branches {
        sum += f64::from(edge.weight) * values[edge.to as usize];
        total += f64::from(edge.weight);
    }
    f64::from(branches[0].shuffles) + sum / total
}

impl GameGraph {
    pub fn find(&self, state: &[Term], phase: Phase) -> Option<u32> {
        let is_it = |&node: &u32| {
            let known = &self.nodes[node as usize];
            known.phase == phase && *known.state == *state
        };
        self.table.find(self.hasher.hash_one((state, phase)), is_it).copied()
    }

    pub fn add(&mut self, state: Box<[Term]>, phase: Phase, status: Status, heuristic: u8) -> u32 {
        let node = self.nodes.len() as u32;
        self.terms += state.len();
        self.nodes.push(Node { state, phase, heuristic, edges: Box::default() });
        self.status.push(status);
        self.lower.push(heuristic.into());
        let hash = |&node: &u32| {
            let known = &self.nodes[node as usize];
            self.hasher.hash_one((&*known.state, known.phase))
        };
        self.table.insert_unique(hash(&node), node, hash);
        node
    }

    pub fn set_moves(&mut self, node: u32, edges: Vec<Edge>) {
        self.edge_count += edges.len();
        self.nodes[node as usize].edges = edges.into();
        self.status[node as usize] = Status::Expanded;
        self.expanded.push(node);
    }

    pub fn moves(&self, node: u32) -> impl Iterator<Item = &[Edge]> {
        self.nodes[node as usize].edges.chunk_by(|a, b| a.move_index == b.move_index)
    }

    pub fn is(&self, node: u32, status: Status) -> bool {
        self.status[node as usize] == status
    }

    /// Forgets the moves from lost nodes, and those that can lead to one.
    pub fn drop_lost_moves(&mut self) {
        for node in std::mem::take(&mut self.expanded) {
            let is_lost = |edge: &Edge| self.status[edge.to as usize] == Status::Lost;
            let edges = &self.nodes[node as usize].edges;
            let kept: Box<[Edge]> = if self.is(node, Status::Lost) {
                Box::default()
            } else {
                self.expanded.push(node);
                if !edges.iter().any(is_lost) {
                    continue;
                }
                let safe = self.moves(node).filter(|branches| !branches.iter().any(is_lost));
                safe.flatten().copied().collect()
            };
            self.edge_count -= edges.len() - kept.len();
            self.nodes[node as usize].edges = kept;
        }
    }

    /// With room for the lists to grow, for the allocator's rounding, and for the solvers' tables.
    pub fn bytes(&self) -> usize {
        let stored = self.terms * size_of::<Term>() + self.edge_count * size_of::<Edge>();
        stored + stored / 4 + self.nodes.len() * (3 * size_of::<Node>() + 100)
    }
}
