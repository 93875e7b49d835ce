//! The exact figures of a protocol with one lazy shuffle, as a mixture of two scenarios.
//!
//! A share q of the traces can also come when the shuffle is idle. After such a trace the output is
//! uniform on a coset of H if the shuffle worked, and on a coset of H′ within that one if it did not.
//! After any other trace it has worked.

use std::collections::BTreeMap;

use graph_shuffle::Group;
use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::closing::{OutputLaw, share};
use super::scenario::Scenario;
use math::exact::{Fraction, log2_of_fraction, reduced, to_float};
use math::information::bits_of_cell;

/// A smaller q is taken as 2 to minus this power for the leak, a float that cannot tell them apart.
const FINEST_BITS: u64 = 256;

pub(super) struct Mixture {
    /// The outputs, by whether they are in the target, and by the probability of each when the
    /// shuffle works and when it is idle.
    classes: BTreeMap<(bool, Fraction, Fraction), BigUint>,
    /// Whether it is known of each class that it lies in the target or outside.
    sorted: bool,
    target: Fraction,
    /// |H| and |H′|.
    sizes: [Fraction; 2],
    q: Fraction,
}

/// q, if the orders of both stabilisers are known. The traces are counted as |R||T|/|S|.
pub(super) fn share_of_traces(working: &Scenario, idle: &Scenario) -> Option<Fraction> {
    Some(reduced(idle.counts().traces?, working.counts().traces?))
}

impl Mixture {
    /// `None` if the outputs of a scenario depend on the isomorphisms picked.
    pub fn new(working: &Scenario, idle: &Scenario, target: &Group) -> Option<Self> {
        let inside = working.outputs.lies_in(target);
        let mut classes: BTreeMap<_, BigUint> = BTreeMap::new();
        let mut add = |key, count: BigUint| *classes.entry(key).or_default() += count;
        match (&working.outputs, &idle.outputs) {
            (OutputLaw::Coset { group, .. }, OutputLaw::Coset { group: part, .. }) => {
                add((inside, share(true, group), share(true, part)), part.order().clone());
                add((inside, share(true, group), Fraction::zero()), group.order() - part.order());
            }
            (law @ OutputLaw::Listed(listed), other) => {
                for output in listed.keys() {
                    let (working, idle) = (law.probability(output)?, other.probability(output)?);
                    add((target.contains(output), working, idle), One::one());
                }
            }
            _ => return None,
        }
        classes.retain(|_, count| !count.is_zero());
        Some(Self {
            classes,
            sorted: inside || matches!(working.outputs, OutputLaw::Listed(_)),
            target: target.order().clone().into(),
            sizes: [working, idle].map(|scenario| scenario.image().order().clone().into()),
            q: share_of_traces(working, idle)?,
        })
    }

    /// For each class, if the shuffle is idle with chance `p`: whether it is in the target, its size,
    /// the probability of one of its outputs, and that probability given that the shuffle is idle.
    fn marginal(
        &self,
        p: &Fraction,
    ) -> impl Iterator<Item = (bool, Fraction, Fraction, &Fraction)> {
        self.classes.iter().map(move |((inside, working, idle), count)| {
            (*inside, count.clone().into(), mix(p, working, idle), idle)
        })
    }

    /// The probability of an output outside the group.
    pub fn outside(&self, p: &Fraction) -> Option<Fraction> {
        let outside =
            self.marginal(p).filter(|class| !class.0).map(|(_, count, each, _)| count * each);
        self.sorted.then(|| outside.sum())
    }

    /// The total variation distance from uniform on the group.
    pub fn distance(&self, p: &Fraction) -> Option<Fraction> {
        let required = self.target.recip();
        let above = self.marginal(p).filter(|(inside, _, each, _)| *inside && *each > required);
        let excess: Fraction = above.map(|(_, count, each, _)| count * (each - &required)).sum();
        Some(self.outside(p)? + excess)
    }

