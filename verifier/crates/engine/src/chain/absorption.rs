//! Where the runs of a chain with loops end, and after how many shuffles.
//!
//! Nodes are taken out one at a time, and each way through a node is replaced by a direct one. This
//! is Gaussian elimination, in an order that keeps the equations short however many endings there are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};
use num_traits::{One, Zero};

use super::graph::Chain;
use crate::budget::{Budget, Stop};
use math::exact::{Fraction, reduced};

pub struct Absorption {
    /// Each node where a run ends, in order, with its probability.
    pub endings: Vec<(u32, Fraction)>,
    pub expected_shuffles: Fraction,
}

/// A node among those that are left.
#[derive(Default)]
struct Junction {
    /// The probability of each node that a run from here comes to next.
    onward: HashMap<u32, Fraction>,
    /// The shuffles to expect on that way.
    shuffles: Fraction,
    sources: HashSet<u32>,
}

impl Junction {
    /// The ways through it.
    fn ways(&self) -> usize {
        self.sources.len() * self.onward.len()
    }

    /// Lets a run go round, at the node `own`, until it comes to another.
    fn drop_loop(&mut self, own: u32) {
        self.sources.remove(&own);
        if let Some(stays) = self.onward.remove(&own) {
            let leaves = Fraction::one() - stays;
            self.onward.values_mut().for_each(|chance| *chance /= &leaves);
            self.shuffles /= leaves;
        }
    }
}

impl<E> Chain<E> {
    /// For a chain of one first row, whose runs end with probability 1.
    pub fn absorption(&self, budget: &mut Budget) -> Result<Absorption, Stop> {
        let mut junctions = self.junctions();
        let inner = (1..self.len() as u32).filter(|&node| !self.transitions(node).is_empty());
        let mut queue = BinaryHeap::from_iter(
            inner.map(|node| (Reverse(junctions[node as usize].ways()), node)),
        );
        while let Some((Reverse(ways), node)) = queue.pop() {
            match junctions[node as usize].ways() {
                more if more > ways => queue.push((Reverse(more), node)),
                _ => bypass(&mut junctions, node, budget)?,
            }
        }
        let mut first = junctions.swap_remove(0);
        first.drop_loop(0);
        let mut endings = Vec::from_iter(first.onward);
        endings.sort_unstable_by_key(|&(node, _)| node);
        Ok(Absorption { endings, expected_shuffles: first.shuffles })
    }

    fn junctions(&self) -> Vec<Junction> {
        let mut junctions = Vec::from_iter((0..self.len()).map(|_| Junction::default()));
        for node in 0..self.len() as u32 {
            let total = self.total_weight(node);
            junctions[node as usize].shuffles = Fraction::from_integer(self.shuffles(node).into());
            for transition in self.transitions(node) {
                let chance = reduced(transition.weight.into(), total.into());
                add(&mut junctions[node as usize].onward, transition.to, chance);
                junctions[transition.to as usize].sources.insert(node);
            }
        }
        junctions
    }
}

/// Adds a way, and says whether it is new.
fn add(onward: &mut HashMap<u32, Fraction>, to: u32, chance: Fraction) -> bool {
    onward.try_insert(to, chance).map_err(|mut known| *known.entry.get_mut() += known.value).is_ok()
}

/// Most nodes have one way on, and a product of fractions takes three gcds.
fn product(a: &Fraction, b: &Fraction) -> Fraction {
    match (a.is_one(), b.is_one()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => a * b,
    }
}

fn bypass(junctions: &mut [Junction], node: u32, budget: &mut Budget) -> Result<(), Stop> {
    let mut gone = std::mem::take(&mut junctions[node as usize]);
    gone.drop_loop(node);
    let size = |chance: &Fraction| chance.denom().bits();
    let bits = gone.onward.values().map(size).max().unwrap_or(0);
    // The gcds make each way cost some tens of operations.
    budget.spend(16 * gone.ways(), bits)?;
    budget.keep(2 * gone.ways(), bits)?;
    let mut new_ways = 0;
    for &source in &gone.sources {
        let from = &mut junctions[source as usize];
        let through = from.onward.remove(&node).expect("a source leads here");
        if !gone.shuffles.is_zero() {
            from.shuffles += product(&through, &gone.shuffles);
        }
        for (&to, chance) in &gone.onward {
            new_ways += usize::from(add(&mut from.onward, to, product(&through, chance)));
        }
    }
    let growth = new_ways.saturating_sub(gone.sources.len() + gone.onward.len());
    budget.release(2 * (gone.ways() - growth), bits);
    for &to in gone.onward.keys() {
        let sources = &mut junctions[to as usize].sources;
        sources.remove(&node);
        sources.extend(&gone.sources);
    }
    Ok(())
}
