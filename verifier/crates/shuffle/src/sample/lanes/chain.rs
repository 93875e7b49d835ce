//! Closing by a chain, in every lane at once.

use fearless_simd::prelude::*;

use super::bytes::{LaneBytes, NO_PILE, look_up, splat};
use super::cards::LaneCards;
use crate::shape::Plan;

/// Follows the chain from the pile at the place `start`, and notes the pile of each slot. Returns a
/// bit for each lane in which the piles are one ring.
#[inline(always)]
pub(super) fn follow<S: Simd>(
    simd: S,
    plan: &Plan,
    cards: &LaneCards<S>,
    start: usize,
    chosen: &mut [LaneBytes<S>],
) -> u64 {
    let (no_pile, no_card) = (splat(simd, NO_PILE.into()), splat(simd, 0));
    let piles = || (0..plan.heads.len()).map(|pile| splat(simd, pile));
    let shown = |card: usize| {
        plan.heads.iter().map(move |head| cards.registers[head.registers[card] as usize])
    };
    let first = look_up(cards.places.iter().copied().zip(piles()), splat(simd, start), no_pile);
    let (mut pile, mut closed_early, mut closed) = (first, 0, 0);
    for &slot in &plan.shape.slots {
        chosen[slot] = pile;
        // No pile starts with no card, so a chain that breaks off stays broken.
        let end = look_up(piles().zip(shown(1)), pile, no_card);
        pile = look_up(shown(0).zip(piles()), end, no_pile);
        closed_early |= closed;
        closed = pile.simd_eq(first).to_bitmask();
    }
    closed & !closed_early
}
