//! The finished joint distribution, in an order that does not depend on the threads, and its figures.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use graph_shuffle::Perm;
use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Zero};

use super::joint::{BROKEN, EndId, FIRST_OUTPUT, Joint, Profile, TORN, Weight};
use crate::finding::Reduction;
use crate::tables::Seen;
use engine::outcomes::Choices;
use math::exact::{Fraction, log2, to_float};
use math::information::bits_of_cell;

/// A finished enumeration.
pub(super) struct Enumerated {
    pub distribution: Distribution,
    pub outcomes: BigUint,
    pub played: BigUint,
    pub traces: BigUint,
    pub reduction: Reduction,
}

pub(super) struct Distribution {
    /// The images of the outputs, end to end, in lexicographic order.
    images: Vec<u16>,
    inputs: usize,
    /// The target's probability of each end, as a share of `required_whole`.
    pub required: Vec<u64>,
    required_whole: BigUint,
    /// The probability of each end, as a share of `whole`.
    pub marginal: Vec<BigUint>,
    pub whole: BigUint,
    pub kinds: Vec<TraceKind>,
    pub failures: [Option<Choices>; 2],
    pub rows: Option<Vec<(Seen, Profile<BigUint>)>>,
}

/// The traces that share a profile.
pub(super) struct TraceKind {
    pub weights: Vec<(EndId, BigUint)>,
    /// The sum of the weights.
    pub sum: BigUint,
    /// What a weight of 1, in all these traces together, is of the distribution's `whole`.
    pub scale: BigUint,
    pub example: Choices,
}

impl Distribution {
    pub fn new<W: Weight>(joint: Joint<W>) -> Self {
        let known = joint.outputs.required.len() as EndId;
        let inputs = joint.outputs.wanted.degree();
        let mut inverses = vec![0; known as usize * inputs];
        for id in FIRST_OUTPUT..known {
            for (slot, &input) in (0..).zip(joint.outputs.sources(id)) {
                inverses[id as usize * inputs + usize::from(input)] = slot;
            }
        }
        let images = |id: EndId| &inverses[id as usize * inputs..][..inputs];
        let mut old_ids: Vec<EndId> = (0..known).collect();
        old_ids[FIRST_OUTPUT as usize..].sort_unstable_by_key(|&id| images(id));
        let mut new_id = old_ids.clone();
        (0..).zip(&old_ids).for_each(|(new, &old)| new_id[old as usize] = new);
        let widen = |profile: Profile<W>| {
            let Profile { whole, weights } = profile.renumbered(&new_id);
            Profile {
                whole: whole.into(),
                weights: weights.into_iter().map(|(id, w)| (id, w.into())).collect(),
            }
        };

        let mut profiles: Vec<(Profile<BigUint>, _)> =
            joint.profiles.into_iter().map(|(p, seen)| (widen(p), seen)).collect();
        profiles
            .sort_unstable_by(|(a, _), (b, _)| (&a.weights, &a.whole).cmp(&(&b.weights, &b.whole)));
        let whole =
            profiles.iter().fold(BigUint::one(), |whole, (profile, _)| whole.lcm(&profile.whole));
        let mut marginal = vec![BigUint::ZERO; known as usize];
        let mut kinds = Vec::new();
        for (profile, (traces, example)) in profiles {
            let scale = &whole / profile.whole * traces;
            for (id, weight) in &profile.weights {
                marginal[*id as usize] += weight * &scale;
            }
            let sum = profile.weights.iter().map(|(_, weight)| weight).sum();
            kinds.push(TraceKind {
                weights: profile.weights,
                sum,
                scale,
                example: example.choices,
            });
        }
        let rows = joint
            .rows
            .map(|rows| rows.into_iter().map(|(seen, profile)| (seen, widen(profile))).collect());
        Self {
            images: old_ids.iter().flat_map(|&id| images(id)).copied().collect(),
            inputs,
            required: old_ids.iter().map(|&id| joint.outputs.required[id as usize]).collect(),
            required_whole: joint.outputs.wanted.whole(),
            marginal,
            whole,
            kinds,
            failures: joint.failures.map(|example| example.map(|example| example.choices)),
            rows,
        }
    }

    /// Whether the probabilities add up to exactly 1, as they must if no outcome was missed.
    pub fn is_complete(&self) -> bool {
        self.marginal.iter().sum::<BigUint>() == self.whole
    }

    pub fn outputs(&self) -> std::ops::Range<EndId> {
        FIRST_OUTPUT..self.marginal.len() as EndId
    }

    pub fn output(&self, id: EndId) -> Perm {
        let images = &self.images[id as usize * self.inputs..][..self.inputs];
        Perm::new(images.iter().map(|&image| image.into())).expect("an output is a permutation")
    }

