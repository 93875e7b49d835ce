//! The tree of states of Koch, Walzer and Härtel, with a state before each step of the listing.
//!
//! The proof visits only enough states to span the others. This tree has them all, as far as it goes,
//! so that a closed one can be checked by itself. It is the onlookers' tree, and forks only at turns.
//!
//! It is not read off the proof's chain. That has no node between two public steps, and exists only
//! whole, while a tree is also drawn for a listing that is too large to prove.

mod weights;

use std::collections::BTreeMap;

use graph_shuffle::Perm;
use graph_shuffle::machine::{Chance, Halt, Lying, Move, Op, Playable, Point};
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use num_traits::One;

use super::ending::Outcome;
use super::finding::{Cause, Witness};
use super::listing::{Face, Faces, Listing, PrivateStep, StepRole};
use math::exact::Fraction;
pub use weights::Weights;
use weights::{Work, certain_move, moved, shuffled};

/// The most states, apart from the witness's path.
const MAX_STATES: usize = 2000;

/// Of a tree with more, only so many are explored and kept, which is enough for its picture.
const PICTURED_STATES: usize = 128;

/// A branch is given up as endless once it has come to one step so often.
const MAX_ROUNDS: usize = 16;

pub struct StateTree<'a> {
    pub listing: &'a Listing,
    pub inputs: Vec<usize>,
    /// The step that each state is about to take, if there is one left, and its weights.
    known: IndexSet<(Option<usize>, Weights), DefaultHashBuilder>,
    nodes: Vec<Node>,
    /// Each state that the witness leaves with the index of its successor, and whether that is all.
    pub path: Vec<(usize, usize)>,
    pub has_whole_path: bool,
    work: Work,
}

struct Node {
    point: Point,
    parent: Option<usize>,
    onward: Onward,
}

#[derive(Clone)]
pub enum Onward {
    Unexplored,
    Next(usize),
    Turn(Vec<Sight>),
    /// How the run ends, for each of the weights.
    End(Vec<Outcome>),
}

/// One thing that a turn can show.
#[derive(Clone)]
pub struct Sight {
    pub view: Faces,
    /// For each input that can show it.
    pub chances: BTreeMap<usize, Fraction>,
    pub to: usize,
}

impl Sight {
    /// The one that a row would show, among those of one turn. They are in the order of their views.
    pub fn among<'a>(sights: &'a [Self], row: &[Lying]) -> Option<&'a Self> {
        let turned = sights.first()?.view.iter().zip(row);
        let view = Faces::from_iter(turned.map(|(shown, &lying)| shown.map(|_| Face::of(lying))));
        Some(&sights[sights.binary_search_by(|sight| sight.view.cmp(&view)).ok()?])
    }

    /// Whether a row would show this.
    pub fn fits(&self, row: &[Lying]) -> bool {
        self.view
            .iter()
            .zip(row)
            .all(|(shown, &lying)| shown.is_none_or(|face| face == Face::of(lying)))
    }
}

impl<'a> StateTree<'a> {
    /// Breadth first, after the path of a witness.
    pub fn of(listing: &'a Listing, inputs: Vec<usize>, witness: Option<&Witness>) -> Self {
        let (known, nodes, path) = Default::default();
        let work = Work::new(listing);
        let mut tree = Self { listing, inputs, known, nodes, path, has_whole_path: true, work };
        let first = tree.laid(tree.inputs.iter().copied());
        tree.state(listing.program.start(), first, None);
        if let Some(witness) = witness {
            tree.has_whole_path = tree.follow(witness).is_some() && !witness.run.met_the_limit;
            tree.work = Work::new(listing);
        }
        let (pictured, most) = (tree.len() + PICTURED_STATES, tree.len() + MAX_STATES);
        let mut state = 0;
        // Once it has more states than the most it can never be closed, and only a picture needs it.
        while state < tree.len() && (tree.len() <= most || state < pictured) {
            let ancestors = std::iter::successors(Some(state), |&below| tree.nodes[below].parent);
            let rounds = ancestors.filter(|&above| tree.step(above) == tree.step(state)).count();
            if rounds <= MAX_ROUNDS {
                tree.explore(state);
            }
            state += 1;
        }
        if tree.len() > most {
            tree.cut_back_to(pictured);
        }
        tree
    }

