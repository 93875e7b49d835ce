//! One game, explored in rounds. Each round expands some open nodes on all threads, and then works out
//! what follows. The result does not depend on the number of threads.

use rayon::prelude::*;

use super::canonical::canonical;
use super::graph::{GameEdge, GameGraph, Standing};
use super::moves::{GameRules, Phase};
use super::state::{self, Abstraction, Possibility, coarsened};
use super::{bounds, frontier, winning};
use base::progress::Control;

pub(super) struct Explorer<'a> {
    pub rules: GameRules<'a>,
    pub graph: GameGraph,
    pub work: u64,
    /// The most work that one node has taken.
    heaviest: u64,
}

/// What one round may spend.
pub(super) struct Ration<'a> {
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
enum Arrival {
    Known(u32),
    New(Box<[Possibility]>, Phase, Standing, u8),
    Lost,
}

/// The moves of a node, with edges that lead to indices of the arrivals, and the work that they took.
type Explored = (Vec<Arrival>, Vec<GameEdge>, u64);

impl<'a> Explorer<'a> {
    pub fn new(rules: GameRules<'a>, start: &[Possibility], left: Option<u32>) -> Self {
        let heaviest = 100 * (rules.repertoire.groups.len() + rules.perms.len()) as u64 + 1;
        let mut own = Self { rules, graph: GameGraph::default(), work: 0, heaviest };
        let start = canonical(rules.pack, &coarsened(start, rules.grain)).0;
        let phase = Phase { left, ..Phase::default() };
        let (standing, floor) = own.judge(&start, phase, None);
        own.graph.add(start.into(), phase, standing, floor);
        own
    }

    pub fn is_lost(&self) -> bool {
        self.graph.is(0, Standing::Lost)
    }

    pub fn round(&mut self, ration: &Ration) -> RoundEnd {
        // Rounds grow with the graph, so that all the solving costs a few times its last round.
        let count = (self.graph.expanded.len() / 3).max(4);
        let has_weights = self.rules.grain == Abstraction::Weights;
        let chosen = match has_weights {
            true => frontier::hopeful(&self.graph, count, ration.best),
            false => frontier::nearest(&self.graph, 2 * count),
        };
        let (most_work, mut end) = (self.work.saturating_add(ration.work), RoundEnd::Unfinished);
        let mut pending = &chosen[..];
        while !pending.is_empty() && self.work < most_work && !ration.control.interrupted() {
            // What the threads hand back takes up to about four bytes for each unit of work.
            let room = ration.bytes.saturating_sub(self.graph.bytes()) as u64 / 4;
            if room < self.heaviest {
                end = RoundEnd::Full;
                break;
            }
            let batch = (room.min(1 << 26) / self.heaviest).clamp(1, 2048) as usize;
            let (batch, rest) = pending.split_at(batch.min(pending.len()));
            let explore = |&node: &u32| {
                (!ration.control.interrupted()).then(|| self.explore(node, ration.guide))
            };
            let explored: Vec<_> = batch.par_iter().map(explore).collect();
            for (&node, moves) in batch.iter().zip(explored) {
                moves.into_iter().for_each(|moves| self.record(node, moves));
            }
            // Without weights, a node whose moves are too many has many more like it.
            if !has_weights && batch.iter().any(|&node| self.graph.is(node, Standing::Stuck)) {
                end = RoundEnd::Finished;
                break;
            }
            pending = rest;
        }
        self.work += (self.graph.edge_count + 4 * self.graph.nodes.len()) as u64;
        self.work += winning::mark_lost(&mut self.graph, self.rules.is_finite);
        self.work += bounds::raise(&mut self.graph, self.rules.grain, chosen.is_empty());
        if chosen.is_empty() { RoundEnd::Finished } else { end }
    }

