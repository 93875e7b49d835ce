//! From a strategy on canonical states to steps on the real cards.
//!
//! Each step is renamed to where the cards really lie, so no card has to be moved. Only where a run comes
//! to a state that has its steps already does a `perm` put the cards as they lay there.

use std::cell::OnceCell;

use graph_shuffle::Perm;
use hashbrown::HashMap;
use itertools::Itertools;

use super::canonical::{Renaming, canonical, rearranged};
use super::deck::{all_perms, conjugate};
use super::graph::GameGraph;
use super::moves::{Action, Rules, Shuffle};
use super::protocol::{Protocol, Step};
use super::question::ShuffleClass;
use super::state::{self, State, Term};
use super::strategy::Strategy;
use super::written::{self, WeightedPerms};

/// A protocol with more steps is of no use to anyone, and is passed over.
const MOST_STEPS: usize = 3000;
/// Up to so many cards, the `perm` before a jump is the one that moves the fewest.
const MOST_CARDS_TIDIED: usize = 8;

/// A node, and the renaming from its state to the real one.
#[derive(Clone, Copy)]
struct RealNode {
    node: u32,
    to_real: Renaming,
}

/// An action, and for each face that it can show where it leads. Without a turn there is one way on.
struct RealMove {
    action: Action,
    branches: Vec<(u8, RealNode)>,
}

struct Unfolder<'a> {
    rules: &'a Rules<'a>,
    graph: &'a GameGraph,
    strategy: &'a Strategy<'a>,
    steps: Vec<Step>,
    actions: HashMap<u32, Action>,
    /// For a node and its real state up to rearrangement: its first step, and how the cards lay there.
    written: HashMap<(u32, State), (usize, State, Renaming)>,
    perms: OnceCell<Vec<Perm>>,
}

pub(super) fn unfold(
    rules: &Rules,
    graph: &GameGraph,
    strategy: &Strategy,
    start: &[Term],
) -> Option<Protocol> {
    let (steps, actions, written, perms) = Default::default();
    let mut unfolder = Unfolder { rules, graph, strategy, steps, actions, written, perms };
    unfolder.step(RealNode { node: 0, to_real: canonical(rules.deck, start).1.inverse() })?;
    Some(Protocol { steps: unfolder.steps }.tidied())
}

