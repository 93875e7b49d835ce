//! How much a coalition's view tells of a uniform input and its outputs, beyond what it may learn.

use num_bigint::BigUint;
use num_traits::One;

use super::distance::UnevenViews;
use super::security::Watch;
use crate::finding::Leak;
use engine::budget::{Budget, Stop};
use engine::chain::{Account, State, Taken};
use math::exact::{Fraction, to_float};
use math::information::bits_of_cell;

/// The sums so far, over the whole views.
struct LeakSum<'a> {
    watch: &'a Watch<'a>,
    /// For each class, the draws of all its cases.
    draws: Vec<usize>,
    bits: f64,
    uneven: UnevenViews,
}

impl Watch<'_> {
    /// For a chain that has no loop.
    pub fn leak(&self, budget: &mut Budget) -> Result<Leak, Stop> {
        let cases = &self.subject.listing.cases;
        let of_class =
            |members: &Vec<usize>| members.iter().map(|&case| cases.get(case).draws).sum();
        let draws = self.classes.members.iter().map(of_class).collect();
        let mut sum = LeakSum { watch: self, draws, bits: 0.0, uneven: UnevenViews::default() };
        self.subject.chain.sweep(self.observer(), &mut sum, Fraction::one(), budget)?;
        let distance =
            match sum.uneven.largest_distance(self.subject.listing, &self.classes, budget) {
                Err(Stop::Beyond(_)) => None,
                other => Some(other?),
            };
        Ok(Leak { bits: sum.bits, distance })
    }
}

impl Account for LeakSum<'_> {
    /// Their probability.
    type Traces = Fraction;

    fn extended(
        &mut self,
        probability: &Fraction,
        taken: Taken,
        share: Fraction,
    ) -> Result<Fraction, Stop> {
        Ok(if taken.is_news { probability * share } else { probability.clone() })
    }

    fn join(&mut self, probability: &mut Fraction, more: Fraction) {
        *probability += more;
    }

    /// Once a view has given its case away, the rest of it tells nothing more.
    fn may_close_early(&self, state: &State) -> bool {
        let subject = self.watch.subject;
        let ends = [state.weights().first(), state.weights().last()];
        let [first, last] = ends.map(|end| end.map(|&(node, _)| subject.chain.origin(node)));
        first == last && !subject.listing.specification.is_random()
    }

    fn close(&mut self, probability: Fraction, state: &State) -> Result<(), Stop> {
        let (watch, classes) = (self.watch, &self.watch.classes);
        let mut masses = watch.subject.masses(state);
        masses.sort_by(|a, b| {
            classes.class(a.0).cmp(&classes.class(b.0)).then_with(|| watch.compare(a, b))
        });
        let whole = state.total();
        let mut bits = 0.0;
        for present in masses.chunk_by(|a, b| classes.class(a.0) == classes.class(b.0)) {
            let has_all = present.len() == classes.fellows(present[0].0).len();
            if !has_all || watch.compare(&present[0], &present[present.len() - 1]).is_ne() {
                bits += self.bits_told(present, &whole);
                self.uneven.add(&probability, &whole, present);
            }
        }
        self.bits += to_float(&probability) * bits;
        Ok(())
    }
}

impl LeakSum<'_> {
    /// One class's part in the divergence of the cases' distribution, given a view, from what it was before.
    fn bits_told(&self, present: &[(usize, BigUint)], whole: &BigUint) -> f64 {
        let draws = |case: usize| self.watch.subject.listing.cases.get(case).draws;
        let of_class = self.draws[self.watch.classes.class(present[0].0)];
        let mass_of_class: BigUint = present.iter().map(|(_, mass)| mass).sum();
        let bits = |mass: &BigUint, draws: usize| {
            let even = Fraction::new_raw(&mass_of_class * draws, whole * of_class);
            bits_of_cell(&Fraction::new_raw(mass.clone(), whole.clone()), &even)
        };
        let mut absent = of_class;
        let mut sum = 0.0;
        for alike in present.chunk_by(|a, b| a.1 == b.1 && draws(a.0) == draws(b.0)) {
            let (case, mass) = &alike[0];
            sum += alike.len() as f64 * bits(mass, draws(*case));
            absent -= alike.len() * draws(*case);
        }
        // The part of an empty cell grows in proportion to its draws.
        sum + absent as f64 * bits(&BigUint::ZERO, 1)
    }
}
