//! The witness of a leak: a run, as a coalition sees it, and how likely that is in two cases.

use graph_shuffle::machine::Lying;
use graph_shuffle::{Error, Shown};
use num_bigint::BigUint;
use num_traits::One;

use super::security::{Difference, Watch};
use crate::finding::{Cause, Judgement};
use crate::listing::{Notes, Secret};
use crate::run::{Moment, Run};
use base::error::bug;
use engine::chain::{Look, State};
use math::exact::{Fraction, reduced};

impl Watch<'_> {
    /// The failure that a difference after these looks shows.
    pub fn refuted(&self, looks: &[Look], difference: Difference) -> Result<Judgement, Error> {
        let judgement = match difference {
            Difference::Look(look, odds) => {
                self.refuted_at_a_look(&[looks, &[look]].concat(), odds)
            }
            Difference::View(cases) => self.refuted_at_the_end(looks, cases),
        };
        Ok(judgement?.seen_by(self.coalition))
    }

    fn refuted_at_a_look(
        &self,
        looks: &[Look],
        odds: [(usize, Fraction); 2],
    ) -> Result<Judgement, Error> {
        let subject = self.subject;
        let course = subject.chain.course_along(self.observer(), likelier(&odds), looks, |_| true);
        subject.refuted(course, |run| {
            // The harm is done with that look.
            while run.moments.pop_if(|moment| !self.sight[moment.step]).is_some() {}
            run.outcome = None;
            self.check_view(run, looks)?;
            let mut arrangements = BigUint::one();
            if run.moments.last().is_some_and(|last| last.is_turn()) {
                arrangements = subject.arrangements(run).next_back().unwrap_or(arrangements);
            }
            Ok(Cause::Leak(odds.map(|(input, chance)| (input, chance / &arrangements))))
        })
    }

    fn refuted_at_the_end(&self, looks: &[Look], cases: [usize; 2]) -> Result<Judgement, Error> {
        let (subject, listing) = (self.subject, self.subject.listing);
        let (state, unit) = self.state_after(looks)?;
        let odds = cases.map(|case| {
            let of_outputs =
                reduced(listing.cases.get(case).draws.into(), listing.specification.draws().into());
            (case, &unit * self.mass(&state, case) / of_outputs)
        });
        let case = likelier(&odds);
        let is_of_case = |node: u32| subject.case(node) == Some(case);
        let input = listing.cases.get(case).input;
        subject.refuted(
            subject.chain.course_along(self.observer(), input, looks, is_of_case),
            |run| {
                self.check_view(run, looks)?;
                let arrangements: BigUint = subject.arrangements(run).product();
                Ok(Cause::Revealing(odds.map(|(case, chance)| (case, chance / &arrangements))))
            },
        )
    }

    /// The state in which the runs with this whole view end, and the probability that its weight 1 stands for.
    fn state_after(&self, looks: &[Look]) -> Result<(State, Fraction), Error> {
        let chain = &self.subject.chain;
        let (mut state, mut unit) = (chain.first_state(), Fraction::one());
        let mut looks = looks.iter();
        loop {
            let forks = chain.forks(self.observer(), &state);
            let Some(first) = forks.first() else { return Ok((state, unit)) };
            let look = first.look.and_then(|_| looks.next().copied());
            // A step neither makes nor loses probability.
            unit *= Fraction::new(state.total(), forks.iter().map(|fork| fork.state.total()).sum());
            let taken = forks.into_iter().find(|fork| fork.look == look);
            state = taken.ok_or_else(|| bug("a view could not be followed again"))?.state;
        }
    }

    /// A witness counts only if the players see the same on the reference interpreter, in private too.
    fn check_view(&self, run: &Run, looks: &[Look]) -> Result<(), Error> {
        let seen = Vec::from_iter(run.moments.iter().filter(|moment| self.sight[moment.step]));
        let fits = |(moment, &look): (&&Moment, &Look)| {
            let view = self.subject.chain.view(look);
            let shows_the_same =
                |(shown, lying): (&Shown, &Lying)| shown.is_none() || *shown == lying.card.symbol();
            match moment.secret {
                Some(Secret::Tossed(value)) => {
                    view.iter().flatten().all(|&symbol| Notes::value_of(symbol) == value)
                }
                _ => view.iter().zip(&moment.row).all(shows_the_same),
            }
        };
        if seen.len() != looks.len() || !seen.iter().zip(looks).all(fits) {
            return Err(bug("a player's view could not be played again"));
        }
        Ok(())
    }
}

fn likelier(odds: &[(usize, Fraction); 2]) -> usize {
    if odds[1].1 > odds[0].1 { odds[1].0 } else { odds[0].0 }
}
