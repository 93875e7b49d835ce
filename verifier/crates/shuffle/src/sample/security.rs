//! The tests of independence between the output and functions of the trace.
//!
//! None assumes that the output is uniform, so a biased output is not taken for a leak.

use rayon::prelude::*;

use super::evidence::{Attempt, Sample};
use super::repeats::Repeats;
use crate::statistics::{Counted, Fingerprint, Powerless, Telling, Test, View, Whereabouts};
use math::stats::{ContingencyTable, Peak, Score, fisher_tail};

pub(super) fn tests(sample: &Sample) -> Vec<(Test, Attempt)> {
    let tally = sample.tally;
    let tables = Vec::from_iter(tables(sample)).into_par_iter();
    let mut tests: Vec<_> =
        tables.map(|(view, table)| (Test::Independence(view), independence(view, table))).collect();
    tests.push((Test::Repeats(Fingerprint::Opened), repeats(sample, &tally.opened.repeats)));
    tests.push((Test::Repeats(Fingerprint::Trace), repeats(sample, &tally.traces.repeats)));
    tests.push((Test::Peak(Fingerprint::Opened), peak(Fingerprint::Opened, &tally.opened.table)));
    tests.push((Test::Peak(Fingerprint::Trace), peak(Fingerprint::Trace, &tally.traces.table)));
    tests.push((Test::Arrangement, arrangement(tally.arrangements.as_ref())));
    tests
}

/// Each view, and its table against the secret.
pub(super) fn tables<'a>(
    sample: &Sample<'a>,
) -> impl Iterator<Item = (View, &'a ContingencyTable)> + use<'a> {
    let Sample { tally, tabulation, .. } = *sample;
    let hashed = [(Fingerprint::Opened, &tally.opened), (Fingerprint::Trace, &tally.traces)];
    let places = tabulation.views.iter().map(|&view| View::Of(view)).zip(&tally.places);
    hashed.into_iter().map(|(of, counts)| (View::Hashed(of), &counts.table)).chain(places)
}

/// Why a table can show no dependence, if one of its sides never varied.
fn constancy(view: View, table: &ContingencyTable) -> Option<Powerless> {
    match table.is_constant() {
        (true, _) => Some(Powerless::SeenNeverVaried(view)),
        (_, true) => Some(Powerless::SecretNeverVaried(view)),
        _ => None,
    }
}

fn independence(view: View, table: &ContingencyTable) -> Attempt {
    let pooled = table.pooled((usize::MAX, usize::MAX));
    let score = pooled
        .independence()
        .ok_or_else(|| constancy(view, table).unwrap_or(Powerless::TooFewTrials))?;
    // Only a cell of places can be told as a story. The others are classes of hashes or of distances.
    if !matches!(view, View::Of(Whereabouts::Place(_) | Whereabouts::Region(_))) {
        return Ok((score, None));
    }
    let (row, column) = pooled.fullest();
    let (observed, expected) = pooled.cell(row, column);
    let (rows, columns) = (&pooled.rows[row].members, &pooled.columns[column].members);
    let of = Counted::Cell(view, rows.clone(), columns.clone());
    Ok((
        score,
        Some(Telling::furthest(of, observed, expected, pooled.rows.len() * pooled.columns.len())),
    ))
}

/// Do two trials that looked alike agree on the output more often than two neighbouring trials do?
fn repeats(sample: &Sample, repeats: &Repeats) -> Attempt {
    let (pairs, observed) = repeats.pairs();
    if pairs == 0 {
        return Err(Powerless::NoRepeats);
    }
    let neighbours = (sample.tally.trials / 2, sample.tally.agreeing_neighbours);
    let expected = pairs as f64 * neighbours.1 as f64 / neighbours.0 as f64;
    let score = Score::count(observed, fisher_tail((pairs, observed), neighbours));
    Ok((score, Some(Telling::statistic(Counted::Agreeing(pairs), observed, expected))))
}

/// Do many trials share both what was seen and the output?
fn peak(of: Fingerprint, table: &ContingencyTable) -> Attempt {
    let view = View::Hashed(of);
    if let Some(why) = constancy(view, table) {
        return Err(why);
    }
    let Peak { row, column, observed, expected, score } =
        table.peak().ok_or(Powerless::TooFewTrials)?;
    let of = Counted::Cell(view, row..row + 1, column..column + 1);
    Ok((score, Some(Telling::statistic(of, observed, expected))))
}

fn arrangement(table: Option<&ContingencyTable>) -> Attempt {
    let Peak { observed, expected, score, .. } =
        table.ok_or(Powerless::OldShards)?.most_lopsided().ok_or(Powerless::SameWhenExchanged)?;
    Ok((score, Some(Telling::statistic(Counted::Arranged, observed, expected))))
}
