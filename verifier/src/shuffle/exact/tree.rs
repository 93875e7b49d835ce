//! Enumeration of any finite protocol, along the tree of its traces.
//!
//! A node holds every row that the players cannot tell apart after what they have seen. A step
//! that shows something splits the node by the whole visible row, so each leaf is one trace.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use graph_shuffle::__private::{Cursor, Lying, Move, Op, StepRef, permute, visible};
use graph_shuffle::{Error, Fault, Shown, Shuffle};
use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::distribution::Distribution;
use super::joint::{BROKEN, EndId, Joint, Profile, TORN};
use super::outcomes::{self, Outcomes};
use super::tree_cost::{MAX_BYTES, MAX_WORK, bytes, work};
use super::{Enumerated, MAX_OUTPUTS, Reduction, outgrown};
use crate::base::progress::Control;
use crate::base::words;
use crate::shuffle::problem::Problem;
use crate::shuffle::witness::Choices;

/// Progress is the probability of the traces that are done, in these units.
const CERTAINTY: f64 = 1e12;

/// What is known of the runs that have led to one row.
#[derive(Clone)]
struct Runs {
    weight: BigUint,
    count: BigUint,
    example: Choices,
}

type Rows = Vec<(Vec<Lying>, Runs)>;

/// The visible rows that could have been otherwise, latest first.
struct Seen(Vec<Shown>, Option<Arc<Seen>>);

struct Node {
    cursor: Cursor,
    rows: Rows,
    /// The weight of certainty.
    whole: BigUint,
    seen: Option<Arc<Seen>>,
}

struct Found<'a> {
    joint: Joint<'a, BigUint>,
    outcomes: BigUint,
    traces: u64,
}

struct Walk<'a> {
    problem: &'a Problem,
    most_cells: usize,
    control: &'a Control,
    /// The work of the shuffles so far, in case the estimate missed a branch.
    spent: AtomicU64,
}

/// `None` if it is interrupted.
pub(super) fn enumerate(
    problem: &Problem,
    most_cells: usize,
    control: &Control,
) -> Result<Option<Enumerated>, Error> {
    let one = || BigUint::from(1u8);
    let runs = Runs { weight: one(), count: one(), example: Vec::new() };
    let root = Node {
        cursor: Cursor::new(&problem.protocol),
        rows: vec![(problem.protocol.first_row(), runs)],
        whole: one(),
        seen: None,
    };
    let walk = Walk { problem, most_cells, control, spent: AtomicU64::new(0) };
    control.begin(CERTAINTY as u64);
    let mut found = walk.nothing();
    walk.visit(root, &mut found, true)?;
    Ok((!control.interrupted()).then(|| Enumerated {
        distribution: Distribution::new(found.joint, problem.group.degree()),
        played: found.outcomes.clone(),
        outcomes: found.outcomes,
        traces: found.traces.into(),
        reduction: Reduction::None,
    }))
}

