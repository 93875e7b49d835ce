//! The laws by which the piles of a shuffle change places.

use std::sync::Arc;

use crate::algebra::random::{Scrambler, Stream};
use crate::algebra::{Group, Perm, Probability};

/// For each place, the pile that lies there.
#[derive(Clone, Copy, Debug)]
pub struct Order<'a>(pub &'a [u32]);

/// For each pile, the place where it lies: the inverse of an [`Order`]. Places count from `first`.
#[derive(Debug)]
pub struct Places<'a> {
    pub of_pile: &'a mut [u32],
    pub first: u32,
}

/// A distribution on the orders of some piles.
#[derive(Clone, Debug)]
pub enum Law {
    /// Uniform on all orders.
    Scramble(Scrambler),
    /// Uniform on the rotations.
    Cut,
    /// Nothing with this probability, and otherwise the other law, which is a PSS or a cut.
    Lazy(Probability, Box<Law>),
    /// Each pile in turn is swapped with a uniform pile, itself included.
    Naive,
    /// Uniform on a group.
    Group(Group),
    /// Distinct permutations, with positive weights.
    Weighted(Arc<[(Perm, u64)]>),
}

impl Law {
    /// The law of the shuffle when it is not idle, or `None` if it always is.
    pub fn working(&self) -> Option<&Self> {
        match self {
            Self::Lazy(idle, working) => (idle.numerator() < idle.denominator()).then_some(working),
            _ => Some(self),
        }
    }

    /// Draws an outcome, for two piles or more. The order of these draws is part of the shard format.
    #[inline]
    pub fn draw(&self, stream: &mut Stream, Places { of_pile: places, first }: Places) {
        let unmoved = |places: &mut [u32]| {
            places.iter_mut().zip(first..).for_each(|(place, start)| *place = start)
        };
        let count = places.len() as u64;
        let follow = |perm: &Perm, places: &mut [u32]| {
            for (place, &image) in places.iter_mut().zip(perm.images()) {
                *place = first + image as u32;
            }
        };
        match self {
            Self::Lazy(idle, _) if stream.happens(*idle) => unmoved(places),
            Self::Lazy(_, working) => working.draw(stream, Places { of_pile: places, first }),
            Self::Scramble(scrambler) => scrambler.scramble(places, first, || stream.word()),
            Self::Cut => {
                let (offset, count) = (stream.below(count) as u32, count as u32);
                for (place, ahead) in places.iter_mut().zip(offset..) {
                    *place = first + if ahead < count { ahead } else { ahead - count };
                }
            }
            // Swaps in reverse order give the inverse: where each pile goes, not which pile comes.
            Self::Naive => {
                unmoved(places);
                for place in (0..places.len()).rev() {
                    places.swap(place, stream.below(count) as usize);
                }
            }
            Self::Group(group) => follow(&group.draw(stream), places),
            Self::Weighted(list) => follow(&list[stream.weighted(list)].0, places),
        }
    }
}
