//! Where the runs of a chain end, and after how many shuffles.
//!
//! Let each ending be worth something, and each shuffle on the way something more. What a run can
//! expect at a node is then the mean over the nodes that come next, plus a shuffle if it begins one.
//! Gaussian elimination takes the inner nodes out of these equations. What is left gives the first
//! node in terms of the endings and of a shuffle, and its coefficients are the figures.
//!
//! The pivot is always a node with few ways through it, much as by Markowitz's rule. That keeps the
//! equations short however many endings there are.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use graph_shuffle::machine::Op;
use num_bigint::{BigInt, BigUint};

use super::graph::Chain;
use super::sites::Action;
use super::vector::SparseVector;
use crate::budget::{Budget, Stop, claim_numbers};
use base::memory;
use math::exact::{Fraction, reduced};

/// The index of a shuffle's worth in an equation. Nodes are counted from the first.
const SHUFFLE: u32 = u32::MAX;

pub struct Absorption {
    /// Each node where a run ends, in order, with its probability as a share of `whole`.
    pub endings: Vec<(u32, BigUint)>,
    pub whole: BigUint,
    pub expected_shuffles: Fraction,
}

/// What a run can expect at one node.
#[derive(Default)]
struct Unknown {
    /// Positive at this node and negative elsewhere, so no terms cancel. It is empty for an ending,
    /// and once the node is taken out.
    equation: SparseVector,
    /// The other nodes whose equations have this one.
    sources: BTreeSet<u32>,
}

impl Unknown {
    /// The most terms that taking it out adds to the other equations.
    fn fill_in(&self) -> usize {
        let nodes = self.equation.0.len() - usize::from(self.equation.0.contains_key(&SHUFFLE));
        // Its own term goes, and one of the others takes its place.
        self.sources.len() * nodes.saturating_sub(2)
    }
}

impl<E> Chain<E> {
    /// For a chain of one first row, whose runs end with probability 1.
    pub fn absorption(&self, budget: &mut Budget) -> Result<Absorption, Stop> {
        self.absorption_of(0, |_| true, budget)
    }

    /// For any first row. A run is lost once it comes to a node from which it cannot end, so the shares
    /// may not make a whole, and the shuffles mean nothing then.
    pub fn absorption_of(
        &self,
        origin: usize,
        can_end: impl Fn(u32) -> bool,
        budget: &mut Budget,
    ) -> Result<Absorption, Stop> {
        let mut absorption = solve(self.unknowns(origin, can_end)?, budget)?;
        absorption.endings.iter_mut().for_each(|(node, _)| *node += self.starts[origin]);
        Ok(absorption)
    }

    /// For a first row whose runs end with probability 1.
    pub fn expected_shuffles(&self, origin: usize, budget: &mut Budget) -> Result<Fraction, Stop> {
        // With endings that are worth nothing, the equations are shorter.
        let unknowns = self.unknowns(origin, |node| !self.transitions(node).is_empty())?;
        Ok(solve(unknowns, budget)?.expected_shuffles)
    }

    fn unknowns(
        &self,
        origin: usize,
        has_worth: impl Fn(u32) -> bool,
    ) -> Result<Vec<Unknown>, Stop> {
        let nodes = self.nodes_of(origin);
        // The queue of pivots comes on top.
        memory::claim(2 * nodes.len() * size_of::<Unknown>())?;
        let mut unknowns = Vec::from_iter(nodes.clone().map(|_| Unknown::default()));
        for (index, node) in (0..).zip(nodes.clone()) {
            // Each of its two trees begins with room for eleven entries.
            claim_numbers(6 + self.transitions(node).len(), 0)?;
            let total = BigInt::from(self.total_weight(node));
            let mut equation = SparseVector::default();
            equation.subtract(index, -&total);
            if self.begins_shuffle(node) {
                equation.subtract(SHUFFLE, total);
            }
            for (transition, weight) in self.weighted(node).filter(|(way, _)| has_worth(way.to)) {
                let to = transition.to - nodes.start;
                equation.subtract(to, weight.into());
                unknowns[to as usize].sources.insert(index);
            }
            unknowns[index as usize].sources.remove(&index);
            unknowns[index as usize].equation = equation;
        }
        Ok(unknowns)
    }

