//! Whether the inputs of a class all give the trace one distribution.

use num_bigint::BigUint;

use super::subject::Subject;
use crate::classes::Classes;
use crate::finding::{Cause, Judgement};
use engine::budget::{Budget, Stop};
use engine::chain::{Fork, Inspection, Look, Observer, Span, State};
use math::exact::{Fraction, reduced};

/// A look that two inputs give with different probabilities, after a trace that they give alike.
struct Difference {
    look: Look,
    odds: [(usize, Fraction); 2],
}

impl Subject<'_> {
    /// With the number of states visited, if it holds. The chain must be that of all the inputs.
    pub fn security(
        &self,
        classes: &Classes,
        budget: &mut Budget,
    ) -> Result<(Judgement, Option<usize>), Stop> {
        let differs = |_: &State, forks: &[Fork]| self.difference(classes, forks);
        match self.chain.inspect(Observer::PUBLIC, Span::default(), budget, differs)? {
            Inspection::Sound(states) => Ok((Judgement::Holds, Some(states))),
            Inspection::Faulty(mut looks, Difference { look, odds }) => {
                looks.push(look);
                let likelier = if odds[1].1 > odds[0].1 { odds[1].0 } else { odds[0].0 };
                let judgement = self.refuted(
                    self.chain.course_along(Observer::PUBLIC, likelier, &looks, |_| true),
                    |run| {
                        // The harm is done with that turn.
                        while run.moments.pop_if(|moment| !moment.is_turn()).is_some() {}
                        run.outcome = None;
                        let arrangements = self.arrangements(run).next_back().unwrap_or(1u8.into());
                        Ok(Cause::Leak(odds.map(|(input, chance)| (input, chance / &arrangements))))
                    },
                );
                Ok((judgement?, None))
            }
        }
    }

    fn difference(&self, classes: &Classes, forks: &[Fork]) -> Option<Difference> {
        forks.iter().find_map(|fork| {
            // A step that shows nothing changes no input's mass.
            let look = fork.look?;
            let inputs = self.unequal_pair(classes, &fork.state)?;
            let odds = inputs.map(|input| {
                let mass = |fork: &Fork| {
                    let found = self.chain.masses(&fork.state).find(|&(origin, _)| origin == input);
                    found.map_or(BigUint::ZERO, |(_, mass)| mass)
                };
                (input, reduced(mass(fork), forks.iter().map(mass).sum()))
            });
            Some(Difference { look, odds })
        })
    }

    /// Condition F4: the inputs of a class have equal masses in every state. Where they do not, these
    /// are the two that differ most.
    fn unequal_pair(&self, classes: &Classes, state: &State) -> Option<[usize; 2]> {
        let mut masses = Vec::from_iter(self.chain.masses(state));
        masses.sort_by_key(|&(input, _)| classes.class(input));
        masses.chunk_by(|a, b| classes.class(a.0) == classes.class(b.0)).find_map(|present| {
            let fellows = classes.fellows(present[0].0);
            let most = present.iter().rev().max_by_key(|(_, mass)| mass)?;
            let least = present.iter().min_by_key(|(_, mass)| mass)?;
            // An input that cannot give the trace is not in the state, and has the mass 0.
            let listed = present.iter().map(|&(input, _)| Some(input)).chain([None]);
            let absent = fellows.iter().zip(listed).find(|&(&input, listed)| listed != Some(input));
            let least = match absent {
                Some((&input, _)) => input,
                None if least.1 < most.1 => least.0,
                None => return None,
            };
            Some([least.min(most.0), least.max(most.0)])
        })
    }
}
