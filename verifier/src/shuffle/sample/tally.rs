//! The raw counts of some trials. Tallies merge to the same value in any order.
//!
//! Shards store them, so which trial feeds which table is part of the shard format.

use hashbrown::HashMap;

use super::arrangements;
use super::batch::{Batch, End};
use super::repeats::Repeats;
use super::tabulation::{Tabulation, arrangements_are_due, is_due};
use crate::math::hash::mix;
use crate::math::stats::{ContingencyTable, add_counts};
use crate::shuffle::problem::Sources;
use crate::shuffle::statistics::{Fingerprint, HASH_CLASSES, MAX_CLASSES, View};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tally {
    pub trials: u64,
    /// Trials that broke the model, and trials that left the group. They count nowhere else.
    pub broken: Occurrences,
    pub outside: Occurrences,
    /// Each output by rank, if the group is tabulated.
    pub outputs: Vec<u64>,
    /// If it is not: each coordinate's values, the odd outputs, and the outputs that repeat.
    pub coordinates: Vec<Vec<u64>>,
    pub odd: u64,
    pub output_repeats: Repeats,
    /// Of the pairs of trials 2k and 2k + 1, those with equal outputs.
    pub agreeing_neighbours: u64,
    pub opened: Hashed,
    pub traces: Hashed,
    /// One for each view of the layout.
    pub places: Vec<ContingencyTable>,
    /// Absent for trials from shards of format 1.
    pub arrangements: Option<ContingencyTable>,
    /// Absent once it has more rows than are wanted.
    pub joint: Option<JointCounts>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Occurrences {
    pub count: u64,
    pub first: Option<u64>,
}

/// A view of the trace that is known by its hash.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hashed {
    pub table: ContingencyTable,
    pub repeats: Repeats,
}

/// The trials by opened piles and output.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JointCounts {
    pub most: usize,
    pub cells: HashMap<(u64, u64), Occurrences>,
}

