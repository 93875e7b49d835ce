//! The tables of an exact distribution.

use std::collections::BTreeMap;

use graph_shuffle::Perm;
use num_bigint::BigUint;

use super::distribution::Distribution;
use super::joint::{EndId, Profile};
use crate::problem::Problem;
use crate::tables::{
    self, Amount, Condition, Conditionals, JointTable, LeftOut, MAX_HEAT, Seen, Tables,
};
use math::exact::{Fraction, to_float};

/// `ordered` says whether the rows of the distribution are whole traces.
pub(super) fn of(
    problem: &Problem,
    distribution: &Distribution,
    ordered: bool,
    most_rows: usize,
) -> Tables {
    let possible =
        distribution.outputs().map(|id| (distribution.output(id), distribution.probability(id)));
    let outputs = tables::exact_outputs(problem.wanted(), possible);
    let row = |(seen, Profile { whole, weights }): &(Seen, Profile<BigUint>)| {
        let amount = |weight: &BigUint| Amount::Exact(Fraction::new(weight.clone(), whole.clone()));
        (
            seen.clone(),
            weights.iter().map(|(id, weight)| (distribution.output(*id), amount(weight))).collect(),
        )
    };
    let joint = distribution
        .rows
        .as_ref()
        .map(|rows| JointTable { ordered, rows: rows.iter().map(row).collect() });
    Tables {
        given: outputs.is_ok().then(|| conditionals(distribution)),
        joint: joint.ok_or(LeftOut::ManyRows(most_rows)),
        outputs,
        ..Tables::default()
    }
}

fn share(part: &BigUint, whole: &BigUint) -> f64 {
    to_float(&Fraction::new_raw(part.clone(), whole.clone()))
}

/// The probability of each output, given a trace that leaves these weights.
pub(super) fn given(
    distribution: &Distribution,
    weights: &[(EndId, BigUint)],
) -> BTreeMap<Perm, f64> {
    let sum: BigUint = weights.iter().map(|(_, weight)| weight).sum();
    weights.iter().map(|(id, weight)| (distribution.output(*id), share(weight, &sum))).collect()
}

/// One row for each trace if they are few, and otherwise for each way that a trace can leave the output.
fn conditionals(distribution: &Distribution) -> Conditionals {
    let given = |weights| given(distribution, weights);
    if let Some(traces) = distribution.rows.as_ref().filter(|traces| traces.len() <= MAX_HEAT.0) {
        let rows = traces
            .iter()
            .map(|(seen, profile)| (Condition::Trace(seen.clone()), given(&profile.weights)));
        return Conditionals { rows: rows.collect(), in_all: traces.len() };
    }
    let mut kinds =
        Vec::from_iter(distribution.kinds.iter().map(|kind| (&kind.sum * &kind.scale, kind)));
    kinds.sort_by(|a, b| b.0.cmp(&a.0));
    let rows = kinds.iter().take(MAX_HEAT.0).map(|(mass, kind)| {
        (Condition::Share(share(mass, &distribution.whole)), given(&kind.weights))
    });
    Conditionals { rows: rows.collect(), in_all: kinds.len() }
}
