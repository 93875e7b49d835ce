//! Condition S5: the groups of a class of shuffles, one for each way to part the rows into orbits.

use std::sync::OnceLock;

use graph_shuffle::{Group, Perm};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use itertools::Itertools;

use super::deck::{Deck, conjugate, perm_of};
use super::orbits::RowOrbits;
use super::question::ShuffleClass;
use base::progress::Control;

/// All subgroups are listed up to so many cards and rows, and beyond that only cuts and scrambles.
const MOST_CARDS_FOR_ALL: usize = 7;
const MOST_ROWS_FOR_ALL: usize = 1260;
const MOST_GROUPS: usize = 150_000;
const MOST_BYTES: usize = 1 << 27;
const MOST_SCRAMBLED_PILES: usize = 6;

pub(super) struct ShuffleGroup {
    generators: Vec<Perm>,
    /// The orbits on the positions, each as a set of bits.
    pub position_orbits: Vec<u16>,
    /// How hard it is to do by hand, from 1. Among equally cheap protocols the easier is chosen.
    pub difficulty: u8,
    few_elements: OnceLock<Option<Vec<Perm>>>,
}

pub(super) struct Groups {
    /// The easiest come first.
    pub by_orbits: IndexMap<RowOrbits, ShuffleGroup, DefaultHashBuilder>,
    /// Nothing may be called impossible or least with a list that is not.
    pub is_complete: bool,
    group_bytes: usize,
    most_groups: usize,
    is_bounded_by_memory: bool,
}

/// The permutation with cycles of these lengths on the first positions.
fn with_cycles(cards: usize, lengths: &[usize]) -> Perm {
    let mut images = Vec::from_iter(0..cards);
    let mut start = 0;
    for length in lengths {
        images[start..start + length].rotate_left(1);
        start += length;
    }
    perm_of(images)
}

/// The lengths of the cycles of every permutation but the identity, up to rearrangement.
fn cycle_types(cards: usize) -> impl Iterator<Item = Vec<usize>> {
    let types = (1..=cards / 2).flat_map(move |n| (2..=cards).combinations_with_replacement(n));
    types.filter(move |lengths| lengths.iter().sum::<usize>() <= cards)
}

impl ShuffleGroup {
    fn new(generators: Vec<Perm>, difficulty: u8) -> Self {
        let cards = generators[0].degree();
        let images = generators.iter().flat_map(|perm| (0..).zip(perm.images()));
        let orbits = RowOrbits::linking(cards, images.map(|(from, &to)| (from, to as u16)));
        let orbit = |position| orbits.orbit(position).map(|member| 1u16 << member).sum::<u16>();
        let position_orbits = (0..cards as u16).map(orbit).sorted_unstable().dedup().collect();
        Self { generators, position_orbits, difficulty, few_elements: OnceLock::new() }
    }

    /// By a stabiliser chain, which is not how the verifier tells whether a list is closed.
    pub fn group(&self) -> Group {
        Group::generated(self.generators[0].degree(), &self.generators).expect("the degrees agree")
    }

    /// The elements, if they are few enough for a person to write a weight beside each.
    pub fn few_elements(&self) -> Option<&[Perm]> {
        let list =
            |group: Group| (*group.order() <= 12u8.into()).then(|| group.elements().collect());
        self.few_elements.get_or_init(|| list(self.group())).as_deref()
    }
}

impl Groups {
    /// The groups of cuts, of bisections, or for any other class all of them, as far as `bytes` go.
    pub fn of(deck: &Deck, class: ShuffleClass, bytes: usize, control: &Control) -> Self {
        let group_bytes = 2 * deck.row_count() + 16 * deck.cards + 250;
        let ever_listed = MOST_GROUPS.min(MOST_BYTES / group_bytes);
        let most_groups = ever_listed.min(bytes / group_bytes);
        let mut groups = Self {
            by_orbits: IndexMap::default(),
            is_complete: true,
            group_bytes,
            most_groups,
            is_bounded_by_memory: most_groups < ever_listed,
        };
        let cards = deck.cards;
        let rotation = |piles: usize, size: usize| with_cycles(cards, &vec![piles; size]);
        let cuts = (2..=cards).map(|piles| (vec![rotation(piles, 1)], 1));
        let bisections = (1..=cards / 2).map(|size| (vec![rotation(2, size)], 1));
        let shapes =
            (3..=cards).cartesian_product(1..=cards).filter(|(piles, size)| piles * size <= cards);
        let shifts = shapes.clone().map(|(piles, size)| (vec![rotation(piles, size)], 2));
        let scrambles =
            shapes.filter(|&(piles, _)| piles <= MOST_SCRAMBLED_PILES).map(|(piles, size)| {
                let swap = |at: usize| match (at < piles * size, at % piles) {
                    (true, 0) => at + 1,
                    (true, 1) => at - 1,
                    _ => at,
                };
                (vec![rotation(piles, size), perm_of((0..cards).map(swap))], 2)
            });
        let seeds: Vec<_> = match class {
            ShuffleClass::Cuts => cuts.collect(),
            ShuffleClass::Bisections => bisections.collect(),
            _ => bisections.chain(cuts).chain(shifts).chain(scrambles).collect(),
        };
        let mut representatives = Vec::new();
        for (generators, difficulty) in seeds {
            let group = ShuffleGroup::new(generators, difficulty);
            representatives.extend(groups.add_generated(deck, group, control));
        }
        if !matches!(class, ShuffleClass::Cuts | ShuffleClass::Bisections) {
            groups.is_complete &=
                cards <= MOST_CARDS_FOR_ALL && deck.row_count() <= MOST_ROWS_FOR_ALL;
            if groups.is_complete {
                groups.add_all_groups(deck, representatives, control);
            }
        }
        groups
    }

