//! Lists what some players can see, for all inputs together.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use itertools::Itertools;
use num_traits::One;

use super::run::{Ending, Sight};
use super::{Fraction, Plain, Values, words};

/// For each input and each node of its chain: the probability that a run on that input gives some
/// beginning of a view, and stands at that node.
type State = BTreeMap<(usize, usize), Fraction>;

/// The beginning of a view, or a whole one.
pub struct View {
    /// How many turns, tosses and looks it has.
    pub sights: usize,
    pub state: State,
    pub is_whole: bool,
}

pub struct Views {
    /// The shorter ones come first.
    pub list: Vec<View>,
    /// Whether no longer view can tell anything new.
    pub are_enough: bool,
}

impl Plain {
    /// Without a loop these are all the views of the `members`. With one, they stop at `limit`, and
    /// leave out each that stands as an earlier one did, but for a factor.
    pub(super) fn views(&self, members: &[usize], limit: usize) -> Views {
        let has_loop = self.has_loop();
        let (mut list, mut shapes) = (Vec::new(), BTreeSet::new());
        let mut pending = VecDeque::from([(0, self.start())]);
        while let Some((sights, state)) = pending.pop_front() {
            if has_loop && !shapes.insert(shape(&state)) {
                continue;
            }
            if has_loop && list.len() >= limit {
                return Views { list, are_enough: false };
            }
            let (state, forks) = self.play_to_next_sight(state, members);
            let is_whole = self.endings(&state).next().is_some();
            list.push(View { sights, state, is_whole });
            pending.extend(forks.into_values().map(|fork| (sights + 1, fork)));
        }
        Views { list, are_enough: true }
    }

    /// The input, the ending and the probability of each run of a state that has ended.
    pub(super) fn endings<'a>(
        &'a self,
        state: &'a State,
    ) -> impl Iterator<Item = (usize, &'a Ending, &'a Fraction)> {
        state.iter().filter_map(|(&(input, node), probability)| {
            Some((input, self.chains[input].nodes[node].ending.as_ref()?, probability))
        })
    }

    /// The fewest turns of a trace that does not settle what it must.
    pub(super) fn turns_to_unsettled_ending(&self, limit: usize) -> Option<usize> {
        let is_unsettled = |view: &View| {
            !self.endings(&view.state).map(|(_, ending, _)| &ending.settled).all_equal()
        };
        self.views(&[], limit).list.into_iter().find(is_unsettled).map(|view| view.sights)
    }

    /// The probability that the trace of an input begins with these turns, each written as `??♥?`.
    pub fn probability(&self, values: &Values, trace: &[&str]) -> Fraction {
        let input = self.head.inputs.iter().position(|input| input.values == *values).unwrap();
        let mut state = State::from([((input, 0), Fraction::one())]);
        for turn in trace {
            let (_, mut forks) = self.play_to_next_sight(state, &[]);
            state = forks.remove(&Sight::Turn(words::pattern(turn))).unwrap_or_default();
        }
        state.values().sum()
    }

    fn start(&self) -> State {
        (0..self.chains.len()).map(|input| ((input, 0), Fraction::one())).collect()
    }

    /// Gives the state at the step where the `members` next see something, and the state after each
    /// thing that they may see. There are none of those if the runs end first, or go round in silence.
    fn play_to_next_sight(
        &self,
        mut state: State,
        members: &[usize],
    ) -> (State, BTreeMap<Sight, State>) {
        let mut forks = BTreeMap::<Sight, State>::new();
        // Only a turn can branch, so runs that take more steps than there are have gone round for good.
        for _ in 0..=self.steps.list.len() {
            let mut unseen = State::new();
            for (&(input, node), probability) in &state {
                for edge in &self.chains[input].nodes[node].edges {
                    let next = match &edge.sight {
                        None => &mut unseen,
                        Some(Sight::Private(player, _)) if !members.contains(player) => &mut unseen,
                        Some(sight) => forks.entry(sight.clone()).or_default(),
                    };
                    *next.entry((input, edge.target)).or_default() +=
                        probability * &edge.probability;
                }
            }
            if unseen.is_empty() {
                break;
            }
            assert!(forks.is_empty(), "runs with one trace are at one step");
            state = unseen;
        }
        (state, forks)
    }
}

/// The state, scaled so that it sums to 1.
fn shape(state: &State) -> State {
    let total: Fraction = state.values().sum();
    state.iter().map(|(&place, probability)| (place, probability / &total)).collect()
}
