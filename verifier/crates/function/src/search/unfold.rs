//! From a strategy on canonical states to steps on the real cards.
//!
//! Each step is renamed to where the cards really lie, so no card has to be moved. Only where a run comes
//! to a state that has its steps already does a `perm` put the cards as they lay there.

use std::cell::OnceCell;

use graph_shuffle::Perm;
use hashbrown::HashMap;
use itertools::Itertools;

use super::canonical::{Renaming, canonical, rearranged};
use super::graph::GameGraph;
use super::moves::{GameRules, Play, PlayedShuffle};
use super::naming::{self, WeightedPerms};
use super::pack::{all_perms, conjugate};
use super::question::ShuffleClass;
use super::sketch::{Sketch, SketchStep};
use super::state::{self, Possibilities, Possibility};
use super::strategy::Strategy;

/// A protocol with more steps is of no use to anyone, and is passed over.
const MOST_STEPS: usize = 3000;
/// Up to so many cards, the `perm` before a jump is the one that moves the fewest.
const MOST_CARDS_TIDIED: usize = 8;

/// A node, and the renaming from its state to the real one.
#[derive(Clone, Copy)]
struct Footing {
    node: u32,
    to_real: Renaming,
}

/// A play, and for each face that it can show where it leads. Without a turn there is one way on.
type Sequel = (Play, Vec<(u8, Footing)>);

struct Unfolder<'a> {
    rules: &'a GameRules<'a>,
    graph: &'a GameGraph,
    strategy: &'a Strategy<'a>,
    steps: Vec<SketchStep>,
    plays: HashMap<u32, Play>,
    /// For a node and its real state up to rearrangement: its first step, and how the cards lay there.
    written: HashMap<(u32, Possibilities), (usize, Possibilities, Renaming)>,
    perms: OnceCell<Vec<Perm>>,
}

pub(super) fn unfold(
    rules: &GameRules,
    graph: &GameGraph,
    strategy: &Strategy,
    start: &[Possibility],
) -> Option<Sketch> {
    let (steps, plays, written, perms) = Default::default();
    let mut unfolder = Unfolder { rules, graph, strategy, steps, plays, written, perms };
    unfolder.step(Footing { node: 0, to_real: canonical(rules.pack, start).1.inverse() })?;
    Some(Sketch { steps: unfolder.steps }.tidied())
}

