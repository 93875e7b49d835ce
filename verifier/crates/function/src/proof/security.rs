//! Whether the cases that a coalition must not tell apart all give its view one distribution.

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::subject::Subject;
use crate::classes::Classes;
use crate::coalition::Coalition;
use engine::budget::{Budget, Stop};
use engine::chain::{Fork, Inspection, Look, Observer, Span, State};
use math::exact::{Fraction, reduced};

/// A coalition, and what it sees and must not learn. The chain must be that of all the inputs.
pub(super) struct Watch<'a> {
    pub subject: &'a Subject<'a>,
    pub coalition: &'a Coalition,
    pub classes: Classes,
    /// For each step of the program, whether it adds to the view.
    pub sight: Vec<bool>,
}

/// What two cases of one class give with different probabilities.
pub(super) enum Difference {
    /// The next look, after a view that they give alike.
    Look(Look, [(usize, Fraction); 2]),
    /// A whole view.
    View([usize; 2]),
}

impl<'a> Watch<'a> {
    pub fn new(
        subject: &'a Subject,
        coalition: &'a Coalition,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let listing = subject.listing;
        budget.spend(listing.cases.len(), 0)?;
        let (classes, sight) = (Classes::of_cases(listing, coalition), coalition.sight(listing));
        Ok(Self { subject, coalition, classes, sight })
    }

    pub fn observer(&self) -> Observer<'_> {
        Observer(&self.sight)
    }

    pub fn inspect(&self, budget: &mut Budget) -> Result<Inspection<Difference>, Stop> {
        let is_random = self.subject.listing.specification.is_random();
        let differs = |state: &State, forks: &[Fork]| {
            if !is_random {
                return self.difference(forks);
            }
            // Condition F9: a run's case is known only at its end, so whole views are compared.
            if forks.is_empty() { self.unequal_pair(state).map(Difference::View) } else { None }
        };
        self.subject.chain.inspect(self.observer(), Span::default(), budget, differs)
    }

    fn difference(&self, forks: &[Fork]) -> Option<Difference> {
        forks.iter().find_map(|fork| {
            // A step that shows nothing changes no input's mass.
            let look = fork.look?;
            let odds = self.unequal_pair(&fork.state)?.map(|input| {
                let mass = |fork: &Fork| self.mass(&fork.state, input);
                (input, reduced(mass(fork), forks.iter().map(mass).sum()))
            });
            Some(Difference::Look(look, odds))
        })
    }

    pub fn mass(&self, state: &State, case: usize) -> BigUint {
        let found = self.subject.masses(state).into_iter().find(|(other, _)| *other == case);
        found.map_or(BigUint::ZERO, |(_, mass)| mass)
    }

    /// Conditions F4 and F9: the cases of a class have equal masses for each of their draws. Where they do
    /// not, these are the two that differ most.
    fn unequal_pair(&self, state: &State) -> Option<[usize; 2]> {
        let classes = &self.classes;
        let mut masses = self.subject.masses(state);
        masses.sort_by_key(|&(case, _)| classes.class(case));
        masses.chunk_by(|a, b| classes.class(a.0) == classes.class(b.0)).find_map(|present| {
            let fellows = classes.fellows(present[0].0);
            let most = present.iter().rev().max_by(|a, b| self.compare(a, b))?;
            let least = present.iter().min_by(|a, b| self.compare(a, b))?;
            // A case that cannot give the view is not in the state, and has the mass 0.
            let listed = present.iter().map(|&(case, _)| Some(case)).chain([None]);
            let absent = fellows.iter().zip(listed).find(|&(&case, listed)| listed != Some(case));
            let least = match absent {
                Some((&case, _)) => case,
                None if self.compare(least, most).is_lt() => least.0,
                None => return None,
            };
            Some([least.min(most.0), least.max(most.0)])
        })
    }

    /// Orders two cases, each with its mass, by how likely they make a view.
    pub fn compare(&self, one: &(usize, BigUint), other: &(usize, BigUint)) -> Ordering {
        let draws = |case: usize| self.subject.listing.cases.get(case).draws;
        if draws(one.0) == draws(other.0) {
            return one.1.cmp(&other.1);
        }
        (&one.1 * draws(other.0)).cmp(&(&other.1 * draws(one.0)))
    }
}