    /// Keeps so many states, and those that they lead to. Nobody can check a tree that is not closed,
    /// so the rest would only take long to write.
    fn cut_back_to(&mut self, explored: usize) {
        let last_reached = (0..explored).flat_map(|state| self.successors(state)).max();
        let kept = explored.max(last_reached.unwrap_or(0) + 1);
        self.known.truncate(kept);
        self.nodes.truncate(kept);
        for node in &mut self.nodes[explored..] {
            node.onward = Onward::Unexplored;
        }
    }

    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn step(&self, state: usize) -> Option<usize> {
        self.known[state].0
    }

    pub fn weights(&self, state: usize) -> &Weights {
        &self.known[state].1
    }

    pub fn onward(&self, state: usize) -> &Onward {
        &self.nodes[state].onward
    }

    pub fn successors(&self, state: usize) -> Vec<usize> {
        match self.onward(state) {
            Onward::Unexplored | Onward::End(_) => Vec::new(),
            Onward::Next(next) => vec![*next],
            Onward::Turn(sights) => sights.iter().map(|sight| sight.to).collect(),
        }
    }

    pub fn is_private(&self, state: usize) -> bool {
        let role = self.step(state).map(|step| &self.listing.meanings[step].role);
        matches!(role, Some(StepRole::Private(..)))
    }

    /// The permutation that a state's step makes, if that is a sort.
    pub fn sorted_by(&self, state: usize) -> Option<Perm> {
        let step = self.step(state)?;
        if self.listing.meanings[step].role != StepRole::Sort {
            return None;
        }
        let mut point = self.nodes[state].point.clone();
        match certain_move(self.listing, step, &mut point, self.weights(state)) {
            Move::Permute(perm) => Some(perm.into_owned()),
            _ => None,
        }
    }

    /// Whether it has every state that its inputs lead to.
    pub fn is_closed(&self) -> bool {
        !self.nodes.iter().any(|node| matches!(node.onward, Onward::Unexplored))
    }

    fn laid(&self, inputs: impl Iterator<Item = usize>) -> Weights {
        inputs
            .map(|input| ((self.listing.laid(input).first_row(), input), Fraction::one()))
            .collect()
    }

    /// Takes the steps of the witness. `None` if its states grow too large on the way.
    fn follow(&mut self, witness: &Witness) -> Option<()> {
        let listing = self.listing;
        let mut at = 0;
        for moment in witness.run.moments.iter().filter(|moment| !is_passed(listing, moment.step)) {
            self.explore(at);
            let which = match self.onward(at) {
                Onward::Unexplored => return None,
                Onward::End(_) => break,
                Onward::Next(_) => 0,
                Onward::Turn(sights) => sights.iter().position(|sight| sight.fits(&moment.row))?,
            };
            self.path.push((at, which));
            at = self.successors(at)[which];
        }
        // A run that cannot end is followed once round its loop.
        let input = witness.run.input;
        let mut met = HashSet::new();
        while matches!(witness.kind, Cause::NeverEnds(_))
            && met.insert(at)
            && met.len() <= MAX_ROUNDS
        {
            self.explore(at);
            let has_input = |next: usize| self.weights(next).keys().any(|&(_, of)| of == input);
            let which = self.successors(at).into_iter().position(has_input)?;
            self.path.push((at, which));
            at = self.successors(at)[which];
        }
        self.explore(at);
        Some(())
    }

