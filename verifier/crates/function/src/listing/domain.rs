//! The inputs of a listing, numbered from 0, and the row that each is laid as.

use itertools::Itertools;

use super::face::Face;

#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    pub variables: Vec<String>,
    pub encoding: InputEncoding,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InputEncoding {
    /// Every variable is a bit. Inputs count up in binary, and the first variable is the highest.
    Row(Vec<Slot>),
    /// The values and the row of each input.
    Table(Vec<(Vec<i64>, Vec<Face>)>),
}

/// One card of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    Fixed(Face),
    /// A variable, and the card when it is 0 and when it is 1.
    OfBit(usize, [Face; 2]),
}

impl Domain {
    /// The most variables of a row. It has 2²⁰ inputs then.
    pub const MAX_BITS: usize = 20;

    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        match &self.encoding {
            InputEncoding::Row(_) => 1 << self.variables.len(),
            InputEncoding::Table(inputs) => inputs.len(),
        }
    }

    /// The value of each variable.
    pub fn values(&self, input: usize) -> Vec<i64> {
        match &self.encoding {
            InputEncoding::Row(_) => {
                (0..self.variables.len()).map(|at| self.bit(input, at) as i64).collect()
            }
            InputEncoding::Table(inputs) => inputs[input].0.clone(),
        }
    }

    /// The input with these values.
    pub fn find(&self, values: &[i64]) -> Option<usize> {
        match &self.encoding {
            InputEncoding::Row(_) => values.iter().try_fold(0, |input, &bit| {
                matches!(bit, 0 | 1).then_some(2 * input + bit as usize)
            }),
            InputEncoding::Table(inputs) => inputs.iter().position(|(listed, _)| listed == values),
        }
    }

    pub fn row(&self, input: usize) -> Vec<Face> {
        let face = |slot: &Slot| match *slot {
            Slot::Fixed(face) => face,
            Slot::OfBit(variable, faces) => faces[self.bit(input, variable)],
        };
        match &self.encoding {
            InputEncoding::Row(slots) => slots.iter().map(face).collect(),
            InputEncoding::Table(inputs) => inputs[input].1.clone(),
        }
    }

    /// The cards of each input, sorted. A bit only exchanges two cards, so one input stands for a row's.
    fn decks(&self) -> impl Iterator<Item = Vec<Face>> {
        let inputs = if matches!(self.encoding, InputEncoding::Row(_)) { 1 } else { self.len() };
        (0..inputs).map(|input| self.row(input).into_iter().sorted().collect())
    }

    /// The cards, if every input has the same.
    pub fn deck(&self) -> Option<Vec<Face>> {
        self.decks().all_equal_value().ok()
    }

    pub fn has_numbered_cards(&self) -> bool {
        self.decks().flatten().any(Face::is_number)
    }

    /// An input as a sentence has it: `a = 0, b = 1`.
    pub fn show(&self, input: usize) -> String {
        let each = self.variables.iter().zip(self.values(input));
        each.map(|(name, value)| format!("{name} = {value}")).join(", ")
    }

    fn bit(&self, input: usize, variable: usize) -> usize {
        input >> (self.variables.len() - 1 - variable) & 1
    }
}
