//! The memory for linear conditions (Tzeng, SIAM J. Comput. 21, 1992).
//!
//! Every step is a linear map on states. So if a state is a linear combination of earlier ones, then
//! after any further trace it is the same combination of what they become. A linear equation that
//! holds for all of those holds for it. No site has more independent states than nodes.

use hashbrown::HashMap;

use super::state::State;
use super::vector::SparseVector;
use super::visits::Memory;
use crate::budget::{Budget, Stop};

/// A basis in echelon form, by each vector's first node. Sites share no node, so it serves for all.
#[derive(Default)]
pub struct Span(HashMap<u32, SparseVector>);

impl Memory for Span {
    fn add(&mut self, state: &State, budget: &mut Budget) -> Result<bool, Stop> {
        let weights = state.0.iter().map(|(node, weight)| (*node, weight.clone().into()));
        let mut rest = SparseVector(weights.collect());
        while let Some(first) = rest.first() {
            let Some(known) = self.0.get(&first) else {
                rest.reduce();
                budget.keep(rest.0.len(), rest.bits())?;
                self.0.insert(first, rest);
                return Ok(true);
            };
            rest.eliminate(first, known, budget)?;
        }
        Ok(false)
    }
}
