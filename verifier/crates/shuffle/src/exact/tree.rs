//! Enumeration along the tree of traces: every outcome on every row, with no argument to spare any.
//!
//! A node holds every row that the players cannot tell apart after what they have seen. A step
//! that shows something splits the node by the whole visible row, so each leaf is one trace.
//!
//! It forgets a trace once it is done, and its weights may be of any length. So it reaches jobs that
//! a chain does not. The tests hold the other engines against it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use graph_shuffle::machine::{Chance, Effect, Lying, Move, Op, Playable, Point};
use graph_shuffle::{Error, Fault, Perm, Shown};
use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use super::distribution::{Distribution, Enumerated};
use super::estimate::{MAX_BYTES, MAX_WORK, bytes, claim, outgrown, work};
use super::joint::{Joint, MAX_OUTPUTS};
use crate::finding::Reduction;
use crate::problem::Problem;
use crate::tables::Seen;
use base::memory::for_entry;
use base::progress::Control;
use engine::outcomes::{self, Choices, Outcomes};
use math::exact::log2;

/// Progress is the probability of the traces that are done, in these units.
const CERTAINTY: f64 = 1e12;

/// What is known of the runs that have led to one row.
struct Runs {
    weight: BigUint,
    count: BigUint,
    example: Choices,
}

type WeightedRows = Vec<(Vec<Lying>, Runs)>;

/// The runs that end with one trace, or that halt at one step of it.
type Leaf = Vec<(Result<Perm, Fault>, Runs)>;

struct Node {
    point: Point,
    rows: WeightedRows,
    /// The weight of certainty.
    whole: BigUint,
}

/// What is kept of the leaves. They come in one order, whatever the threads.
struct Leaves<'a> {
    joint: Joint<'a, BigUint>,
    outcomes: BigUint,
    traces: u64,
}

struct Walk<'a> {
    problem: &'a Problem,
    most_cells: usize,
    control: &'a Control,
    /// The work of the draws so far, in case the estimate missed a branch.
    spent: AtomicU64,
}

/// `None` if it is interrupted.
pub(super) fn enumerate(
    problem: &Problem,
    most_cells: usize,
    control: &Control,
) -> Result<Option<Enumerated>, Error> {
    let runs = Runs { weight: BigUint::one(), count: BigUint::one(), example: Vec::new() };
    let rows = vec![(problem.protocol.first_row(), runs)];
    let root = Node { point: problem.protocol.program().start(), rows, whole: BigUint::one() };
    let walk = Walk { problem, most_cells, control, spent: AtomicU64::new(0) };
    control.begin(CERTAINTY as u64);
    let found = walk.below(vec![root], Vec::new(), true)?;
    if control.interrupted() {
        return Ok(None);
    }
    Ok(Some(Enumerated {
        distribution: Distribution::new(found.joint),
        played: found.outcomes.clone(),
        outcomes: found.outcomes,
        traces: found.traces.into(),
        reduction: Reduction::None,
    }))
}

