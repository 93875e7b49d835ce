//! One game, explored in rounds. Each round expands some open nodes on all threads, and then works out
//! what follows. The result does not depend on the number of threads.

use rayon::prelude::*;

use super::canonical::canonical;
use super::graph::{Edge, GameGraph, Status};
use super::moves::{Move, Phase, Rules};
use super::state::{self, Term, coarsened};
use super::{bounds, frontier, winning};
use base::progress::Control;

pub(super) struct Explorer<'a> {
    pub rules: Rules<'a>,
    pub graph: GameGraph,
    pub work: u64,
    /// The most work that one node has taken.
    heaviest: u64,
}

/// What one round may spend.
pub(super) struct Budget<'a> {
    pub work: u64,
    pub bytes: usize,
    /// The expected shuffles of the best protocol so far.
    pub best: f64,
    /// A game without weights, with the same class and no bound, that has been explored to its end.
    pub guide: Option<&'a Explorer<'a>>,
    pub control: &'a Control,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RoundEnd {
    /// There is more to explore.
    Unfinished,
    /// No node is left that could matter, and be expanded.
    Finished,
    /// It had to stop for lack of memory.
    Full,
}

/// A state that a move leads to.
enum Successor {
    Known(u32),
    New(Box<[Term]>, Phase, Status, u8),
    Lost,
}

/// The moves of a node, with edges that lead to indices of the successors, and the work that they took.
type Explored = (Vec<Successor>, Vec<Edge>, u64);

impl<'a> Explorer<'a> {
    pub fn new(rules: Rules<'a>, start: &[Term], left: Option<u32>) -> Self {
        let heaviest = 100 * (rules.groups.by_orbits.len() + rules.perms.len()) as u64 + 1;
        let mut explorer = Self { rules, graph: GameGraph::default(), work: 0, heaviest };
        let start = canonical(rules.deck, &coarsened(start, rules.abstraction)).0;
        let phase = Phase { left, ..Phase::default() };
        let (status, heuristic) = explorer.judge(&start, phase, None);
        explorer.graph.add(start.into(), phase, status, heuristic);
        explorer
    }

    pub fn is_lost(&self) -> bool {
        self.graph.is(0, Status::Lost)
    }

    pub fn round(&mut self, budget: &Budget) -> RoundEnd {
        // Rounds grow with the graph, so that all the solving costs a few times its last round.
        let count = (self.graph.expanded.len() / 3).max(4);
        let is_exact = self.rules.abstraction.is_exact();
        let chosen = if is_exact {
            frontier::best_first(&self.graph, count, budget.best)
        } else {
            frontier::breadth_first(&self.graph, 2 * count)
        };
        let most_work = self.work.saturating_add(budget.work);
        let mut end = RoundEnd::Unfinished;
        let mut pending = &chosen[..];
        while !pending.is_empty() && self.work < most_work && !budget.control.interrupted() {
            // What the threads hand back takes up to about four bytes for each unit of work.
            let room = budget.bytes.saturating_sub(self.graph.bytes()) as u64 / 4;
            if room < self.heaviest {
                end = RoundEnd::Full;
                break;
            }
            let batch = (room.min(1 << 26) / self.heaviest).clamp(1, 2048) as usize;
            let (batch, rest) = pending.split_at(batch.min(pending.len()));
            let explore = |&node: &u32| {
                (!budget.control.interrupted()).then(|| self.explore(node, budget.guide))
            };
            let explored: Vec<_> = batch.par_iter().map(explore).collect();
            for (&node, moves) in batch.iter().zip(explored) {
                if let Some(moves) = moves {
                    self.record(node, moves);
                }
            }
            // Without weights, a node whose moves are too many has many more like it.
            if !is_exact && batch.iter().any(|&node| self.graph.is(node, Status::TooManyMoves)) {
                end = RoundEnd::Finished;
                break;
            }
            pending = rest;
        }
        self.work += (self.graph.edge_count + 4 * self.graph.nodes.len()) as u64;
        self.work += winning::mark_lost(&mut self.graph, self.rules.is_finite);
        let is_last = chosen.is_empty();
        self.work += bounds::value_iteration(&mut self.graph, self.rules.abstraction, is_last);
        if is_last { RoundEnd::Finished } else { end }
    }

