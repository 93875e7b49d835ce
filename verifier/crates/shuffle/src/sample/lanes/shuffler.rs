//! The outcomes of one shuffle in every lane.
//!
//! The trials of a block share one stream, so their random words are taken one trial after another,
//! just as [`Law::draw`] takes them. Making the words into places is the costly part, and that is
//! done side by side.

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u32x16, u64x8};
use graph_shuffle::Probability;
use graph_shuffle::machine::{Draws, Law, Places, Stream};

use super::bytes::{LANES, LaneBytes, NO_PILE, splat};

/// Every draw from this word is the highest, and then Fisher–Yates moves nothing.
const IDLE_WORD: u64 = u64::MAX;

/// The steps of Fisher–Yates in one pass.
const STEPS: usize = 4;

/// A word is multiplied in limbs of this many bits, so that a limb times a byte fits 32.
const LIMB: u32 = 24;
const LIMB_MASK: u32 = (1 << LIMB) - 1;

pub(super) struct Shuffler<'a, S: Simd> {
    /// The chance that a lazy shuffle does nothing.
    idle: Option<Probability>,
    drawn: Drawn<'a, S>,
    piles: usize,
}

/// What each lane has drawn.
enum Drawn<'a, S: Simd> {
    /// For a PSS, a word for each batch of draws. `others` is room for the draws themselves.
    Words { batches: Vec<(Draws, [u64; LANES])>, others: Vec<LaneBytes<S>> },
    /// For a cut, the place of the first pile.
    Offsets(LaneBytes<S>),
    /// Any other law draws its places itself, into `of_pile`.
    Outcomes { law: &'a Law, of_pile: Vec<u32>, places: Vec<LaneBytes<S>> },
}

impl<'a, S: Simd> Shuffler<'a, S> {
    pub fn new(simd: S, law: &'a Law, piles: usize) -> Self {
        let (idle, working) = match law {
            Law::Lazy(idle, working) => (Some(*idle), &**working),
            _ => (None, law),
        };
        let drawn = match working {
            Law::Scramble(scrambler) => Drawn::Words {
                batches: scrambler
                    .batches()
                    .iter()
                    .map(|draws| (draws.clone(), [0; LANES]))
                    .collect(),
                others: vec![splat(simd, NO_PILE.into()); piles.next_multiple_of(STEPS)],
            },
            Law::Cut => Drawn::Offsets(splat(simd, 0)),
            _ => {
                let (of_pile, places) = (vec![0; piles], vec![splat(simd, 0); piles]);
                return Self { idle: None, drawn: Drawn::Outcomes { law, of_pile, places }, piles };
            }
        };
        Self { idle, drawn, piles }
    }

    /// Takes from the stream what one trial needs.
    #[inline(always)]
    pub fn draw(&mut self, stream: &mut Stream, lane: usize) {
        let is_idle = self.idle.is_some_and(|idle| stream.happens(idle));
        match &mut self.drawn {
            Drawn::Words { batches, .. } => {
                for (draws, words) in batches {
                    words[lane] = if is_idle { IDLE_WORD } else { draws.accept(|| stream.word()) };
                }
            }
            Drawn::Offsets(offsets) => {
                offsets[lane] = if is_idle { 0 } else { stream.below(self.piles as u64) as u8 };
            }
            Drawn::Outcomes { law, of_pile, places } => {
                // Lending out a copy lets the stream itself stay in the processor's registers.
                let mut lent = stream.clone();
                law.draw(&mut lent, Places { of_pile, first: 0 });
                *stream = lent;
                places.iter_mut().zip(of_pile).for_each(|(all, place)| all[lane] = *place as u8);
            }
        }
    }

    /// The place of each pile, counted from `first`.
    #[inline(always)]
    pub fn place(&mut self, simd: S, places: &mut [LaneBytes<S>], first: usize) {
        match &mut self.drawn {
            Drawn::Words { batches, others } => {
                for (draws, words) in batches {
                    let mut limbs = Limbs::of(simd, words);
                    for bound in draws.bounds() {
                        others[bound - 1] = limbs.carry_out(bound as u32);
                    }
                }
                fisher_yates(simd, others, places, first);
            }
            Drawn::Offsets(offsets) => {
                let mut next = *offsets;
                for place in places {
                    *place = next + first as u8;
                    next += 1;
                    next = next.simd_eq(splat(simd, self.piles)).select(splat(simd, 0), next);
                }
            }
            Drawn::Outcomes { places: drawn, .. } => {
                for (place, &drawn) in places.iter_mut().zip(&*drawn) {
                    *place = drawn + first as u8;
                }
            }
        }
    }
}

