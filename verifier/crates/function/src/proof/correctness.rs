//! Whether every run that ends gives the right outputs.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::subject::Subject;
use crate::finding::{Cause, Judgement};
use base::options::WorkLimits;
use base::progress::Control;
use engine::budget::{Budget, Stop};
use engine::chain::{Absorption, Inspection, Observer, Pairs, State};
use math::exact::{Fraction, reduced};

impl Subject<'_> {
    pub fn correctness(&self, limits: WorkLimits, control: &Control) -> Result<Judgement, Stop> {
        let of_endings = self.endings(&mut Budget::full(control).within(limits))?;
        if !of_endings.holds() || !self.listing.specification.is_random() {
            return Ok(of_endings);
        }
        let to_the_end = self.chain.looks_to_the_end();
        let biases = (0..self.inputs.len()).into_par_iter().map(|origin| {
            let budget = &mut Budget::full(control).within(limits).shared(self.inputs.len());
            self.bias(origin, &to_the_end, budget)
        });
        let mut out_of_reach = None;
        for bias in biases.collect::<Vec<_>>() {
            match bias {
                Ok(Some((case, probability))) => {
                    let course = self.chain.shortest_course(|node| self.case(node) == Some(case));
                    return Ok(self.refuted(course, |_| Ok(Cause::Biased(case, probability)))?);
                }
                Ok(None) => {}
                Err(stop @ Stop::Beyond(_)) => out_of_reach = Some(stop),
                Err(stop) => return Err(stop),
            }
        }
        out_of_reach.map_or(Ok(Judgement::Holds), Err)
    }

    /// Condition F10: no outputs are likelier than `compute` makes them. If every run ends, none are then
    /// less likely either. Gives a case that is, and its probability.
    fn bias(
        &self,
        origin: usize,
        to_the_end: &[Option<u32>],
        budget: &mut Budget,
    ) -> Result<Option<(usize, Fraction)>, Stop> {
        let can_end = |node: u32| to_the_end[node as usize].is_some();
        let Absorption { endings, whole, .. } =
            self.chain.absorption_of(origin, can_end, budget)?;
        let mut shares = BTreeMap::<usize, BigUint>::new();
        for (node, share) in endings {
            *shares.entry(self.case(node).expect("every ending is right")).or_default() += share;
        }
        let is_too_likely = |(case, share): &(usize, BigUint)| {
            share * self.listing.specification.draws()
                > &whole * self.listing.cases.get(*case).draws
        };
        Ok(shares
            .into_iter()
            .find(is_too_likely)
            .map(|(case, share)| (case, reduced(share, whole))))
    }

    fn endings(&self, budget: &mut Budget) -> Result<Judgement, Stop> {
        let endings = self.chain.endings().iter();
        let wrong = endings.filter(|(node, outcome)| !self.laid(*node).is_right(outcome));
        let wrong = Vec::from_iter(wrong.map(|&(node, _)| node));
        let wrong = self.chain.shortest_course(|node| wrong.binary_search(&node).is_ok());
        let unsettled = self.listing.leaves_something_to_settle().then(|| {
            self.chain.inspect(Observer::PUBLIC, Pairs::default(), budget, |state, _| {
                self.disagreement(state)
            })
        });
        let turns = wrong.as_ref().map_or(usize::MAX, |course| self.chain.looks(course).count());
        Ok(match unsettled {
            Some(Ok(Inspection::Faulty(looks, nodes))) if looks.len() < turns => {
                let [one, other] = nodes.map(|last| {
                    self.chain.course_along(
                        Observer::PUBLIC,
                        self.chain.origin(last),
                        &looks,
                        |node| node == last,
                    )
                });
                self.refuted(one, |_| self.replay(other).map(Cause::Unsettled))?
            }
            _ if wrong.is_some() => self.refuted(wrong, |_| Ok(Cause::EndsWrongly))?,
            Some(Err(stop)) => return Err(stop),
            Some(Ok(_)) | None => Judgement::Holds,
        })
    }

    /// Condition F3: two runs that end with one trace agree on all that it must settle.
    fn disagreement(&self, state: &State) -> Option<[u32; 2]> {
        let settled = |node: u32| self.laid(node).settled(self.chain.ending(node)?);
        let first = state.nodes().next()?;
        let agreed = settled(first)?;
        state
            .nodes()
            .find(|&node| settled(node).as_ref() != Some(&agreed))
            .map(|other| [first, other])
    }
}
