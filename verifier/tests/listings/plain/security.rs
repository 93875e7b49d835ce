//! What the views tell each coalition.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::{Signed, Zero};

use super::views::View;
use super::{Fraction, Outputs, Plain, float};

pub struct Coalition {
    /// The onlookers have none.
    pub players: Vec<String>,
    /// How many sights the shortest view that leaks has. With `chance`, only whole views count.
    pub leak: Option<usize>,
    /// Whether a longer view might leak, though none of those listed does.
    pub is_in_doubt: bool,
    /// These two have no meaning if there is a loop.
    pub leak_bits: f64,
    pub distance: Fraction,
}

/// An input with outputs that it can have.
struct Secret<'a> {
    input: usize,
    outputs: &'a Outputs,
    /// That of the outputs, given the input.
    probability: &'a Fraction,
}

impl Plain {
    /// With `chance`, the listing must be correct and must terminate.
    pub(super) fn coalitions(&self, limit: usize) -> Vec<Coalition> {
        let players = &self.head.players;
        let small_enough = |members: &Vec<usize>| members.len() <= self.head.largest_coalition;
        let coalition = |members: Vec<usize>| self.coalition(&members, limit);
        (0..players.len()).powerset().filter(small_enough).map(coalition).collect()
    }

    fn coalition(&self, members: &[usize], limit: usize) -> Coalition {
        let views = self.views(members, limit);
        let (mut leaks, mut leak_bits, mut distance) = (Vec::new(), 0.0, Fraction::zero());
        for class in self.classes(members) {
            // For each whole view, its probability given each secret of the class.
            let mut table = Vec::new();
            for view in views.list.iter().filter(|view| view.is_whole || !self.has_chance()) {
                let likelihoods =
                    class.iter().map(|secret| self.likelihood(view, secret)).collect_vec();
                if !likelihoods.iter().all_equal() {
                    leaks.push(view.sights);
                }
                if view.is_whole {
                    table.push(likelihoods);
                }
            }
            let inputs = self.head.inputs.len() as f64;
            let priors =
                class.iter().map(|secret| float(secret.probability) / inputs).collect_vec();
            leak_bits += table.iter().map(|row| information(row, &priors)).sum::<f64>();
            for (one, other) in (0..class.len()).tuple_combinations() {
                let gaps: Fraction = table.iter().map(|row| (&row[one] - &row[other]).abs()).sum();
                distance = distance.max(gaps / Fraction::from_integer(2.into()));
            }
        }
        let leak = leaks.into_iter().min();
        let players =
            members.iter().map(|&member| self.head.players[member].name.clone()).collect();
        Coalition {
            players,
            leak,
            is_in_doubt: leak.is_none() && !views.are_enough,
            leak_bits,
            distance,
        }
    }

    /// The secrets, in classes that agree on all that the `members` may learn.
    fn classes(&self, members: &[usize]) -> Vec<Vec<Secret<'_>>> {
        let mut classes = BTreeMap::<Vec<i64>, Vec<Secret>>::new();
        for (number, input) in self.head.inputs.iter().enumerate() {
            for (outputs, probability) in &input.computed {
                let mut learnt = if self.steps.are_open() { outputs.clone() } else { Vec::new() };
                for player in members.iter().map(|&member| &self.head.players[member]) {
                    learnt.extend(player.knows.iter().map(|name| input.values[name]));
                    learnt.extend(player.gets.iter().map(|&output| outputs[output]));
                }
                classes.entry(learnt).or_default().push(Secret {
                    input: number,
                    outputs,
                    probability,
                });
            }
        }
        classes.into_values().collect()
    }

    /// The probability of a view, given a secret. Without `chance` the input alone fixes the outputs
    /// that it ought to have, so the view need not be whole, nor its runs right.
    fn likelihood(&self, view: &View, secret: &Secret) -> Fraction {
        if !self.has_chance() {
            let runs = view.state.range((secret.input, 0)..(secret.input + 1, 0));
            return runs.map(|(_, probability)| probability).sum();
        }
        let mut joint = Fraction::zero();
        for (input, ending, probability) in self.endings(&view.state) {
            if input == secret.input && ending.outputs.as_ref() == Some(secret.outputs) {
                joint += probability;
            }
        }
        joint / secret.probability
    }
}

/// What one view and one class add to the mutual information of view and secret, given the class.
fn information(likelihoods: &[Fraction], priors: &[f64]) -> f64 {
    let pairs = || likelihoods.iter().map(float).zip(priors);
    let joint: f64 = pairs().map(|(likelihood, prior)| prior * likelihood).sum();
    let given_class = joint / priors.iter().sum::<f64>();
    let possible = pairs().filter(|&(likelihood, _)| likelihood > 0.0);
    possible.map(|(likelihood, prior)| prior * likelihood * (likelihood / given_class).log2()).sum()
}
