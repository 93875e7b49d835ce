//! A second verifier, as plain as can be, which shares no code with the first. It follows the manual's
//! definitions, plays every outcome of every shuffle and toss, forgets no card, and lists every view.
//!
//! It reads only the tidy notation of the shipped listings, and panics at anything else.

mod chain;
mod expression;
mod findings;
mod head;
mod run;
mod security;
mod shuffles;
mod steps;
mod views;
mod words;

use std::collections::BTreeMap;

pub use num_rational::BigRational as Fraction;

use chain::Chain;
pub use findings::{Findings, security};
use head::Head;
pub use security::Coalition;
use steps::Steps;

/// A card is its number, and the suits are negative, as in an expression.
type Card = i64;
/// The value of each name.
pub type Values = BTreeMap<String, i64>;
pub type Outputs = Vec<i64>;

/// Probabilities that are summed in floating point are taken to be equal if they are this near.
pub const TOLERANCE: f64 = 1e-9;

pub struct Plain {
    head: Head,
    steps: Steps,
    /// One for each of the head's inputs.
    chains: Vec<Chain>,
}

impl Plain {
    pub fn new(text: &str) -> Self {
        let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
        let (head_lines, step_lines): (Vec<_>, Vec<_>) = lines.partition(|line| Head::has(line));
        let head = Head::read(&head_lines);
        let steps = Steps::read(&step_lines, &head);
        let chains = head.inputs.iter().map(|input| Chain::explore(&head, &steps, input)).collect();
        Self { head, steps, chains }
    }

    /// The row of the first input.
    pub fn first_row(&self) -> Vec<String> {
        self.head.inputs[0].row.iter().map(|&card| words::spelling(card)).collect()
    }

    pub fn has_players(&self) -> bool {
        !self.head.players.is_empty()
    }

    pub fn has_chance(&self) -> bool {
        !self.head.chances.is_empty()
    }

    pub fn terminates(&self) -> bool {
        self.chains.iter().all(|chain| chain.always_ends)
    }

    pub fn has_loop(&self) -> bool {
        self.chains.iter().any(Chain::has_cycle)
    }

    /// The largest over the inputs.
    pub fn expected_shuffles(&self) -> f64 {
        self.chains.iter().map(|chain| chain.flow.shuffles).fold(0.0, f64::max)
    }

    /// Each input, with the probability that its run ends in each of the outputs.
    pub fn outputs(&self) -> impl Iterator<Item = (&Values, &BTreeMap<Outputs, f64>)> {
        let values = self.head.inputs.iter().map(|input| &input.values);
        values.zip(self.chains.iter().map(|chain| &chain.flow.outputs))
    }

    /// The fewest turns of a run that ends in no outputs, or in some that `compute` never gives.
    pub fn turns_to_wrong_ending(&self) -> Option<usize> {
        self.chains.iter().filter_map(Chain::turns_to_wrong_ending).min()
    }

    /// The probability of such a run, for the input that fares worst.
    pub fn wrong_share(&self) -> f64 {
        self.chains.iter().map(|chain| chain.flow.wrong).fold(0.0, f64::max)
    }

    /// The most by which some outputs are likelier than `compute` makes them.
    pub fn bias(&self) -> f64 {
        let mut bias = 0.0;
        for (input, chain) in self.head.inputs.iter().zip(&self.chains) {
            for (outputs, probability) in &chain.flow.outputs {
                let computed = input.computed.get(outputs).map_or(0.0, float);
                bias = f64::max(bias, probability - computed);
            }
        }
        bias
    }
}

pub fn float(fraction: &Fraction) -> f64 {
    num_traits::ToPrimitive::to_f64(fraction).unwrap()
}

fn one_in(count: usize) -> Fraction {
    Fraction::new(1.into(), count.into())
}