    /// Σ (p − u)² / u, for an output that stays in the group.
    pub fn divergence_from_uniform(&self, p: &Fraction) -> Fraction {
        let squares = self.marginal(p).map(|(_, count, each, _)| count * &each * each);
        squares.sum::<Fraction>() * &self.target - Fraction::one()
    }

    /// Given a trace that an idle shuffle can leave: the probability of an output in its coset of H′,
    /// and of any other in its coset of H.
    pub fn given_idle_trace(&self, p: &Fraction) -> [Fraction; 2] {
        // The weights (1 − p)q/|H| and p/|H′|, as integers, since q can have a million digits.
        let [size, idle_size] = self.sizes.each_ref().map(Fraction::numer);
        let working = (p.denom() - p.numer()) * self.q.numer() * idle_size;
        let idle = p.numer() * self.q.denom() * size;
        let whole = &working * size + &idle * idle_size;
        [reduced(&working + idle, whole.clone()), reduced(working, whole)]
    }

    /// The mutual information in bits, and the chi-square divergence if it is known. The bits are
    /// `None` exactly when trace and output are independent.
    pub fn dependence(&self, p: &Fraction) -> (Option<f64>, Option<Fraction>) {
        let is_exact = self.q.denom().bits() <= self.q.numer().bits() + FINEST_BITS;
        let q = if is_exact {
            self.q.clone()
        } else {
            Fraction::new(One::one(), BigUint::one() << FINEST_BITS)
        };
        let [size, idle_size] = &self.sizes;
        let one = Fraction::one();
        // The chance of a trace that an idle shuffle can leave, and the weights within those traces.
        let suspect = mix(p, &q, &one);
        let (working, idle) = ((&one - p) * q / size, p / idle_size);

        if self.classes.values().sum::<BigUint>() != *size.numer() {
            // Even the working shuffle leaks, so the entropies can be subtracted. Both tend to
            // log |H′| as a secure idle scenario takes over, so that much is left out of each.
            let entropy = |count: &Fraction, each: &Fraction| {
                if each.is_zero() {
                    return 0.0;
                }
                -to_float(&(count * each)) * log2_of_fraction(&(each * idle_size))
            };
            let before: f64 =
                self.marginal(p).map(|(_, count, each, _)| entropy(&count, &each)).sum();
            let [likely, other] = [&working + idle, working].map(|weight| weight / &suspect);
            let given_suspect = entropy(idle_size, &likely) + entropy(&(size - idle_size), &other);
            let after = to_float(&suspect) * given_suspect
                + to_float(&(one - suspect)) * log2_of_fraction(&(size / idle_size));
            return (Some((before - after).max(0.0)), None);
        }

        // Every trace leaves every output. Each class has three kinds of cell, given here by their
        // probability and by what that would be under independence.
        let mut cells = Vec::new();
        for (_, count, each, given_idle) in self.marginal(p) {
            // The share of the suspect traces that have such an output in their coset of H′.
            let favoured = given_idle * idle_size;
            let (within, beside, clean) =
                (&count * &favoured, &count * (&one - favoured), count * (&one - &suspect));
            cells.push((&within * (&working + &idle), within * &suspect * &each));
            cells.push((&beside * &working, beside * &suspect * &each));
            cells.push((&clean / size, clean * each));
        }
        cells.retain(|(_, independent)| !independent.is_zero());
        let leaks = cells.iter().any(|(joint, independent)| joint != independent);
        let bits = cells.iter().map(|(joint, independent)| bits_of_cell(joint, independent)).sum();
        let squares = cells.iter().map(|(joint, independent)| joint * joint / independent);
        (leaks.then_some(bits), is_exact.then(|| squares.sum::<Fraction>() - one))
    }
}

/// A probability that is `idle` with chance `p`, and otherwise `working`.
pub(super) fn mix(p: &Fraction, working: &Fraction, idle: &Fraction) -> Fraction {
    (Fraction::one() - p) * working + p * idle
}
