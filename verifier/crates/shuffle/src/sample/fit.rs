//! The tests that the output follows a target which is not uniform on a group.

use itertools::Itertools;

use super::evidence::{Attempt, Sample};
use super::uniformity;
use crate::statistics::{Counted, Powerless, Telling, Test};
use crate::target::TargetLaw;
use math::stats::{LEAST_EXPECTED, Score, bernoulli_sum_tail, pearson};

pub(super) fn tests(sample: &Sample, law: &TargetLaw) -> Vec<(Test, Attempt)> {
    if let Some(shares) = law.shares() {
        let expected =
            Vec::from_iter(shares.iter().map(|share| share * sample.tally.trials as f64));
        let counts = &sample.tally.outputs;
        return vec![
            (Test::Outputs, weighted_outputs(counts, &expected)),
            (Test::RareOutputs, rare_outputs(counts, &expected)),
        ];
    }
    let mut tests = vec![
        (Test::Outputs, uniformity::outputs(sample)),
        (Test::RepeatedOutputs, uniformity::repeats(sample)),
    ];
    if sample.tabulation.tabulated.is_none() {
        tests.push((Test::Destinations, destinations(sample, law)));
        tests.extend(
            law.chance_to_be_odd().map(|share| (Test::Parity, uniformity::parity(sample, share))),
        );
    }
    tests
}

/// Pearson's test, with the rarest cells pooled until each class expects enough. Impossible cells are
/// left out: a trial there has failed support.
fn pooled_fit(counts: &[u64], expected: &[f64]) -> Option<Score> {
    let mut classes: Vec<(u64, f64)> = Vec::new();
    let is_short = |class: &(u64, f64)| class.1 < LEAST_EXPECTED as f64;
    let cells = counts.iter().copied().zip(expected.iter().copied()).filter(|cell| cell.1 > 0.0);
    for cell in cells.sorted_by(|a, b| a.1.total_cmp(&b.1)) {
        let short = classes.pop_if(|last| is_short(last)).unwrap_or_default();
        classes.push((short.0 + cell.0, short.1 + cell.1));
    }
    if let Some(rest) = classes.pop_if(|last| is_short(last)) {
        let last = classes.last_mut()?;
        *last = (last.0 + rest.0, last.1 + rest.1);
    }
    let df = (classes.len() as u64).checked_sub(1).filter(|&df| df > 0)?;
    Some(Score::chi_square(pearson(classes), df))
}

fn weighted_outputs(counts: &[u64], expected: &[f64]) -> Attempt {
    let score = pooled_fit(counts, expected).ok_or(Powerless::TooFewTrials)?;
    let term = |&rank: &usize| pearson([(counts[rank], expected[rank])]);
    let worst = (0..counts.len()).rev().max_by(|a, b| term(a).total_cmp(&term(b)));
    Ok((
        score,
        worst.map(|rank| {
            Telling::furthest(Counted::Output(rank), counts[rank], expected[rank], counts.len())
        }),
    ))
}

/// Pooling would hide an output that should be rare and is not. Each gets a tail of its own, and
/// Bonferroni's bound covers them all.
fn rare_outputs(counts: &[u64], expected: &[f64]) -> Attempt {
    let rare = expected.iter().positions(|&mean| mean < LEAST_EXPECTED as f64);
    let tails =
        Vec::from_iter(rare.map(|rank| (rank, bernoulli_sum_tail(counts[rank], expected[rank]))));
    let &(rank, p) =
        tails.iter().min_by(|a, b| a.1.total_cmp(&b.1)).ok_or(Powerless::SeenByOutputs)?;
    Ok((
        Score::count(counts[rank], (p * tails.len() as f64).min(1.0)),
        Some(Telling::statistic(Counted::Output(rank), counts[rank], expected[rank])),
    ))
}

/// The probability of each place for an input, under a target that is too large to tabulate.
pub(super) fn chances_of_places(law: &TargetLaw, input: usize) -> Vec<f64> {
    let stays = law.chance_to_stay();
    let mut chances = vec![(1.0 - stays) / (law.degree() - 1) as f64; law.degree()];
    chances[input] = stays;
    chances
}

/// The places of different inputs depend on each other, so their statistics do not add. The least
/// p-value is multiplied by their number.
fn destinations(sample: &Sample, law: &TargetLaw) -> Attempt {
    let fit = |(input, counts): (usize, &Vec<u64>)| {
        let chances = chances_of_places(law, input).into_iter();
        pooled_fit(
            counts,
            &Vec::from_iter(chances.map(|chance| chance * sample.tally.trials as f64)),
        )
    };
    let scores = Vec::from_iter(sample.tally.coordinates.iter().enumerate().filter_map(fit));
    let least = scores.iter().min_by(|a, b| a.p.total_cmp(&b.p)).ok_or(Powerless::TooFewTrials)?;
    Ok((Score { p: (least.p * scores.len() as f64).min(1.0), ..*least }, None))
}
