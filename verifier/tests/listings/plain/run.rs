//! What one step does to a run, and what a run has when it ends.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_traits::One;

use super::head::{Head, Input};
use super::shuffles::{Permutation, move_piles, permuted, rotations};
use super::steps::{Freedom, Private, Step, Steps, Turn};
use super::words::{CLUB, HEART};
use super::{Card, Fraction, Outputs, Values, one_in};

/// Where a run stands.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Run {
    pub step: usize,
    row: Vec<Card>,
    /// The tosses and looks of each player.
    private: BTreeMap<usize, Values>,
    /// Right after a turn with a pattern: the order of its piles that shows the pattern.
    sorted_order: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sight {
    /// The row, with `None` for each card that stays face down.
    Turn(Vec<Option<Card>>),
    /// A player, and what that player tossed or looked at.
    Private(usize, Vec<i64>),
}

/// One way that a step can go.
pub struct Outcome {
    pub sight: Option<Sight>,
    pub probability: Fraction,
    pub run: Run,
}

pub struct Ending {
    /// `None` if the run gives none.
    pub outputs: Option<Outputs>,
    /// Whether `compute` can give these outputs.
    pub is_right: bool,
    pub settled: Settled,
}

/// What all runs with one trace must agree on.
#[derive(PartialEq)]
pub enum Settled {
    Nothing,
    Outputs(Outputs),
    CardsOfResults(Vec<BTreeSet<Card>>),
}

/// Plays the steps on one input.
pub struct Table<'a> {
    pub head: &'a Head,
    pub steps: &'a Steps,
    pub input: &'a Input,
}

impl Run {
    /// The run at the next step.
    fn advanced(&self) -> Self {
        Self { step: self.step + 1, sorted_order: Vec::new(), ..self.clone() }
    }

    fn moved(&self, permutation: &Permutation) -> Self {
        Self { row: permuted(&self.row, permutation), ..self.advanced() }
    }

    fn cards(&self, positions: &[usize]) -> Vec<Card> {
        positions.iter().map(|&position| self.row[position]).collect()
    }

    /// The run after a toss or a look has given these names their values.
    fn told(&self, player: usize, names: &[String], values: &[i64]) -> Self {
        let mut run = self.advanced();
        let named = names.iter().cloned().zip_eq(values.iter().copied());
        run.private.entry(player).or_default().extend(named);
        run
    }
}

fn certain(sight: Option<Sight>, run: Run) -> Vec<Outcome> {
    vec![Outcome { sight, probability: Fraction::one(), run }]
}

