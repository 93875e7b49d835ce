//! The labellings that can lead to the same traces.
//!
//! The first is the class's *representative*. Every other is compared with it pile by pile, and is
//! kept as the pile that it has in place of each of the representative's.

use graph_shuffle::machine::Order;

use super::labellings::Labellings;
use crate::shape::{Labelling, Plan};

const EMPTY: u32 = u32::MAX;

pub(super) struct Class {
    pub representative: Labelling,
    /// The model's piles, in an open hash table: pool, face, pile, and the last labelling to match it.
    slots: Vec<(u32, u64, u32, u32)>,
    /// For each of the representative's piles, the first that looks alike and is in the same pool.
    pub first_alike: Vec<u32>,
    /// Each labelling's number and weight.
    pub labellings: Vec<(u32, u128)>,
    /// For each labelling, its pile in place of each of the representative's.
    pub piles: Vec<u32>,
}

impl Class {
    pub fn new(plan: &Plan) -> Self {
        Self {
            representative: plan.unshuffled(),
            slots: vec![(EMPTY, 0, 0, EMPTY); (16 * plan.shape.piles.len()).next_power_of_two()],
            first_alike: plan.unmoved(),
            labellings: Vec::new(),
            piles: Vec::new(),
        }
    }

    fn first_slot(&self, face: u64, salt: u64) -> usize {
        ((face ^ salt).wrapping_mul(salt) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// Starts a class, of which this labelling is the representative.
    pub fn begin(&mut self, all: &Labellings, labelling: &Labelling, Order(pile_at): Order) {
        self.representative.clone_from(labelling);
        self.slots.fill((EMPTY, 0, 0, EMPTY));
        self.labellings.clear();
        self.piles.clear();
        for ((&pile, &pool), &salt) in pile_at.iter().zip(&all.pools).zip(&all.salts) {
            let face = labelling.faces[pile as usize];
            let mut slot = self.first_slot(face, salt);
            self.first_alike[pile as usize] = pile;
            while self.slots[slot].0 != EMPTY {
                let (other_pool, other_face, other, _) = self.slots[slot];
                if (other_pool, other_face) == (pool, face) {
                    self.first_alike[pile as usize] = self.first_alike[other as usize];
                }
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = (pool, face, pile, EMPTY);
        }
    }

    /// Takes the labelling in if each of its piles matches a different one of the representative's.
    #[inline]
    pub fn admit(
        &mut self,
        all: &Labellings,
        number: u32,
        weight: u128,
        labelling: &Labelling,
        Order(pile_at): Order,
    ) -> bool {
        let start = self.piles.len();
        let mask = self.slots.len() - 1;
        self.piles.resize(start + pile_at.len(), 0);
        for ((&pile, &pool), &salt) in pile_at.iter().zip(&all.pools).zip(&all.salts) {
            let face = labelling.faces[pile as usize];
            let mut slot = self.first_slot(face, salt);
            loop {
                let (slot_pool, slot_face, slot_pile, taken_by) = &mut self.slots[slot];
                // Condition E2: the hash only says where to look. Faces and pools are compared whole.
                if *slot_face == face && *slot_pool == pool && *taken_by != number {
                    *taken_by = number;
                    self.piles[start + *slot_pile as usize] = pile;
                    break;
                } else if *slot_pool == EMPTY {
                    self.piles.truncate(start);
                    return false;
                }
                slot = (slot + 1) & mask;
            }
        }
        self.labellings.push((number, weight));
        true
    }
}
