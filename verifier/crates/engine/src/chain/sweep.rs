//! Every trace of a chain that has no loop, with those that lead to equal states followed together.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use graph_shuffle::machine::Op;
use num_bigint::BigUint;

use super::graph::{Chain, Observer};
use super::state::{Fork, State};
use crate::budget::{Budget, Stop, claim_numbers};
use math::exact::{Fraction, add_up};

/// What is kept of the traces that lead to one state, such as their probability.
pub trait Account {
    type Traces;

    /// These traces, each followed by one of the `forks` of their state. `share` is its probability.
    fn extended(
        &mut self,
        traces: &Self::Traces,
        fork: Taken,
        share: Fraction,
    ) -> Result<Self::Traces, Stop>;

    fn join(&mut self, traces: &mut Self::Traces, more: Self::Traces);

    /// Whether to close a state's traces now comes to the same as to follow them to their ends.
    fn may_close_early(&self, _: &State) -> bool {
        false
    }

    /// Takes in traces that have ended.
    fn close(&mut self, traces: Self::Traces, state: &State) -> Result<(), Stop>;
}

/// A fork, with the state that it leaves.
#[derive(Clone, Copy)]
pub struct Taken<'a> {
    pub from: &'a State,
    pub fork: &'a Fork,
    /// Whether the players could have seen something else.
    pub is_news: bool,
}

impl<E> Chain<E> {
    /// Every step is a linear map, so traces that lead to proportional states go on alike.
    pub fn sweep<L: Account>(
        &self,
        observer: Observer,
        account: &mut L,
        empty_trace: L::Traces,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let heights = self.heights();
        let key = |state: State| (state.nodes().map(|node| heights[node as usize]).max(), state);
        // Each step lowers a state, so the highest has been met by all the traces that lead to it.
        let mut waiting = BTreeMap::from([(key(self.first_state()), empty_trace)]);
        while let Some(((_, state), traces)) = waiting.pop_last() {
            let (work, bits) = (self.work(&state), state.bits());
            budget.spend(work, bits)?;
            budget.release(state.len(), bits);
            claim_numbers(work, bits)?;
            let is_closed = account.may_close_early(&state);
            let forks = if is_closed { Vec::new() } else { self.forks(observer, &state) };
            if forks.is_empty() {
                account.close(traces, &state)?;
                continue;
            }
            let whole: BigUint = forks.iter().map(|fork| fork.state.total()).sum();
            let is_news = forks.iter().any(|fork| fork.look != forks[0].look);
            for fork in forks {
                let share = Fraction::new_raw(fork.state.total(), whole.clone());
                let taken = Taken { from: &state, fork: &fork, is_news };
                let longer = account.extended(&traces, taken, share)?;
                // Condition E7: states are merged only if they have the same weights on the same nodes.
                match waiting
                    .entry(key(self.past_private_steps(observer, fork.state, budget)?.reduced()))
                {
                    Entry::Occupied(known) => account.join(known.into_mut(), longer),
                    Entry::Vacant(new) => {
                        budget.keep(new.key().1.len(), new.key().1.bits())?;
                        new.insert(longer);
                    }
                }
            }
        }
        Ok(())
    }

    /// The state after the private steps that come next and that the observer does not see. Each has one
    /// outcome, so the weights only move on. With many players, that is most of the steps.
    fn past_private_steps(
        &self,
        observer: Observer,
        mut state: State,
        budget: &mut Budget,
    ) -> Result<State, Stop> {
        loop {
            let first = state.0[0].0;
            let is_private =
                self.step(first).is_some_and(|step| matches!(step.op(), Op::Private(_)));
            if !is_private || self.private_look(observer, first).is_some() {
                add_up(&mut state.0);
                return Ok(state);
            }
            budget.spend(state.len(), 0)?;
            state.0.iter_mut().for_each(|(node, _)| *node = self.transitions(*node)[0].to);
        }
    }

    /// The longest way from each node to the end of a run.
    fn heights(&self) -> Vec<u32> {
        let mut heights = vec![0; self.len()];
        for node in (0..self.starts.len()).flat_map(|origin| self.postorder(origin).nodes) {
            let onward = self.transitions(node).iter().map(|way| heights[way.to as usize] + 1);
            heights[node as usize] = onward.max().unwrap_or(0);
        }
        heights
    }
}