impl<'a> Walk<'a> {
    fn nothing(&self) -> Found<'a> {
        Found {
            joint: Joint::new(&self.problem.group, self.most_cells),
            outcomes: BigUint::ZERO,
            traces: 0,
        }
    }

    fn visit(&self, mut node: Node, found: &mut Found<'a>, may_fork: bool) -> Result<(), Error> {
        let protocol = &self.problem.protocol;
        while let Some(step) = node.cursor.advance()? {
            if self.control.interrupted() {
                return Ok(());
            }
            if !self.apply(&step, &mut node, found)? {
                continue;
            }
            let mut parts: BTreeMap<Vec<Shown>, Rows> = BTreeMap::new();
            for (row, runs) in std::mem::take(&mut node.rows) {
                parts.entry(visible(&row)).or_default().push((row, runs));
            }
            if parts.len() != 1 {
                return self.fork(&node, parts, found, may_fork);
            }
            node.rows = parts.into_values().flatten().collect();
        }
        let mut end = |row: &[Lying]| match protocol.ending(row) {
            Ok(output) => found
                .joint
                .outputs
                .id(&Vec::from_iter(output.inverse().images().iter().map(|&input| input as u16))),
            Err(Fault::PileTorn) => TORN,
            Err(_) => BROKEN,
        };
        let ends = Vec::from_iter(
            std::mem::take(&mut node.rows).into_iter().map(|(row, runs)| (end(&row), runs)),
        );
        self.finish(&node, ends, found)
    }

    /// Visits each part. Threads share the first wide fork, and take everything below it alone.
    fn fork(
        &self,
        node: &Node,
        parts: BTreeMap<Vec<Shown>, Rows>,
        found: &mut Found<'a>,
        may_fork: bool,
    ) -> Result<(), Error> {
        let child = |(view, rows)| {
            let seen = Some(Arc::new(Seen(view, node.seen.clone())));
            Node { cursor: node.cursor.clone(), rows, whole: node.whole.clone(), seen }
        };
        if !may_fork || parts.len() < 16 {
            return parts.into_iter().try_for_each(|part| self.visit(child(part), found, may_fork));
        }
        let size = parts.len().div_ceil(64);
        let chunks = Vec::from_iter(parts).into_par_iter().chunks(size).map(|chunk| {
            let mut own = self.nothing();
            chunk
                .into_iter()
                .try_for_each(|part| self.visit(child(part), &mut own, false))
                .map(|()| own)
        });
        for own in chunks.collect::<Vec<_>>() {
            let own = own?;
            found.joint =
                std::mem::replace(&mut found.joint, self.nothing().joint).merged(own.joint);
            found.outcomes += own.outcomes;
            found.traces += own.traces;
        }
        Ok(())
    }

    /// Applies a step to every row, and says whether they may now look different, or be gone.
    fn apply(&self, step: &StepRef, node: &mut Node, found: &mut Found<'a>) -> Result<bool, Error> {
        let protocol = &self.problem.protocol;
        let view = |node: &Node| visible(&node.rows[0].0);
        let public = match step.op() {
            Op::Permute(perm) => Move::Permute(perm.clone()),
            Op::Turn(positions) => Move::Turn(positions.clone()),
            Op::Abort(_) => Move::Abort(""),
            Op::Rule(rule) => rule.decide(&view(node), protocol.helping())?,
            Op::Branch(branch) => {
                return node.cursor.enter(branch, &view(node), protocol).map(|()| false);
            }
            Op::Shuffle(shuffle) if shuffle.piles().len() < 2 => return Ok(false),
            Op::Shuffle(shuffle) => {
                let shows = shuffle.piles().iter().flatten().any(|&at| node.rows[0].0[at].face_up);
                return self.shuffle(shuffle, node).map(|()| shows);
            }
            Op::RandomTurn(sets) => {
                node.whole *= sets.iter().map(|&(_, weight)| weight).sum::<u64>();
                let before = std::mem::take(&mut node.rows);
                for (index, (positions, weight)) in (0..).zip(sets) {
                    let drawn = before
                        .iter()
                        .map(|(row, runs)| (row.clone(), runs.then(&[index], (*weight).into())));
                    self.turn(drawn.collect(), positions, node, found)?;
                }
                return Ok(true);
            }
        };
        match public {
            Move::Permute(perm) => {
                node.rows.iter_mut().for_each(|(row, _)| permute(row, &perm));
                return Ok(false);
            }
            Move::Turn(positions) => {
                self.turn(std::mem::take(&mut node.rows), &positions, node, found)?
            }
            Move::Abort(_) => {
                let ends = std::mem::take(&mut node.rows)
                    .into_iter()
                    .map(|(_, runs)| (BROKEN, runs))
                    .collect();
                self.finish(node, ends, found)?;
            }
        }
        Ok(true)
    }

    /// Puts the rows that survive a turn into the node. The others end here.
    fn turn(
        &self,
        rows: Rows,
        positions: &[usize],
        node: &mut Node,
        found: &mut Found<'a>,
    ) -> Result<(), Error> {
        let mut broken = Vec::new();
        for (mut row, runs) in rows {
            match self.problem.protocol.turn(&mut row, positions) {
                Ok(()) => node.rows.push((row, runs)),
                Err(_) => broken.push((BROKEN, runs)),
            }
        }
        self.finish(node, broken, found)
    }

    fn shuffle(&self, shuffle: &Shuffle, node: &mut Node) -> Result<(), Error> {
        let (law, piles) = (shuffle.law(), shuffle.piles().len());
        let count = outcomes::count(law, piles)
            .to_u32()
            .filter(|_| outcomes::can_be_weighed(law, piles))
            .ok_or_else(outgrown)?;
        let due = work(f64::from(count) * node.rows.len() as f64, self.problem.protocol.cards());
        if due > MAX_WORK || self.spent.fetch_add(due as u64, Relaxed) as f64 + due > 2.0 * MAX_WORK
        {
            return Err(outgrown());
        }
        let outcomes = Outcomes::new(law, piles);
        let mut after: HashMap<Vec<Lying>, Runs> = HashMap::new();
        let mut order = vec![0; piles];
        for index in (0..count).take_while(|_| !self.control.interrupted()) {
            let weight = outcomes.get(index, &mut order);
            for (row, runs) in &node.rows {
                let mut row = row.clone();
                shuffle.apply(&order, &mut row);
                let merge = |known: &mut Runs| {
                    known.weight += &runs.weight * weight;
                    known.count += &runs.count;
                };
                after.entry(row).and_modify(merge).or_insert_with(|| runs.then(&order, weight));
            }
            if bytes(after.len() as f64, self.problem.protocol.cards()) > 2.0 * MAX_BYTES {
                return Err(outgrown());
            }
        }
        node.whole *= outcomes::total_weight(law, piles);
        node.rows = after.into_iter().collect();
        node.rows.sort_unstable_by(|a, b| a.1.example.cmp(&b.1.example));
        Ok(())
    }

    /// Records runs that end with one trace.
    fn finish(
        &self,
        node: &Node,
        ends: Vec<(EndId, Runs)>,
        found: &mut Found<'a>,
    ) -> Result<(), Error> {
        let likeliest = ends.iter().rev().max_by_key(|(_, runs)| &runs.weight);
        let Some(example) = likeliest.map(|(_, runs)| runs.example.clone()) else {
            return Ok(());
        };
        let mut profile = Profile { whole: node.whole.clone(), weights: Vec::new() };
        for (end, runs) in ends {
            found.joint.note_run(end, (0, 0), || runs.example);
            found.outcomes += runs.count;
            profile.weights.push((end, runs.weight));
        }
        profile.tidy();
        let mass: BigUint = profile.weights.iter().map(|(_, weight)| weight).sum();
        self.control
            .advance((CERTAINTY * (words::log2(&mass) - words::log2(&node.whole)).exp2()) as u64);
        let name = || {
            let mut rows = Vec::from_iter(std::iter::successors(node.seen.as_deref(), |seen| {
                seen.1.as_deref()
            }));
            rows.reverse();
            let rows = Vec::from_iter(rows.iter().map(|seen| words::row(seen.0.iter().copied())));
            if rows.is_empty() { "the only trace".into() } else { rows.join(" / ") }
        };
        found.joint.add_trace(&profile, (0, 0), || example, name);
        found.traces += 1;
        if found.joint.size > MAX_OUTPUTS { Err(outgrown()) } else { Ok(()) }
    }
}

impl Runs {
    /// These runs, followed by one outcome.
    fn then(&self, outcome: &[u32], weight: u128) -> Self {
        Self {
            weight: &self.weight * weight,
            count: self.count.clone(),
            example: [&self.example, outcome].concat(),
        }
    }
}
