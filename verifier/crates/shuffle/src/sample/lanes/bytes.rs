//! A byte for each of 64 trials, and look-ups that differ from trial to trial.
//!
//! Whatever takes a vector is `#[inline(always)]`, here and in the files beside this one. Only code
//! inlined into `Simd::vectorize` is compiled with the level's instructions.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64, u16x32, u32x16, u64x8};

/// The trials that are played side by side.
pub(super) const LANES: usize = 64;

/// A place, a pile or a symbol's code, in each lane.
pub(super) type LaneBytes<S> = u8x64<S>;

/// No pile. It is also the number of piles that fit.
pub(super) const NO_PILE: u8 = u8::MAX;

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, byte: usize) -> LaneBytes<S> {
    LaneBytes::splat(simd, byte as u8)
}

/// In each lane, the value of the last entry whose key is `wanted`, or else `absent`.
///
/// No level can index memory by each of 64 bytes, but all can compare and blend them at once.
#[inline(always)]
pub(super) fn look_up<S: Simd>(
    entries: impl Iterator<Item = (LaneBytes<S>, LaneBytes<S>)>,
    wanted: LaneBytes<S>,
    absent: LaneBytes<S>,
) -> LaneBytes<S> {
    let mut found = absent;
    for (key, value) in entries {
        found = key.simd_eq(wanted).select(value, found);
    }
    found
}

/// In each lane, the entry of `table` at `index`. Every level has a byte shuffle for sixteen entries.
#[inline(always)]
pub(super) fn translate<S: Simd>(table: &[u8x16<S>], index: LaneBytes<S>) -> LaneBytes<S> {
    let (part, within) = (index & 0xF0, index & 0x0F);
    let mut found = index;
    for (number, &entries) in table.iter().enumerate() {
        let entry = LaneBytes::block_splat(entries).swizzle_dyn_within_blocks(within);
        found = part.simd_eq(splat(index.simd, 16 * number)).select(entry, found);
    }
    found
}

/// The words whose bytes, from the lowest, are those of `planes`: eight lanes to a vector.
#[inline(always)]
pub(super) fn words<S: Simd>(planes: [LaneBytes<S>; 8]) -> [u64x8<S>; 8] {
    let simd = planes[0].simd;
    let mut pairs = [[u16x32::splat(simd, 0); 4]; 2];
    for at in 0..4 {
        let (low, high) = planes[2 * at].interleave(planes[2 * at + 1]);
        (pairs[0][at], pairs[1][at]) = (low.bitcast(), high.bitcast());
    }
    let mut words = [u64x8::splat(simd, 0); 8];
    for (words, [a, b, c, d]) in words.chunks_exact_mut(4).zip(pairs) {
        let (low, high) = (a.interleave(b), c.interleave(d));
        let first = low.0.bitcast::<u32x16<S>>().interleave(high.0.bitcast::<u32x16<S>>());
        let second = low.1.bitcast::<u32x16<S>>().interleave(high.1.bitcast::<u32x16<S>>());
        (words[0], words[1]) = (first.0.bitcast(), first.1.bitcast());
        (words[2], words[3]) = (second.0.bitcast(), second.1.bitcast());
    }
    words
}
