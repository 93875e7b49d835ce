//! The arms of a branch: chosen once for what is shown, and then remembered.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;

use super::card::{Shown, Symbol};
use super::step::Step;
use crate::error::Error;

/// Remembered arms may take this many steps times cards, or about as many words of memory.
const MEMORY: usize = 1 << 25;

/// A program's own steps, or one arm of a branch.
#[derive(Debug)]
pub(super) struct StepList {
    pub steps: Vec<Step>,
    /// What the branch saw when it chose this arm.
    pub chosen_by: Vec<Shown>,
    /// The number of the branch, if it remembers this arm.
    pub remembered_by: Option<usize>,
}

type Choose = dyn Fn(&[Shown]) -> Result<Vec<Step>, Error> + Send + Sync;

/// By the size of the row that they were checked for, and by what was shown.
type Arms = HashMap<(usize, Vec<Shown>), Arc<StepList>>;

/// A choice of steps by what some positions show.
pub struct Branch {
    pub(super) positions: Vec<usize>,
    /// No other branch has it.
    number: usize,
    choose: Box<Choose>,
    arms: RwLock<Arms>,
}

/// Arms that one interpreter has left, for its next runs to take. Asking the branch again would
/// take a lock and count a reference, and threads would fight over both. The default holds none.
#[derive(Debug, Default)]
pub(super) struct ArmCache(Vec<Option<Arc<StepList>>>);

impl Branch {
    pub(super) fn new(positions: Vec<usize>, choose: Box<Choose>) -> Self {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        Self { positions, number: MADE.fetch_add(1, Relaxed), choose, arms: RwLock::default() }
    }

    /// The arm for this visible row. `remembered` is how much all of the program's branches store.
    pub(super) fn arm(
        &self,
        view: &[Shown],
        cards: usize,
        remembered: &AtomicUsize,
    ) -> Result<Arc<StepList>, Error> {
        let key = (cards, self.positions.iter().map(|&at| view[at]).collect::<Vec<_>>());
        if let Some(arm) = self.arms.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(arm.clone());
        }
        // The lock is held while choosing, so that two threads never ask the same question.
        let mut arms = self.arms.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(arm) = arms.get(&key) {
            return Ok(arm.clone());
        }
        let steps = (self.choose)(&key.1)?;
        steps.iter().try_for_each(|step| step.op.check(cards))?;
        let has_room = remembered.fetch_add((steps.len() + 1) * (cards + 32), Relaxed) < MEMORY;
        let remembered_by = has_room.then_some(self.number);
        let arm = Arc::new(StepList { steps, chosen_by: key.1.clone(), remembered_by });
        if has_room {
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

impl ArmCache {
    const PLACES: usize = 256;

    pub fn with_room() -> Self {
        Self(vec![None; Self::PLACES])
    }

    /// Each arm has one place, which it may share with others.
    #[inline]
    fn place(
        &mut self,
        branch: usize,
        shown: impl Iterator<Item = Shown>,
    ) -> Option<&mut Option<Arc<StepList>>> {
        let digit = |sum: usize, shown: Shown| {
            sum.wrapping_mul(23).wrapping_add(shown.map_or(0, Symbol::number).into())
        };
        self.0.get_mut(shown.fold(branch, digit) % Self::PLACES)
    }

    #[inline]
    pub fn take(&mut self, branch: &Branch, view: &[Shown]) -> Option<Arc<StepList>> {
        let shown = || branch.positions.iter().map(|&at| view[at]);
        self.place(branch.number, shown())?.take_if(|arm| {
            arm.remembered_by == Some(branch.number) && shown().eq(arm.chosen_by.iter().copied())
        })
    }

    /// An arm that is not remembered is dropped, so that the limit on memory holds.
    #[inline]
    pub fn put(&mut self, arm: Arc<StepList>) {
        let shown = arm.chosen_by.iter().copied();
        if let Some(place) = arm.remembered_by.and_then(|branch| self.place(branch, shown)) {
            *place = Some(arm);
        }
    }
}