    /// The state that these weights are at the next step that a paper would draw.
    fn state(&mut self, mut point: Point, mut weights: Weights, parent: Option<usize>) -> usize {
        let listing = self.listing;
        let mut jumps = HashSet::new();
        let step = loop {
            let mut after = point.clone();
            let Some(step) = after.advance().ok().flatten().map(|step| step.index()) else {
                break None;
            };
            if !is_passed(listing, step) || !jumps.insert(step) {
                break Some(step);
            }
            // The die is cut later, with the toss that reads it.
            if !matches!(listing.op(step), Op::Toss(_)) {
                let made = certain_move(listing, step, &mut after, &weights);
                if matches!(made, Move::End(_)) {
                    // A turn does not show what it must, and this state is a leaf.
                    break Some(step);
                }
                weights = moved(&made, weights).expect("no other step that is passed ends a run");
            }
            point = after;
        };
        self.work.count(&weights);
        let (state, is_new) = self.known.insert_full((step, weights));
        if is_new {
            self.nodes.push(Node { point, parent, onward: Onward::Unexplored });
        }
        state
    }

    fn explore(&mut self, state: usize) {
        if matches!(self.onward(state), Onward::Unexplored) && !self.work.is_used_up() {
            self.nodes[state].onward = self.take_step(state).unwrap_or(Onward::Unexplored);
        }
    }

    fn take_step(&mut self, state: usize) -> Option<Onward> {
        let listing = self.listing;
        let mut point = self.nodes[state].point.clone();
        let mut weights = self.weights(state).clone();
        let Some(step) = point.advance().ok()?.map(|step| step.index()) else {
            return Some(Onward::End(vec![Outcome::PastTheLastStep; weights.len()]));
        };
        let role = &listing.meanings[step].role;
        if matches!(role, StepRole::Private(_, PrivateStep::Toss { .. }))
            && let Some(cut_of_die) = Chance::of(listing.op(step - 1))
        {
            weights = shuffled(cut_of_die, &weights, &mut self.work)?;
        }
        let after = match (role, Chance::of(listing.op(step))) {
            (_, Some(chance)) => shuffled(chance, &weights, &mut self.work)?,
            (StepRole::Finish(_) | StepRole::Expect, _) => {
                let end = |(row, input)| listing.laid(input).ending(Err(Halt::Ended(step, row)));
                return Some(Onward::End(weights.into_keys().map(end).collect()));
            }
            (StepRole::Restart, _) => {
                point = listing.program.start();
                self.laid(weights.into_keys().map(|(_, input)| input))
            }
            _ => moved(&certain_move(listing, step, &mut point, &weights), weights)?,
        };
        Some(match role {
            StepRole::Turn(_) => Onward::Turn(self.sights(state, &point, after)),
            _ => Onward::Next(self.state(point, after, Some(state))),
        })
    }

    /// Parts turned rows by what they show, and normalises each part again.
    fn sights(&mut self, state: usize, point: &Point, turned: Weights) -> Vec<Sight> {
        let mut parts: BTreeMap<Faces, Weights> = BTreeMap::new();
        for (key, weight) in turned {
            let cards = &key.0[..self.listing.cards()];
            let view = cards.iter().map(|lying| Face::seen(lying.shown())).collect();
            parts.entry(view).or_default().insert(key, weight);
        }
        let sight = |(view, mut weights): (Faces, Weights)| {
            let mut chances: BTreeMap<usize, Fraction> = BTreeMap::new();
            weights
                .iter()
                .for_each(|((_, input), weight)| *chances.entry(*input).or_default() += weight);
            weights.iter_mut().for_each(|((_, input), weight)| *weight /= &chances[input]);
            Sight { view, chances, to: self.state(point.clone(), weights, Some(state)) }
        };
        parts.into_iter().map(sight).collect()
    }
}

/// Whether a step leaves the cards where they lie and shows nothing, so that no arrow stands for it.
fn is_passed(listing: &Listing, step: usize) -> bool {
    use StepRole::{Arm, Expect, Goto, Joint};
    matches!(listing.meanings[step].role, Joint | Arm | Goto | Expect)
}
