//! A lower bound on the rows in which the runs of a protocol end, from a few runs.
//!
//! Where those runs all have the same row but for the order of the inputs, each could go on as any
//! other does. Such points part them into stretches, which can be combined at will. A place is
//! *settled* if all the later stretches take its card to one place of the last row. Two combinations
//! end differently if, at the first stretch where they differ, other cards come to the settled places.
//! So the numbers of ways to fill those multiply, like the orbits of a stabiliser chain. Chance
//! decides only how good the bound is.

use graph_shuffle::Protocol;
use graph_shuffle::machine::{Card, Lying, Playable};
use hashbrown::HashMap;
use itertools::Itertools;

use super::endless::with_inputs_alike;

/// The most runs, and the most cards in all their rows together.
const MOST_RUNS: usize = 256;
const MOST_CARDS: usize = 1 << 24;

/// The input cards of a row, from left to right.
type Inputs = Vec<Card>;

/// At least so many different last rows have positive probability.
pub(super) fn at_least(protocol: &Protocol) -> usize {
    let Some(meetings) = meetings(protocol) else { return 1 };
    let mut settled = Vec::from_iter(0..meetings[0][0].len());
    let mut rows = 1usize;
    for (after, before) in meetings.iter().rev().tuple_windows() {
        // For each run, where the cards of the settled places were before this stretch.
        let sources = Vec::from_iter(before.iter().zip(after).map(|(before, after)| {
            let places: HashMap<Card, usize> = before.iter().copied().zip(0..).collect();
            Vec::from_iter(settled.iter().map(|&place| places[&after[place]]))
        }));
        rows = rows.saturating_mul(sources.iter().sorted().dedup().count());
        let common = |at: usize| sources.iter().map(|run| run[at]).all_equal_value().ok();
        settled = (0..settled.len()).filter_map(common).collect();
    }
    rows
}

/// The inputs of each run, at each point where the runs differ in nothing else. `None` unless all
/// take the same steps to the end, and end alike.
fn meetings(protocol: &Protocol) -> Option<Vec<Vec<Inputs>>> {
    let steps = protocol.steps().len();
    let count = MOST_RUNS.min(MOST_CARDS / (protocol.cards() * steps).max(1));
    if count < 2 || !protocol.program().is_straight() {
        return None;
    }
    let run = |seed| protocol.trial(seed, 0).ok().filter(|run| run.ending.is_ok());
    let runs: Vec<_> = (0..count as u64).map(run).collect::<Option<_>>()?;
    let inputs = |row: &Vec<Lying>| -> Inputs {
        row.iter().map(|lying| lying.card).filter(|card| card.symbol().is_none()).collect()
    };
    let mut meetings = vec![vec![inputs(&protocol.first_row()); count]];
    let mut rows_of_runs = Vec::from_iter(runs.iter().map(|run| run.rows()));
    let mut have_met = false;
    for _ in 0..steps {
        let rows: Vec<_> = rows_of_runs.iter_mut().map(Iterator::next).collect::<Option<_>>()?;
        have_met = rows.iter().map(|row| with_inputs_alike(row)).all_equal();
        if have_met {
            meetings.push(rows.iter().map(inputs).collect());
        }
    }
    if have_met { Some(meetings) } else { None }
}

#[cfg(test)]
mod tests {
    use graph_shuffle::{Group, Perm};

    use super::*;
    use crate::choice::by_enumeration;
    use crate::testing;
    use base::options::Options;
    use base::progress::Control;

    #[test]
    fn the_bound_is_the_order_of_a_group_that_is_shuffled_level_by_level() {
        let three_cycle = |first: usize| {
            let mut images = Vec::from_iter(0..7);
            images[first..first + 3].rotate_left(1);
            Perm::new(images)
        };
        let generators: Vec<_> = (0..5).map(three_cycle).try_collect().unwrap();
        let alternating = Group::generated(7, &generators).unwrap();
        assert_eq!(at_least(&Protocol::for_group(&alternating, 1, None).unwrap()), 2520);
    }

    #[test]
    fn the_bound_never_passes_the_outputs() {
        let mut above_one = 0;
        for (name, problem) in testing::edited_problems(3, 24) {
            let bound = at_least(&problem.protocol);
            let finding = by_enumeration(&problem, &Options::default(), &Control::new()).unwrap();
            if let Some(outputs) = finding.exact.and_then(|figures| figures.outputs) {
                assert!(outputs >= bound.into(), "{name}");
                above_one += usize::from(bound > 1);
            }
        }
        assert!(above_one >= 3, "{above_one}");
    }
}