    /// Judges every node again, with a guide that was not there when it was met.
    pub fn follow(&mut self, guide: &Explorer) {
        let nodes = self.graph.nodes.par_iter();
        let judged: Vec<_> =
            nodes.map(|own| self.judge(&own.state, own.phase, Some(guide))).collect();
        for (node, (standing, floor)) in judged.into_iter().enumerate() {
            if standing == Standing::Lost {
                self.graph.standing[node] = standing;
            }
            self.graph.nodes[node].floor = self.graph.nodes[node].floor.max(floor);
            self.graph.lower[node] = self.graph.lower[node].max(floor.into());
        }
        self.work += 200 * self.graph.nodes.len() as u64;
        self.work += winning::mark_lost(&mut self.graph, self.rules.is_finite);
    }

    /// The standing and the floor of a new node.
    fn judge(
        &self,
        state: &[Possibility],
        phase: Phase,
        guide: Option<&Explorer>,
    ) -> (Standing, u8) {
        if state::result(self.rules.pack, state).is_some() {
            return (Standing::Result, 0);
        }
        let mut floor = self.rules.floor(state, phase);
        // Condition S8: a protocol from here would be a strategy in the guide's game too.
        if let Some(guide) = guide.filter(|_| self.rules.grain == Abstraction::Weights) {
            let coarse = canonical(self.rules.pack, &coarsened(state, guide.rules.grain)).0;
            match guide.graph.find(&coarse, Phase::default()) {
                Some(node) if guide.graph.is(node, Standing::Lost) => return (Standing::Lost, 0),
                Some(node) => {
                    let least = guide.graph.lower[node as usize] as u8;
                    floor = floor.max(least.saturating_sub(phase.joins.into()));
                }
                None => {}
            }
        }
        let is_too_far = phase.left.is_some_and(|left| left < floor.into());
        (if is_too_far { Standing::Lost } else { Standing::Open }, floor)
    }

    fn explore(&self, node: u32, guide: Option<&Explorer>) -> Option<Explored> {
        let own = &self.graph.nodes[node as usize];
        let expansion = self.rules.expand(&own.state, own.phase)?;
        let mut work = expansion.work;
        let arrive =
            |(phase, state): (Phase, Vec<Possibility>)| match self.graph.find(&state, phase) {
                Some(node) if self.graph.is(node, Standing::Lost) => Arrival::Lost,
                Some(node) => Arrival::Known(node),
                None => {
                    work += 100 + state.len() as u64 * if guide.is_some() { 8 } else { 2 };
                    match self.judge(&state, phase, guide) {
                        (Standing::Lost, _) => Arrival::Lost,
                        (standing, floor) => Arrival::New(state.into(), phase, standing, floor),
                    }
                }
            };
        let arrivals = Vec::from_iter(expansion.states.into_iter().map(arrive));
        let mut edges = Vec::new();
        for (offer, own) in (0..).zip(&expansion.offers) {
            if !own.branches.iter().any(|&(to, _)| matches!(arrivals[to as usize], Arrival::Lost)) {
                let (shuffles, awkwardness) = (own.shuffles, own.awkwardness);
                let edge =
                    |&(to, weight): &_| GameEdge { to, weight, offer, shuffles, awkwardness };
                edges.extend(own.branches.iter().map(edge));
            }
        }
        Some((arrivals, edges, work))
    }

    fn record(&mut self, node: u32, explored: Option<Explored>) {
        let Some((mut arrivals, mut edges, work)) = explored else {
            self.graph.standing[node as usize] = Standing::Stuck;
            self.work += self.heaviest;
            return;
        };
        (self.work, self.heaviest) = (self.work + work, self.heaviest.max(work));
        for edge in &mut edges {
            let arrival = &mut arrivals[edge.to as usize];
            edge.to = match std::mem::replace(arrival, Arrival::Lost) {
                Arrival::Known(node) => node,
                Arrival::New(state, phase, standing, floor) => {
                    let known = self.graph.find(&state, phase);
                    known.unwrap_or_else(|| self.graph.add(state, phase, standing, floor))
                }
                Arrival::Lost => unreachable!("no edge leads to a lost state"),
            };
            *arrival = Arrival::Known(edge.to);
        }
        self.graph.set_moves(node, edges);
    }
}