impl Unfolder<'_> {
    fn push(&mut self, step: Step) -> Option<usize> {
        self.steps.push(step);
        if self.steps.len() <= MOST_STEPS { Some(self.steps.len() - 1) } else { None }
    }

    /// Keeps a place for a step that is written after those that follow it.
    fn reserve(&mut self) -> Option<usize> {
        self.push(Step::Result(Vec::new()))
    }

    /// Skips the moves that do nothing, and gives the first that does something, unless it is a result.
    fn real_move(&mut self, at: &mut RealNode) -> Option<RealMove> {
        let (rules, graph) = (self.rules, self.graph);
        let node = &graph.nodes[at.node as usize];
        let edges = self.strategy.moves[at.node as usize];
        let move_index = edges.first()?.move_index as usize;
        let action = self.actions.entry(at.node).or_insert_with(|| {
            let expansion = rules.expand(&node.state, node.phase);
            expansion.expect("it was expanded before").moves.swap_remove(move_index).action
        });
        let action = action.clone();
        let state = match (&action.shuffle, action.turn) {
            (Some(shuffle), _) => rules.shuffled(&node.state, shuffle).expect("it is a move"),
            (None, Some(_)) => node.state.to_vec(),
            (None, None) => {
                at.node = edges[0].to;
                return self.real_move(at);
            }
        };
        let branches = match action.turn {
            None => vec![(0, state)],
            Some(position) => (0..rules.deck.faces.len() as u8)
                .map(|face| (face, state::branch(rules.deck, &state, position, face)))
                .filter(|(_, branch)| !branch.is_empty())
                .collect(),
        };
        let way_on = |(face, branch): (u8, State)| {
            let (form, renaming) = canonical(rules.deck, &branch);
            let edge = edges.iter().find(|edge| *graph.nodes[edge.to as usize].state == *form);
            let node = edge.expect("each branch has its edge").to;
            (face, RealNode { node, to_real: renaming.inverse().then(&at.to_real) })
        };
        Some(RealMove { action, branches: branches.into_iter().map(way_on).collect() })
    }

    /// Writes the steps from here on, and gives the index of the first.
    fn step(&mut self, mut at: RealNode) -> Option<usize> {
        let deck = self.rules.deck;
        let chosen = self.real_move(&mut at);
        let real = at.to_real.apply(deck, &self.graph.nodes[at.node as usize].state);
        let Some(chosen) = chosen else {
            return self.push(Step::Result(state::result(deck, &real)?));
        };
        // Every loop has a shuffle. Turns alone are shorter written again than jumped to.
        if chosen.action.shuffle.is_none() {
            return self.after_shuffles(at, &chosen);
        }
        let (form, renaming) = rearranged(deck, &real);
        let key = (at.node, form);
        if let Some((step, there, to_form)) = self.written.get(&key) {
            let step = *step;
            let known = renaming.then(&to_form.inverse()).perm(deck.cards);
            let perm = self.simplest_perm(&real, there).unwrap_or(known);
            return if perm.is_identity() { Some(step) } else { self.push(Step::Perm(perm, step)) };
        }
        let index = self.reserve()?;
        self.written.insert(key, (index, real, renaming));
        let (list, at, chosen) = self.joined_shuffles(at, chosen)?;
        self.steps[index] =
            Step::Shuffle(written::shuffle(list), self.after_shuffles(at, &chosen)?);
        Some(index)
    }

    /// The shuffle of an action, and as many of those right after it as the class lets it take in. Also
    /// gives the last of those actions.
    fn joined_shuffles(
        &mut self,
        mut at: RealNode,
        mut chosen: RealMove,
    ) -> Option<(WeightedPerms, RealNode, RealMove)> {
        let class = self.rules.class;
        let mut list = self.real_shuffle(at, chosen.action.shuffle.as_ref()?);
        while chosen.action.turn.is_none() && !class.is_closed() {
            let mut next = chosen.branches[0].1;
            let Some(later) = self.real_move(&mut next) else { break };
            let Some(shuffle) = &later.action.shuffle else { break };
            let both = written::product(&list, &self.real_shuffle(next, shuffle))?;
            if class == ShuffleClass::Uniform && !written::is_uniform(&both) {
                break;
            }
            list = both;
            at = next;
            chosen = later;
        }
        Some((list, at, chosen))
    }

    fn real_shuffle(&self, at: RealNode, shuffle: &Shuffle) -> WeightedPerms {
        let to_real = at.to_real.perm(self.rules.deck.cards);
        let list = match shuffle {
            Shuffle::Listed(list) => list.clone(),
            Shuffle::Group(index) => {
                let group = self.rules.groups.by_orbits[*index].group();
                group.elements().map(|perm| (perm, 1)).collect()
            }
        };
        list.iter().map(|(perm, weight)| (conjugate(perm, &to_real), (*weight).into())).collect()
    }

    /// Writes the turn of an action, if it has one, and all that follows.
    fn after_shuffles(&mut self, at: RealNode, chosen: &RealMove) -> Option<usize> {
        let Some(position) = chosen.action.turn else { return self.step(chosen.branches[0].1) };
        let index = self.reserve()?;
        let faces = &self.rules.deck.faces;
        let real = |face: u8| faces[usize::from(at.to_real.faces[usize::from(face)])];
        let branches = chosen.branches.iter().map(|&(face, next)| (real(face), next));
        let arms = branches
            .sorted_by_key(|&(face, _)| face)
            .map(|(face, next)| Some((vec![face], self.step(next)?)))
            .collect::<Option<_>>()?;
        self.steps[index] = Step::Turn(vec![at.to_real.positions[position].into()], arms);
        Some(index)
    }

    fn simplest_perm(&self, from: &[Term], to: &[Term]) -> Option<Perm> {
        let deck = self.rules.deck;
        if deck.cards > MOST_CARDS_TIDIED {
            return None;
        }
        let leads_there = |perm: &&Perm| {
            let moved = from.iter().map(|term| term.moved(deck, perm));
            moved.clone().all(|term| to.iter().any(|other| other.of_input(0) == term.of_input(0)))
                && state::with_nameless_inputs(moved.collect()) == to
        };
        self.perms.get_or_init(|| all_perms(deck.cards)).iter().find(leads_there).cloned()
    }
}
