//! Whether every run that ends gives the right outputs.

use super::subject::Subject;
use crate::finding::{Cause, Judgement};
use engine::budget::{Budget, Stop};
use engine::chain::{Inspection, Observer, Pairs, State};

impl Subject<'_> {
    pub fn correctness(&self, budget: &mut Budget) -> Result<Judgement, Stop> {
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
