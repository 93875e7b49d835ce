//! The exact walk: every run of a finite program, along the tree of its traces.
//!
//! A node holds every row that the players cannot tell apart after what they have seen. A step
//! that shows something splits the node by the whole visible row, so each leaf is one trace.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use graph_shuffle::machine::{Chance, Effect, Lying, Move, Op, Playable, Point};
use graph_shuffle::{Error, Shown};
use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::cost::{MAX_BYTES, MAX_WORK, bytes, outgrown, work};
use super::outcomes::{self, Choices, Outcomes};
use base::progress::Control;
use math::exact::log2;

/// Progress is the probability of the traces that are done, in these units.
const CERTAINTY: f64 = 1e12;

/// What is known of the runs that have led to one row.
pub struct Runs {
    pub weight: BigUint,
    pub count: BigUint,
    pub example: Choices,
}

/// The runs that end with one trace, or that halt at one step of it.
pub struct Leaf<'a, E> {
    pub ends: Vec<(E, Runs)>,
    /// The weight of certainty.
    pub whole: &'a BigUint,
    /// The visible rows that could have been otherwise.
    pub seen: &'a [Vec<Shown>],
}

/// What a family keeps of the leaves. They come in one order, whatever the threads.
pub trait Collector<E>: Send {
    fn add(&mut self, leaf: Leaf<E>) -> Result<(), Error>;
    fn merge(&mut self, later: Self);
}

type WeightedRows = Vec<(Vec<Lying>, Runs)>;

struct Node {
    point: Point,
    rows: WeightedRows,
    whole: BigUint,
}

struct Walk<'a, P, C> {
    protocol: &'a P,
    new_collector: &'a (dyn Fn() -> C + Sync),
    control: &'a Control,
    /// The work of the draws so far, in case the estimate missed a branch.
    spent: AtomicU64,
}

/// Collects every leaf. `None` if it is interrupted.
pub fn walk<P: Playable + Sync, C: Collector<P::Ending>>(
    protocol: &P,
    new_collector: &(dyn Fn() -> C + Sync),
    control: &Control,
) -> Result<Option<C>, Error> {
    let one = || BigUint::from(1u8);
    let rows =
        vec![(protocol.first_row(), Runs { weight: one(), count: one(), example: Vec::new() })];
    let root = Node { point: protocol.program().start(), rows, whole: one() };
    let walk = Walk { protocol, new_collector, control, spent: AtomicU64::new(0) };
    control.begin(CERTAINTY as u64);
    let found = walk.below(vec![root], Vec::new(), true)?;
    Ok((!control.interrupted()).then_some(found))
}

