//! Checks the trials of each batch, and counts them into a tally.
//!
//! Which trial feeds which table is part of the shard format.

use super::arrangements;
use super::batch::{Batch, End};
use super::counter::Counter;
use super::repeats::Sieve;
use super::tabulation::{Tabulation, arrangements_are_due, is_due};
use super::tally::{Hashed, Tally};
use crate::problem::Sources;
use crate::statistics::{HASH_CLASSES, MAX_CLASSES};
use math::hash::mix;

/// A tally in the making. What is slow to count one by one is held back until [`finish`](Self::finish).
pub(super) struct Tallier {
    tally: Tally,
    opened: HeldBack,
    traces: HeldBack,
    places: Vec<Counter>,
    arrangements: Option<Counter>,
    output_repeats: Sieve,
}

/// What is held back from a [`Hashed`].
struct HeldBack {
    seed: u64,
    table: Counter,
    repeats: Sieve,
}

/// A trial of a batch whose output is in the group, and the word for that output.
type Valid = (usize, u64);

impl HeldBack {
    fn new(hashed: &Hashed, seed: u64) -> Self {
        Self { seed, table: Counter::new(&hashed.table), repeats: Sieve::default() }
    }

    fn add_to_table(&mut self, hashed: &mut Hashed, hashes: &[u64], valid: &[Valid]) {
        let seed = self.seed;
        let cell = |&(trial, output): &Valid| {
            (mix(hashes[trial] ^ seed) as usize % HASH_CLASSES, output as usize % MAX_CLASSES)
        };
        self.table.add(&mut hashed.table, valid.iter().map(cell));
    }

    /// `first` is the number of the batch's first trial.
    #[inline]
    fn add_to_repeats(&mut self, hashed: &mut Hashed, first: u64, hashes: &[u64], valid: &[Valid]) {
        let seed = self.seed;
        let sighting =
            |&(trial, output): &Valid| (mix(hashes[trial] ^ seed), first + trial as u64, output);
        self.repeats.add(&mut hashed.repeats, valid.iter().map(sighting));
    }

    fn settle(mut self, hashed: &mut Hashed) {
        self.table.settle(&mut hashed.table);
        self.repeats.empty_into(&mut hashed.repeats);
    }
}

impl Tallier {
    pub fn new(tabulation: &Tabulation) -> Self {
        let tally = Tally::new(tabulation);
        Self {
            opened: HeldBack::new(&tally.opened, tabulation.seed),
            traces: HeldBack::new(&tally.traces, tabulation.seed),
            places: tally.places.iter().map(Counter::new).collect(),
            arrangements: tally.arrangements.as_ref().map(Counter::new),
            output_repeats: Sieve::default(),
            tally,
        }
    }

    pub fn add(&mut self, tabulation: &Tabulation, batch: &Batch) {
        let valid = self.add_outputs(tabulation, batch);
        let tally = &mut self.tally;
        tally.trials += batch.len as u64;
        let neighbours = valid.chunks_exact(2).filter(|two| two[0].1 == two[1].1);
        tally.agreeing_neighbours += neighbours.count() as u64;
        if tabulation.tabulated.is_none() {
            let outputs =
                valid.iter().map(|&(trial, output)| (output, batch.first + trial as u64, 0));
            self.output_repeats.add(&mut tally.output_repeats, outputs);
        }

        let due = |every, phase| is_due(batch.first, every, phase);
        self.traces.add_to_repeats(&mut tally.traces, batch.first, &batch.traces, &valid);
        if due(16, 1) {
            self.opened.add_to_repeats(&mut tally.opened, batch.first, &batch.opened, &valid);
        }
        if due(4, 0) {
            self.opened.add_to_table(&mut tally.opened, &batch.opened, &valid);
        }
        if due(4, 2) {
            self.traces.add_to_table(&mut tally.traces, &batch.traces, &valid);
        }
        for index in tabulation.due_views(batch.first) {
            let view = tabulation.views[index];
            let cell = |&(trial, _): &Valid| {
                let slots = batch.slots(trial);
                let sources = Sources(&batch.sources[slots.clone()]);
                tabulation.cell(view, sources, &batch.positions[slots])
            };
            self.places[index].add(&mut tally.places[index], valid.iter().map(cell));
        }
        // After a failed trial no test is run, and its places mean nothing.
        if let (Some(counter), Some(table)) = (&mut self.arrangements, &mut tally.arrangements)
            && arrangements_are_due(batch.first)
            && valid.len() == batch.len
        {
            counter.add(table, arrangements::tosses(tabulation, batch).into_iter());
        }

        if let Some(joint) = &mut tally.joint {
            for &(trial, output) in &valid {
                let cell = joint.cells.entry((batch.opened[trial], output)).or_default();
                cell.note(batch.first + trial as u64);
            }
            if joint.cells.len() > joint.most {
                tally.joint = None;
            }
        }
    }

    /// Checks model and support on each trial, and counts its output.
    fn add_outputs(&mut self, tabulation: &Tabulation, batch: &Batch) -> Vec<Valid> {
        let tally = &mut self.tally;
        let listed = tabulation.ranks.as_ref().map(|ranks| (ranks, ranks.candidates(batch)));
        // The usual case needs no decision for each trial.
        if let Some((ranks, candidates)) = &listed
            && batch.ends.iter().fold(true, |all, &end| all & (end == End::Output))
            && ranks.are_elements(candidates, batch)
        {
            let candidates = &candidates[..batch.len];
            candidates.iter().for_each(|&rank| tally.outputs[usize::from(rank)] += 1);
            return candidates.iter().map(|&rank| rank.into()).enumerate().collect();
        }
        let mut valid = Vec::with_capacity(batch.len);
        let (images, scratch) = (&mut vec![0; batch.inputs], &mut vec![0; batch.inputs]);
        for (trial, sources) in batch.sources.chunks_exact(batch.inputs).take(batch.len).enumerate()
        {
            let number = batch.first + trial as u64;
            let output = match (batch.ends[trial], &listed) {
                (End::Output, Some((ranks, candidates))) => {
                    ranks.is_element(candidates[trial], sources).then(|| candidates[trial].into())
                }
                (End::Output, None) => tabulation.identify(Sources(sources), images, scratch),
                (End::Torn, _) => None,
                (End::Broken, _) => {
                    tally.broken.note(number);
                    continue;
                }
            };
            let Some(output) = output else {
                tally.outside.note(number);
                continue;
            };
            valid.push((trial, output));
            if tabulation.tabulated.is_some() {
                tally.outputs[output as usize] += 1;
            } else {
                tabulation.count_coordinates(images, &mut tally.coordinates);
                tally.odd += u64::from(is_odd(images, scratch));
            }
        }
        valid
    }

    pub fn finish(mut self) -> Tally {
        let mut tally = self.tally;
        self.opened.settle(&mut tally.opened);
        self.traces.settle(&mut tally.traces);
        self.output_repeats.empty_into(&mut tally.output_repeats);
        let counters = self.places.into_iter().chain(self.arrangements);
        let tables = tally.places.iter_mut().chain(&mut tally.arrangements);
        counters.zip(tables).for_each(|(counter, table)| counter.settle(table));
        tally
    }
}

/// Sorts a copy by swaps, and counts them.
fn is_odd(images: &[u16], copy: &mut [u16]) -> bool {
    copy.copy_from_slice(images);
    let mut odd = false;
    for point in 0..copy.len() {
        while usize::from(copy[point]) != point {
            copy.swap(point, copy[point].into());
            odd = !odd;
        }
    }
    odd
}
