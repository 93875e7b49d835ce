//! The shortest whole traces, each with its exact probability for some inputs.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::One;

use super::ending::{Outcome, Settled};
use super::listing::{Face, Faces, Listing};
use super::proof::{Reduce, Subject, reductions};
use base::progress::Control;
use engine::budget::{Budget, Stop};
use engine::chain::{Limits, Look, Observer, State};
use math::exact::Fraction;

#[derive(Default)]
pub struct TraceTable {
    pub inputs: Vec<usize>,
    /// The shortest first.
    pub traces: Vec<WholeTrace>,
    /// Whether these are all the traces with which a run on these inputs can end.
    pub is_complete: bool,
}

pub struct WholeTrace {
    /// The visible row at each turn.
    pub views: Vec<Faces>,
    /// For each of the table's inputs.
    pub probabilities: Vec<Fraction>,
    /// What is announced, or for a bare `announce` each output that can give the trace.
    pub announced: Vec<Vec<i64>>,
}

impl TraceTable {
    /// Up to `most` traces, or as many as a moment's work finds.
    pub fn of(listing: &Listing, inputs: Vec<usize>, most: usize) -> Self {
        let control = Control::new();
        let mut table = Self::default();
        let limits =
            Limits { rows: 20_000, transitions: 400_000 / inputs.len(), ..Limits::share(1, 1) };
        let reductions = reductions(listing, Reduce::KeepingTraces);
        if let Ok(subject) = Subject::new(listing, inputs, reductions, limits, &control) {
            table.is_complete =
                table.fill(&subject, most, &mut Budget::tiny(&control)).unwrap_or(false);
            table.traces.sort_by(|a, b| (a.views.len(), &a.views).cmp(&(b.views.len(), &b.views)));
            table.inputs = subject.inputs;
        }
        table
    }

    /// Always goes on with a trace that can end soonest. True if none is left.
    fn fill(&mut self, subject: &Subject, most: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let chain = &subject.chain;
        let mut waiting = BTreeMap::new();
        let to_the_end = chain.looks_to_the_end();
        // A state from which no run ends has no key, and is dropped.
        let key = |looks: Vec<Look>, state: &State| {
            let rest = state.nodes().filter_map(|node| to_the_end[node as usize]).min()?;
            Some((looks.len() + rest as usize, looks))
        };
        let first = chain.first_state();
        waiting.extend(key(Vec::new(), &first).map(|key| (key, (first, Fraction::one()))));
        while self.traces.len() < most
            && let Some(((_, looks), (state, unit))) = waiting.pop_first()
        {
            budget.spend(chain.work(&state) + looks.len(), state.bits() + unit.denom().bits())?;
            let forks = chain.forks(Observer::PUBLIC, &state);
            if forks.is_empty() {
                self.traces.push(whole_trace(subject, &looks, &state, &unit));
                continue;
            }
            // A step neither makes nor loses probability, which gives the worth of a fork's weights.
            let after: BigUint = forks.iter().map(|fork| fork.state.total()).sum();
            let unit = unit * Fraction::new(state.total(), after);
            for fork in forks {
                let key = key([&looks[..], fork.look.as_slice()].concat(), &fork.state);
                waiting.extend(key.map(|key| (key, (fork.state, unit.clone()))));
            }
        }
        Ok(waiting.is_empty())
    }
}

fn whole_trace(subject: &Subject, looks: &[Look], state: &State, unit: &Fraction) -> WholeTrace {
    let cards = subject.listing.cards();
    let view =
        |&look: &Look| subject.chain.view(look)[..cards].iter().copied().map(Face::seen).collect();
    let mut probabilities = vec![Fraction::default(); subject.inputs.len()];
    for (origin, mass) in subject.chain.masses(state) {
        probabilities[origin] = unit * mass;
    }
    let announced = |node: u32| match subject.chain.ending(node)? {
        Outcome::Announced(_, Some(values)) => Some(values.clone()),
        outcome => match subject.laid(node).settled(outcome)? {
            Settled::Outputs(values) => Some(values),
            Settled::Cards(_) => None,
        },
    };
    let mut announced = Vec::from_iter(state.nodes().filter_map(announced));
    announced.sort_unstable();
    announced.dedup();
    WholeTrace { views: looks.iter().map(view).collect(), probabilities, announced }
}
