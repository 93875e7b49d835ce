//! The tables of a sampled result.

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;
use graph_shuffle::{Error, Perm};
use hashbrown::HashMap;

use super::evidence::Sample;
use super::fit::chances_of_places;
use super::plain::Plain;
use super::security;
use super::tally::JointCounts;
use super::uniformity::coordinate_counts;
use crate::finding::{Finding, Reason};
use crate::statistics::{SampleFigures, Test};
use crate::tables::{
    Amount, Frequencies, JointTable, LeftOut, MAX_HEAT, MAX_OUTPUT_ROWS, OutputRow, Tables,
};
use crate::target::TargetLaw;
use base::error::bug;
use base::verdict::{Check, Status};
use math::stats::ContingencyTable;

pub(super) fn of(
    sample: &Sample,
    figures: &SampleFigures,
    finding: &Finding,
) -> Result<Tables, Error> {
    let Sample { problem, tabulation, tally, .. } = *sample;
    let trials = tally.trials - tally.broken.count;
    let (counts, orbit, shares) = match (tabulation.tabulated, tabulation.law) {
        (Some(_), law) => (tally.outputs.clone(), None, law.and_then(TargetLaw::shares)),
        (None, law) => {
            let orbit = problem.group.orbits().into_iter().find(|orbit| orbit.len() > 1);
            let shares = law.map(|law| chances_of_places(law, 0));
            (coordinate_counts(sample).swap_remove(0), orbit, shares)
        }
    };
    let rejecting = match finding.reasons[&Check::Security] {
        Reason::Test(index) if finding.checks[&Check::Security] == Status::Fails => {
            Some(figures.tests[index].test)
        }
        _ => None,
    };
    let pooled = |(view, table): (_, &ContingencyTable)| {
        let pooled = table.pooled(MAX_HEAT);
        pooled.independence().is_some().then_some((view, pooled))
    };
    let was_tested = finding.checks[&Check::Model] == Status::Holds
        && finding.checks[&Check::Support] == Status::Holds;
    Ok(Tables {
        outputs: output_rows(sample, trials),
        joint: match &tally.joint {
            Some(joint) => Ok(joint_table(sample, joint)?),
            None => Err(LeftOut::ManyRows(tabulation.joint_rows)),
        },
        counts: Some(Frequencies { counts, shares, trials, orbit }),
        heat: if was_tested { security::tables(sample).find_map(pooled) } else { None },
        fault: security::tables(sample)
            .find(|&(view, _)| rejecting == Some(Test::Independence(view)))
            .and_then(pooled),
        ..Tables::default()
    })
}

fn output_rows(sample: &Sample, trials: u64) -> Result<Vec<OutputRow>, LeftOut> {
    let Sample { problem, tabulation, tally, .. } = sample;
    let order = tabulation.tabulated.filter(|&order| order <= MAX_OUTPUT_ROWS);
    let order = order.ok_or(LeftOut::ManyElements(MAX_OUTPUT_ROWS))?;
    let shares = tabulation.law.and_then(TargetLaw::shares);
    let expected = |rank: usize| {
        shares.as_ref().map_or(trials as f64 / order as f64, |shares| shares[rank] * trials as f64)
    };
    let row = |output: Option<Perm>, count, expected| OutputRow {
        in_group: output.is_some(),
        output,
        amount: Amount::Count(count),
        expected,
    };
    let inside = problem.wanted().outputs(order).enumerate();
    let mut rows = Vec::from_iter(
        inside.map(|(rank, output)| row(Some(output), tally.outputs[rank], expected(rank))),
    );
    if tally.outside.count > 0 {
        rows.push(row(None, tally.outside.count, 0.0));
    }
    Ok(rows)
}

/// The tally knows opened piles and outputs by hash. Replaying the first trial of each names them.
fn joint_table(sample: &Sample, joint: &JointCounts) -> Result<JointTable, Error> {
    let seed = sample.tabulation.seed;
    let mut cells = Vec::from_iter(&joint.cells);
    cells.sort_unstable_by_key(|(_, occurrences)| occurrences.first);
    let (mut opened, mut outputs) = (HashMap::new(), HashMap::new());
    let mut rows: BTreeMap<_, BTreeMap<Perm, u64>> = BTreeMap::new();
    let mut next_trial = 0;
    let mut source = Stream::new(seed, 0);
    let mut plain = Plain::new(&sample.problem.protocol);
    for (&(hash, id), occurrences) in cells {
        if !(opened.contains_key(&hash) && outputs.contains_key(&id)) {
            let trial = occurrences.first.unwrap_or_default();
            let ending = loop {
                next_trial = next_trial.max(trial - trial % Stream::BLOCK);
                if next_trial.is_multiple_of(Stream::BLOCK) {
                    source = Stream::new(seed, next_trial / Stream::BLOCK);
                }
                let ending = plain.trial(&mut source)?;
                next_trial += 1;
                if next_trial > trial {
                    break ending;
                }
            };
            opened.insert(hash, plain.watcher.opened_piles());
            outputs.insert(id, ending.map_err(|_| bug("a sound trial failed when replayed"))?);
        }
        *rows.entry(opened[&hash].clone()).or_default().entry(outputs[&id].clone()).or_default() +=
            occurrences.count;
    }
    let amounts = |counts: BTreeMap<_, _>| {
        counts.into_iter().map(|(output, count)| (output, Amount::Count(count))).collect()
    };
    Ok(JointTable {
        ordered: false,
        rows: rows.into_iter().map(|(seen, counts)| (seen, amounts(counts))).collect(),
    })
}
