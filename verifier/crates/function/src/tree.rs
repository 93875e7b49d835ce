//! The tree of states of Koch, Walzer and Härtel, with a state before each step of the listing.
//!
//! The proof visits only enough states to span the others. This tree has them all, as far as it goes,
//! so that a closed one can be checked by itself.
//!
//! It is not read off the proof's chain. That has no node between two public steps, and exists only
//! whole, while a tree is also drawn for a listing that is too large to prove.

use std::collections::BTreeMap;

use graph_shuffle::machine::{Chance, Effect, Halt, Lying, Op, Playable, Point};
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;
use num_bigint::BigUint;
use num_traits::One;

use super::ending::Outcome;
use super::finding::{Cause, Witness};
use super::listing::{Face, Faces, Listing, StepRole};
use engine::spread::{Orbit, Spread};
use math::exact::Fraction;

/// The most states, and the most weights that are worked out, apart from the witness's path.
const MAX_STATES: usize = 2000;
const MAX_WORK: usize = 200_000;

/// A branch is given up as endless once it has come to one step so often.
const MAX_ROUNDS: usize = 16;

/// For each row and input: the probability of that row, given the input and the trace. So the weights
/// of each input that can give the trace sum to 1.
pub type Weights = BTreeMap<(Vec<Lying>, usize), Fraction>;

pub struct StateTree<'a> {
    pub listing: &'a Listing,
    pub inputs: Vec<usize>,
    /// The step that each state is about to take, if there is one left, and its weights.
    known: IndexSet<(Option<usize>, Weights), DefaultHashBuilder>,
    nodes: Vec<Node>,
    /// Each state that the witness leaves with the index of its successor, and whether that is all.
    pub path: Vec<(usize, usize)>,
    pub has_whole_path: bool,
    work: usize,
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
        let mut tree = Self { listing, inputs, known, nodes, path, has_whole_path: true, work: 0 };
        let first = tree.laid(tree.inputs.iter().copied());
        tree.state(listing.program.start(), first, None);
        if let Some(witness) = witness {
            tree.has_whole_path = tree.follow(witness).is_some() && !witness.run.met_the_limit;
            tree.work = 0;
        }
        let most = tree.len() + MAX_STATES;
        let mut at = 0;
        while at < tree.len().min(most) {
            let ancestors = std::iter::successors(Some(at), |&state| tree.nodes[state].parent);
            if ancestors.filter(|&state| tree.step(state) == tree.step(at)).count() <= MAX_ROUNDS {
                tree.explore(at);
            }
            at += 1;
        }
        tree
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
        let mut jumps = HashSet::new();
        let step = loop {
            let mut after = point.clone();
            let step = after.advance().ok().flatten().map(|step| step.index());
            match step {
                Some(step) if is_passed(self.listing, step) && jumps.insert(step) => {
                    weights = self.certain(step, &mut after, weights)
                }
                _ => break step,
            }
            point = after;
        };
        self.work +=
            weights.values().map(|weight| 1 + weight.denom().bits() as usize / 16).sum::<usize>();
        let (state, is_new) = self.known.insert_full((step, weights));
        if is_new {
            self.nodes.push(Node { point, parent, onward: Onward::Unexplored });
        }
        state
    }

    /// The weights after a step with one outcome, which `point` has just passed.
    fn certain(&self, step: usize, point: &mut Point, weights: Weights) -> Weights {
        let program = &self.listing.program;
        let rows = Vec::from_iter(weights);
        let view = || Lying::visible(&rows[0].0.0);
        let Ok(Effect::Certain(made)) = program.effect(Op::of(&program.steps()[step]), point, view)
        else {
            unreachable!("only a listing's shuffles are random, and its jumps all have a target")
        };
        let moved = |((mut row, input), weight): ((Vec<Lying>, usize), _)| {
            made.apply(&mut row).expect("this step ends no run");
            ((row, input), weight)
        };
        rows.into_iter().map(moved).collect()
    }

    fn explore(&mut self, state: usize) {
        if matches!(self.onward(state), Onward::Unexplored) && self.work < MAX_WORK {
            self.nodes[state].onward = self.take_step(state).unwrap_or(Onward::Unexplored);
        }
    }

    fn take_step(&mut self, state: usize) -> Option<Onward> {
        let mut point = self.nodes[state].point.clone();
        let weights = self.weights(state).clone();
        let Some(step) = point.advance().ok()? else {
            return Some(Onward::End(vec![Outcome::PastTheLastStep; weights.len()]));
        };
        let after = match (&self.listing.meanings[step.index()].role, Chance::of(step.op())) {
            (_, Some(chance)) => self.shuffled(chance, &weights)?,
            (StepRole::Finish(_), _) => {
                let end = |(row, input): (Vec<Lying>, usize)| {
                    self.listing.laid(input).ending(Err(Halt::Ended(step.index(), row)))
                };
                return Some(Onward::End(weights.into_keys().map(end).collect()));
            }
            (StepRole::Restart, _) => {
                point = self.listing.program.start();
                self.laid(weights.into_keys().map(|(_, input)| input))
            }
            (StepRole::Turn(_), _) => {
                let turned = self.certain(step.index(), &mut point, weights);
                return Some(Onward::Turn(self.sights(state, &point, turned)));
            }
            _ => self.certain(step.index(), &mut point, weights),
        };
        Some(Onward::Next(self.state(point, after, Some(state))))
    }

    fn shuffled(&mut self, chance: Chance, weights: &Weights) -> Option<Weights> {
        let spread = Spread::of(chance, MAX_WORK).ok()?;
        let mut after = Weights::new();
        for ((row, input), weight) in weights {
            let rows: Vec<(Vec<Lying>, u128)> = match &spread {
                Spread::Listed(outcomes) => {
                    Vec::from_iter(outcomes.iter().map(|(outcome, share)| {
                        let mut row = row.clone();
                        chance.resolve(outcome).apply(&mut row).expect("a shuffle never halts");
                        (row, *share)
                    }))
                }
                Spread::Generated(generators) => {
                    let orbit = Orbit::of(row, chance, generators, MAX_WORK / 16).ok()?;
                    orbit.rows.into_iter().map(|row| (row, 1)).collect()
                }
            };
            self.work += rows.len();
            if self.work >= MAX_WORK {
                return None;
            }
            let unit = weight / BigUint::from(rows.iter().map(|&(_, share)| share).sum::<u128>());
            for (row, share) in rows {
                *after.entry((row, *input)).or_default() += &unit * BigUint::from(share);
            }
        }
        Some(after)
    }

    /// Parts turned rows by what they show, and normalises each part again.
    fn sights(&mut self, state: usize, point: &Point, turned: Weights) -> Vec<Sight> {
        let mut parts: BTreeMap<Faces, Weights> = BTreeMap::new();
        for (key, weight) in turned {
            let view = key.0.iter().map(|lying| Face::seen(lying.shown())).collect();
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
    matches!(listing.meanings[step].role, StepRole::Joint | StepRole::Arm | StepRole::Goto)
}
