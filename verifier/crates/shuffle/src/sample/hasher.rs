//! Hashes what the piles of a plan show, at one multiplication a pile.
//!
//! Each symbol has a random word, and a pile is the product of its first card's word and its
//! second's, rotated. The sum over the piles is a polynomial in those words that no other set of
//! piles has.

use crate::shape::Plan;
use math::hash::{mix, salt};

/// A word for every `u16`, so that indexing needs no bounds check.
type Words = Box<[u64; 1 << 16]>;

fn words(values: impl IntoIterator<Item = u64>) -> Words {
    let mut words: Words = vec![0; 1 << 16].try_into().expect("the lengths agree");
    words.iter_mut().zip(values).for_each(|(word, value)| *word = value);
    words
}

/// The word of the symbol with this code.
pub(super) fn word(code: u16) -> u64 {
    mix(salt(code.into()))
}

/// The hash of a pile, from the words of its first card, its second and its layout.
#[inline]
pub(super) fn face(first: u64, second: u64, layout: u64) -> u64 {
    (first ^ layout).wrapping_mul(second.rotate_left(32))
}

pub(super) struct Hasher {
    /// The word of each symbol.
    of_code: Vec<u64>,
    /// The word of each register, and then one for the further cards of each long pile.
    words: Words,
    /// Each pile's two words, and a word for its layout.
    piles: Vec<(u16, u16, u64)>,
    long_piles: Vec<usize>,
    /// By place, modulo 2¹⁶.
    salts: Vec<u64>,
}

impl Hasher {
    /// `None` if the words would be too many.
    pub fn new(plan: &Plan, registers: &[u16]) -> Option<Self> {
        let highest = registers.iter().copied().max().unwrap_or(0);
        let of_code = Vec::from_iter((0..=highest).map(word));
        let (mut piles, mut long_piles) = (Vec::new(), Vec::new());
        u16::try_from(registers.len()).ok()?;
        for (pile, head) in plan.heads.iter().enumerate() {
            let [first, mut second] = head.registers.map(|register| register as u16);
            if plan.faces[pile].len() > 2 {
                second = (registers.len() + long_piles.len()).try_into().ok()?;
                long_piles.push(pile);
            }
            piles.push((first, second, mix(head.layout)));
        }
        Some(Self {
            words: words(registers.iter().map(|&code| of_code[usize::from(code)])),
            of_code,
            salts: (0..piles.len()).map(salt).collect(),
            piles,
            long_piles,
        })
    }

    /// The hash of the piles without their places, and with them.
    #[inline]
    pub fn hash(&mut self, plan: &Plan, registers: &[u16], places: &[u32]) -> (u64, u64) {
        let (words, salts, of_code) = (&mut *self.words, &*self.salts, &*self.of_code);
        let shuffled = plan.unmoving();
        for (word, &code) in words[shuffled..].iter_mut().zip(&registers[shuffled..]) {
            *word = of_code[usize::from(code)];
        }
        for (index, &pile) in self.long_piles.iter().enumerate() {
            let further = plan.faces[pile][1..].iter().map(|&register| words[register as usize]);
            words[registers.len() + index] = further.fold(0, |hash, word| mix(hash ^ word));
        }
        let (mut unordered, mut ordered) = (0u64, 0u64);
        for (&(first, second, layout), &place) in self.piles.iter().zip(places) {
            let face = face(words[usize::from(first)], words[usize::from(second)], layout);
            unordered = unordered.wrapping_add(face);
            ordered = ordered.wrapping_add(face.wrapping_mul(salts[usize::from(place as u16)]));
        }
        (unordered, ordered)
    }
}
