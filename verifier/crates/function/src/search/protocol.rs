//! A protocol as a graph of steps on real positions, before it is laid out as text. Step 0 is the first.

use graph_shuffle::Perm;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use itertools::Itertools;
use pathfinding::directed::bfs::bfs_reach;

use crate::listing::{Face, WrittenShuffle};

#[derive(Clone, Debug)]
pub struct Protocol {
    pub steps: Vec<Step>,
}

/// Each names the steps that follow it by their indices.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Perm(Perm, usize),
    Shuffle(WrittenShuffle, usize),
    /// The positions, and an arm for all that they can show.
    Turn(Vec<usize>, Vec<(Vec<Face>, usize)>),
    Result(Vec<[usize; 2]>),
}

impl Step {
    pub fn successors(&self) -> Vec<usize> {
        match self {
            Self::Perm(_, next) | Self::Shuffle(_, next) => vec![*next],
            Self::Turn(_, arms) => arms.iter().map(|arm| arm.1).collect(),
            Self::Result(_) => Vec::new(),
        }
    }

    fn redirected(&self, to: impl Fn(usize) -> usize) -> Self {
        let mut step = self.clone();
        match &mut step {
            Self::Perm(_, next) | Self::Shuffle(_, next) => *next = to(*next),
            Self::Turn(_, arms) => arms.iter_mut().for_each(|arm| arm.1 = to(arm.1)),
            Self::Result(_) => {}
        }
        step
    }
}

impl Protocol {
    /// The same protocol, with as few steps as a person would write.
    pub(super) fn tidied(mut self) -> Self {
        while self.join_turns() {}
        self.with_equal_steps_merged()
    }

    /// Where every arm of a turn goes on by turning the same cards, turns them all at once.
    fn join_turns(&mut self) -> bool {
        let joined = |step: &Step| {
            let Step::Turn(first, arms) = step else { return None };
            let turn = |arm: &(_, usize)| match &self.steps[arm.1] {
                Step::Turn(positions, arms) => Some((positions, arms)),
                _ => None,
            };
            let turns = arms.iter().map(turn).collect::<Option<Vec<_>>>()?;
            let second = turns.iter().map(|&(positions, _)| positions).all_equal_value().ok()?;
            let positions = [&first[..], second].concat();
            let order = Vec::from_iter((0..positions.len()).sorted_by_key(|&at| positions[at]));
            let mut both = Vec::new();
            for ((before, _), (_, later)) in arms.iter().zip(turns) {
                for (after, next) in later {
                    let faces = [&before[..], after].concat();
                    both.push((order.iter().map(|&at| faces[at]).collect(), *next));
                }
            }
            both.sort();
            Some(Step::Turn(order.iter().map(|&index| positions[index]).collect(), both))
        };
        let found = Vec::from_iter(self.steps.iter().map(joined));
        let has_changed = found.iter().any(Option::is_some);
        for (step, joined) in self.steps.iter_mut().zip(found) {
            if let Some(joined) = joined {
                *step = joined;
            }
        }
        has_changed
    }

    /// Two steps are one if they read the same and go on alike. Those that no run reaches are dropped.
    ///
    /// This is Moore's partition refinement, as for an automaton. A block is known by its first step.
    fn with_equal_steps_merged(&self) -> Self {
        let bare = Vec::from_iter(self.steps.iter().map(|step| step.redirected(|_| 0)));
        let first_alike = |step: &Step| bare.iter().take_while(|other| *other != step).count();
        let mut blocks = Vec::from_iter(bare.iter().map(first_alike));
        loop {
            let mut first = HashMap::new();
            let finer = Vec::from_iter(self.steps.iter().enumerate().map(|(at, step)| {
                let successors = step.successors().iter().map(|&next| blocks[next]).collect_vec();
                *first.entry((blocks[at], successors)).or_insert(at)
            }));
            if finer == blocks {
                break;
            }
            blocks = finer;
        }
        let merged = |step: usize| self.steps[step].redirected(|next| blocks[next]);
        let reached = bfs_reach(0, |&step| merged(step).successors());
        let kept = IndexSet::<_, DefaultHashBuilder>::from_iter(reached);
        let index = |step| kept.get_index_of(&step).expect("it was reached");
        Self { steps: kept.iter().map(|&step| merged(step).redirected(index)).collect() }
    }

    /// Whether no way through it has more than `most` shuffles.
    pub(super) fn is_within(&self, most: u32) -> bool {
        let mut longest = vec![0; self.steps.len()];
        // Without a loop, the counts stand still after a pass for each step.
        for _ in 0..=self.steps.len() {
            let before = longest.clone();
            for (at, step) in self.steps.iter().enumerate().rev() {
                let after = step.successors().iter().map(|&next| longest[next]).max().unwrap_or(0);
                longest[at] = after + u32::from(matches!(step, Step::Shuffle(..)));
            }
            if longest == before {
                return longest[0] <= most;
            }
        }
        false
    }
}
