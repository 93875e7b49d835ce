//! A listing with the chain of some of its inputs.

use std::sync::Arc;

use graph_shuffle::Error;
use graph_shuffle::machine::Lying;
use num_bigint::BigUint;
use num_traits::One;

use crate::ending::{Laid, Outcome};
use crate::finding::{Cause, Judgement};
use crate::listing::Listing;
use crate::run::{Run, Until};
use base::error::bug;
use base::progress::Control;
use engine::budget::Stop;
use engine::chain::{Chain, Course, Limits, Reductions};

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
        Ok(Self { listing, inputs, chain })
    }

    /// The input whose runs come to a node.
    pub fn laid(&self, node: u32) -> Laid<'a> {
        self.listing.laid(self.inputs[self.chain.origin(node)])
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
        let until = Until::Turns(looks.len());
        let run = self.laid(course.last).play_out(until, self.chain.draws(&course))?;
        let seen = Vec::from_iter(run.turns().map(|turn| Lying::visible(&turn.row)));
        let ending = self.chain.ending(course.last);
        let is_whole = seen.len() == looks.len()
            && ending.is_none_or(|ending| Some(ending) == run.outcome.as_ref());
        if seen.iter().zip(looks).any(|(view, look)| view != look)
            || !(is_whole || run.met_the_limit)
        {
            return Err(bug("a witness could not be played again"));
        }
        Ok(run)
    }
}
