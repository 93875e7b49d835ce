//! "Scramble, open and sort" as one step. `docs/exact.md` has the argument.
//!
//! The order in which the opened piles lie is uniform whatever the row, and the sort then undoes it.
//! So it is enough to play the outcomes that leave the piles sorted already, and to count the rest.
//! The same holds for a cut, with the least rotation for the sorted order.

use std::ops::Range;

use graph_shuffle::Shown;
use graph_shuffle::machine::{Chance, Law, Lying, Move, Op, Order, Point, Rule};
use itertools::Itertools;
use num_bigint::BigUint;

use super::budget::Stop;
use super::ring::Ring;
use super::spread::{Orbit, check_size, ln_orders, order_between, scrambling};
use math::exact::factorial;

/// A PSS or a cut whose piles will be opened alike and sorted, before anything else touches them.
#[derive(Clone)]
pub struct Sorting {
    piles: Vec<Vec<usize>>,
    /// The offsets within a pile that are face up by then.
    opened: Vec<usize>,
    is_cut: bool,
    /// Whether the very next step opens them all. Otherwise a chain has to keep what they will show.
    pub is_opened_at_once: bool,
}

/// The piles of a PSS, as the steps after it move and turn their cards.
struct Followed {
    /// For each position, the pile and the offset that have come to it.
    held: Vec<Option<(usize, usize)>>,
    face_up: Vec<bool>,
    piles: usize,
    /// For each offset, the number of piles that show their card there.
    showing: Vec<usize>,
}

/// What a later step does with the order in which the PSS left its piles.
enum PileOrder {
    Unused,
    Undone,
    MayCount,
}

impl Sorting {
    /// For a shuffle whose order the caller has shown not to matter, once the next step has turned the
    /// cards at these offsets.
    pub fn opened_at_once(piles: &[Vec<usize>], opened: Vec<usize>, is_cut: bool) -> Self {
        Self { piles: piles.into(), opened, is_cut, is_opened_at_once: true }
    }

    /// Reads the steps from `point`, which follows the draw. Only the visible part of `row` counts.
    pub fn ahead(chance: Chance, row: &[Lying], mut point: Point) -> Option<Self> {
        // Condition E9: only a true PSS gives every order the same weight.
        let Chance::Shuffle(piles, Law::Scramble(_)) = chance else { return None };
        let mut followed = Followed::new(piles, row);
        // Were they unalike, it would depend on the outcome which positions lie face up.
        if !followed.are_alike() {
            return None;
        }
        loop {
            // An error of the script is met again when the chain comes to that step.
            let Ok(Some(step)) = point.advance() else { return None };
            match followed.take(step.op()) {
                PileOrder::Unused => {}
                PileOrder::Undone => break,
                PileOrder::MayCount => return None,
            }
        }
        let opened = Vec::from_iter(followed.showing.iter().positions(|&piles| piles > 0));
        if !followed.are_alike() || opened.is_empty() {
            return None;
        }
        Some(Self { piles: piles.into(), opened, is_cut: false, is_opened_at_once: false })
    }

    /// The row with the piles' cards turned as they will be.
    pub fn opened(&self, row: &[Lying]) -> Vec<Lying> {
        let mut row = row.to_vec();
        for (pile, &offset) in self.piles.iter().cartesian_product(&self.opened) {
            row[pile[offset]].face_up = true;
        }
        row
    }

    fn face<'a>(&'a self, pile: usize, row: &'a [Lying]) -> impl Iterator<Item = Shown> + 'a {
        let shown = |at: usize| Lying { face_up: true, ..row[at] }.shown();
        self.opened.iter().map(move |&offset| shown(self.piles[pile][offset]))
    }

