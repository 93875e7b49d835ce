//! The tests of uniformity on a group.

use std::f64::consts::LN_2;

use graph_shuffle::Perm;

use super::evidence::{Attempt, Sample};
use crate::statistics::{Counted, Powerless, Telling, Test};
use math::exact::log2;
use math::split::runs;
use math::stats::{self, LEAST_EXPECTED, Score, pearson};

pub(super) fn tests(sample: &Sample) -> Vec<(Test, Attempt)> {
    let mut tests = vec![
        (Test::Outputs, outputs(sample)),
        (Test::Coordinates, coordinates(sample)),
        (Test::RepeatedOutputs, repeats(sample)),
    ];
    if sample.tabulation.tabulated.is_none()
        && sample.problem.group.generators().iter().any(Perm::is_odd)
    {
        tests.push((Test::Parity, parity(sample, 0.5)));
    }
    tests
}

/// How many classes of outputs the test `outputs` has: each element, if the trials allow.
fn output_classes(order: usize, trials: u64) -> usize {
    let least_run = (LEAST_EXPECTED * order as u64).div_ceil(trials.max(1));
    order / least_run as usize
}

pub(super) fn outputs(sample: &Sample) -> Attempt {
    let tally = sample.tally;
    let order = sample.tabulation.tabulated.ok_or(Powerless::NotTabulated)?;
    let classes = output_classes(order, tally.trials);
    if classes < 2 {
        return Err(Powerless::TooFewTrials);
    }
    let each = tally.trials as f64 / order as f64;
    let cells = runs(order, classes)
        .into_iter()
        .map(|run| (tally.outputs[run.clone()].iter().sum(), each * run.len() as f64));
    let deviation = |rank: &usize| (tally.outputs[*rank] as f64 - each).abs();
    let worst = (0..order).rev().max_by(|a, b| deviation(a).total_cmp(&deviation(b))).unwrap_or(0);
    let telling = Telling::furthest(Counted::Output(worst), tally.outputs[worst], each, order);
    Ok((Score::chi_square(pearson(cells), classes as u64 - 1), Some(telling)))
}

/// The counts of each coordinate's values.
pub(super) fn coordinate_counts(sample: &Sample) -> Vec<Vec<u64>> {
    let Some(mut stride) = sample.tabulation.tabulated else {
        return sample.tally.coordinates.clone();
    };
    let level = |radix: usize| {
        stride /= radix;
        let mut counts = vec![0; radix];
        for (index, run) in sample.tally.outputs.chunks(stride).enumerate() {
            counts[index % radix] += run.iter().sum::<u64>();
        }
        counts
    };
    sample.tabulation.chain.radices().map(level).collect()
}

/// The coordinates are independent under the null, so their statistics add.
fn coordinates(sample: &Sample) -> Attempt {
    let trials = sample.tally.trials;
    let mut levels = coordinate_counts(sample);
    if levels.len() == 1 {
        return Err(Powerless::OneLevel);
    }
    levels.retain(|counts| trials >= LEAST_EXPECTED * counts.len() as u64);
    if levels.is_empty() {
        return Err(Powerless::TooFewTrials);
    }
    let cells = |counts: &Vec<u64>| {
        Vec::from_iter(counts.iter().map(|&count| (count, trials as f64 / counts.len() as f64)))
    };
    let df = levels.iter().map(|counts| counts.len() as u64 - 1).sum();
    Ok((Score::chi_square(pearson(levels.iter().flat_map(cells)), df), None))
}

pub(super) fn repeats(sample: &Sample) -> Attempt {
    let Sample { tally, tabulation, .. } = sample;
    let trials = tally.trials;
    let (distinct, size, share) = match tabulation.tabulated {
        Some(order) if output_classes(order, trials) == order => {
            return Err(Powerless::SeenByOutputs);
        }
        Some(order) => {
            (tally.outputs.iter().filter(|&&count| count > 0).count() as u64, order as f64, 1.0)
        }
        None => {
            // Two outputs also count as equal when their 64-bit hashes are.
            let of_law = tabulation.law.map(|law| log2(law.size()) * LN_2);
            let chance =
                (-of_law.unwrap_or_else(|| tabulation.chain.ln_order())).exp() + 0.5f64.powi(64);
            (tally.output_repeats.distinct(), 1.0 / chance, tally.output_repeats.share())
        }
    };
    let score = if share == 1.0 {
        Score::count(trials - distinct, stats::occupancy_tail(trials - distinct, trials, size))
    } else {
        let (repeated, _) = tally.output_repeats.pairs();
        Score::count(repeated, stats::repeated_values_tail(repeated, trials, size, share))
    };
    Ok((score, None))
}

/// `share` is the chance of an odd output, which must be about a half.
pub(super) fn parity(sample: &Sample, share: f64) -> Attempt {
    let (trials, odd) = (sample.tally.trials, sample.tally.odd);
    if trials < 2 * LEAST_EXPECTED {
        return Err(Powerless::TooFewTrials);
    }
    let expected = trials as f64 * share;
    let telling = Telling::statistic(Counted::OddOutputs, odd, expected);
    let cells = [(odd, expected), (trials - odd, trials as f64 - expected)];
    Ok((Score::chi_square(pearson(cells), 1), Some(telling)))
}
