//! The distributions of the output of one round, for the proof by rounds.

use indexmap::IndexMap;
use num_bigint::BigUint;

use super::joint::EndId;
use super::merged;
use crate::problem::{Problem, Trial};
use crate::product::Factor;
use base::error::bug;
use base::progress::Control;
use engine::budget::{Budget, Limit, Stop};
use engine::chain::{Chain, Limits};
use math::exact::Fraction;

/// The most numbers in the outputs of all a round's traces together.
const MAX_IMAGES: usize = 1 << 22;

/// The most distributions that get a run.
const EXAMPLES: usize = 4;

pub(crate) struct Outputs {
    pub overall: Factor,
    /// Each distribution that some trace leaves, once.
    pub given: Vec<Factor>,
    /// For the first few of those, a run with such a trace.
    pub examples: Vec<Trial>,
}

/// The outputs of a straight protocol, or else a run that breaks the model or leaves the group.
pub(crate) fn outputs_by_trace(
    problem: &Problem,
    control: &Control,
) -> Result<Result<Outputs, Trial>, Stop> {
    // A protocol may have hundreds of rounds, so each gets a part of what is quick.
    let quick = Limits::quick(problem.protocol.cards());
    let limits = Limits { rows: quick.rows / 8, transitions: quick.transitions / 8, ..quick };
    let chain = Chain::of(std::iter::once(problem.protocol.clone()), limits, control)?;
    let (enumerated, run_of) = merged::enumerate(problem, 0, &chain, &mut Budget::small(control))?;
    let distribution = &enumerated.distribution;
    // Condition E1: an outcome that was missed, or counted twice, would show here.
    if !distribution.is_complete() {
        return Err(bug("the probabilities of a round do not add up to 1").into());
    }
    if let Some(example) = distribution.failures.iter().flatten().next() {
        return Ok(Err(run_of(example)?));
    }
    let cells: usize = distribution.kinds.iter().map(|kind| kind.weights.len()).sum();
    if cells * problem.protocol.inputs() > MAX_IMAGES {
        return Err(Stop::Beyond(Limit::Arithmetic));
    }
    let mut given = IndexMap::new();
    for kind in &distribution.kinds {
        let value = |(id, weight): &(EndId, BigUint)| {
            (distribution.output(*id), Fraction::new(weight.clone(), kind.sum.clone()))
        };
        given.entry(Factor::from_iter(kind.weights.iter().map(value))).or_insert(&kind.example);
    }
    let overall =
        distribution.outputs().map(|id| (distribution.output(id), distribution.probability(id)));
    Ok(Ok(Outputs {
        overall: overall.collect(),
        examples: given
            .values()
            .take(EXAMPLES)
            .map(|example| run_of(example))
            .collect::<Result<_, _>>()?,
        given: given.into_keys().collect(),
    }))
}
