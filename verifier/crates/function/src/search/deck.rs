//! The cards of a question, and a number for each row that they can lie in.

use graph_shuffle::{Error, Perm};
use hashbrown::HashMap;
use itertools::Itertools;
use pathfinding::directed::bfs::bfs_reach;

use crate::listing::Face;
use base::error::out_of_reach;
use base::words::number;

pub(super) const MAX_CARDS: usize = 12;
const MAX_ROWS: usize = u16::MAX as usize;

/// A small number for each position, or for each face. Those past the last are unused.
pub(super) type PerCard = [u8; MAX_CARDS];

pub(super) struct Deck {
    pub cards: usize,
    /// The different faces, in rising order. Everywhere else a face is its index here.
    pub faces: Vec<Face>,
    /// How many cards have each face.
    pub copies: Vec<usize>,
    pub outputs: usize,
    rows: Vec<PerCard>,
    numbers: HashMap<u64, u16>,
}

fn key(cards: impl Iterator<Item = (usize, u8)>) -> u64 {
    cards.fold(0, |key, (position, face)| key | u64::from(face) << (4 * position))
}

impl Deck {
    pub fn new(first_row: &[Face], outputs: usize) -> Result<Self, Error> {
        let cards = first_row.len();
        if cards > MAX_CARDS {
            return Err(out_of_reach(format!(
                "the row has {cards} cards, and a search takes at most {MAX_CARDS}. Use fewer."
            )));
        }
        let (copies, faces): (Vec<_>, Vec<_>) =
            first_row.iter().copied().sorted().dedup_with_count().unzip();
        let factorial = |n: &usize| (1..=*n).product::<usize>();
        let count = factorial(&cards) / copies.iter().map(factorial).product::<usize>();
        if count > MAX_ROWS {
            return Err(out_of_reach(format!(
                "these cards can lie in {} rows, and a search takes at most {}. Use fewer cards, or \
                 more that are alike.",
                number(count),
                number(MAX_ROWS)
            )));
        }
        // Swaps of neighbours lead from one row to every other.
        let index = |face: &Face| faces.partition_point(|other| other < face) as u8;
        let first: PerCard =
            std::array::from_fn(|position| first_row.get(position).map_or(0, index));
        let swapped = |mut row: PerCard, at: usize| {
            row.swap(at - 1, at);
            row
        };
        let rows = bfs_reach(first, |&row| (1..cards).map(move |position| swapped(row, position)));
        let rows = rows.sorted_unstable().collect_vec();
        let numbers =
            rows.iter().map(|row| key(row.iter().copied().enumerate())).zip(0..).collect();
        Ok(Self { cards, faces, copies, outputs, rows, numbers })
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, row: u16) -> &[u8] {
        &self.rows[usize::from(row)][..self.cards]
    }

    /// The row that has each of these faces at its position.
    pub fn number(&self, cards: impl Iterator<Item = (usize, u8)>) -> u16 {
        self.numbers[&key(cards)]
    }

    pub fn number_of_faces(&self, row: &[Face]) -> u16 {
        let index = |face: &Face| self.faces.partition_point(|other| other < face) as u8;
        self.number(row.iter().map(index).enumerate())
    }

    pub fn moved(&self, row: u16, perm: &Perm) -> u16 {
        self.number(perm.images().iter().copied().zip(self.row(row).iter().copied()))
    }

    /// What a permutation makes of each row.
    pub fn action(&self, perm: &Perm) -> Vec<u16> {
        (0..self.rows.len() as u16).map(|row| self.moved(row, perm)).collect()
    }

    /// The most results that the cards can hold at once. Each is ♣ and ♥, or two different numbers.
    pub fn most_results(&self) -> usize {
        let pairs = |of_numbers: bool| {
            let faces = self.faces.iter().positions(move |face| face.is_number() == of_numbers);
            let copies = faces.map(|face| self.copies[face]);
            let (all, commonest) = (copies.clone().sum::<usize>(), copies.max().unwrap_or(0));
            (all / 2).min(all - commonest)
        };
        pairs(false) + pairs(true)
    }
}

/// Every permutation of so many cards. Those that move the fewest come first.
pub(super) fn all_perms(cards: usize) -> Vec<Perm> {
    let perms = (0..cards).permutations(cards).map(perm_of);
    perms.sorted_by_cached_key(|perm| (moved_count(perm), !perm.then(perm).is_identity())).collect()
}

pub(super) fn perm_of(images: impl IntoIterator<Item = usize>) -> Perm {
    Perm::new(images).expect("no two cards go to one position")
}

pub(super) fn moved_count(perm: &Perm) -> usize {
    perm.images().iter().enumerate().filter(|(from, to)| from != *to).count()
}

/// What `perm` does to the same cards after they were rearranged `by` another.
pub(super) fn conjugate(perm: &Perm, by: &Perm) -> Perm {
    by.inverse().then(perm).then(by)
}
