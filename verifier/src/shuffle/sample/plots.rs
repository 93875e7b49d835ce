//! The tables and plots of a sampled result.

use std::collections::BTreeMap;

use graph_shuffle::Error;
use graph_shuffle::machine::Stream;
use hashbrown::HashMap;

use super::judge::Sample;
use super::plain::Watched;
use super::tally::JointCounts;
use super::uniformity::coordinate_counts;
use crate::base::options::Options;
use crate::base::words;
use crate::math::stats::normal_quantile;
use crate::shuffle::tables::{
    self, Amount, Bar, Frequencies, JointRow, JointTable, MAX_BARS, MAX_OUTPUT_ROWS, OutputRow,
    Tables,
};

pub(super) fn fill(sample: &Sample, options: &Options, tables: &mut Tables) -> Result<(), Error> {
    let Sample { problem, tabulation, tally } = *sample;
    let output = |rank| problem.show_rank(rank);
    let completed = tally.trials - tally.broken.count;
    tables.outputs = match tabulation.tabulated {
        Some(order @ ..=MAX_OUTPUT_ROWS) => {
            let expected = completed as f64 / order as f64;
            let row = |(rank, &count)| OutputRow {
                output: output(rank),
                in_group: true,
                amount: Amount::Count(count),
                expected,
            };
            let mut rows: Vec<_> = tally.outputs.iter().enumerate().map(row).collect();
            if tally.outside.count > 0 {
                let amount = Amount::Count(tally.outside.count);
                rows.push(OutputRow {
                    output: "any other".into(),
                    in_group: false,
                    amount,
                    expected: 0.0,
                });
            }
            Ok(rows)
        }
        _ => Err(format!("the group has more than {} elements", words::number(MAX_OUTPUT_ROWS))),
    };
    tables.frequencies = Some(match tabulation.tabulated {
        Some(_) => {
            frequencies(&tally.outputs, completed, "output, in lexicographic order".into(), output)
        }
        None => {
            let orbit = problem
                .group
                .orbits()
                .into_iter()
                .find(|orbit| orbit.len() > 1)
                .unwrap_or_default();
            let x_label = format!("where input {} goes", problem.name(orbit[0]));
            let mut plot = frequencies(&coordinate_counts(sample)[0], completed, x_label, |at| {
                problem.name(orbit[at])
            });
            plot.caption +=
                " The group is too large to tabulate, so this is its first coordinate only.";
            plot
        }
    });
    tables.joint = match &tally.joint {
        Some(joint) => Ok(joint_table(sample, options.seed, joint)?),
        None => Err(tables::joint_too_large(tabulation.joint_rows)),
    };
    Ok(())
}

fn frequencies(
    counts: &[u64],
    trials: u64,
    x_label: String,
    label: impl Fn(usize) -> String,
) -> Frequencies {
    let runs = crate::math::split::runs(counts.len(), MAX_BARS);
    let z = normal_quantile(0.005 / runs.len() as f64);
    let bar = |run: &std::ops::Range<usize>| {
        let chance = run.len() as f64 / counts.len() as f64;
        let expected = trials as f64 * chance;
        let spread = z * (expected * (1.0 - chance)).sqrt();
        Bar {
            label: tables::run_label(run, &label),
            value: counts[run.clone()].iter().sum::<u64>() as f64,
            expected,
            band: ((expected - spread).max(0.0), expected + spread),
        }
    };
    let mut caption =
        "Under a correct protocol, in about 99 runs of 100, all points lie in the band."
            .to_string();
    if runs.len() < counts.len() {
        caption += &format!(
            " The {} values are pooled into {} runs of neighbours.",
            words::number(counts.len()),
            runs.len()
        );
    }
    Frequencies { x_label, y_label: "trials", bars: runs.iter().map(bar).collect(), caption }
}

/// The tally knows opened piles and outputs by hash. Replaying the first trial of each names them.
fn joint_table(sample: &Sample, seed: u64, joint: &JointCounts) -> Result<JointTable, Error> {
    let mut cells = Vec::from_iter(&joint.cells);
    cells.sort_unstable_by_key(|(_, occurrences)| occurrences.first);
    let (mut opened, mut outputs) = (HashMap::new(), HashMap::new());
    let mut rows = BTreeMap::new();
    let (mut next_trial, mut source) = (0, Stream::new(seed, 0));
    for (&(hash, id), occurrences) in cells {
        if !(opened.contains_key(&hash) && outputs.contains_key(&id)) {
            let trial = occurrences.first.unwrap_or_default();
            let watched = loop {
                next_trial = next_trial.max(trial - trial % Stream::BLOCK);
                if next_trial.is_multiple_of(Stream::BLOCK) {
                    source = Stream::new(seed, next_trial / Stream::BLOCK);
                }
                let watched = Watched::play(&sample.problem.protocol, &mut source)?;
                next_trial += 1;
                if next_trial > trial {
                    break watched;
                }
            };
            opened.insert(hash, watched.opened_text());
            outputs.insert(
                id,
                watched.ending.as_ref().map(|o| sample.problem.show(o)).unwrap_or_default(),
            );
        }
        *rows.entry((opened[&hash].clone(), outputs[&id].clone())).or_default() +=
            occurrences.count;
    }
    let row = |((seen, output), count)| JointRow { seen, output, amount: Amount::Count(count) };
    Ok(JointTable { view: "opened cards", rows: rows.into_iter().map(row).collect() })
}