impl Table<'_> {
    pub fn start(&self) -> Run {
        let row = self.input.row.clone();
        Run { step: 0, row, private: BTreeMap::new(), sorted_order: Vec::new() }
    }

    /// There are none once the run has ended.
    pub fn outcomes(&self, run: &Run) -> Vec<Outcome> {
        match self.steps.list.get(run.step) {
            Some(Step::Perm(permutation)) => certain(None, run.moved(permutation)),
            Some(Step::Shuffle(shuffle)) => {
                let outcome = |(permutation, probability): &(Permutation, Fraction)| Outcome {
                    sight: None,
                    probability: probability.clone(),
                    run: run.moved(permutation),
                };
                shuffle.iter().map(outcome).collect()
            }
            Some(Step::Turn(turn)) => self.turn(turn, run),
            Some(Step::Sort(piles)) => {
                let sorted = run.moved(&move_piles(piles, &run.sorted_order, run.row.len()));
                certain(None, Run { sorted_order: run.sorted_order.clone(), ..sorted })
            }
            Some(Step::Private(player, action)) => self.act(*player, action, run),
            Some(Step::Goto(label)) => {
                certain(None, Run { step: self.steps.labels[label], ..run.clone() })
            }
            Some(Step::Restart) => certain(None, self.start()),
            Some(Step::Result(_) | Step::Announce(_)) | None => Vec::new(),
        }
    }

    fn turn(&self, turn: &Turn, run: &Run) -> Vec<Outcome> {
        let positions = turn.piles.concat();
        let shown = run.cards(&positions);
        let fits = |pattern: &[Option<Card>]| {
            pattern.iter().zip(&shown).all(|(wanted, card)| wanted.is_none_or(|it| it == *card))
        };
        let mut next = run.advanced();
        next.step = match turn.arms.iter().find(|(pattern, _)| fits(pattern)) {
            Some(&(_, first_step)) => first_step,
            None => turn.below_arms,
        };
        if let Some((pattern, freedom)) = &turn.shows {
            let piles = Vec::from_iter(turn.piles.iter().map(|pile| run.cards(pile)));
            match order_that_shows(&piles, pattern, *freedom) {
                Some(order) => next.sorted_order = order,
                // To run past the last step is to end wrongly.
                None => next.step = self.steps.list.len(),
            }
        }
        let visible = |position| positions.contains(&position).then_some(run.row[position]);
        certain(Some(Sight::Turn((0..run.row.len()).map(visible).collect())), next)
    }

    fn act(&self, player: usize, action: &Private, run: &Run) -> Vec<Outcome> {
        match action {
            Private::Toss { name, range } => {
                let outcome = |&value: &i64| Outcome {
                    sight: Some(Sight::Private(player, vec![value])),
                    probability: one_in(range.len()),
                    run: run.told(player, std::slice::from_ref(name), &[value]),
                };
                range.iter().map(outcome).collect()
            }
            Private::Look { positions, names } => {
                let cards = run.cards(positions);
                certain(
                    Some(Sight::Private(player, cards.clone())),
                    run.told(player, names, &cards),
                )
            }
            Private::Perm { permutation, condition } => {
                // A condition that uses any other name panics, and so should not have been read.
                let mut known = run.private.get(&player).cloned().unwrap_or_default();
                for name in &self.head.players[player].knows {
                    known.insert(name.clone(), self.input.values[name]);
                }
                let acts = condition.value(&known) != 0;
                certain(None, if acts { run.moved(permutation) } else { run.advanced() })
            }
        }
    }

    pub fn ending(&self, run: &Run) -> Ending {
        let (outputs, settled) = match self.steps.list.get(run.step) {
            Some(Step::Announce(Some(values))) => (Some(values.clone()), Settled::Nothing),
            Some(Step::Announce(None)) => {
                let outputs = self.input.computed.keys().exactly_one().unwrap();
                (Some(outputs.clone()), Settled::Outputs(outputs.clone()))
            }
            Some(Step::Result(results)) => {
                let results = Vec::from_iter(results.iter().map(|positions| run.cards(positions)));
                let outputs = results.iter().map(|cards| self.decode(cards)).collect();
                if self.head.encodings.is_empty() {
                    let sets = results.into_iter().map(BTreeSet::from_iter);
                    (outputs, Settled::CardsOfResults(sets.collect()))
                } else {
                    (outputs, Settled::Nothing)
                }
            }
            _ => (None, Settled::Nothing),
        };
        let is_right =
            outputs.as_ref().is_some_and(|given| self.input.computed.contains_key(given));
        Ending { outputs, is_right, settled }
    }

    fn decode(&self, cards: &[Card]) -> Option<i64> {
        if !self.head.encodings.is_empty() {
            return self.head.encodings.get(cards).copied();
        }
        match *cards {
            [CLUB, HEART] => Some(0),
            [HEART, CLUB] => Some(1),
            [first, second] if first.min(second) >= 0 && first != second => {
                Some((first > second).into())
            }
            _ => None,
        }
    }
}

/// The first order that is allowed, and in which the piles show the pattern. In the first of all
/// orders that do, equal piles keep their own order.
fn order_that_shows(piles: &[Vec<Card>], pattern: &[Card], freedom: Freedom) -> Option<Vec<usize>> {
    let count = piles.len();
    let shows = |order: &Vec<usize>| order.iter().flat_map(|&pile| &piles[pile]).eq(pattern);
    match freedom {
        Freedom::None => Some(Vec::from_iter(0..count)).filter(shows),
        Freedom::AnyOrder => (0..count).permutations(count).find(shows),
        Freedom::AnyRotation => rotations(count).into_iter().find(shows),
    }
}
