//! How large a chain may grow.

use base::memory::MIB;
use base::options::WorkLimits;

/// The most that one first row may lead to.
#[derive(Clone, Copy)]
pub struct Limits {
    pub rows: usize,
    pub transitions: usize,
    /// For the rows that are kept while a chain is built, and as many again for the chain itself.
    pub bytes: usize,
    /// Whether a draw may be spread over orbits, or sorted. If not, each outcome is played.
    pub reduce: bool,
}

impl Limits {
    /// All first rows have equal shares, so that a job that is too large is known by its first.
    pub fn share(first_rows: usize, cards: usize) -> Self {
        const WHOLE: usize = 1 << 25;
        let (rows, transitions) = (WHOLE / cards.max(32), WHOLE / first_rows.max(4));
        Self { rows, transitions, bytes: usize::MAX, reduce: true }
    }

    /// With the work and the memory that the user allows, for so many first rows.
    #[must_use]
    pub fn within(self, allowed: WorkLimits, first_rows: usize) -> Self {
        // Nodes and transitions are numbered in 32 bits.
        let most = (u32::MAX / 2) as usize / first_rows;
        let scaled = |count: usize| ((count as f64 * allowed.effort) as usize).clamp(1, most);
        let bytes = allowed.mebibytes.saturating_mul(MIB);
        Self { rows: scaled(self.rows), transitions: scaled(self.transitions), bytes, ..self }
    }

    /// Some seconds, for a single first row of so many cards.
    pub fn quick(cards: usize) -> Self {
        let rows = (1 << 30) / cards.max(512);
        Self { rows, transitions: 2 * rows, bytes: 1 << 29, reduce: true }
    }

    /// About a minute.
    pub fn full(cards: usize) -> Self {
        let Self { rows, transitions, bytes, reduce } = Self::quick(cards);
        Self {
            rows: 8 * rows,
            transitions: 16 * transitions,
            bytes: bytes.saturating_mul(4),
            reduce,
        }
    }
}
