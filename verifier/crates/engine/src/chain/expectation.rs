//! The expected number of shuffles, by an exact linear solve.

use std::collections::BTreeMap;

use graph_shuffle::machine::Op;
use num_bigint::BigInt;

use super::graph::Chain;
use super::sites::Action;
use super::vector::SparseVector;
use crate::budget::{Budget, Stop};
use math::exact::{Fraction, reduced};

/// The index of an equation's constant, which comes after every node.
const CONSTANT: u32 = u32::MAX;

impl<E> Chain<E> {
    /// For a first row whose runs end with probability 1.
    ///
    /// The expectation at a node is the mean of those that it leads to, and 1 more for a shuffle.
    /// With the nodes in postorder, elimination leaves in each equation only the nodes that a loop
    /// leads back to, and the first node comes last, with none.
    pub fn expected_shuffles(&self, origin: usize, budget: &mut Budget) -> Result<Fraction, Stop> {
        let (first, order) = (self.starts[origin], self.postorder(origin).nodes);
        let mut rank = vec![0; order.len()];
        (0..).zip(&order).for_each(|(own, node)| rank[(node - first) as usize] = own);
        let mut solved: Vec<SparseVector> = Vec::with_capacity(order.len());
        for (own, &node) in (0..).zip(&order) {
            let total = BigInt::from(self.total_weight(node).max(1));
            let mut terms = BTreeMap::from([(own, -&total)]);
            terms.extend(self.shuffles(node).then_some((CONSTANT, total)));
            for transition in self.transitions(node) {
                *terms.entry(rank[(transition.to - first) as usize]).or_default() +=
                    transition.weight;
            }
            let mut equation = SparseVector(terms.into_iter().collect());
            while let Some(earlier) = equation.first().filter(|&earlier| earlier < own) {
                equation = equation.eliminated(&solved[earlier as usize], budget)?;
            }
            // The node itself stays, since a run that had to come back to it would never end.
            assert!(equation.first() == Some(own), "the runs of this first row do not all end");
            budget.keep(equation.0.len(), equation.bits())?;
            solved.push(equation);
        }
        Ok(match &solved[solved.len() - 1].0[..] {
            [(_, times), (_, constant)] => {
                reduced(constant.magnitude().clone(), times.magnitude().clone())
            }
            _ => Fraction::default(),
        })
    }

    /// Whether a node begins a shuffle.
    pub(super) fn shuffles(&self, node: u32) -> bool {
        matches!(self.action(node), Action::Certain | Action::Draw(_) | Action::Sort(_))
            && self.step(node).is_some_and(|step| matches!(step.op(), Op::Shuffle(..)))
    }
}
