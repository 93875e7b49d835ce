//! All that the groups say of the runs in which each lazy shuffle either works or is idle.

use graph_shuffle::{Error, Group, Perm};
use num_bigint::BigUint;

use super::closing::{self, OutputLaw};
use super::groups::Groups;
use super::stabiliser::{self, Stabiliser};
use crate::finding::{Evidence, ExactFigures};
use crate::problem::Problem;
use crate::shape::Shape;
use engine::outcomes::Choices;

pub(super) struct Scenario {
    pub groups: Groups,
    pub stabiliser: Stabiliser,
    pub outputs: OutputLaw,
}

impl Scenario {
    /// The scenario with these groups, or the outcomes of a run that aborts. `first` is σ₀.
    pub fn of(
        problem: &Problem,
        shape: &Shape,
        groups: Groups,
        first: &Perm,
    ) -> Result<Result<Self, Choices>, Error> {
        let stabiliser = stabiliser::of(shape, &groups)?;
        let outputs = closing::outputs(problem, shape, &groups, &stabiliser.image, first.clone())?;
        Ok(outputs.map(|outputs| Self { groups, stabiliser, outputs }))
    }

    /// H.
    pub fn image(&self) -> &Group {
        &self.stabiliser.image
    }

    /// The counts of outcomes, traces and outputs. By the lemma there are |R||T|/|S| traces.
    pub fn counts(&self) -> ExactFigures {
        let outcomes: BigUint = &self.groups.relabelling_order * &self.groups.rearrangement_order;
        let traces = self.stabiliser.order.as_ref().map(|order| &outcomes / order);
        ExactFigures {
            outcomes: Some(outcomes),
            traces,
            outputs: self.outputs.count(),
            ..ExactFigures::default()
        }
    }

    pub fn evidence(&self) -> Evidence {
        Evidence {
            relabellings: self.groups.relabelling_order.clone(),
            rearrangements: self.groups.rearrangement_order.clone(),
            stabiliser: self.stabiliser.order.clone(),
            image: self.image().clone(),
            idle_image: None,
        }
    }
}
