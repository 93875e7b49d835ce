//! The states of Koch, Walzer and Härtel: what the players know after a trace.

use std::borrow::Cow;
use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::graph::{Chain, Observer};
use super::sites::Look;
use super::vector::common_factor;
use math::exact::add_up;

/// For each node of one site: the probability that a run from its first row gives the trace and
/// comes there. It is kept up to one factor for all nodes, in whole numbers, sorted and without zeros.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub(super) Vec<(u32, BigUint)>);

/// One of the things that the players can see next, and the state after it.
pub struct Fork {
    pub look: Option<Look>,
    pub state: State,
}

impl State {
    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|&(node, _)| node)
    }

    pub fn weights(&self) -> &[(u32, BigUint)] {
        &self.0
    }

    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The size of its largest weight.
    pub fn bits(&self) -> u64 {
        self.0.iter().map(|(_, weight)| weight.bits()).max().unwrap_or(0)
    }

    pub fn total(&self) -> BigUint {
        self.0.iter().map(|(_, weight)| weight).sum()
    }

    /// The same state in lowest terms. Two states are proportional exactly if these are equal.
    #[must_use]
    pub fn reduced(mut self) -> Self {
        let common = common_factor(self.0.iter().map(|(_, weight)| weight));
        if !common.is_one() {
            self.0.iter_mut().for_each(|(_, weight)| *weight /= &common);
        }
        self
    }
}

impl<E> Chain<E> {
    pub fn first_state(&self) -> State {
        State(self.starts.iter().map(|&node| (node, BigUint::one())).collect())
    }

    /// The states after the next step, all with one factor. There is none once the runs have ended.
    pub fn forks(&self, observer: Observer, state: &State) -> Vec<Fork> {
        let totals = Vec::from_iter(state.nodes().map(|node| self.total_weight(node)));
        let whole =
            totals.iter().dedup().fold(BigUint::one(), |whole, &total| whole.lcm(&total.into()));
        let is_even = totals.iter().all_equal();
        let mut parts: BTreeMap<_, Vec<(u32, BigUint)>> = BTreeMap::new();
        for ((node, weight), total) in state.0.iter().zip(totals) {
            // A run that has ended has no next step.
            if total == 0 {
                continue;
            }
            let unit =
                if is_even { Cow::Borrowed(weight) } else { Cow::Owned(weight * (&whole / total)) };
            let private_look = self.private_look(observer, *node);
            for (transition, share) in self.weighted(*node) {
                let key = (transition.look.or(private_look), self.site(transition.to));
                let weight = if share == 1 { (*unit).clone() } else { &*unit * share };
                parts.entry(key).or_default().push((transition.to, weight));
            }
        }
        let fork = |((look, _), mut weights): (_, Vec<(u32, BigUint)>)| {
            add_up(&mut weights);
            Fork { look, state: State(weights) }
        };
        parts.into_iter().map(fork).collect()
    }

    /// The operations that [`Self::forks`] takes.
    pub fn work(&self, state: &State) -> usize {
        state.nodes().map(|node| 1 + self.transitions(node).len()).sum()
    }

    /// Each first row that can give the state's trace, in order, with the weight of that trace.
    pub fn masses<'a>(&'a self, state: &'a State) -> impl Iterator<Item = (usize, BigUint)> + 'a {
        let by_origin = state.0.chunk_by(|a, b| self.origin(a.0) == self.origin(b.0));
        by_origin.map(|part| (self.origin(part[0].0), part.iter().map(|(_, weight)| weight).sum()))
    }
}