/// Fills `items` with the numbers from `first`, and swaps each in turn with the one at its `other`.
///
/// Some steps share one pass over the earlier items. Their swaps with each other can wait until
/// after it, since those touch no item that a later step of the pass does.
#[inline(always)]
fn fisher_yates<S: Simd>(
    simd: S,
    others: &[LaneBytes<S>],
    items: &mut [LaneBytes<S>],
    first: usize,
) {
    for (pass, others) in others.as_chunks::<STEPS>().0.iter().enumerate() {
        let (earlier, current_pass) = items.split_at_mut(pass * STEPS);
        let mut held = *others;
        for (step, held) in held.iter_mut().enumerate() {
            *held = splat(simd, first + earlier.len() + step);
        }
        let mut index = splat(simd, 0);
        for item in earlier {
            let mut current = *item;
            for (other, held) in others.iter().zip(&mut held) {
                (current, *held) = swap_if(other.simd_eq(index), current, *held);
            }
            *item = current;
            index += 1;
        }
        for at in 0..STEPS {
            for step in at + 1..STEPS {
                (held[at], held[step]) = swap_if(others[step].simd_eq(index), held[at], held[step]);
            }
            index += 1;
        }
        current_pass.iter_mut().zip(held).for_each(|(item, held)| *item = held);
    }
}

#[inline(always)]
fn swap_if<S: Simd>(
    swaps: mask8x64<S>,
    a: LaneBytes<S>,
    b: LaneBytes<S>,
) -> (LaneBytes<S>, LaneBytes<S>) {
    (swaps.select(b, a), swaps.select(a, b))
}

/// The word of each lane, as three limbs from the lowest, padded below with zeros. Vectors have no
/// multiplication that gives the top of a 128-bit product.
struct Limbs<S: Simd>([[u32x16<S>; 3]; LANES / 16]);

impl<S: Simd> Limbs<S> {
    #[inline(always)]
    fn of(simd: S, words: &[u64; LANES]) -> Self {
        let mut limbs = [[u32x16::splat(simd, 0); 3]; LANES / 16];
        for (limbs, words) in limbs.iter_mut().zip(words.chunks_exact(16)) {
            let left = u64x8::from_slice(simd, &words[..8]);
            let right = u64x8::from_slice(simd, &words[8..]);
            let (low, high) = (left.narrow(right), (left >> 32).narrow(right >> 32));
            *limbs = [(low << 8) & LIMB_MASK, ((low >> 16) | (high << 16)) & LIMB_MASK, high >> 8];
        }
        Self(limbs)
    }

    /// Multiplies each word by `bound`, and returns what overflows: a draw below `bound`.
    #[inline(always)]
    fn carry_out(&mut self, bound: u32) -> LaneBytes<S> {
        let mut carries = [self.0[0][0]; LANES / 16];
        for (carry, [low, middle, high]) in carries.iter_mut().zip(&mut self.0) {
            let first = *low * bound;
            let second = *middle * bound + (first >> LIMB);
            let third = *high * bound + (second >> LIMB);
            (*low, *middle, *high) = (first & LIMB_MASK, second & LIMB_MASK, third & LIMB_MASK);
            *carry = third >> LIMB;
        }
        let [a, b, c, d] = carries;
        a.relaxed_narrow(b).relaxed_narrow(c.relaxed_narrow(d))
    }
}

#[cfg(test)]
mod tests {
    use graph_shuffle::Shuffle;
    use graph_shuffle::machine::Op;

    use super::*;
    use base::simd::{Kernel, SimdLevel};

    /// Draws in the lanes and by the law itself, and counts the trials with a rejected word.
    struct Compare<'a>(&'a Law, usize);

    impl Kernel for Compare<'_> {
        type Output = usize;

        fn on<S: Simd>(self, simd: S) -> usize {
            let Self(law, piles) = self;
            let (first, mut stream) = (255 - piles, Stream::new(1, piles as u64));
            let (mut lane_stream, mut shuffler) = (stream.clone(), Shuffler::new(simd, law, piles));
            (0..LANES).for_each(|lane| shuffler.draw(&mut lane_stream, lane));
            let mut places = vec![splat(simd, 0); piles];
            shuffler.place(simd, &mut places, first);
            let mut rejections = 0;
            for lane in 0..LANES {
                let (mut expected, mut unrejected) = (vec![0; piles], stream.clone());
                law.draw(&mut stream, Places { of_pile: &mut expected, first: first as u32 });
                let found = Vec::from_iter(places.iter().map(|all| u32::from(all[lane])));
                assert_eq!(found, expected, "{law:?}");
                if let Law::Scramble(scrambler) = law {
                    scrambler.batches().iter().for_each(|_| _ = unrejected.word());
                    rejections += usize::from(unrejected.word() != stream.clone().word());
                }
            }
            assert_eq!(lane_stream.word(), stream.word(), "{law:?}");
            rejections
        }
    }

    #[test]
    fn each_lane_draws_what_the_law_draws_for_any_number_of_piles() {
        for level in SimdLevel::available() {
            let mut rejections = Vec::new();
            for count in 2..=255 {
                let step = Shuffle::scramble(graph_shuffle::piles(0, count, 1));
                let step = graph_shuffle::Step::shuffle(step);
                let Op::Shuffle(_, scramble) = Op::of(&step) else { panic!("no shuffle") };
                let lazy = |law| Law::Lazy("1/3".parse().unwrap(), Box::new(law));
                for law in [scramble.clone(), Law::Cut, Law::Naive] {
                    rejections.extend(level.run(Compare(&law, count)));
                    rejections.extend(level.run(Compare(&lazy(law), count)));
                }
            }
            assert!(level == SimdLevel::Plain || rejections.iter().sum::<usize>() > 100, "{level}");
        }
    }
}
