//! The output of a trial with few inputs, by one byte shuffle.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u64x2, u64x8};

use super::bytes::{LANES, LaneBytes, look_up, splat, translate, words};
use crate::sample::batch::{Batch, SLACK};
use crate::sample::carriers::Carriers;
use crate::shape::Plan;

/// The most inputs.
const WIDTH: usize = SLACK;

/// For each slot, which of the chosen piles it takes, in four bits. Slots k and k + 8 share a byte.
type Picks = u64;

/// Each slot takes the chosen pile of its own number.
pub(super) const IN_ORDER: Picks = 0xF7E6_D5C4_B3A2_9180;

pub(super) fn picks(of_slot: &[u16]) -> Picks {
    (0..).zip(of_slot).map(|(slot, &pick)| u64::from(pick) << (slot % 8 * 8 + slot / 8 * 4)).sum()
}

/// Sixteen bytes for each lane.
type Transposed<S> = [[u64x8<S>; 2]; 8];

pub(super) struct Outputs<S: Simd> {
    simd: S,
    /// Each pile that has an input, that input, and by place where its top card would lie.
    carriers: Vec<(usize, u8, Vec<u8x16<S>>)>,
    /// For each lane: the input of each chosen pile, and where it lay after the last shuffle.
    inputs: Transposed<S>,
    positions: Transposed<S>,
}

impl<S: Simd> Outputs<S> {
    /// `None` for too many inputs, or a row too long for a byte.
    pub fn new(simd: S, plan: &Plan, carriers: &Carriers) -> Option<Self> {
        let carrier = |&(pile, _): &(u32, u32)| {
            let pile = pile as usize;
            // A pile never comes to a place that is too short for it.
            let position = |place| carriers.position(pile, place).unwrap_or(0) as u8;
            let part = |first| u8x16::from_fn(simd, |index| position(first + index));
            let table = (0..plan.faces.len()).step_by(16).map(part).collect();
            (pile, carriers.input(pile) as u8, table)
        };
        let zeros = [[u64x8::splat(simd, 0); 2]; 8];
        (plan.shape.slots.len() <= WIDTH && plan.shape.cards.len() <= 256).then(|| Self {
            simd,
            carriers: plan.carriers.iter().map(carrier).collect(),
            inputs: zeros,
            positions: zeros,
        })
    }

    /// Looks up the chosen piles of every lane.
    #[inline(always)]
    pub fn prepare(&mut self, chosen: &[LaneBytes<S>], places: &[LaneBytes<S>]) {
        let (simd, zeros) = (self.simd, [splat(self.simd, 0); WIDTH]);
        let (mut lying, mut inputs, mut positions) = (zeros, zeros, zeros);
        for (position, (pile, _, table)) in lying.iter_mut().zip(&self.carriers) {
            *position = translate(table, places[*pile]);
        }
        let piles = || self.carriers.iter().map(|carrier| splat(simd, carrier.0));
        for ((input, position), &pile) in inputs.iter_mut().zip(&mut positions).zip(chosen) {
            let carried = self.carriers.iter().map(|carrier| splat(simd, carrier.1.into()));
            *input = look_up(piles().zip(carried), pile, *input);
            *position = look_up(piles().zip(lying.iter().copied()), pile, *position);
        }
        transpose(&inputs, &mut self.inputs);
        transpose(&positions, &mut self.positions);
    }

    /// Writes the output of a lane's trial. It spills over into later trials, so they must follow it.
    #[inline(always)]
    pub fn record(&self, batch: &mut Batch, trial: usize, picks: Picks) {
        let (simd, lane, first) = (self.simd, trial % LANES, trial * batch.inputs);
        let picks = u64x2::load_array(simd, [picks, picks >> 4]).to_bytes() & 0x0F;

        let (low, high) = of_lane(&self.inputs, lane).swizzle_dyn(picks).widen();
        low.combine(high).store_slice(&mut batch.sources[first..][..WIDTH]);
        let (low, high) = of_lane(&self.positions, lane).swizzle_dyn(picks).widen();
        let (low, high) = low.combine(high).widen();
        low.combine(high).store_slice(&mut batch.positions[first..][..WIDTH]);
    }
}

#[inline(always)]
fn transpose<S: Simd>(rows: &[LaneBytes<S>; WIDTH], transposed: &mut Transposed<S>) {
    let halves = rows.as_chunks::<8>().0;
    let (low, high) = (words(halves[0]), words(halves[1]));
    for (part, both) in transposed.iter_mut().enumerate() {
        *both = low[part].interleave(high[part]).into();
    }
}

#[inline(always)]
fn of_lane<S: Simd>(transposed: &Transposed<S>, lane: usize) -> u8x16<S> {
    let four = &transposed.as_flattened()[lane / 4];
    u64x2::from_slice(four.simd, &four.as_slice()[lane % 4 * 2..][..2]).to_bytes()
}