impl Occurrences {
    fn note(&mut self, trial: u64) {
        self.merge(Self { count: 1, first: Some(trial) });
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

/// A trial of a batch whose output is in the group, and the word for that output.
type Valid = (usize, u64);

impl Hashed {
    fn add_to_table(&mut self, seed: u64, hashes: &[u64], valid: &[Valid]) {
        for &(trial, output) in valid {
            let class = mix(hashes[trial] ^ seed) as usize % HASH_CLASSES;
            self.table.add(class, output as usize % MAX_CLASSES);
        }
    }

    fn add_to_repeats(&mut self, seed: u64, first: u64, hashes: &[u64], valid: &[Valid]) {
        let sighting =
            |&(trial, output): &Valid| (mix(hashes[trial] ^ seed), first + trial as u64, output);
        self.repeats.add_all(valid.iter().map(sighting));
    }

    fn merge(&mut self, other: Self) {
        self.table.merge(&other.table);
        self.repeats.merge(other.repeats);
    }
}

impl Tally {
    pub(super) fn new(tabulation: &Tabulation) -> Self {
        let hashed = || Hashed {
            table: tabulation.table(View::Hashed(Fingerprint::Trace)),
            repeats: Repeats::default(),
        };
        let radices = tabulation.chain.radices().filter(|_| tabulation.tabulated.is_none());
        Self {
            trials: 0,
            broken: Occurrences::default(),
            outside: Occurrences::default(),
            outputs: vec![0; tabulation.tabulated.unwrap_or(0)],
            coordinates: radices.map(|radix| vec![0; radix]).collect(),
            odd: 0,
            output_repeats: Repeats::default(),
            agreeing_neighbours: 0,
            opened: hashed(),
            traces: hashed(),
            places: tabulation.views.iter().map(|&view| tabulation.table(View::Of(view))).collect(),
            arrangements: Some(arrangements::table()),
            joint: (tabulation.joint_rows > 0)
                .then(|| JointCounts { most: tabulation.joint_rows, cells: HashMap::new() }),
        }
    }

    pub(super) fn add(&mut self, tabulation: &Tabulation, batch: &Batch) {
        self.trials += batch.len as u64;
        let valid = self.add_outputs(tabulation, batch);
        let neighbours = valid.chunks_exact(2).filter(|two| two[0].1 == two[1].1);
        self.agreeing_neighbours += neighbours.count() as u64;

        let due = |every, phase| is_due(batch.first, every, phase);
        self.traces.add_to_repeats(tabulation.seed, batch.first, &batch.traces, &valid);
        if due(16, 1) {
            self.opened.add_to_repeats(tabulation.seed, batch.first, &batch.opened, &valid);
        }
        if due(4, 0) {
            self.opened.add_to_table(tabulation.seed, &batch.opened, &valid);
        }
        if due(4, 2) {
            self.traces.add_to_table(tabulation.seed, &batch.traces, &valid);
        }
        for index in tabulation.due_views(batch.first) {
            let (view, table) = (tabulation.views[index], &mut self.places[index]);
            for &(trial, _) in &valid {
                let slots = batch.slots(trial);
                let (row, column) = tabulation.cell(
                    view,
                    Sources(&batch.sources[slots.clone()]),
                    &batch.positions[slots],
                );
                table.add(row, column);
            }
        }
        // After a failed trial no test is run, and its places mean nothing.
        if let Some(table) = &mut self.arrangements
            && arrangements_are_due(batch.first)
            && valid.len() == batch.len
        {
            arrangements::add(table, tabulation, batch);
        }

        if let Some(joint) = &mut self.joint {
            for &(trial, output) in &valid {
                joint
                    .cells
                    .entry((batch.opened[trial], output))
                    .or_default()
                    .note(batch.first + trial as u64);
            }
        }
        self.joint.take_if(|joint| joint.cells.len() > joint.most);
    }

    /// Checks model and support on each trial, and counts its output.
    fn add_outputs(&mut self, tabulation: &Tabulation, batch: &Batch) -> Vec<Valid> {
        let mut valid = Vec::with_capacity(batch.len);
        let (images, scratch) = (&mut vec![0; batch.inputs], &mut vec![0; batch.inputs]);
        for (trial, sources) in batch.sources.chunks_exact(batch.inputs).take(batch.len).enumerate()
        {
            let number = batch.first + trial as u64;
            let output = match batch.ends[trial] {
                End::Output => tabulation.identify(Sources(sources), images, scratch),
                End::Torn => None,
                End::Broken => {
                    self.broken.note(number);
                    continue;
                }
            };
            let Some(output) = output else {
                self.outside.note(number);
                continue;
            };
            valid.push((trial, output));
            if tabulation.tabulated.is_some() {
                self.outputs[output as usize] += 1;
            } else {
                for (counts, digit) in
                    self.coordinates.iter_mut().zip(tabulation.chain.coordinates(images))
                {
                    counts[digit] += 1;
                }
                self.odd += u64::from(is_odd(images, scratch));
                self.output_repeats.add(output, number, 0);
            }
        }
        valid
    }

    #[must_use]
    pub fn merged(mut self, other: Self) -> Self {
        self.trials += other.trials;
        self.broken.merge(other.broken);
        self.outside.merge(other.outside);
        add_counts(&mut self.outputs, &other.outputs);
        self.coordinates
            .iter_mut()
            .zip(&other.coordinates)
            .for_each(|(own, more)| add_counts(own, more));
        self.odd += other.odd;
        self.output_repeats.merge(other.output_repeats);
        self.agreeing_neighbours += other.agreeing_neighbours;
        rayon::join(|| self.opened.merge(other.opened), || self.traces.merge(other.traces));
        self.places.iter_mut().zip(&other.places).for_each(|(own, more)| own.merge(more));
        self.arrangements = self.arrangements.zip(other.arrangements).map(|(mut own, more)| {
            own.merge(&more);
            own
        });
        self.joint = self.joint.zip(other.joint).and_then(|(mut own, more)| {
            for (cell, occurrences) in more.cells {
                own.cells.entry(cell).or_default().merge(occurrences);
            }
            (own.cells.len() <= own.most).then_some(own)
        });
        self
    }

    pub(super) fn has_the_tables_of(&self, other: &Self) -> bool {
        let sizes = |tally: &Self| {
            let tables =
                [&tally.opened.table, &tally.traces.table].into_iter().chain(&tally.places);
            let coordinates = Vec::from_iter(tally.coordinates.iter().map(Vec::len));
            (tally.outputs.len(), coordinates, Vec::from_iter(tables.map(ContingencyTable::size)))
        };
        let mut both = self.arrangements.iter().zip(&other.arrangements);
        sizes(self) == sizes(other) && both.all(|(own, other)| own.size() == other.size())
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
