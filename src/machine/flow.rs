//! Control flow: a program, and a point within it and the arms of its branches.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::arms::{ArmCache, Branch, StepList};
use super::card::{Shown, Symbol};
use super::op::Op;
use super::step::{SourceLine, Step};
use crate::error::{Error, refuse};

/// Steps that fit a row of some cards.
#[derive(Clone, Debug)]
pub struct Program {
    list: Arc<StepList>,
    cards: usize,
    /// The cards that begin face up, in their order. They are public, so every first row has them.
    pub(super) face_up: Vec<Symbol>,
    /// How much the branches have stored.
    remembered: Arc<AtomicUsize>,
}

/// Where a run goes on after a step.
pub(super) enum Transfer {
    Next,
    Enter(Arc<StepList>),
    Jump { depth: usize, to: usize },
}

/// Which step comes next. Two points are equal when they are at the same step of the same arm,
/// however a run got there.
#[derive(Clone, Debug)]
pub struct Point {
    /// The program's steps and the arms entered, each with the index of its next step.
    stack: Vec<StepRef>,
    /// For the limit on steps. It is no part of the point.
    taken: usize,
}

/// A step, kept alive with the list that holds it.
#[derive(Debug)]
pub struct StepRef(Arc<StepList>, usize);

impl Program {
    pub const MAX_CARDS: usize = 400_000;
    /// The highest number on a card.
    pub const MAX_NUMBER: u16 = 30_000;
    /// The most steps of one run.
    pub const MAX_STEPS: usize = 100_000;
    /// The deepest that branches may nest.
    pub const MAX_NESTING: usize = 500;

    /// Checks that each step fits a row of `cards` cards, of which these begin face up.
    pub fn new(cards: usize, face_up: Vec<Symbol>, steps: Vec<Step>) -> Result<Self, Error> {
        if steps.len() > Self::MAX_STEPS {
            refuse!("the protocol has {} steps. The limit is {}.", steps.len(), Self::MAX_STEPS);
        }
        for (number, step) in (1..).zip(&steps) {
            step.op.check(cards).map_err(|error| Error::new(format!("step {number}: {error}")))?;
        }
        let list = Arc::new(StepList { steps, chosen_by: Vec::new(), remembered_by: None });
        Ok(Self { list, cards, face_up, remembered: Arc::default() })
    }

    pub fn cards(&self) -> usize {
        self.cards
    }

    pub fn steps(&self) -> &[Step] {
        &self.list.steps
    }

    /// Whether every run takes the same steps, until it ends.
    pub fn is_straight(&self) -> bool {
        let leaves = |step: &Step| matches!(step.op, Op::Branch(_) | Op::Jump { .. } | Op::Restart);
        !self.steps().iter().any(leaves)
    }

    pub fn start(&self) -> Point {
        Point { stack: vec![StepRef(self.list.clone(), 0)], taken: 0 }
    }

    /// The arm of `branch` that the visible row selects.
    #[inline]
    pub(super) fn arm(
        &self,
        branch: &Branch,
        view: &[Shown],
        cache: &mut ArmCache,
    ) -> Result<Arc<StepList>, Error> {
        cache.take(branch, view).map_or_else(|| branch.arm(view, self.cards, &self.remembered), Ok)
    }
}

impl Clone for StepRef {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1)
    }

    /// Within one list, this leaves the count of references alone, which all threads share.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        if !Arc::ptr_eq(&self.0, &source.0) {
            self.0 = source.0.clone();
        }
        self.1 = source.1;
    }
}

impl StepRef {
    #[inline]
    pub fn op(&self) -> &Op {
        &self.0.steps[self.1].op
    }

    /// Its place in the list that holds it.
    pub fn index(&self) -> usize {
        self.1
    }

    pub fn label(&self) -> Option<&str> {
        self.0.steps[self.1].label()
    }

    pub fn line(&self) -> Option<usize> {
        SourceLine::of(&self.0.steps[self.1])
    }
}

impl Point {
    /// Passes the next step and returns it, or `None` at the end.
    pub fn advance(&mut self) -> Result<Option<StepRef>, Error> {
        let step = self.reach(&mut ArmCache::default())?.cloned();
        Ok(step.inspect(|_| self.pass()))
    }

    /// Leaves the arms that have no step left, and returns the next step, or `None` at the end.
    #[inline(always)]
    pub(super) fn reach(&mut self, cache: &mut ArmCache) -> Result<Option<&StepRef>, Error> {
        while self.stack.last().is_some_and(|StepRef(list, next)| *next == list.steps.len()) {
            if !self.leave(cache) {
                return Ok(None);
            }
        }
        if self.taken == Program::MAX_STEPS {
            let most = Program::MAX_STEPS;
            refuse!(
                "a run took more than {most} steps, which is the limit. Exact mode decides loops of any length."
            );
        }
        Ok(self.stack.last())
    }

    /// Passes the step that was reached.
    #[inline]
    pub(super) fn pass(&mut self) {
        self.taken += 1;
        if let Some(StepRef(_, next)) = self.stack.last_mut() {
            *next += 1;
        }
    }

    /// Goes back to the start.
    pub(super) fn rewind(&mut self, cache: &mut ArmCache) {
        while self.leave(cache) {}
        self.stack[0].1 = 0;
        self.taken = 0;
    }

    /// Leaves the innermost arm. False if the point is in none.
    #[inline]
    fn leave(&mut self, cache: &mut ArmCache) -> bool {
        let is_in_arm = self.stack.len() > 1;
        if is_in_arm && let Some(StepRef(arm, _)) = self.stack.pop() {
            cache.put(arm);
        }
        is_in_arm
    }

    #[inline]
    pub(super) fn go(&mut self, transfer: Transfer) -> Result<(), Error> {
        match transfer {
            Transfer::Next => Ok(()),
            Transfer::Enter(arm) => self.enter(arm),
            Transfer::Jump { depth, to } => self.jump(depth, to),
        }
    }

    fn enter(&mut self, arm: Arc<StepList>) -> Result<(), Error> {
        if self.stack.len() > Program::MAX_NESTING {
            refuse!(
                "a run branched more than {} times over. A protocol must end within a fixed \
                 number of steps.",
                Program::MAX_NESTING
            );
        }
        self.stack.push(StepRef(arm, 0));
        Ok(())
    }

    fn jump(&mut self, depth: usize, to: usize) -> Result<(), Error> {
        match self.stack.get_mut(depth) {
            Some(StepRef(list, next)) if to <= list.steps.len() => *next = to,
            _ => refuse!("a jump leads to no step. Give it one of an enclosing list."),
        }
        self.stack.truncate(depth + 1);
        Ok(())
    }

    /// An arm is known by what chose it, since one that is not remembered is made anew each time.
    /// Arms with no step left are as good as left.
    fn key(&self) -> impl Iterator<Item = (&[Shown], usize)> {
        let open = self.stack.iter().rev().skip_while(|at| at.1 == at.0.steps.len());
        open.map(|StepRef(list, next)| (&list.chosen_by[..], *next))
    }
}

impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        self.key().eq(other.key())
    }
}

impl Eq for Point {}

impl Hash for Point {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().for_each(|level| level.hash(state));
    }
}