    /// The most shuffles of any run. `None` if runs can be of any length.
    pub fn most_shuffles(&self) -> Option<u32> {
        let mut onward = vec![0; self.len()];
        for order in (0..self.starts.len()).map(|origin| self.postorder(origin)) {
            if order.has_loop {
                return None;
            }
            for node in order.nodes {
                let later = self.transitions(node).iter().map(|way| onward[way.to as usize]).max();
                onward[node as usize] = later.unwrap_or(0) + u32::from(self.begins_shuffle(node));
            }
        }
        onward.into_iter().max()
    }

    fn begins_shuffle(&self, node: u32) -> bool {
        matches!(self.action(node), Action::Certain | Action::Draw(_) | Action::Sort(_))
            && self.step(node).is_some_and(|step| matches!(step.op(), Op::Shuffle(..)))
    }
}

fn solve(mut unknowns: Vec<Unknown>, budget: &mut Budget) -> Result<Absorption, Stop> {
    let rank = |unknowns: &[Unknown], node: u32| (Reverse(unknowns[node as usize].fill_in()), node);
    let mut queue =
        BinaryHeap::from_iter((1..unknowns.len() as u32).map(|unknown| rank(&unknowns, unknown)));
    while let Some(queued @ (_, node)) = queue.pop() {
        if node == 0 || unknowns[node as usize].equation.0.is_empty() {
            continue;
        }
        if rank(&unknowns, node) < queued {
            queue.push(rank(&unknowns, node));
        } else {
            // Its sources may have become cheaper, so they queue again.
            let sources = take_out(&mut unknowns, node, budget)?;
            queue.extend(sources.into_iter().map(|source| rank(&unknowns, source)));
        }
    }
    let mut terms = unknowns.swap_remove(0).equation.0;
    let size = |entry: BigInt| entry.into_parts().1;
    // The first node has no term only if runs end there, and then there is no equation at all.
    let whole = size(terms.remove(&0).unwrap_or_else(|| 1.into()));
    let shuffles = size(terms.remove(&SHUFFLE).unwrap_or_default());
    Ok(Absorption {
        endings: terms.into_iter().map(|(node, entry)| (node, size(entry))).collect(),
        expected_shuffles: reduced(shuffles, whole.clone()),
        whole,
    })
}

/// Eliminates a node from the equations of its sources, and returns those.
fn take_out(
    unknowns: &mut [Unknown],
    node: u32,
    budget: &mut Budget,
) -> Result<BTreeSet<u32>, Stop> {
    let Unknown { mut equation, sources } = std::mem::take(&mut unknowns[node as usize]);
    equation.reduce();
    let (terms, bits) = (sources.len() * equation.0.len(), equation.bits());
    // Each term may be new, and is then kept twice: in an equation, and among a node's sources.
    budget.spend(4 * terms, 0)?;
    budget.keep(2 * terms, bits)?;
    let mut new_terms = 0;
    for &source in &sources {
        let changed = &mut unknowns[source as usize].equation;
        let before = changed.0.len();
        changed.eliminate(node, &equation, budget)?;
        new_terms += changed.0.len().saturating_sub(before);
    }
    budget.release(2 * (terms - new_terms.saturating_sub(equation.0.len())), bits);
    for &to in equation.0.keys().filter(|&&to| to != node && to != SHUFFLE) {
        let onward = &mut unknowns[to as usize].sources;
        onward.remove(&node);
        onward.extend(sources.iter().filter(|&&source| source != to));
    }
    Ok(sources)
}
