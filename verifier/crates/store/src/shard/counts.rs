//! A tally, to and from the form in which shards store it.

use super::v1::{HashedV1, JointV1, OccurrencesV1, RepeatsV1, TableV1, TallyV1};
use super::v2::CountsV2;
use math::stats::ContingencyTable;
use shuffle::sample::{Hashed, JointCounts, Occurrences, Repeats, Tally};

pub(super) fn stored(tally: Tally, seconds: f64) -> CountsV2 {
    let occurrences = |Occurrences { count, first }| OccurrencesV1 { count, first };
    let table = |ContingencyTable { columns, counts }| TableV1 { columns, counts };
    let repeats =
        |seen: Repeats| RepeatsV1 { halvings: seen.halvings(), sightings: seen.sightings() };
    let hashed =
        |view: Hashed| HashedV1 { table: table(view.table), repeats: repeats(view.repeats) };
    let joint = |JointCounts { most, cells }| {
        let mut cells =
            Vec::from_iter(cells.into_iter().map(|(cell, count)| (cell, occurrences(count))));
        cells.sort_unstable_by_key(|&(cell, _)| cell);
        JointV1 { most, cells }
    };
    let arrangements = tally.arrangements.map(table);
    let tally = TallyV1 {
        trials: tally.trials,
        broken: occurrences(tally.broken),
        outside: occurrences(tally.outside),
        outputs: tally.outputs,
        coordinates: tally.coordinates,
        odd: tally.odd,
        output_repeats: repeats(tally.output_repeats),
        agreeing_neighbours: tally.agreeing_neighbours,
        opened: hashed(tally.opened),
        traces: hashed(tally.traces),
        places: tally.places.into_iter().map(table).collect(),
        joint: tally.joint.map(joint),
    };
    CountsV2 { seconds, tally, arrangements }
}

pub(super) fn restored(CountsV2 { tally, arrangements, .. }: CountsV2) -> Tally {
    let occurrences = |OccurrencesV1 { count, first }| Occurrences { count, first };
    let table = |TableV1 { columns, counts }| ContingencyTable { columns, counts };
    let repeats = |seen: RepeatsV1| Repeats::of_sightings(seen.halvings, seen.sightings);
    let hashed =
        |view: HashedV1| Hashed { table: table(view.table), repeats: repeats(view.repeats) };
    let joint = |JointV1 { most, cells }| JointCounts {
        most,
        cells: cells.into_iter().map(|(cell, count)| (cell, occurrences(count))).collect(),
    };
    Tally {
        trials: tally.trials,
        broken: occurrences(tally.broken),
        outside: occurrences(tally.outside),
        outputs: tally.outputs,
        coordinates: tally.coordinates,
        odd: tally.odd,
        output_repeats: repeats(tally.output_repeats),
        agreeing_neighbours: tally.agreeing_neighbours,
        opened: hashed(tally.opened),
        traces: hashed(tally.traces),
        places: tally.places.into_iter().map(table).collect(),
        arrangements: arrangements.map(table),
        joint: tally.joint.map(joint),
    }
}