    /// The piles by what they will show, and then by their cards: one row for each orbit of the shuffle.
    pub fn sorted(&self, row: &[Lying]) -> Vec<Lying> {
        let mut order = Vec::from_iter(0..self.piles.len() as u32);
        if self.is_cut {
            let faces = Ring::of((0..self.piles.len()).map(|pile| self.face(pile, row)));
            let cards = self.ring_of_cards(row);
            let key = |&first: &usize| (faces.rotated(first), cards.rotated(first));
            order.rotate_left((0..self.piles.len()).min_by_key(key).unwrap_or(0));
        } else {
            let cards = |pile: u32| self.piles[pile as usize].iter().map(|&at| row[at]);
            order.sort_unstable_by(|&a, &b| {
                let by_face = self.face(a as usize, row).cmp(self.face(b as usize, row));
                by_face.then_with(|| cards(a).cmp(cards(b)))
            });
        }
        let mut sorted = row.to_vec();
        Move::Shuffle(&self.piles, Order(&order))
            .apply(&mut sorted)
            .expect("a shuffle never halts");
        sorted
    }

    fn ring_of_cards(&self, row: &[Lying]) -> Ring<Lying> {
        Ring::of(self.piles.iter().map(|pile| pile.iter().map(|&position| row[position])))
    }

    /// The outcome of this rank among those that are played, as an order of the piles of `row`.
    pub fn outcome(&self, row: &[Lying], chance: Chance, rank: usize) -> Option<Vec<u32>> {
        let rows = self.outcomes(self.sorted(row), chance, usize::MAX, |_| Ok(())).ok()?;
        let target = rows.get(rank)?;
        if !self.is_cut {
            return Some(order_between(&self.piles, row, target));
        }
        let (cards, wanted) = (self.ring_of_cards(row), self.ring_of_cards(target));
        let first =
            (0..self.piles.len()).find(|&first| cards.rotated(first) == wanted.rotated(0))?;
        Some(self.rotation(first))
    }

    fn rotation(&self, first: usize) -> Vec<u32> {
        let mut order = Vec::from_iter(0..self.piles.len() as u32);
        order.rotate_left(first);
        order
    }

    /// The rows that the played outcomes make of a sorted row, all equally likely: piles that will
    /// look alike may lie in any order. Finds no more than `most`.
    pub fn outcomes(
        &self,
        sorted: Vec<Lying>,
        chance: Chance,
        most: usize,
        watch: impl Fn(&Orbit) -> Result<(), Stop>,
    ) -> Result<Vec<Vec<Lying>>, Stop> {
        let mut generators = Vec::new();
        if self.is_cut {
            let period =
                Ring::of((0..self.piles.len()).map(|pile| self.face(pile, &sorted))).period();
            if period < self.piles.len() {
                generators.push(self.rotation(period));
            }
        } else {
            let ties = self.ties(&sorted);
            let ln_rows = ties.iter().map(|run| ln_orders(&self.piles[run.clone()], &sorted)).sum();
            check_size(ln_rows, most)?;
            generators.extend(ties.into_iter().flat_map(|run| scrambling(self.piles.len(), run)));
        }
        if generators.is_empty() {
            return Ok(vec![sorted]);
        }
        Ok(Orbit::watched(&sorted, chance, &generators, most, watch)?.rows.into_iter().collect())
    }

    /// In a sorted row, the runs of piles that will look alike and yet differ.
    fn ties(&self, sorted: &[Lying]) -> Vec<Range<usize>> {
        let cards = |pile: usize| self.piles[pile].iter().map(|&at| sorted[at]);
        let all = Vec::from_iter(0..self.piles.len());
        let alike = all.chunk_by(|&a, &b| self.face(a, sorted).eq(self.face(b, sorted)));
        let ends = alike.map(|run| (run[0], run[run.len() - 1]));
        ends.filter(|&(first, last)| cards(first).ne(cards(last))).map(|(a, b)| a..b + 1).collect()
    }

    /// The distinct orders in which the piles of an opened and sorted row could have come out.
    pub fn orders(&self, view: &[Shown]) -> BigUint {
        let faces = self.piles.iter().map(|pile| Vec::from_iter(pile.iter().map(|&at| view[at])));
        if self.is_cut {
            return Ring::of(faces).period().into();
        }
        let alike: BigUint = faces.dedup_with_count().map(|(count, _)| factorial(count)).product();
        factorial(self.piles.len()) / alike
    }
}

