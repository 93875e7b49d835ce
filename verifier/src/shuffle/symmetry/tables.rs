//! The tables of a proof by symmetry, where the groups are small enough to list.

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Group, Perm};
use num_traits::ToPrimitive;

use super::closing::OutputLaw;
use crate::math::exact::Fraction;
use crate::shuffle::problem::Problem;
use crate::shuffle::tables::{Condition, Conditionals, LeftOut, Tables, exact_outputs};

/// The most points of all the outputs that are listed. A proof should not wait for its tables.
const MAX_POINTS: usize = 250_000;

/// The traces that the heat map shows.
const TRACES: u64 = 8;

/// Each element of `group`, and then `first`.
pub(super) fn coset(group: &Group, first: &Perm) -> impl Iterator<Item = Perm> + use<> {
    let first = first.clone();
    group.elements().map(move |element| element.then(&first))
}

pub(super) fn fill(
    problem: &Problem,
    image: &Group,
    outputs: &OutputLaw,
    tables: &mut Tables,
) -> Result<(), Error> {
    tables.joint = Err(LeftOut::NoTraces);
    let most = MAX_POINTS / problem.group.degree();
    let listable = |group: &Group| group.order().to_usize().is_some_and(|order| order <= most);
    let possible: Vec<(Perm, Fraction)> = match outputs {
        OutputLaw::Within { .. } => return Ok(()),
        OutputLaw::Listed(listed) if listable(&problem.group) => {
            let cases: usize = listed.values().map(|(count, _)| count).sum();
            listed
                .iter()
                .map(|(output, &(count, _))| {
                    (output.clone(), Fraction::new(count.into(), cases.into()))
                })
                .collect()
        }
        OutputLaw::Coset { first, group } if listable(&problem.group) && listable(group) => {
            coset(group, first)
                .map(|output| (output, Fraction::new(1u8.into(), group.order().clone())))
                .collect()
        }
        _ => {
            tables.outputs = Err(LeftOut::ManyForGenerators(most));
            return Ok(());
        }
    };
    tables.outputs = exact_outputs(&problem.group, possible.into_iter());
    let chance = 1.0 / image.order().to_f64().unwrap_or(f64::INFINITY);
    let mut rows = Vec::new();
    for seed in 0..TRACES {
        if let Ok(output) = &problem.protocol.trial(seed, 0)?.ending {
            rows.push((
                Condition::Seed(seed),
                coset(image, output).map(|output| (output, chance)).collect(),
            ));
        }
    }
    tables.given = Some(Conditionals { in_all: rows.len(), rows });
    Ok(())
}