    /// The end of an output, if it can occur.
    pub fn id(&self, output: &Perm) -> Option<EndId> {
        let wanted = || output.images().iter().map(|&image| image as u16);
        let (mut low, mut high) = (FIRST_OUTPUT, self.marginal.len() as EndId);
        while low < high {
            let id = low.midpoint(high);
            match self.images[id as usize * self.inputs..][..self.inputs]
                .iter()
                .copied()
                .cmp(wanted())
            {
                Ordering::Less => low = id + 1,
                Ordering::Equal => return Some(id),
                Ordering::Greater => high = id,
            }
        }
        None
    }

    pub fn probability(&self, id: EndId) -> Fraction {
        Ratio::new(self.marginal[id as usize].clone(), self.whole.clone())
    }

    /// The probability that a run keeps to the model and still ends outside the target.
    pub fn outside(&self) -> Fraction {
        let ends = (TORN as usize..self.marginal.len()).filter(|&id| self.required[id] == 0);
        Ratio::new(ends.map(|id| &self.marginal[id]).sum(), self.whole.clone())
    }

    /// Whether every run ends with an output.
    pub fn always_ends_well(&self) -> bool {
        [BROKEN, TORN].iter().all(|&id| self.marginal[id as usize].is_zero())
    }

    /// The total variation distance between these weights and the target.
    pub fn distance<'a>(
        &self,
        weights: impl Iterator<Item = (EndId, &'a BigUint)>,
        sum: &BigUint,
    ) -> Fraction {
        let excess = |(id, weight): (EndId, &BigUint)| {
            let (share, required) =
                (weight * &self.required_whole, sum * self.required[id as usize]);
            if share > required { share - required } else { BigUint::ZERO }
        };
        Ratio::new(weights.map(excess).sum(), sum * &self.required_whole)
    }

    /// Σ (p − f)² / f over the target, for an output that stays in it.
    pub fn divergence_from_target(&self) -> Fraction {
        let mut squares: BTreeMap<u64, BigUint> = BTreeMap::new();
        for id in self.outputs().map(|id| id as usize) {
            *squares.entry(self.required[id]).or_default() += self.marginal[id].pow(2);
        }
        let term = |(required, squares): (u64, BigUint)| {
            Ratio::new(squares * &self.required_whole, &self.whole * &self.whole * required)
        };
        squares.into_iter().map(term).sum::<Fraction>() - Fraction::one()
    }

    /// The chi-square divergence from independence, and the mutual information in bits.
    pub fn dependence(&self) -> (Fraction, f64) {
        // Cells with the same p(output | trace) and p(output) are added up first.
        let mut cells: BTreeMap<(&BigUint, &BigUint, &BigUint), BigUint> = BTreeMap::new();
        let marginal = |id: EndId| &self.marginal[id as usize];
        for kind in &self.kinds {
            for alike in kind.weights.chunk_by(|a, b| a.1 == b.1 && marginal(a.0) == marginal(b.0))
            {
                let (id, weight) = &alike[0];
                *cells.entry((&kind.sum, marginal(*id), weight)).or_default() +=
                    weight * &kind.scale * alike.len();
            }
        }
        let (mut bits, mut small_bits) = (0.0, 0.0);
        // Probabilities under independence are shares of `square`. What is left is that of the
        // pairs of trace and output that cannot occur.
        let square = &self.whole * &self.whole;
        let mut impossible = square.clone();
        let mut terms: BTreeMap<BigUint, BigUint> = BTreeMap::new();
        for ((sum, marginal, weight), mass) in cells {
            let lift = Ratio::new(weight * &self.whole, sum * marginal);
            let lift_bits = match to_float(&lift) {
                ratio if ratio.is_normal() => ratio.log2(),
                _ => log2(lift.numer()) - log2(lift.denom()),
            };
            let joint = Ratio::new_raw(mass.clone(), self.whole.clone());
            let independent = &mass / weight * sum * marginal;
            impossible -= &independent;
            bits += to_float(&joint) * lift_bits;
            small_bits += bits_of_cell(&joint, &Ratio::new_raw(independent, square.clone()));
            *terms.entry(lift.denom().clone()).or_default() += mass * lift.numer();
        }
        // The plain sum is exact for round figures, and off by about 1e-16 otherwise.
        if bits < 1e-3 {
            bits =
                small_bits + bits_of_cell(&Fraction::zero(), &Ratio::new_raw(impossible, square));
        }
        let common = terms.keys().fold(BigUint::one(), |common, below| common.lcm(below));
        let above: BigUint = terms.iter().map(|(below, above)| above * (&common / below)).sum();
        (Ratio::new(above, common * &self.whole) - Fraction::one(), bits)
    }
}
