//! Branching on what is visible, and the cursor that walks through branches.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;

use crate::error::{Error, refuse};
use crate::machine::card::Shown;
use crate::machine::step::Step;
use crate::shuffle::protocol::Protocol;

/// The most steps of one run.
pub const MAX_STEPS: usize = 100_000;

/// The deepest that branches may nest.
pub const MAX_NESTING: usize = 500;

/// Remembered arms may take this many steps times cards, or about as many words of memory.
const MEMORY: usize = 1 << 25;

type Choose = dyn Fn(&[Shown]) -> Result<Vec<Step>, Error> + Send + Sync;

type Arm = Arc<[Step]>;

/// A choice of steps by what some positions show.
pub struct Branch {
    positions: Vec<usize>,
    choose: Box<Choose>,
    /// By the size of the deck they were checked for, and by what was shown.
    arms: RwLock<HashMap<(usize, Vec<Shown>), Arm>>,
}

impl Branch {
    pub(crate) fn new(positions: Vec<usize>, choose: Box<Choose>) -> Self {
        Self { positions, choose, arms: RwLock::default() }
    }

    pub(crate) fn positions(&self) -> &[usize] {
        &self.positions
    }

    fn arm(&self, view: &[Shown], protocol: &Protocol) -> Result<Arm, Error> {
        let cards = protocol.cards();
        let key = (cards, self.positions.iter().map(|&at| view[at]).collect::<Vec<_>>());
        if let Some(arm) = self.arms.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(arm.clone());
        }
        // The lock is held while choosing, so that two threads never ask the same question.
        let mut arms = self.arms.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(arm) = arms.get(&key) {
            return Ok(arm.clone());
        }
        let arm: Arm = (self.choose)(&key.1)?.into();
        arm.iter().try_for_each(|step| step.check(cards))?;
        if protocol.remembered.fetch_add((arm.len() + 1) * (cards + 32), Relaxed) < MEMORY {
            arms.insert(key, arm.clone());
        }
        Ok(arm)
    }
}

impl fmt::Debug for Branch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Branch").field("positions", &self.positions).finish_non_exhaustive()
    }
}

/// The machine's state: which step comes next.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// The protocol's steps and the arms entered, each with the index of its next step.
    stack: Vec<(Arc<[Step]>, usize)>,
    taken: usize,
}

/// A step, kept alive with the list that holds it.
#[derive(Clone, Debug)]
pub struct StepRef(Arc<[Step]>, usize);

impl std::ops::Deref for StepRef {
    type Target = Step;

    fn deref(&self) -> &Step {
        &self.0[self.1]
    }
}

impl Cursor {
    pub fn new(protocol: &Protocol) -> Self {
        Self { stack: vec![(protocol.steps.clone(), 0)], taken: 0 }
    }

    /// The next step, or `None` at the end.
    pub fn advance(&mut self) -> Result<Option<StepRef>, Error> {
        while let Some((steps, next)) = self.stack.last_mut() {
            if *next < steps.len() {
                self.taken += 1;
                if self.taken > MAX_STEPS {
                    refuse!("a run took more than {MAX_STEPS} steps. A protocol must end sooner.");
                }
                *next += 1;
                return Ok(Some(StepRef(steps.clone(), *next - 1)));
            }
            self.stack.pop();
        }
        Ok(None)
    }

    /// Enters the arm of `branch` that the visible row selects.
    pub fn enter(
        &mut self,
        branch: &Branch,
        view: &[Shown],
        protocol: &Protocol,
    ) -> Result<(), Error> {
        if self.stack.len() > MAX_NESTING {
            refuse!(
                "a run branched more than {MAX_NESTING} times over. A protocol must end within a \
                 fixed number of steps."
            );
        }
        self.stack.push((branch.arm(view, protocol)?, 0));
        Ok(())
    }
}