    /// Judges every node again, with a guide that was not there when it was met.
    pub fn follow(&mut self, guide: &Explorer) {
        let nodes = self.graph.nodes.par_iter();
        let judged: Vec<_> =
            nodes.map(|node| self.judge(&node.state, node.phase, Some(guide))).collect();
        // The guide only adds to what is known: no node is opened again, and no bound falls.
        for (node, (status, heuristic)) in judged.into_iter().enumerate() {
            if status == Status::Lost {
                self.graph.status[node] = status;
            }
            let known = &mut self.graph.nodes[node].heuristic;
            *known = heuristic.max(*known);
            self.graph.lower[node] = self.graph.lower[node].max(heuristic.into());
        }
        self.work += 200 * self.graph.nodes.len() as u64;
        self.work += winning::mark_lost(&mut self.graph, self.rules.is_finite);
    }

    /// The status and the heuristic of a new node.
    fn judge(&self, state: &[Term], phase: Phase, guide: Option<&Explorer>) -> (Status, u8) {
        if state::result(self.rules.deck, state).is_some() {
            return (Status::Result, 0);
        }
        let mut heuristic = self.rules.heuristic(state, phase);
        // Condition S8: a protocol from here would be a strategy in the guide's game too.
        if let Some(guide) = guide
            && self.rules.abstraction.is_exact()
        {
            let coarse = canonical(self.rules.deck, &coarsened(state, guide.rules.abstraction)).0;
            match guide.graph.find(&coarse, Phase::default()) {
                Some(node) if guide.graph.is(node, Status::Lost) => return (Status::Lost, 0),
                Some(node) => {
                    // A shuffle that joins the last is free here, and the guide has paid for it.
                    let least = guide.graph.lower[node as usize] as u8;
                    heuristic = heuristic.max(least.saturating_sub(phase.joins.into()));
                }
                None => {}
            }
        }
        let is_too_far = phase.left.is_some_and(|left| left < heuristic.into());
        (if is_too_far { Status::Lost } else { Status::Open }, heuristic)
    }

    fn explore(&self, node: u32, guide: Option<&Explorer>) -> Option<Explored> {
        let source = &self.graph.nodes[node as usize];
        let expansion = self.rules.expand(&source.state, source.phase)?;
        let mut work = expansion.work;
        let look_up = |(phase, state): (Phase, Vec<Term>)| match self.graph.find(&state, phase) {
            Some(node) if self.graph.is(node, Status::Lost) => Successor::Lost,
            Some(node) => Successor::Known(node),
            None => {
                work += 100 + state.len() as u64 * if guide.is_some() { 8 } else { 2 };
                match self.judge(&state, phase, guide) {
                    (Status::Lost, _) => Successor::Lost,
                    (status, heuristic) => Successor::New(state.into(), phase, status, heuristic),
                }
            }
        };
        let successors = Vec::from_iter(expansion.states.into_iter().map(look_up));
        let mut edges = Vec::new();
        let is_lost = |&(to, _): &(u32, u32)| matches!(successors[to as usize], Successor::Lost);
        for (move_index, Move { branches, shuffles, difficulty, .. }) in (0..).zip(expansion.moves)
        {
            if !branches.iter().any(is_lost) {
                let edge = |(to, weight)| Edge { to, weight, move_index, shuffles, difficulty };
                edges.extend(branches.into_iter().map(edge));
            }
        }
        Some((successors, edges, work))
    }

    fn record(&mut self, node: u32, explored: Option<Explored>) {
        let Some((mut successors, mut edges, work)) = explored else {
            self.graph.status[node as usize] = Status::TooManyMoves;
            self.work += self.heaviest;
            return;
        };
        self.work += work;
        self.heaviest = self.heaviest.max(work);
        for edge in &mut edges {
            let successor = &mut successors[edge.to as usize];
            edge.to = match std::mem::replace(successor, Successor::Lost) {
                Successor::Known(node) => node,
                Successor::New(state, phase, status, heuristic) => {
                    let known = self.graph.find(&state, phase);
                    known.unwrap_or_else(|| self.graph.add(state, phase, status, heuristic))
                }
                Successor::Lost => unreachable!("no edge leads to a lost state"),
            };
            *successor = Successor::Known(edge.to);
        }
        self.graph.set_moves(node, edges);
    }
}
