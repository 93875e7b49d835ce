//! How much the trace tells of a uniform input, beyond its class.

use num_bigint::BigUint;

use super::subject::Subject;
use crate::classes::Classes;
use engine::budget::{Budget, Stop};
use engine::chain::{Account, Observer, State, Taken};
use math::exact::{Fraction, to_float};
use math::information::bits_of_cell;

/// The sum so far, over the whole traces.
struct LeakSum<'a> {
    subject: &'a Subject<'a>,
    classes: &'a Classes,
    bits: f64,
}

impl Account for LeakSum<'_> {
    /// Their probability.
    type Traces = f64;

    fn extended(&mut self, probability: &f64, _: Taken, share: Fraction) -> Result<f64, Stop> {
        Ok(probability * to_float(&share))
    }

    fn join(&mut self, probability: &mut f64, more: f64) {
        *probability += more;
    }

    fn close(&mut self, probability: f64, state: &State) -> Result<(), Stop> {
        self.bits += probability * self.subject.bits_told(self.classes, state);
        Ok(())
    }
}

impl Subject<'_> {
    /// The mutual information, for a chain of all the inputs that has no loop.
    pub fn leak_bits(&self, classes: &Classes, budget: &mut Budget) -> Result<f64, Stop> {
        let mut sum = LeakSum { subject: self, classes, bits: 0.0 };
        self.chain.sweep(Observer::PUBLIC, &mut sum, 1.0, budget).map(|()| sum.bits)
    }

    /// The divergence of the inputs' distribution, given a trace, from an even one within each class.
    fn bits_told(&self, classes: &Classes, state: &State) -> f64 {
        let mut masses = Vec::from_iter(self.chain.masses(state));
        masses.sort_by(|a, b| (classes.class(a.0), &a.1).cmp(&(classes.class(b.0), &b.1)));
        let whole = state.total();
        let of_class = |present: &[(usize, BigUint)]| {
            let size = classes.fellows(present[0].0).len();
            let even = Fraction::new_raw(present.iter().map(|(_, mass)| mass).sum(), &whole * size);
            let bits = |mass: &BigUint, inputs: usize| {
                inputs as f64 * bits_of_cell(&Fraction::new_raw(mass.clone(), whole.clone()), &even)
            };
            let alike =
                present.chunk_by(|a, b| a.1 == b.1).map(|equal| bits(&equal[0].1, equal.len()));
            alike.sum::<f64>() + bits(&BigUint::ZERO, size - present.len())
        };
        masses.chunk_by(|a, b| classes.class(a.0) == classes.class(b.0)).map(of_class).sum()
    }
}