impl Followed {
    fn new(piles: &[Vec<usize>], row: &[Lying]) -> Self {
        let mut held = vec![None; row.len()];
        let mut showing = vec![0; piles[0].len()];
        for (pile, positions) in piles.iter().enumerate() {
            for (offset, &at) in positions.iter().enumerate() {
                held[at] = Some((pile, offset));
                showing[offset] += usize::from(row[at].face_up);
            }
        }
        let face_up = row.iter().map(|lying| lying.face_up).collect();
        Self { held, face_up, piles: piles.len(), showing }
    }

    fn are_alike(&self) -> bool {
        self.showing.iter().all(|&piles| piles == 0 || piles == self.piles)
    }

    fn are_wholly_open(&self) -> bool {
        self.showing.iter().all(|&piles| piles == self.piles)
    }

    fn touches<'a>(&self, mut positions: impl Iterator<Item = &'a usize>) -> bool {
        positions.any(|&at| self.held[at].is_some())
    }

    /// Condition E10: nothing may depend on the order of the piles until a sort undoes it.
    fn take(&mut self, op: &Op) -> PileOrder {
        let may_count = match op {
            Op::Permute(perm) => {
                perm.apply(&mut self.held);
                perm.apply(&mut self.face_up);
                false
            }
            Op::Turn(positions) => !self.open(positions),
            Op::Rule(Rule::Sort(piles)) if self.are_sorted_by(piles) => return PileOrder::Undone,
            // The gathering sorts the face-up cards, and keeps the others in their order.
            Op::Rule(Rule::Gather { .. }) if self.are_wholly_open() => return PileOrder::Undone,
            Op::Rule(Rule::Gather { .. } | Rule::Expect(..) | Rule::Couple(..) | Rule::Cover) => {
                true
            }
            Op::Rule(Rule::Sort(piles) | Rule::Chain(piles) | Rule::Match { piles, .. }) => {
                self.touches(piles.iter().flatten())
            }
            Op::Rule(Rule::TurnIf(_, pairs)) => {
                self.touches(pairs.iter().flat_map(|(look, turn)| [look, turn]))
            }
            // With some piles opened and others not, the order would decide whether a run that turns
            // an input makes this draw, and the count of outcomes would be off.
            Op::Shuffle(piles, _) => !self.are_alike() || self.touches(piles.iter().flatten()),
            Op::RandomTurn(sets) => {
                !self.are_alike() || self.touches(sets.iter().flat_map(|(set, _)| set))
            }
            Op::Toss(_) | Op::Private(_) => true,
            Op::Branch(_) | Op::Jump { .. } | Op::End(_) | Op::Restart | Op::Abort(_) => true,
        };
        if may_count { PileOrder::MayCount } else { PileOrder::Unused }
    }

    /// Makes a turn. False if a card of the piles is turned back, which the players have then seen.
    fn open(&mut self, positions: &[usize]) -> bool {
        for &at in positions {
            if let Some((_, offset)) = self.held[at] {
                if self.face_up[at] {
                    return false;
                }
                self.showing[offset] += 1;
                self.face_up[at] = true;
            }
        }
        true
    }

    /// Condition E11: whether a sort has each of the piles whole, all with their cards in one order.
    /// It may have other piles too only if these hide nothing, since a sort keeps ties in their order.
    fn are_sorted_by(&self, sorted: &[Vec<usize>]) -> bool {
        let offsets = |positions: &Vec<usize>| {
            let held: Vec<_> = positions.iter().map(|&at| self.held[at]).collect::<Option<_>>()?;
            let is_whole =
                held.len() == self.showing.len() && held.iter().map(|&(pile, _)| pile).all_equal();
            is_whole.then(|| Vec::from_iter(held.into_iter().map(|(_, offset)| offset)))
        };
        let layouts = Vec::from_iter(sorted.iter().filter_map(offsets));
        layouts.len() == self.piles
            && layouts.iter().all_equal()
            && (sorted.len() == self.piles || self.are_wholly_open())
    }
}
