//! The raw counts of some trials. Tallies merge to the same value in any order.
//!
//! Shards store them, so their tables are part of the shard format.

use hashbrown::HashMap;

use super::arrangements;
use super::repeats::Repeats;
use super::tabulation::Tabulation;
use crate::statistics::{Fingerprint, View};
use math::stats::{ContingencyTable, add_counts};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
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
pub struct Occurrences {
    pub count: u64,
    pub first: Option<u64>,
}

/// A view of the trace that is known by its hash.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hashed {
    pub table: ContingencyTable,
    pub repeats: Repeats,
}

/// The trials by opened piles and output.
#[derive(Clone, Debug, PartialEq)]
pub struct JointCounts {
    pub most: usize,
    pub cells: HashMap<(u64, u64), Occurrences>,
}

impl Occurrences {
    pub(super) fn note(&mut self, trial: u64) {
        self.merge(Self { count: 1, first: Some(trial) });
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

impl Hashed {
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
        let radices =
            if tabulation.tabulated.is_none() { tabulation.radices() } else { Vec::new() };
        Self {
            outputs: vec![0; tabulation.tabulated.unwrap_or(0)],
            coordinates: radices.into_iter().map(|radix| vec![0; radix]).collect(),
            opened: hashed(),
            traces: hashed(),
            places: tabulation.views.iter().map(|&view| tabulation.table(View::Of(view))).collect(),
            arrangements: Some(arrangements::table()),
            joint: (tabulation.joint_rows > 0)
                .then(|| JointCounts { most: tabulation.joint_rows, cells: HashMap::new() }),
            ..Self::default()
        }
    }

    #[must_use]
    pub fn merged(mut self, other: Self) -> Self {
        self.trials += other.trials;
        self.broken.merge(other.broken);
        self.outside.merge(other.outside);
        add_counts(&mut self.outputs, &other.outputs);
        for (counts, more) in self.coordinates.iter_mut().zip(&other.coordinates) {
            add_counts(counts, more);
        }
        self.odd += other.odd;
        self.output_repeats.merge(other.output_repeats);
        self.agreeing_neighbours += other.agreeing_neighbours;
        rayon::join(|| self.opened.merge(other.opened), || self.traces.merge(other.traces));
        self.places.iter_mut().zip(&other.places).for_each(|(table, more)| table.merge(more));
        self.arrangements = self.arrangements.zip(other.arrangements).map(|(mut table, more)| {
            table.merge(&more);
            table
        });
        self.joint = self.joint.zip(other.joint).and_then(|(mut joint, more)| {
            for (cell, occurrences) in more.cells {
                joint.cells.entry(cell).or_default().merge(occurrences);
            }
            (joint.cells.len() <= joint.most).then_some(joint)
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
        sizes(self) == sizes(other) && both.all(|(table, other)| table.size() == other.size())
    }
}
