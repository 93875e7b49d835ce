//! Enumeration of any finite shuffle protocol, by the exact walk.

use graph_shuffle::{Error, Fault, Perm};
use num_bigint::BigUint;

use super::distribution::{Distribution, Enumerated};
use super::joint::{Joint, MAX_OUTPUTS, Profile};
use crate::finding::Reduction;
use crate::problem::Problem;
use crate::tables::Seen;
use base::progress::Control;
use engine::cost::outgrown;
use engine::walk::{Collector, Leaf, walk};

struct Leaves<'a> {
    joint: Joint<'a, BigUint>,
    outcomes: BigUint,
    traces: u64,
}

/// `None` if it is interrupted.
pub(super) fn enumerate(
    problem: &Problem,
    most_cells: usize,
    control: &Control,
) -> Result<Option<Enumerated>, Error> {
    let none = || Leaves {
        joint: Joint::new(problem.wanted(), most_cells),
        outcomes: BigUint::ZERO,
        traces: 0,
    };
    Ok(walk(&problem.protocol, &none, control)?.map(|found| Enumerated {
        distribution: Distribution::new(found.joint),
        played: found.outcomes.clone(),
        outcomes: found.outcomes,
        traces: found.traces.into(),
        reduction: Reduction::None,
    }))
}

impl Collector<Result<Perm, Fault>> for Leaves<'_> {
    fn add(&mut self, leaf: Leaf<Result<Perm, Fault>>) -> Result<(), Error> {
        let likeliest = leaf.ends.iter().rev().max_by_key(|(_, runs)| &runs.weight);
        let example = likeliest.map(|(_, runs)| runs.example.clone()).unwrap_or_default();
        let mut profile = Profile { whole: leaf.whole.clone(), weights: Vec::new() };
        for (ending, runs) in leaf.ends {
            let end = self.joint.outputs.of_ending(&ending);
            self.joint.note_run(end, (0, 0), || runs.example);
            self.outcomes += runs.count;
            profile.weights.push((end, runs.weight));
        }
        profile.tidy();
        self.joint.add_trace(&profile, (0, 0), || example, || Seen::Rows(leaf.seen.into()));
        self.traces += 1;
        if self.joint.size > MAX_OUTPUTS { Err(outgrown()) } else { Ok(()) }
    }

    fn merge(&mut self, later: Self) {
        self.joint.merge(later.joint);
        self.outcomes += later.outcomes;
        self.traces += later.traces;
    }
}
