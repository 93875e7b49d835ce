//! The tables of a proof by symmetry, where the groups are small enough to list.

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Group, Perm};
use num_traits::ToPrimitive;

use super::closing::{OutputLaw, coset, share};
use super::scenario::Scenario;
use crate::problem::Problem;
use crate::tables::{Condition, Conditionals, LeftOut, Tables, exact_outputs};
use math::exact::{Fraction, to_float};

/// The most points of all the outputs that are listed. A proof should not wait for its tables.
const MAX_POINTS: usize = 250_000;

/// The traces that the heat map shows.
const TRACES: u64 = 8;

pub(super) fn of(problem: &Problem, scenario: &Scenario) -> Result<Tables, Error> {
    let mut tables = of_outputs(problem, &scenario.outputs, |_, probability| probability);
    if tables.outputs.is_ok() {
        let image = scenario.image();
        let mut rows = Vec::new();
        let chance = to_float(&share(true, image));
        for seed in 0..TRACES {
            if let Ok(output) = &problem.protocol.trial(seed, 0)?.ending {
                let row = coset(image, output).map(|output| (output, chance));
                rows.push((Condition::Seed(seed), row.collect()));
            }
        }
        tables.given = Some(Conditionals { in_all: rows.len(), rows });
    }
    Ok(tables)
}

/// Lists the outputs of a law, each with what `adjust` makes of its probability.
pub(super) fn of_outputs(
    problem: &Problem,
    law: &OutputLaw,
    adjust: impl Fn(&Perm, Fraction) -> Fraction,
) -> Tables {
    let none = Tables { joint: Err(LeftOut::NoTraces), ..Tables::default() };
    let most = MAX_POINTS / problem.group.degree();
    let listable = |group: &Group| group.order().to_usize().is_some_and(|order| order <= most);
    let possible: Vec<(Perm, Fraction)> = match law {
        OutputLaw::Within { .. } => return none,
        OutputLaw::Listed(listed) if listable(&problem.group) => listed
            .keys()
            .filter_map(|output| Some((output.clone(), law.probability(output)?)))
            .collect(),
        OutputLaw::Coset { first, group } if listable(&problem.group) && listable(group) => {
            coset(group, first).map(|output| (output, share(true, group))).collect()
        }
        _ => return Tables { outputs: Err(LeftOut::ManyForGenerators(most)), ..none },
    };
    let adjusted = possible.into_iter().map(|(output, unadjusted)| {
        let probability = adjust(&output, unadjusted);
        (output, probability)
    });
    Tables { outputs: exact_outputs(problem.wanted(), adjusted), ..none }
}
