//! The rows that a chain has met, and their nodes.
//!
//! Each first row has nodes of its own, since a state keeps the inputs apart. But several may come to one
//! row at one site, and what follows from that row then need be worked out only once.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::packed::PackedRow;
use base::memory::{self, MemoryLimit, for_entry};

/// The memory of an entry in a hash table of rows, with its share of the empty places.
pub(super) const ENTRY_BYTES: usize = 72;

/// A row at a site, by its number.
#[derive(Clone, Copy)]
pub(super) struct RowNumber(u32);

#[derive(Clone, Copy)]
pub(super) struct NodeRow {
    pub row: RowNumber,
    /// The node of an earlier first row that has the same row.
    pub twin: Option<u32>,
}

#[derive(Default)]
pub(super) struct Rows {
    /// The keys are whole, and no hashes.
    found: IndexSet<(u32, PackedRow), DefaultHashBuilder>,
    /// For each of those, the last node that had it.
    latest: Vec<Option<u32>>,
    /// For each node from the `oldest` on.
    nodes: Vec<NodeRow>,
    oldest: u32,
    /// The first node of the first row at hand.
    pub first: u32,
    pub bytes: usize,
}

impl Rows {
    /// With no row, for the nodes from this one on.
    pub fn new(first: u32) -> Self {
        Self { oldest: first, first, ..Self::default() }
    }

    /// The number that the next node will have.
    pub fn next_node(&self) -> u32 {
        self.oldest + self.nodes.len() as u32
    }

    pub fn number(&mut self, site: u32, row: PackedRow) -> Result<RowNumber, MemoryLimit> {
        let bytes = row.bytes();
        let (index, is_new) = self.found.insert_full((site, row));
        if is_new {
            self.bytes += bytes;
            memory::claim(for_entry(self.found.len(), self.found.capacity(), ENTRY_BYTES) + bytes)?;
            self.latest.push(None);
        }
        Ok(RowNumber(index as u32))
    }

    /// Its site, and its cards.
    pub fn get(&self, RowNumber(index): RowNumber) -> &(u32, PackedRow) {
        &self.found[index as usize]
    }

    /// Its node for the first row at hand, and whether that is new.
    pub fn node(&mut self, row: RowNumber) -> Result<(u32, bool), MemoryLimit> {
        let twin = self.latest[row.0 as usize];
        if let Some(node) = twin.filter(|&node| node >= self.first) {
            return Ok((node, false));
        }
        let node = self.next_node();
        memory::claim(for_entry(self.nodes.len(), self.nodes.capacity(), size_of::<NodeRow>()))?;
        self.nodes.push(NodeRow { row, twin });
        self.latest[row.0 as usize] = Some(node);
        Ok((node, true))
    }

    pub fn of_node(&self, node: u32) -> NodeRow {
        self.nodes[(node - self.oldest) as usize]
    }

    /// The memory that it takes for the nodes.
    pub fn bytes_of_nodes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }
}
