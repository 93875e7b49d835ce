//! Counting into a large table without waiting for memory.

use math::stats::ContingencyTable;

/// The lowest byte of each count of a table. These stay in the processor's cache, where the tables
/// of a tally together would not, and the table is touched only to carry.
pub(super) struct Counter(Vec<u8>);

impl Counter {
    pub fn new(table: &ContingencyTable) -> Self {
        Self(vec![0; table.counts.len()])
    }

    /// Counts each row and column.
    #[inline(always)]
    pub fn add(
        &mut self,
        table: &mut ContingencyTable,
        cells: impl Iterator<Item = (usize, usize)>,
    ) {
        let (low, counts, columns) = (&mut self.0[..], &mut table.counts[..], table.columns);
        for (row, column) in cells {
            let cell = row * columns + column;
            low[cell] = low[cell].wrapping_add(1);
            if low[cell] == 0 {
                counts[cell] += 256;
            }
        }
    }

    /// Brings the table up to date.
    pub fn settle(self, table: &mut ContingencyTable) {
        // Memory that was never written costs nothing, and most of some tables is never used.
        for (counts, low) in table.counts.chunks_mut(64).zip(self.0.chunks(64)) {
            if low.iter().fold(0, |any, low| any | low) != 0 {
                counts.iter_mut().zip(low).for_each(|(count, &low)| *count += u64::from(low));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_carried_and_settled() {
        let mut table = ContingencyTable::new(700, 3);
        let mut counter = Counter::new(&table);
        counter.add(&mut table, (0..700).flat_map(|row| std::iter::repeat_n((row, 1), row)));
        counter.settle(&mut table);
        assert_eq!(table.counts, Vec::from_iter((0..700).flat_map(|row| [0, row, 0])));
    }
}
