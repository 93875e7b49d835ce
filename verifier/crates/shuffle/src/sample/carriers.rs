//! From the pile that an output comes from to its input, and to where that input lay.

use super::batch::Batch;
use crate::shape::Shape;

pub(super) struct Carriers {
    /// The input in each pile, and its offset there.
    inputs: Vec<(u16, u32)>,
    /// For each place, the index in `positions` of its first card.
    starts: Vec<u32>,
    /// The position of each card of each place after the last shuffle.
    positions: Vec<u32>,
}

impl Carriers {
    pub fn new(shape: &Shape) -> Self {
        let (mut starts, mut positions) = (Vec::new(), Vec::new());
        for pile in &shape.piles {
            starts.push(positions.len() as u32);
            positions
                .extend(pile.origins.iter().map(|&origin| shape.after_last_shuffle[origin] as u32));
        }
        let inputs = shape.piles.iter().map(|pile| pile.input.unwrap_or_default());
        let inputs = inputs.map(|(input, top)| (input as u16, top as u32)).collect();
        Self { inputs, starts, positions }
    }

    pub fn input(&self, pile: usize) -> u16 {
        self.inputs[pile].0
    }

    /// Where the top card of a pile's input lay after the last shuffle, with the pile at `place`.
    #[inline]
    pub fn position(&self, pile: usize, place: usize) -> Option<u32> {
        self.positions.get((self.starts.get(place)? + self.inputs[pile].1) as usize).copied()
    }

    /// Writes the output of a trial, from the pile of each slot and the place of each pile.
    #[inline(always)]
    pub fn record(
        &self,
        batch: &mut Batch,
        trial: usize,
        pile_of: impl Fn(usize) -> usize,
        place_of: impl Fn(usize) -> usize,
    ) {
        let (inputs, slots) = (&self.inputs[..], batch.slots(trial));
        for (slot, source) in batch.sources[slots.clone()].iter_mut().enumerate() {
            *source = inputs[pile_of(slot)].0;
        }
        let positions = &mut batch.positions[slots];
        for &slot in &batch.watched {
            let pile = pile_of(slot);
            positions[slot] = self.position(pile, place_of(pile)).expect("a pile fits its place");
        }
    }
}
