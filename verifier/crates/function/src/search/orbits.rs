//! The orbits of a group on the rows. They are all that its uniform shuffle does to a state.

use itertools::Itertools;
use num_integer::Integer;
use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::deck::Deck;
use super::state::{Abstraction, State, Term, by_input, in_lowest_terms, total};

/// For each row the next higher one of its orbit, and for the highest the lowest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct RowOrbits(Box<[u16]>);

impl RowOrbits {
    /// The finest orbits in which each of these pairs of rows lies together.
    pub fn linking(rows: usize, links: impl Iterator<Item = (u16, u16)>) -> Self {
        let mut orbits = UnionFind::new(rows);
        for (one, other) in links {
            orbits.union(one, other);
        }
        // Each row in turn is put right after the highest so far of its orbit. So equal orbits give
        // equal values, whichever rows the union-find made their representatives.
        let mut next = Vec::from_iter(0..rows as u16);
        let mut highest = vec![None; rows];
        for row in 0..rows as u16 {
            if let Some(before) = highest[usize::from(orbits.find_mut(row))].replace(row) {
                next.swap(before.into(), row.into());
            }
        }
        Self(next.into())
    }

    pub fn links(&self) -> impl Iterator<Item = (u16, u16)> {
        (0..).zip(self.0.iter().copied())
    }

    pub fn orbit(&self, row: u16) -> impl Iterator<Item = u16> {
        let next = move |&at: &u16| Some(self.0[usize::from(at)]).filter(|&next| next != row);
        std::iter::successors(Some(row), next)
    }
}

/// A state, made ready for many shuffles.
pub(super) struct Support<'a> {
    state: &'a [Term],
    pub rows: Vec<u16>,
    /// The outputs of each row that is possible.
    outputs: Vec<Option<u8>>,
    /// For those rows, the lowest row and the size of their orbit under the latest group.
    orbits: Vec<(u16, u32)>,
}

pub(super) enum Shuffled {
    /// Condition S2: rows of different outputs would meet.
    Clash,
    /// The weights would outgrow their type.
    TooFine,
    State(State),
}

impl<'a> Support<'a> {
    pub fn of(deck: &Deck, state: &'a [Term]) -> Self {
        let mut outputs = vec![None; deck.row_count()];
        state.iter().for_each(|term| outputs[usize::from(term.row())] = Some(term.outputs()));
        let rows = state.iter().map(|term| term.row()).sorted_unstable().dedup().collect();
        Self { state, rows, outputs, orbits: vec![(0, 0); deck.row_count()] }
    }

    /// Whether a shuffle must not take the possible row `from` to `to`.
    pub fn clashes(&self, from: u16, to: u16) -> bool {
        let there = self.outputs[usize::from(to)];
        there.is_some() && there != self.outputs[usize::from(from)]
    }

    /// Spreads the weight that an input has in an orbit evenly over that orbit.
    pub fn shuffled(&mut self, group: &RowOrbits, abstraction: Abstraction) -> Shuffled {
        for &row in &self.rows {
            let (mut lowest, mut size) = (row, 0);
            for other in group.orbit(row) {
                if self.clashes(row, other) {
                    return Shuffled::Clash;
                }
                lowest = lowest.min(other);
                size += 1;
            }
            self.orbits[usize::from(row)] = (lowest, size);
        }
        let orbit = |row: u16| self.orbits[usize::from(row)];
        let is_exact = abstraction.is_exact();
        // Each size divides the order of the group, and so 12!, which is below 2³².
        let scale = self.rows.iter().fold(1, |scale, &row| orbit(row).1.lcm(&scale));
        if is_exact && u32::try_from(total(self.state) * u64::from(scale)).is_err() {
            return Shuffled::TooFine;
        }
        let mut after = Vec::with_capacity(2 * self.state.len());
        for input in by_input(self.state) {
            let weights = input.iter().map(|term| (orbit(term.row()), term.weight()));
            let mut weights = SmallVec::<[_; 32]>::from_iter(weights);
            weights.sort_unstable();
            for same in weights.chunk_by(|a, b| a.0 == b.0) {
                let (lowest, size) = same[0].0;
                let sum: u32 = same.iter().map(|(_, weight)| weight).sum();
                let weight = if is_exact { sum * (scale / size) } else { 1 };
                after.extend(group.orbit(lowest).map(|row| input[0].with(row, weight)));
            }
        }
        after.sort_unstable();
        Shuffled::State(in_lowest_terms(after))
    }
}
