//! Whether runs end, and after how many shuffles.

use graph_shuffle::Error;
use hashbrown::HashSet;
use rayon::prelude::*;

use super::subject::Subject;
use crate::finding::{Cause, Judgement};
use base::options::WorkLimits;
use base::progress::Control;
use engine::budget::{Budget, Stop};
use math::exact::Fraction;

impl Subject<'_> {
    /// Whether a run can come to one step with one row twice, and so be of any length.
    pub fn has_loop(&self) -> bool {
        (0..self.inputs.len()).any(|origin| self.chain.postorder(origin).has_loop)
    }

    /// Condition F1: a finite chain ends with probability 1 exactly if it can end from every node.
    pub fn termination(&self) -> Result<Judgement, Error> {
        let Some(course) = self.chain.course_without_end() else { return Ok(Judgement::Holds) };
        // No way on from there ends, so any of them comes round to a loop that can be named.
        let mut node = course.last;
        let mut passed = HashSet::new();
        while passed.insert(node) {
            node = self.chain.transitions(node)[0].to;
        }
        let looping = self.chain.step(node).expect("a run that goes on has a next step").index();
        self.refuted(Some(course), |_| Ok(Cause::NeverEnds(looping)))
    }

    /// The largest expectation over these first rows, whose runs all end.
    pub fn expected_shuffles(
        &self,
        origins: &[usize],
        limits: WorkLimits,
        control: &Control,
    ) -> Result<Fraction, Stop> {
        let each = origins.par_iter().map(|&origin| {
            self.chain.expected_shuffles(
                origin,
                &mut Budget::full(control).within(limits).shared(origins.len()),
            )
        });
        each.try_reduce(Fraction::default, |a, b| Ok(a.max(b)))
    }
}
