//! What is known of the output once a trace is seen.

use graph_shuffle::{Error, Perm};
use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::product::{Factor, Product};
use math::exact::Fraction;

/// How the inputs move in a part of the run. Given the trace, the parts are independent.
pub(super) enum Stage {
    Listed(Factor),
    /// These piles of inputs change places, in one of so many ways, which were not followed.
    AnyOrder(Vec<Vec<usize>>, BigUint),
}

pub(crate) struct Posterior {
    /// Absent if some stage is not listed.
    product: Option<Product>,
    /// Whether the product has the true probabilities. Otherwise it has more outputs than can come.
    pub is_exact: bool,
    /// For each slot, a bit for each input that can end there.
    sources: Vec<BigUint>,
    /// No more outputs than this are possible.
    pub most_outputs: BigUint,
}

impl Posterior {
    pub(super) fn new(inputs: usize, stages: Vec<Stage>, is_exact: bool) -> Result<Self, Error> {
        let mut sources = Vec::from_iter((0..inputs).map(|input| BigUint::one() << input));
        let (mut most_outputs, mut factors) = (BigUint::one(), Vec::new());
        for stage in &stages {
            match stage {
                Stage::Listed(factor) => {
                    let before = std::mem::replace(&mut sources, vec![BigUint::ZERO; inputs]);
                    for (perm, _) in factor {
                        for (&to, bits) in perm.images().iter().zip(&before) {
                            sources[to] |= bits;
                        }
                    }
                    most_outputs *= factor.len();
                    factors.push(factor);
                }
                Stage::AnyOrder(piles, ways) => {
                    for offset in 0..piles[0].len() {
                        let union = |all, pile: &Vec<usize>| all | &sources[pile[offset]];
                        let any = piles.iter().fold(BigUint::ZERO, union);
                        piles.iter().for_each(|pile| sources[pile[offset]].clone_from(&any));
                    }
                    most_outputs *= ways;
                }
            }
        }
        let is_listed = factors.len() == stages.len();
        let product = if is_listed { Some(Product::new(inputs, &factors)?) } else { None };
        Ok(Self { product, is_exact, sources, most_outputs })
    }

    /// Whether asking for probabilities has taken all the work that it may.
    pub fn is_exhausted(&self) -> bool {
        self.product.as_ref().is_some_and(Product::is_exhausted)
    }

    /// The probability of an output given the trace, if that is known. Of an output that is ruled
    /// out it is known even where the others are not.
    pub fn probability(&self, output: &Perm) -> Option<Fraction> {
        let can_get_there = |(input, &slot): (u64, &usize)| self.sources[slot].bit(input);
        if !(0..).zip(output.images()).all(can_get_there) {
            return Some(Fraction::zero());
        }
        let chance = self.product.as_ref()?.probability(output)?;
        if self.is_exact || chance.is_zero() { Some(chance) } else { None }
    }
}