impl Unfolder<'_> {
    fn push(&mut self, step: SketchStep) -> Option<usize> {
        self.steps.push(step);
        Some(self.steps.len() - 1).filter(|&index| index < MOST_STEPS)
    }

    /// Keeps a place for a step that is written after those that follow it.
    fn reserve(&mut self) -> Option<usize> {
        self.push(SketchStep::Result(Vec::new()))
    }

    /// Skips the moves that do nothing, and gives the first that does something, unless it is a result.
    fn sequel(&mut self, at: &mut Footing) -> Option<Sequel> {
        let (rules, graph) = (self.rules, self.graph);
        let (own, edges) = (&graph.nodes[at.node as usize], self.strategy.moves[at.node as usize]);
        let offer = edges.first()?.offer as usize;
        let play = self.plays.entry(at.node).or_insert_with(|| {
            let expansion = rules.expand(&own.state, own.phase);
            expansion.expect("it was expanded before").offers.swap_remove(offer).play
        });
        let play = play.clone();
        let state = match (&play.shuffle, play.turn) {
            (Some(shuffle), _) => rules.shuffled(&own.state, shuffle).expect("it was offered"),
            (None, Some(_)) => own.state.to_vec(),
            (None, None) => {
                at.node = edges[0].to;
                return self.sequel(at);
            }
        };
        let branches = match play.turn {
            None => vec![(0, state)],
            Some(position) => (0..rules.pack.faces.len() as u8)
                .map(|face| (face, state::branch(rules.pack, &state, position, face)))
                .filter(|(_, branch)| !branch.is_empty())
                .collect(),
        };
        let way_on = |(face, branch): (u8, Possibilities)| {
            let (form, renaming) = canonical(rules.pack, &branch);
            let edge = edges.iter().find(|edge| *graph.nodes[edge.to as usize].state == *form);
            let node = edge.expect("each branch has its edge").to;
            (face, Footing { node, to_real: renaming.inverse().then(&at.to_real) })
        };
        Some((play, branches.into_iter().map(way_on).collect()))
    }

    /// Writes the steps from here on, and gives the index of the first.
    fn step(&mut self, mut at: Footing) -> Option<usize> {
        let (pack, sequel) = (self.rules.pack, self.sequel(&mut at));
        let real = at.to_real.apply(pack, &self.graph.nodes[at.node as usize].state);
        let Some(sequel) = sequel else {
            return self.push(SketchStep::Result(state::result(pack, &real)?));
        };
        // Every loop has a shuffle. Turns alone are shorter written again than jumped to.
        if sequel.0.shuffle.is_none() {
            return self.after_shuffles(at, &sequel);
        }
        let (form, renaming) = rearranged(pack, &real);
        let key = (at.node, form);
        if let Some((step, there, to_form)) = self.written.get(&key) {
            let (step, known) = (*step, renaming.then(&to_form.inverse()).perm(pack.cards));
            let perm = self.simplest_perm(&real, there).unwrap_or(known);
            return if perm.is_identity() {
                Some(step)
            } else {
                self.push(SketchStep::Perm(perm, step))
            };
        }
        let index = self.reserve()?;
        self.written.insert(key, (index, real, renaming));
        let (list, at, sequel) = self.joined_shuffles(at, sequel)?;
        self.steps[index] =
            SketchStep::Shuffle(naming::written(list), self.after_shuffles(at, &sequel)?);
        Some(index)
    }

    /// The shuffle of a play, and as many of those right after it as the class lets it take in. Also
    /// gives the last of those plays.
    fn joined_shuffles(
        &mut self,
        mut at: Footing,
        mut sequel: Sequel,
    ) -> Option<(WeightedPerms, Footing, Sequel)> {
        let class = self.rules.class;
        let mut list = self.real_shuffle(at, sequel.0.shuffle.as_ref()?);
        while sequel.0.turn.is_none() && !class.is_closed() {
            let mut next = sequel.1[0].1;
            let Some(later) = self.sequel(&mut next) else { break };
            let Some(shuffle) = &later.0.shuffle else { break };
            let both = naming::product(&list, &self.real_shuffle(next, shuffle))?;
            if class == ShuffleClass::Uniform && !naming::is_uniform(&both) {
                break;
            }
            (list, at, sequel) = (both, next, later);
        }
        Some((list, at, sequel))
    }

    fn real_shuffle(&self, at: Footing, shuffle: &PlayedShuffle) -> WeightedPerms {
        let to_real = at.to_real.perm(self.rules.pack.cards);
        let list = match shuffle {
            PlayedShuffle::Listed(list) => list.clone(),
            PlayedShuffle::Group(index) => {
                let elements = self.rules.repertoire.groups[*index].elements();
                elements.into_iter().map(|perm| (perm, 1)).collect()
            }
        };
        list.iter().map(|(perm, weight)| (conjugate(perm, &to_real), (*weight).into())).collect()
    }

    /// Writes the turn of a play, if it has one, and all that follows.
    fn after_shuffles(&mut self, at: Footing, (play, ways): &Sequel) -> Option<usize> {
        let Some(position) = play.turn else { return self.step(ways[0].1) };
        let (index, faces) = (self.reserve()?, &self.rules.pack.faces);
        let real = |face: u8| faces[usize::from(at.to_real.faces[usize::from(face)])];
        let ways = ways.iter().map(|&(face, next)| (real(face), next)).sorted_by_key(|own| own.0);
        let arms =
            ways.map(|(face, next)| Some((vec![face], self.step(next)?))).collect::<Option<_>>()?;
        self.steps[index] = SketchStep::Turn(vec![at.to_real.positions[position].into()], arms);
        Some(index)
    }

    fn simplest_perm(&self, from: &[Possibility], to: &[Possibility]) -> Option<Perm> {
        let pack = self.rules.pack;
        let leads_there = |perm: &&Perm| {
            let moved = from.iter().map(|own| own.with(pack.moved(own.row(), perm), own.weight()));
            moved.clone().all(|own| to.iter().any(|other| other.of_input(0) == own.of_input(0)))
                && state::with_nameless_inputs(moved.collect()) == to
        };
        let perms = (pack.cards <= MOST_CARDS_TIDIED)
            .then(|| self.perms.get_or_init(|| all_perms(pack.cards)));
        perms?.iter().find(leads_there).cloned()
    }
}