impl<'a> Walk<'a> {
    /// Visits some siblings and all below them, depth first. The stack is a list and not the
    /// thread's own, since a run may fork at each of its steps.
    fn below(
        &self,
        siblings: Vec<Node>,
        mut seen: Vec<Vec<Shown>>,
        may_share: bool,
    ) -> Result<Leaves<'a>, Error> {
        let joint = Joint::new(self.problem.wanted(), self.most_cells);
        let mut found = Leaves { joint, outcomes: BigUint::ZERO, traces: 0 };
        let mut pending = Vec::from_iter(siblings.into_iter().rev().map(|node| (seen.len(), node)));
        let mut is_root = may_share;
        while let Some((depth, node)) = pending.pop() {
            seen.truncate(depth);
            if !is_root {
                seen.push(Lying::visible(&node.rows[0].0));
            }
            is_root = false;
            let children = self.follow(node, &seen, &mut found)?;
            // Threads share the first wide fork, and take everything below it alone.
            if may_share && children.len() >= 16 {
                let size = children.len().div_ceil(64);
                let parts = children.into_par_iter().chunks(size);
                for part in
                    parts.map(|part| self.below(part, seen.clone(), false)).collect::<Vec<_>>()
                {
                    let part = part?;
                    found.joint.merge(part.joint);
                    found.outcomes += part.outcomes;
                    found.traces += part.traces;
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
        found: &mut Leaves,
    ) -> Result<Vec<Node>, Error> {
        while let Some(step) = node.point.advance()? {
            if self.control.interrupted() {
                return Ok(Vec::new());
            }
            let mut halted = Vec::new();
            let may_show = self.take(step.op(), &mut node, &mut halted)?;
            self.collect(halted, &node.whole, seen, found)?;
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
        let end = |(row, runs): (Vec<Lying>, _)| (self.problem.protocol.ending(Ok(&row)), runs);
        let ends = node.rows.into_iter().map(end).collect();
        self.collect(ends, &node.whole, seen, found)?;
        Ok(Vec::new())
    }

    /// Applies a step to every row, and says whether they may now look different, or be gone.
    fn take(&self, op: &Op, node: &mut Node, halted: &mut Leaf) -> Result<bool, Error> {
        // A jump may close a loop, and the tree would then have no end.
        if matches!(op, Op::Jump { .. } | Op::Restart) {
            return Err(outgrown());
        }
        // All rows of a node look alike, so any of them decides the step for all.
        let view = || Lying::visible(&node.rows[0].0);
        match self.problem.protocol.program().effect(op, &mut node.point, view)? {
            Effect::Certain(certain) => {
                for (mut row, runs) in std::mem::take(&mut node.rows) {
                    match certain.apply(&mut row) {
                        Ok(()) => node.rows.push((row, runs)),
                        Err(halt) => halted.push((self.problem.protocol.ending(Err(halt)), runs)),
                    }
                }
                Ok(!matches!(certain, Move::Stay | Move::Permute(_)))
            }
            Effect::Random(chance) => {
                let may_show = chance.may_show(&node.rows[0].0);
                self.draw(chance, node, halted)?;
                Ok(may_show)
            }
        }
    }

    /// Follows each row with each outcome, and merges equal rows.
    fn draw(&self, chance: Chance, node: &mut Node, halted: &mut Leaf) -> Result<(), Error> {
        let cards = self.problem.protocol.program().cards();
        let count = outcomes::listable(chance).ok_or_else(outgrown)?;
        let due = work(f64::from(count) * node.rows.len() as f64, cards);
        if due > MAX_WORK || self.spent.fetch_add(due as u64, Relaxed) as f64 + due > 2.0 * MAX_WORK
        {
            return Err(outgrown());
        }
        let outcomes = Outcomes::new(chance);
        let mut outcome = chance.first_outcome();
        let mut after: HashMap<Vec<Lying>, Runs> = HashMap::new();
        for index in (0..count).take_while(|_| !self.control.interrupted()) {
            let weight = outcomes.get(index, &mut outcome);
            let made = chance.resolve(&outcome);
            for (row, runs) in &node.rows {
                let entry =
                    for_entry(after.len(), after.capacity(), 2 * size_of::<(Vec<Lying>, Runs)>());
                claim(entry + size_of_val(&row[..]))?;
                let mut row = row.clone();
                let onward = || runs.then(&outcome, weight);
                let merge = |known: &mut Runs| {
                    known.weight += &runs.weight * weight;
                    known.count += &runs.count;
                };
                match made.apply(&mut row) {
                    Ok(()) => _ = after.entry(row).and_modify(merge).or_insert_with(onward),
                    Err(halt) => halted.push((self.problem.protocol.ending(Err(halt)), onward())),
                }
            }
            if bytes((after.len() + halted.len()) as f64, cards) > 2.0 * MAX_BYTES {
                return Err(outgrown());
            }
        }
        node.whole *= outcomes::total_weight(chance);
        claim(bytes(after.len() as f64, 0) as usize)?;
        node.rows = after.into_iter().collect();
        // The map's order differs from run to run, and the choice of a witness must not.
        node.rows.sort_unstable_by(|a, b| a.1.example.cmp(&b.1.example));
        Ok(())
    }

    /// `seen` has the visible rows that could have been otherwise.
    fn collect(
        &self,
        leaf: Leaf,
        whole: &BigUint,
        seen: &[Vec<Shown>],
        found: &mut Leaves,
    ) -> Result<(), Error> {
        let Some((_, likeliest)) = leaf.iter().rev().max_by_key(|(_, runs)| &runs.weight) else {
            return Ok(());
        };
        let ends =
            leaf.iter().map(|(ending, runs)| (ending, &runs.weight, || runs.example.clone()));
        let profile = found.joint.profile(whole.clone(), ends);
        found.joint.add_trace(
            &profile,
            (0, 0),
            || likeliest.example.clone(),
            || Seen::Rows(seen.into()),
        );
        found.outcomes += leaf.iter().map(|(_, runs)| &runs.count).sum::<BigUint>();
        found.traces += 1;
        let mass: BigUint = leaf.iter().map(|(_, runs)| &runs.weight).sum();
        self.control.advance((CERTAINTY * (log2(&mass) - log2(whole)).exp2()) as u64);
        if found.joint.size > MAX_OUTPUTS { Err(outgrown()) } else { Ok(()) }
    }
}

impl Runs {
    /// These runs, followed by one outcome.
    fn then(&self, outcome: &[u32], weight: u128) -> Self {
        let example = [&self.example, outcome].concat();
        Self { weight: &self.weight * weight, count: self.count.clone(), example }
    }
}
