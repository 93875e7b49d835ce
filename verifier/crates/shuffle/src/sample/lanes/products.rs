//! The two hashes of the opened piles, as [`hasher`] defines them, multiplied out in vectors.
//!
//! This needs a byte shuffle across a whole vector of 64 bytes, and a 64-bit product in each lane.
//! Narrower levels have neither, and do better with a table of [faces](super::faces).

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::bytes::{self, LANES, LaneBytes};
use super::cards::LaneCards;
use crate::sample::hasher;
use crate::shape::Plan;
use math::hash::{mix, salt};

/// The entries that a byte shuffle of two vectors reaches.
const ENTRIES: usize = 2 * LANES;

/// A word for each lane.
type LaneWords<S> = [u64x8<S>; 8];

/// A table of words, as one table for each of their bytes.
struct Planes<S: Simd>([[LaneBytes<S>; 2]; 8]);

impl<S: Simd> Planes<S> {
    fn new(simd: S, word: impl Fn(usize) -> u64) -> Self {
        let words: [u64; ENTRIES] = std::array::from_fn(word);
        let half = |byte: usize, first: usize| {
            LaneBytes::from_fn(simd, |index| words[first + index].to_le_bytes()[byte])
        };
        Self(std::array::from_fn(|byte| [half(byte, 0), half(byte, LANES)]))
    }

    #[inline(always)]
    fn at(&self, index: LaneBytes<S>) -> LaneWords<S> {
        let mut planes = [index; 8];
        for (plane, [low, high]) in planes.iter_mut().zip(&self.0) {
            *plane = low.concat_swizzle_dyn(*high, index);
        }
        bytes::words(planes)
    }
}

pub(super) struct Products<S: Simd> {
    of_code: Planes<S>,
    salts: Planes<S>,
    /// The word of each register.
    words: Vec<LaneWords<S>>,
    layouts: Vec<u64>,
}

impl<S: Simd> Products<S> {
    /// `None` on a narrower level, or for too many symbols or piles.
    pub fn new(simd: S, plan: &Plan) -> Option<Self> {
        let fits = plan.faces.len().max(plan.radix as usize) <= ENTRIES;
        let word = |code| [u64x8::splat(simd, hasher::word(code)); 8];
        (S::u8s::LEN == LANES && fits).then(|| Self {
            of_code: Planes::new(simd, |code| hasher::word(code as u16)),
            salts: Planes::new(simd, salt),
            words: plan.unshuffled().registers.into_iter().map(word).collect(),
            layouts: plan.heads.iter().map(|head| mix(head.layout)).collect(),
        })
    }

    /// Each lane's hash of the piles without their places, and with them.
    #[inline(always)]
    pub fn hash(
        &mut self,
        plan: &Plan,
        cards: &LaneCards<S>,
        opened: &mut [u64; LANES],
        traces: &mut [u64; LANES],
    ) {
        for (words, &codes) in self.words.iter_mut().zip(&cards.registers).skip(plan.unmoving()) {
            *words = self.of_code.at(codes);
        }
        let zeros = [u64x8::splat(cards.registers[0].simd, 0); 8];
        let (mut unordered, mut ordered) = (zeros, zeros);
        for ((head, &layout), &places) in plan.heads.iter().zip(&self.layouts).zip(&cards.places) {
            let first = &self.words[head.registers[0] as usize];
            let second = &self.words[head.registers[1] as usize];
            let salts = self.salts.at(places);
            for part in 0..8 {
                let face = (first[part] ^ layout) * ((second[part] << 32) | (second[part] >> 32));
                unordered[part] += face;
                ordered[part] += face * salts[part];
            }
        }
        for part in 0..8 {
            unordered[part].store_slice(&mut opened[8 * part..][..8]);
            ordered[part].store_slice(&mut traces[8 * part..][..8]);
        }
    }
}
