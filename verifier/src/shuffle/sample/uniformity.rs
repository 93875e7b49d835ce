//! The tests of uniformity.

use graph_shuffle::Perm;

use super::judge::{Candidate, Sample};
use crate::base::verdict::Check;
use crate::base::words;
use crate::math::split::runs;
use crate::math::stats::{self, LEAST_EXPECTED, Score, pearson};

pub(super) fn tests(sample: &Sample) -> Vec<Candidate> {
    let mut tests = vec![outputs(sample), coordinates(sample), repeats(sample)];
    if sample.tabulation.tabulated.is_none()
        && sample.problem.group.generators().iter().any(Perm::is_odd)
    {
        tests.push(parity(sample));
    }
    tests
}

fn not_run(name: &str, reason: impl Into<String>) -> Candidate {
    Candidate::not_run(name, Check::Uniformity, reason)
}

fn ran(name: &str, score: Score, complaint: String) -> Candidate {
    Candidate::ran(name, Check::Uniformity, score, complaint)
}

/// How many classes of outputs the test `outputs` has: each element, if the trials allow.
pub(super) fn output_classes(order: usize, trials: u64) -> usize {
    let least_run = (LEAST_EXPECTED * order as u64).div_ceil(trials.max(1));
    order / least_run as usize
}

fn outputs(sample: &Sample) -> Candidate {
    let Sample { problem, tally, .. } = sample;
    let Some(order) = sample.tabulation.tabulated else {
        return not_run("outputs", "the group is too large to tabulate");
    };
    let classes = output_classes(order, tally.trials);
    if classes < 2 {
        return not_run("outputs", "too few trials");
    }
    let each = tally.trials as f64 / order as f64;
    let cells = runs(order, classes)
        .into_iter()
        .map(|run| (tally.outputs[run.clone()].iter().sum(), each * run.len() as f64));
    let deviation = |rank: &usize| (tally.outputs[*rank] as f64 - each).abs();
    let worst = (0..order).rev().max_by(|a, b| deviation(a).total_cmp(&deviation(b))).unwrap_or(0);
    let complaint = format!(
        "the output {} came {}, against {} expected",
        words::clipped(&problem.show_rank(worst), 80),
        words::counted(tally.outputs[worst], "time"),
        words::real(each)
    );
    ran("outputs", Score::chi_square(pearson(cells), classes as u64 - 1), complaint)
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
fn coordinates(sample: &Sample) -> Candidate {
    let trials = sample.tally.trials;
    let mut levels = coordinate_counts(sample);
    if levels.len() == 1 {
        return not_run("coordinates", "the chain has one level, which is the output itself");
    }
    levels.retain(|counts| trials >= LEAST_EXPECTED * counts.len() as u64);
    if levels.is_empty() {
        return not_run("coordinates", "too few trials");
    }
    let cells = |counts: &Vec<u64>| {
        Vec::from_iter(counts.iter().map(|&count| (count, trials as f64 / counts.len() as f64)))
    };
    let df = levels.iter().map(|counts| counts.len() as u64 - 1).sum();
    let complaint = "some inputs go to some places more often than to others".into();
    ran("coordinates", Score::chi_square(pearson(levels.iter().flat_map(cells)), df), complaint)
}

fn repeats(sample: &Sample) -> Candidate {
    const NAME: &str = "repeated outputs";
    let Sample { tally, tabulation, .. } = sample;
    let trials = tally.trials;
    let (distinct, size, share) = match tabulation.tabulated {
        Some(order) if output_classes(order, trials) == order => {
            return not_run(NAME, "the test `outputs` sees each output by itself");
        }
        Some(order) => {
            (tally.outputs.iter().filter(|&&count| count > 0).count() as u64, order as f64, 1.0)
        }
        None => {
            // Two outputs also count as equal when their 64-bit hashes are.
            let chance = (-tabulation.chain.ln_order()).exp() + 0.5f64.powi(64);
            (tally.output_repeats.distinct(), 1.0 / chance, tally.output_repeats.share())
        }
    };
    let score = if share == 1.0 {
        Score::count(trials - distinct, stats::occupancy_tail(trials - distinct, trials, size))
    } else {
        let (repeated, _) = tally.output_repeats.pairs();
        Score::count(repeated, stats::repeated_values_tail(repeated, trials, size, share))
    };
    ran(NAME, score, "outputs repeat more often than uniform ones would".into())
}

fn parity(sample: &Sample) -> Candidate {
    let (trials, odd) = (sample.tally.trials, sample.tally.odd);
    if trials < 2 * LEAST_EXPECTED {
        return not_run("parity", "too few trials");
    }
    let half = trials as f64 / 2.0;
    let complaint = format!(
        "{} of {} were odd, and half should be",
        words::number(odd),
        words::counted(trials, "output")
    );
    ran("parity", Score::chi_square(pearson([(odd, half), (trials - odd, half)]), 1), complaint)
}
