//! A listing with the chain of some of its inputs.

use std::sync::Arc;

use graph_shuffle::Error;
use graph_shuffle::machine::{Lying, Op};
use num_bigint::BigUint;
use num_traits::One;

use crate::ending::{Laid, Outcome};
use crate::finding::{Cause, Judgement};
use crate::listing::Listing;
use crate::run::{Run, Until};
use base::error::bug;
use base::progress::Control;
use engine::budget::Stop;
use engine::chain::{Chain, Course, Limits, Reductions, State};
use math::exact::add_up;

pub struct Subject<'a> {
    pub listing: &'a Listing,
    /// The input of each of the chain's first rows.
    pub inputs: Vec<usize>,
    pub chain: Chain<Outcome>,
}

impl<'a> Subject<'a> {
    pub fn new(
        listing: &'a Listing,
        inputs: Vec<usize>,
        reductions: Arc<Reductions>,
        limits: Limits,
        control: &Control,
    ) -> Result<Self, Stop> {
        let laid = inputs.iter().map(|&input| listing.laid(input));
        let chain = Chain::reduced(laid, reductions, limits, control)?;
        for (_, outcome) in chain.endings() {
            if let Outcome::Undefined(step) = outcome {
                return Err(listing.undefined_condition(*step).into());
            }
        }
        Ok(Self { listing, inputs, chain })
    }

    /// The input whose runs come to a node.
    pub fn laid(&self, node: u32) -> Laid<'a> {
        self.listing.laid(self.inputs[self.chain.origin(node)])
    }

    /// The case that a run is in at a node. Random outputs leave that open until the run has ended.
    pub fn case(&self, node: u32) -> Option<usize> {
        let laid = self.laid(node);
        if !self.listing.specification.is_random() {
            return Some(laid.input);
        }
        laid.case(self.chain.ending(node)?)
    }

    /// Each case that a state has, in order, with the weight of its runs.
    pub fn masses(&self, state: &State) -> Vec<(usize, BigUint)> {
        if !self.listing.specification.is_random() {
            return self
                .chain
                .masses(state)
                .map(|(origin, mass)| (self.inputs[origin], mass))
                .collect();
        }
        let of_case =
            |(node, weight): &(u32, BigUint)| Some((self.case(*node)? as u32, weight.clone()));
        let mut masses = Vec::from_iter(state.weights().iter().filter_map(of_case));
        add_up(&mut masses);
        masses.into_iter().map(|(case, mass)| (case as usize, mass)).collect()
    }

    /// For each turn of a run, the number of equally likely things to show that the chain's one stands for.
    pub fn arrangements<'r>(
        &'r self,
        run: &'r Run,
    ) -> impl DoubleEndedIterator<Item = BigUint> + 'r {
        let turns = run.moments.iter().enumerate().filter(|(_, moment)| moment.is_turn());
        turns.map(|(index, turn)| {
            // A run may also have jumped to the turn.
            let shuffle = run.moments[..index].last().map(|before| before.step);
            match shuffle.and_then(|step| self.chain.reductions().sortings.get(&step)) {
                Some(sorting) => sorting.orders(&Lying::visible(&turn.row)),
                None => BigUint::one(),
            }
        })
    }

    /// The failure that a course shows. `kind` may play further courses, and shorten the run.
    pub fn refuted(
        &self,
        course: Option<Course>,
        kind: impl FnOnce(&mut Run) -> Result<Cause, Error>,
    ) -> Result<Judgement, Error> {
        let turns = course.as_ref().map_or(0, |course| self.chain.looks(course).count());
        let mut run = self.replay(course)?;
        let kind = if run.met_the_limit { Cause::TooLong(turns) } else { kind(&mut run)? };
        Ok(Judgement::fails(run, kind))
    }

    /// Plays a course again, card by card. A witness counts only if the reference interpreter sees
    /// the same trace, and comes to the same end, as far as it will go.
    pub fn replay(&self, course: Option<Course>) -> Result<Run, Error> {
        let course = course.ok_or_else(|| bug("a fault was found that no run leads to"))?;
        let looks = Vec::from_iter(self.chain.looks(&course).map(|look| self.chain.view(look)));
        let steps = course.taken.iter().filter_map(|&(node, _)| self.chain.step(node));
        let private_steps = steps.filter(|step| matches!(step.op(), Op::Private(_))).count();
        let until = Until::TurnsAndPrivateSteps(looks.len() + private_steps);
        let run = self.laid(course.last).play_out(until, self.chain.draws(&course))?;
        let seen = Vec::from_iter(run.turns().map(|turn| Lying::visible(&turn.row)));
        let ending = self.chain.ending(course.last);
        let is_whole = seen.len() == looks.len()
            && ending.is_none_or(|ending| Some(ending) == run.outcome.as_ref());
        // The chain's rows go on with the notes, which nobody turns.
        if seen.iter().zip(looks).any(|(view, look)| !look.starts_with(view))
            || !(is_whole || run.met_the_limit)
        {
            return Err(bug("a witness could not be played again"));
        }
        Ok(run)
    }
}
