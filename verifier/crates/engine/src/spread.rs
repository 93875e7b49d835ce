//! The rows that one draw can make of a row.
//!
//! A uniform element of a group takes a row to a uniform row of its orbit, since the elements that
//! lead to any one row are a coset of the row's stabiliser. So such a shuffle costs its rows, which
//! may be 30, and not its outcomes, which may be 30!.

use std::ops::Range;

use graph_shuffle::machine::{Chance, Law, Lying};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use itertools::Itertools;
use statrs::function::factorial::ln_factorial;

use super::budget::{Limit, Stop};
use super::outcomes::{self, Outcomes};
use base::memory;

/// A group with so few elements is quicker to list than to search.
const FEW: u32 = 4;

pub enum Spread {
    /// Each outcome, with its weight.
    Listed(Vec<(Vec<u32>, u128)>),
    /// Outcomes that generate the group on which the draw is uniform.
    Generated(Vec<Vec<u32>>),
}

impl Spread {
    /// Lists no more than `most` outcomes.
    pub fn of(chance: Chance, most: usize) -> Result<Self, Stop> {
        match Self::generators(chance) {
            Some(generators) if outcomes::count(chance) > FEW.into() => {
                Ok(Self::Generated(generators))
            }
            _ => Self::list(chance, most).map(Self::Listed),
        }
    }

    pub fn list(chance: Chance, most: usize) -> Result<Vec<(Vec<u32>, u128)>, Stop> {
        let count = outcomes::listable(chance).filter(|&count| count as usize <= most);
        let count = count.ok_or(Stop::Beyond(Limit::Transitions(most)))?;
        memory::claim(
            (count as usize).saturating_mul(96 + size_of_val(&chance.first_outcome()[..])),
        )?;
        let outcomes = Outcomes::new(chance);
        let weighed = |index| {
            let mut outcome = chance.first_outcome();
            let weight = outcomes.get(index, &mut outcome);
            (outcome, weight)
        };
        Ok((0..count).map(weighed).collect())
    }

    /// If the draw is uniform on a group.
    pub fn generators(chance: Chance) -> Option<Vec<Vec<u32>>> {
        let Chance::Shuffle(piles, law) = chance else { return None };
        let [rotation, swap] = scrambling(piles.len(), 0..piles.len());
        match law {
            Law::Cut => Some(vec![rotation]),
            Law::Scramble(_) => Some(vec![rotation, swap]),
            Law::Group(group) => Some(group.generators().iter().map(outcomes::order).collect()),
            Law::Lazy(..) | Law::Naive | Law::Weighted(_) => None,
        }
    }
}

/// Of so many piles, a rotation and a swap that generate every order of those in `run`.
pub(crate) fn scrambling(piles: usize, run: Range<usize>) -> [Vec<u32>; 2] {
    let mut rotation = Vec::from_iter(0..piles as u32);
    let mut swap = rotation.clone();
    swap.swap(run.start, run.start + 1);
    // The last pile comes first, which is the cycle (1 2 … n) that a paper would write.
    rotation[run].rotate_right(1);
    [rotation, swap]
}

/// The logarithm of the number of rows that a PSS of these piles makes of a row.
pub fn ln_orders(piles: &[Vec<usize>], row: &[Lying]) -> f64 {
    ln_arrangements(
        piles.iter().map(|pile| Vec::from_iter(pile.iter().map(|&position| row[position]))),
    )
}

/// The logarithm of the number of distinct orders of some things.
pub fn ln_arrangements(things: impl Iterator<Item: Ord>) -> f64 {
    let things = things.sorted_unstable();
    let all = ln_factorial(things.len() as u64);
    all - things.dedup_with_count().map(|(copies, _)| ln_factorial(copies as u64)).sum::<f64>()
}

/// Refuses an orbit by the logarithm of its size, which spares the search.
pub fn check_size(ln_rows: f64, most: usize) -> Result<(), Stop> {
    // The search has the last word where rounding could matter.
    if ln_rows < (most as f64 + 1.0).ln() { Ok(()) } else { Err(Stop::Beyond(Limit::Rows(most))) }
}

/// An order of the piles that makes `target` of `row`, which must have the same piles.
pub(crate) fn order_between(piles: &[Vec<usize>], row: &[Lying], target: &[Lying]) -> Vec<u32> {
    let by_cards = |row: &[Lying]| {
        (0..piles.len())
            .sorted_by_key(|&pile| Vec::from_iter(piles[pile].iter().map(|&at| row[at])))
    };
    let mut order = vec![0; piles.len()];
    by_cards(target).zip(by_cards(row)).for_each(|(place, pile)| order[place] = pile as u32);
    order
}

/// The rows that a group of outcomes makes of one row, in the order of a search from that row.
pub struct Orbit {
    pub rows: IndexSet<Vec<Lying>, DefaultHashBuilder>,
    /// For each row but the first: the earlier row that it came from, and by which generator.
    came_from: Vec<(usize, usize)>,
}

impl Orbit {
    /// Finds no more than `most` rows.
    pub fn of(
        row: &[Lying],
        chance: Chance,
        generators: &[Vec<u32>],
        most: usize,
    ) -> Result<Self, Stop> {
        Self::watched(row, chance, generators, most, |_| Ok(()))
    }

    /// The same, but `watch` sees the orbit grow, and may stop a search that takes long.
    pub(crate) fn watched(
        row: &[Lying],
        chance: Chance,
        generators: &[Vec<u32>],
        most: usize,
        watch: impl Fn(&Self) -> Result<(), Stop>,
    ) -> Result<Self, Stop> {
        let mut orbit = Self { rows: IndexSet::from_iter([row.to_vec()]), came_from: Vec::new() };
        let mut at = 0;
        while at < orbit.rows.len() {
            for (which, generator) in generators.iter().enumerate() {
                let mut next = orbit.rows[at].clone();
                chance.resolve(generator).apply(&mut next).expect("a shuffle never halts");
                if orbit.rows.insert(next) {
                    orbit.came_from.push((at, which));
                    watch(&orbit)?;
                }
            }
            if orbit.rows.len() > most {
                return Err(Stop::Beyond(Limit::Rows(most)));
            }
            at += 1;
        }
        Ok(orbit)
    }

    /// The row that stands for the orbit, from whichever row it was searched.
    pub fn least(&self) -> &[Lying] {
        self.rows.iter().min().expect("an orbit has its first row")
    }

    /// An outcome that makes `target` of the first row, if there is one.
    pub fn outcome(&self, target: &[Lying], generators: &[Vec<u32>]) -> Option<Vec<u32>> {
        let mut at = self.rows.get_index_of(target)?;
        let mut order = Vec::from_iter(0..generators.first()?.len() as u32);
        // Each place looks back through the generators, the last one first, for its pile.
        while at > 0 {
            let (earlier, which) = self.came_from[at - 1];
            order.iter_mut().for_each(|pile| *pile = generators[which][*pile as usize]);
            at = earlier;
        }
        Some(order)
    }
}