impl<P: Playable + Sync, C: Collector<P::Ending>> Walk<'_, P, C> {
    /// Visits some siblings and all below them, depth first. The stack is a list and not the
    /// thread's own, since a run may fork at each of its steps.
    fn below(
        &self,
        siblings: Vec<Node>,
        mut seen: Vec<Vec<Shown>>,
        may_share: bool,
    ) -> Result<C, Error> {
        let mut found = (self.new_collector)();
        let mut pending = Vec::from_iter(siblings.into_iter().rev().map(|node| (seen.len(), node)));
        let mut is_root = may_share;
        while let Some((depth, node)) = pending.pop() {
            seen.truncate(depth);
            if !std::mem::take(&mut is_root) {
                seen.push(Lying::visible(&node.rows[0].0));
            }
            let children = self.follow(node, &seen, &mut found)?;
            // Threads share the first wide fork, and take everything below it alone.
            if may_share && children.len() >= 16 {
                let size = children.len().div_ceil(64);
                let parts = children.into_par_iter().chunks(size);
                for part in
                    parts.map(|part| self.below(part, seen.clone(), false)).collect::<Vec<_>>()
                {
                    found.merge(part?);
                }
            } else {
                pending.extend(children.into_iter().rev().map(|child| (seen.len(), child)));
            }
        }
        Ok(found)
    }

    /// Takes steps until the runs end or look different. Returns a node for each look.
    fn follow(
        &self,
        mut node: Node,
        seen: &[Vec<Shown>],
        found: &mut C,
    ) -> Result<Vec<Node>, Error> {
        while let Some(step) = node.point.advance()? {
            if self.control.interrupted() {
                return Ok(Vec::new());
            }
            let mut halted = Vec::new();
            let may_show = self.take(step.op(), &mut node, &mut halted)?;
            self.collect(Leaf { ends: halted, whole: &node.whole, seen }, found)?;
            if may_show {
                // Condition E2: runs stay together only if their whole visible rows are equal.
                let mut parts: BTreeMap<Vec<Shown>, WeightedRows> = BTreeMap::new();
                for (row, runs) in std::mem::take(&mut node.rows) {
                    parts.entry(Lying::visible(&row)).or_default().push((row, runs));
                }
                if parts.len() != 1 {
                    let child =
                        |rows| Node { point: node.point.clone(), rows, whole: node.whole.clone() };
                    return Ok(parts.into_values().map(child).collect());
                }
                node.rows = parts.into_values().flatten().collect();
            }
        }
        let end = |(row, runs): (Vec<Lying>, _)| (self.protocol.ending(Ok(&row)), runs);
        let ends = node.rows.into_iter().map(end).collect();
        self.collect(Leaf { ends, whole: &node.whole, seen }, found).map(|()| Vec::new())
    }

    /// Applies a step to every row, and says whether they may now look different, or be gone.
    fn take(
        &self,
        op: &Op,
        node: &mut Node,
        halted: &mut Vec<(P::Ending, Runs)>,
    ) -> Result<bool, Error> {
        // A jump may close a loop, and the tree would then have no end.
        if matches!(op, Op::Jump { .. } | Op::Restart) {
            return Err(outgrown());
        }
        // All rows of a node look alike, so any of them decides the step for all.
        let view = || Lying::visible(&node.rows[0].0);
        match self.protocol.program().effect(op, &mut node.point, view)? {
            Effect::Certain(certain) => {
                for (mut row, runs) in std::mem::take(&mut node.rows) {
                    match certain.apply(&mut row) {
                        Ok(()) => node.rows.push((row, runs)),
                        Err(halt) => halted.push((self.protocol.ending(Err(halt)), runs)),
                    }
                }
                Ok(!matches!(certain, Move::Stay | Move::Permute(_)))
            }
            Effect::Random(chance) => {
                let may_show = chance.may_show(&node.rows[0].0);
                self.draw(chance, node, halted).map(|()| may_show)
            }
        }
    }

    /// Follows each row with each outcome, and merges equal rows.
    fn draw(
        &self,
        chance: Chance,
        node: &mut Node,
        halted: &mut Vec<(P::Ending, Runs)>,
    ) -> Result<(), Error> {
        let cards = self.protocol.program().cards();
        let count = outcomes::count(chance).to_u32().filter(|_| outcomes::can_be_weighed(chance));
        let count = count.ok_or_else(outgrown)?;
        let due = work(f64::from(count) * node.rows.len() as f64, cards);
        if due > MAX_WORK || self.spent.fetch_add(due as u64, Relaxed) as f64 + due > 2.0 * MAX_WORK
        {
            return Err(outgrown());
        }
        let (outcomes, mut outcome) = (Outcomes::new(chance), chance.first_outcome());
        let mut after: HashMap<Vec<Lying>, Runs> = HashMap::new();
        for index in (0..count).take_while(|_| !self.control.interrupted()) {
            let weight = outcomes.get(index, &mut outcome);
            let made = chance.resolve(&outcome);
            for (row, runs) in &node.rows {
                let (mut row, onward) = (row.clone(), || runs.then(&outcome, weight));
                let merge = |known: &mut Runs| {
                    known.weight += &runs.weight * weight;
                    known.count += &runs.count;
                };
                match made.apply(&mut row) {
                    Ok(()) => _ = after.entry(row).and_modify(merge).or_insert_with(onward),
                    Err(halt) => halted.push((self.protocol.ending(Err(halt)), onward())),
                }
            }
            if bytes((after.len() + halted.len()) as f64, cards) > 2.0 * MAX_BYTES {
                return Err(outgrown());
            }
        }
        node.whole *= outcomes::total_weight(chance);
        node.rows = after.into_iter().collect();
        // The map's order differs from run to run, and the choice of a witness must not.
        node.rows.sort_unstable_by(|a, b| a.1.example.cmp(&b.1.example));
        Ok(())
    }

    fn collect(&self, leaf: Leaf<P::Ending>, found: &mut C) -> Result<(), Error> {
        if leaf.ends.is_empty() {
            return Ok(());
        }
        let mass: BigUint = leaf.ends.iter().map(|(_, runs)| &runs.weight).sum();
        self.control.advance((CERTAINTY * (log2(&mass) - log2(leaf.whole)).exp2()) as u64);
        found.add(leaf)
    }
}

impl Runs {
    /// These runs, followed by one outcome.
    fn then(&self, outcome: &[u32], weight: u128) -> Self {
        let example = [&self.example, outcome].concat();
        Self { weight: &self.weight * weight, count: self.count.clone(), example }
    }
}
