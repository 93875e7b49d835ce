//! The tests of independence between the output and functions of the trace.
//!
//! None assumes that the output is uniform, so a biased output is not taken for a leak.

use super::evidence::{Attempt, Sample};
use super::repeats::Repeats;
use crate::math::stats::{ContingencyTable, Score, fisher_tail};
use crate::shuffle::statistics::{
    Counted, Fingerprint, Powerless, Telling, Test, View, Whereabouts,
};

pub(super) fn tests(sample: &Sample) -> Vec<(Test, Attempt)> {
    let tally = sample.tally;
    let mut tests = Vec::from_iter(
        tables(sample).map(|(view, table)| (Test::Independence(view), independence(view, table))),
    );
    tests.push((Test::Repeats(Fingerprint::Opened), repeats(sample, &tally.opened.repeats)));
    tests.push((Test::Repeats(Fingerprint::Trace), repeats(sample, &tally.traces.repeats)));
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

fn independence(view: View, table: &ContingencyTable) -> Attempt {
    let pooled = table.pooled((usize::MAX, usize::MAX));
    let score = pooled.independence().ok_or_else(|| match table.is_constant() {
        (true, _) => Powerless::SeenNeverVaried(view),
        (_, true) => Powerless::SecretNeverVaried(view),
        _ => Powerless::TooFewTrials,
    })?;
    let telling =
        matches!(view, View::Of(Whereabouts::Place(_) | Whereabouts::Region(_))).then(|| {
            let (row, column) = pooled.fullest();
            let (observed, expected) = pooled.cell(row, column);
            let of = Counted::Cell(
                view,
                pooled.rows[row].members.clone(),
                pooled.columns[column].members.clone(),
            );
            Telling { of, observed, expected }
        });
    Ok((score, telling))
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
    Ok((score, Some(Telling { of: Counted::Agreeing(pairs), observed, expected })))
}
