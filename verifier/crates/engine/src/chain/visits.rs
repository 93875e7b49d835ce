//! The walk over states: breadth first, and only to those that can show something new.

use std::collections::VecDeque;

use super::graph::{Chain, Observer};
use super::paths::enqueue;
use super::sites::Look;
use super::state::{Fork, State};
use super::trails::Trails;
use crate::budget::{Budget, Stop, claim_numbers};

/// After a private look, states are visited without asking the memory until they have so many weights for
/// each node of their site. A few more visits cost less than to reduce states that overlap.
const FREE_PASSES: usize = 16;

/// Remembers states. Once it has seen enough of a site's states, it must find none of them new.
pub trait Memory {
    /// Adds a state. False if whatever goes wrong after it also goes wrong after an earlier one.
    fn add(&mut self, state: &State, budget: &mut Budget) -> Result<bool, Stop>;
}

pub enum Inspection<F> {
    /// After visits to so many states.
    Sound(usize),
    /// After these looks, which are as few as can be.
    Faulty(Vec<Look>, F),
}

impl<E> Chain<E> {
    /// Shows `fault` each state that `memory` finds new, with its forks, until it finds one.
    pub fn inspect<F>(
        &self,
        observer: Observer,
        mut memory: impl Memory,
        budget: &mut Budget,
        mut fault: impl FnMut(&State, &[Fork]) -> Option<F>,
    ) -> Result<Inspection<F>, Stop> {
        let mut trails = Trails::default();
        let mut queue = VecDeque::from([(Trails::EMPTY, self.first_state(), false)]);
        let mut visits = 0;
        let mut free_weights = vec![0; self.sites.len()];
        if self.nodes.iter().any(|node| node.private_look.is_some()) {
            self.nodes.iter().for_each(|node| free_weights[node.site as usize] += FREE_PASSES);
        }
        while let Some((trace, state, follows_a_private_look)) = queue.pop_front() {
            let bits = state.bits();
            budget.release(state.len(), bits);
            // Between two joins the sites form a tree, so visits cannot multiply there. For one who sees
            // a private look, all that it can show are ways to the next site too.
            let site = self.site(state.0[0].0);
            let mut is_at_join = self.sites.joins.contains(&site);
            if follows_a_private_look {
                let free = &mut free_weights[site as usize];
                *free = free.saturating_sub(state.len());
                is_at_join |= *free == 0;
            }
            if is_at_join && !memory.add(&state, budget)? {
                continue;
            }
            visits += 1;
            let work = self.work(&state);
            budget.spend(work, bits)?;
            claim_numbers(work, bits)?;
            let forks = self.forks(observer, &state);
            if let Some(found) = fault(&state, &forks) {
                return Ok(Inspection::Faulty(trails.looks(trace), found));
            }
            let is_private_look = self.private_look(observer, state.0[0].0).is_some();
            for Fork { look, state } in forks {
                let state = state.reduced();
                budget.keep(state.len() + usize::from(look.is_some()), state.bits())?;
                enqueue(&mut queue, look, (trails.extended(trace, look), state, is_private_look));
            }
        }
        Ok(Inspection::Sound(visits))
    }
}
