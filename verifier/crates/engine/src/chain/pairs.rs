//! The memory for conditions on two runs that give one trace.
//!
//! What two runs can go on to do depends on their two nodes alone. So a state is of no interest if
//! each two of its nodes have been together in an earlier one. Every other state brings a new pair.

use hashbrown::{HashMap, HashSet};

use super::state::State;
use super::visits::Memory;
use crate::budget::{Budget, Stop};

#[derive(Default)]
pub struct Pairs {
    /// For each node, the states that had it, by their numbers in rising order.
    states_with: HashMap<u32, Vec<u32>>,
    states: u32,
}

impl Memory for Pairs {
    fn add(&mut self, state: &State, budget: &mut Budget) -> Result<bool, Stop> {
        if self.has_each_pair_of(state, budget)? {
            return Ok(false);
        }
        budget.keep(state.len(), 0)?;
        state.nodes().for_each(|node| self.states_with.entry(node).or_default().push(self.states));
        self.states += 1;
        Ok(true)
    }
}

impl Pairs {
    fn has_each_pair_of(&self, state: &State, budget: &mut Budget) -> Result<bool, Stop> {
        // Nodes that have always come together count as one.
        let lists: Option<HashSet<&Vec<u32>>> =
            state.nodes().map(|node| self.states_with.get(&node)).collect();
        let Some(lists) = lists.map(Vec::from_iter) else { return Ok(false) };
        // All of this is paid for, since the order of the lists differs from run to run.
        let length: usize = lists.iter().map(|list| list.len()).sum();
        budget.spend(length * lists.len() / 16, 0)?;
        let meet = |a: &[u32], b: &[u32]| a.iter().any(|state| b.binary_search(state).is_ok());
        Ok((0..lists.len()).all(|at| lists[..at].iter().all(|other| meet(lists[at], other))))
    }
}
