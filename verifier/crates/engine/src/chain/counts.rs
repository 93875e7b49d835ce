//! How many outcomes and traces the transitions of a chain stand for.

use graph_shuffle::machine::Chance;
use hashbrown::HashMap;
use num_bigint::BigUint;

use super::graph::Chain;
use super::sites::{Action, Look};
use super::state::State;
use crate::outcomes;

/// Combinations of outcomes that have positive probability.
#[derive(Clone, Default)]
pub struct Combinations {
    pub all: BigUint,
    /// Those that leave sorted the piles of each [sorting](crate::sorting).
    pub played: BigUint,
}

impl<E> Chain<E> {
    /// If the runs of a state are at a sorting, the orders of the opened piles that a look stands for.
    pub fn orders_counted(&self, state: &State, look: Option<Look>) -> Option<BigUint> {
        self.orders_at(state.nodes().next()?, look)
    }

    fn orders_at(&self, node: u32, look: Option<Look>) -> Option<BigUint> {
        let Action::PickTies(sorting) = self.action(node) else { return None };
        Some(sorting.orders(self.view(look?)))
    }

    /// Those of a first row whose runs have no loop.
    pub fn combinations(&self, origin: usize) -> Combinations {
        let mut onward = vec![Combinations::default(); self.len()];
        let mut of_draws = HashMap::new();
        for node in self.postorder(origin).nodes {
            let transitions = self.transitions(node);
            let ended = BigUint::from(transitions.is_empty());
            let mut from_here = Combinations { all: ended.clone(), played: ended };
            for transition in transitions {
                from_here.all += &onward[transition.to as usize].all;
                from_here.played += &onward[transition.to as usize].played;
            }
            if let Action::Pick(_) | Action::PickTies(_) = self.action(node) {
                // As many outcomes lead to each row of an orbit.
                let look = transitions[0].look;
                let of_draw = || {
                    let chance = self.step(node).and_then(|step| Chance::of(step.op()));
                    let all = outcomes::count(chance.expect("the site of a draw"));
                    let played = &all / self.orders_at(node, look).unwrap_or_else(|| 1u8.into());
                    Combinations { all, played }
                };
                let draw = of_draws.entry((self.site(node), look)).or_insert_with(of_draw);
                from_here.all *= &draw.all / transitions.len();
                from_here.played *= &draw.played / transitions.len();
            }
            onward[node as usize] = from_here;
        }
        onward.swap_remove(self.starts[origin] as usize)
    }
}
