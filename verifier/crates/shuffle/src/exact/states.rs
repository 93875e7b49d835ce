//! Exact mode by rows: the protocol as a finite Markov chain, with or without loops.

use graph_shuffle::Error;

use super::runs::ShuffleChain;
use super::{loops, merged};
use crate::finding::Finding;
use crate::problem::Problem;
use base::options::Options;
use base::progress::Control;
use base::repetition::Repetition;
use base::verdict::Method;
use engine::budget::{Budget, Stop};
use engine::chain::{Chain, Limits};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Quick,
    Full,
}

fn chain(problem: &Problem, limits: Limits, control: &Control) -> Result<ShuffleChain, Stop> {
    // The size of a chain is not known before it is built, so there is no progress to show.
    control.begin(0);
    Chain::of(std::iter::once(problem.protocol.clone()), limits, control)
}

/// `None` if the rows are too many, or if it is asked to play each outcome and a tree can do that.
pub(super) fn decide(
    problem: &Problem,
    options: &Options,
    effort: Effort,
    control: &Control,
) -> Result<Option<Finding>, Error> {
    if !options.reduce && problem.repetition != Repetition::Again {
        return Ok(None);
    }
    let (limits, mut budget) = match effort {
        Effort::Quick => (Limits::quick(problem.protocol.cards()), Budget::small(control)),
        Effort::Full => (Limits::full(problem.protocol.cards()), Budget::full(control)),
    };
    let mut judge = || {
        let chain = chain(problem, Limits { reduce: options.reduce, ..limits }, control)?;
        if chain.postorder(0).has_loop {
            return loops::judge(problem, options, &chain, &mut budget);
        }
        let mut finding = merged::judge(problem, options, &chain, &mut budget)?;
        // A jump that no run can repeat is no loop, and its author will still ask for this figure.
        if let Some(figures) =
            finding.exact.as_mut().filter(|_| problem.repetition == Repetition::Again)
        {
            figures.expected_shuffles = Some(chain.absorption(&mut budget)?.expected_shuffles);
        }
        Ok(finding)
    };
    if_in_reach(judge().map(Some))
}

/// The refutation of a protocol with runs that never end, if that is quick to find.
pub fn never_ending(problem: &Problem, control: &Control) -> Result<Option<Finding>, Error> {
    let chain = chain(problem, Limits::quick(problem.protocol.cards()), control);
    if_in_reach(chain.and_then(|chain| Ok(loops::never_ending(problem, &chain)?)))
}

fn if_in_reach(result: Result<Option<Finding>, Stop>) -> Result<Option<Finding>, Error> {
    match result {
        Ok(finding) => Ok(finding),
        // Condition E1: part of a walk shows nothing.
        Err(Stop::Interrupted) => {
            Ok(Some(Finding { partial: true, ..Finding::new(Method::Exact) }))
        }
        Err(Stop::Beyond(_)) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

#[cfg(test)]
mod tests;