    /// Whether more memory would have made the list longer.
    pub fn lacks_memory(&self) -> bool {
        self.by_orbits.len() > self.most_groups && self.is_bounded_by_memory
    }

    pub fn bytes(&self) -> usize {
        self.by_orbits.len() * self.group_bytes
    }

    /// Every group is generated by a smaller one and one more element. Up to rearrangement the smaller
    /// is one of the `representatives`, and the element's cyclic group is listed before any is joined to them.
    fn add_all_groups(&mut self, deck: &Deck, mut representatives: Vec<usize>, control: &Control) {
        for lengths in cycle_types(deck.cards) {
            let cyclic = ShuffleGroup::new(vec![with_cycles(deck.cards, &lengths)], 3);
            representatives.extend(self.add_generated(deck, cyclic, control));
        }
        let listed = self.by_orbits.len();
        let mut done = 0;
        while let Some(&representative) = representatives.get(done)
            && self.is_complete
        {
            for other in 0..listed {
                let [one, other] = [representative, other]
                    .map(|index| self.by_orbits.get_index(index).expect("it was added"));
                let orbits =
                    RowOrbits::linking(deck.row_count(), one.0.links().chain(other.0.links()));
                if !self.by_orbits.contains_key(&orbits) {
                    let generators = [&one.1.generators[..], &other.1.generators].concat();
                    let group = ShuffleGroup::new(generators, 4);
                    representatives.extend(self.add(deck, orbits, group, control));
                }
            }
            done += 1;
        }
    }

    fn add_generated(
        &mut self,
        deck: &Deck,
        group: ShuffleGroup,
        control: &Control,
    ) -> Option<usize> {
        let links = group.generators.iter().flat_map(|perm| (0..).zip(deck.action(perm)));
        self.add(deck, RowOrbits::linking(deck.row_count(), links), group, control)
    }

    /// Adds a group in every arrangement of its cards. Gives its index, if its orbits are new.
    fn add(
        &mut self,
        deck: &Deck,
        orbits: RowOrbits,
        group: ShuffleGroup,
        control: &Control,
    ) -> Option<usize> {
        if !self.is_complete || self.by_orbits.contains_key(&orbits) {
            return None;
        }
        // These two generate every rearrangement.
        let moves = [2, deck.cards].map(|length| with_cycles(deck.cards, &[length]));
        let actions = moves.each_ref().map(|perm| deck.action(perm));
        let first = self.by_orbits.insert_full(orbits, group).0;
        let mut done = first;
        while done < self.by_orbits.len() {
            if self.by_orbits.len() > self.most_groups || control.interrupted() {
                self.is_complete = false;
                break;
            }
            for (perm, action) in moves.iter().zip(&actions) {
                let (orbits, group) = self.by_orbits.get_index(done).expect("it was added");
                let moved = |row: u16| action[usize::from(row)];
                let links = orbits.links().map(|(one, other)| (moved(one), moved(other)));
                let orbits = RowOrbits::linking(deck.row_count(), links);
                if !self.by_orbits.contains_key(&orbits) {
                    let generators =
                        group.generators.iter().map(|generator| conjugate(generator, perm));
                    let group = ShuffleGroup::new(generators.collect(), group.difficulty);
                    self.by_orbits.insert(orbits, group);
                }
            }
            done += 1;
        }
        Some(first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::listing::Face;

    /// On cards that all differ, no two groups have the same orbits.
    #[test]
    fn every_subgroup_of_a_symmetric_group_is_listed() {
        for (cards, subgroups) in [(3, 6), (4, 30), (5, 156), (6, 1455)] {
            let deck = Deck::new(&Vec::from_iter((1..=cards).map(Face::Number)), 1).unwrap();
            let all = Groups::of(&deck, ShuffleClass::Closed, usize::MAX, &Control::new());
            // The trivial group is no shuffle.
            assert_eq!((all.by_orbits.len() + 1, all.is_complete), (subgroups, true));
        }
    }
}
