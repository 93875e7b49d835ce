//! The draws that make up a uniform element of a group: one for each level of its stabiliser chain.
//!
//! The steps of a built-in protocol are part of the shard format. So all that is chosen here goes by
//! the ranks of elements, which depend on the group alone, and not on its generators or its chain.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algebra::random::Stream;
use crate::algebra::{Group, Perm};

/// So many elements of a level are searched for a cut. A level with no more is searched whole.
const SEARCHED: usize = 4096;

/// A larger level is searched along a random walk, whose steps are so many of its elements.
const WALK_STEPS: u64 = 8;

/// The subgroup that fixes every point before the *base*, which it moves.
pub(super) struct Subgroup<'a> {
    group: &'a Group,
    /// Where it can send the base, in increasing order. The base comes first.
    orbit: Vec<usize>,
    /// Its elements are those of the group with a rank below this.
    order: BigUint,
}

/// The levels of the chain, from the whole group down.
pub(super) fn of(group: &Group) -> impl Iterator<Item = Subgroup<'_>> {
    group.basic_orbits().scan(group.order().clone(), move |left, orbit| {
        let order = left.clone();
        *left /= orbit.len();
        Some(Subgroup { group, orbit, order })
    })
}

impl Subgroup<'_> {
    /// The number of cosets of the next level.
    pub fn index(&self) -> usize {
        self.orbit.len()
    }

    fn element(&self, rank: &BigUint) -> Perm {
        self.group.element(rank).expect("the rank is below the order of a subgroup")
    }

    /// For each point of the orbit, an element that brings it to the base. The identity is first.
    pub fn representatives(&self) -> impl Iterator<Item = Perm> {
        let coset = &self.order / self.index();
        (0..self.index()).map(move |digit| self.element(&(&coset * digit)).inverse())
    }

    /// The cycles of an element whose powers are representatives, and are the outcomes of one cut.
    /// The search is bounded, so it may miss one, which costs cards and nothing else.
    pub fn cut(&self) -> Option<Vec<Vec<usize>>> {
        let ring = Perm::from_cycles(self.group.degree(), &[&self.orbit]).ok();
        if ring.is_some_and(|ring| self.group.contains(&ring)) {
            return Some(vec![self.orbit.clone()]);
        }
        let as_cut = |element: Perm| self.power_as_cut(&element);
        match self.order.to_usize().filter(|&order| order <= SEARCHED) {
            Some(order) => (0..order).map(|rank| self.element(&rank.into())).find_map(as_cut),
            // In a product of many groups, few elements suit every factor. This one moves few factors.
            None => self.representatives().take(2).chain(self.walk()).find_map(as_cut),
        }
    }

    fn walk(&self) -> impl Iterator<Item = Perm> {
        let mut stream = Stream::new(0, 0);
        let mut random = || {
            let words = 0..=self.order.bits() / 32 + 1;
            let rank = words.fold(BigUint::ZERO, |rank, _| (rank << 32u8) + stream.below(1 << 32));
            self.element(&(rank % &self.order))
        };
        let steps = Vec::from_iter((0..WALK_STEPS).map(|_| random()));
        (0..SEARCHED).scan(Perm::identity(self.group.degree()), move |here, _| {
            *here = here.then(&steps[stream.below(WALK_STEPS) as usize]);
            Some(here.clone())
        })
    }

    /// A cut of r piles has cycles of length r only, and here one of them must be the whole orbit.
    ///
    /// The part of a cycle's length that is coprime to r does no harm. By the Chinese remainder
    /// theorem one power of the element removes that part from all cycles at once.
    fn power_as_cut(&self, element: &Perm) -> Option<Vec<Vec<usize>>> {
        let (base, piles) = (self.orbit[0], self.index());
        let onward = |&point: &usize| Some(element.images()[point]).filter(|&next| next != base);
        if std::iter::successors(Some(base), onward).count() != piles {
            return None;
        }
        let mut cycles = Vec::new();
        for cycle in element.cycles() {
            let mut coprime = cycle.len();
            while let common @ 2.. = coprime.gcd(&piles) {
                coprime /= common;
            }
            if cycle.len() == coprime {
                continue;
            } else if cycle.len() != coprime * piles {
                return None;
            }
            // That power is 0 modulo the coprime part, and 1 modulo r.
            let power = (0..cycle.len()).step_by(coprime).find(|power| power % piles == 1)?;
            let from =
                |start| (0..piles).map(|k| cycle[(start + k * power) % cycle.len()]).collect();
            cycles.extend((0..coprime).map(from));
        }
        Some(cycles)
    }
}
