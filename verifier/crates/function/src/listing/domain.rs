//! The inputs of a listing, numbered from 0, and the row that each is laid as.

use itertools::Itertools;

use super::expression::Expression;
use super::face::Face;

#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    /// There may be none, and then there is one input.
    pub variables: Vec<String>,
    pub encoding: InputEncoding,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InputEncoding {
    /// With a range for each variable. Inputs count up, and the first variable is the highest digit.
    Row { ranges: Vec<Interval>, slots: Vec<Slot> },
    /// The values and the row of each input.
    Table(Vec<(Vec<i64>, Vec<Face>)>),
}

/// So many whole numbers, one at least, from the first on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub first: i64,
    pub count: usize,
}

/// One card of a row.
#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Fixed(Face),
    /// A variable, and the card when it is 0 and when it is 1.
    OfBit(usize, [Face; 2]),
    /// ♥ when a variable has this value, and ♣ otherwise. The row has one for each of its values.
    Hot(usize, i64),
    Computed(Expression),
}

impl Interval {
    pub const BIT: Self = Self { first: 0, count: 2 };

    pub fn values(self) -> impl Iterator<Item = i64> {
        (0..self.count).map(move |offset| self.first + offset as i64)
    }

    /// The place of a value among these.
    pub fn offset(self, value: i64) -> Option<usize> {
        usize::try_from(value.checked_sub(self.first)?).ok().filter(|&offset| offset < self.count)
    }

    /// How many ways there are to take a value of each.
    pub fn combinations(ranges: &[Self]) -> usize {
        ranges.iter().fold(1, |product, range| product.saturating_mul(range.count))
    }

    /// The way of this number, where the first range gives the highest digit.
    pub(super) fn combination(ranges: &[Self], mut number: usize) -> Vec<i64> {
        let mut values = vec![0; ranges.len()];
        for (value, range) in values.iter_mut().zip(ranges).rev() {
            *value = range.first + (number % range.count) as i64;
            number /= range.count;
        }
        values
    }
}

impl Slot {
    fn face(&self, values: &[i64]) -> Option<Face> {
        match self {
            Self::Fixed(face) => Some(*face),
            Self::OfBit(variable, faces) => Some(faces[values[*variable] as usize]),
            Self::Hot(variable, hot) if values[*variable] == *hot => Some(Face::Heart),
            Self::Hot(..) => Some(Face::Club),
            Self::Computed(expression) => Face::of_value(expression.value(values)?),
        }
    }
}

impl Domain {
    /// A row has at most 2²⁰ inputs.
    pub const MAX_BITS: usize = 20;

    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        match &self.encoding {
            InputEncoding::Row { ranges, .. } => Interval::combinations(ranges),
            InputEncoding::Table(inputs) => inputs.len(),
        }
    }

    /// The value of each variable.
    pub fn values(&self, input: usize) -> Vec<i64> {
        match &self.encoding {
            InputEncoding::Row { ranges, .. } => Interval::combination(ranges, input),
            InputEncoding::Table(inputs) => inputs[input].0.clone(),
        }
    }

    /// The least and the greatest value of a variable.
    pub fn bounds(&self, variable: usize) -> (i64, i64) {
        match &self.encoding {
            InputEncoding::Row { ranges, .. } => {
                let Interval { first, count } = ranges[variable];
                (first, first + (count - 1) as i64)
            }
            InputEncoding::Table(inputs) => {
                let values = inputs.iter().map(|(values, _)| values[variable]);
                values.minmax().into_option().expect("a table has an input")
            }
        }
    }

    /// The input with these values.
    pub fn find(&self, values: &[i64]) -> Option<usize> {
        match &self.encoding {
            InputEncoding::Row { ranges, .. } => {
                ranges.iter().zip(values).try_fold(0, |input, (range, &value)| {
                    Some(range.count * input + range.offset(value)?)
                })
            }
            InputEncoding::Table(inputs) => inputs.iter().position(|(listed, _)| listed == values),
        }
    }

    pub fn row(&self, input: usize) -> Vec<Face> {
        self.try_row(input).expect("the reader tried every input")
    }

    /// `None` if an expression of the row has no value, or one that is no card.
    pub fn try_row(&self, input: usize) -> Option<Vec<Face>> {
        match &self.encoding {
            InputEncoding::Row { slots, .. } => {
                let values = self.values(input);
                let mut row = Vec::with_capacity(slots.len());
                for slot in slots {
                    row.push(slot.face(&values)?);
                }
                Some(row)
            }
            InputEncoding::Table(inputs) => Some(inputs[input].1.clone()),
        }
    }

    /// The cards of each input, sorted. Only an expression in a row can change them, so without one
    /// the first input stands for all.
    fn decks(&self) -> impl Iterator<Item = Vec<Face>> {
        let is_computed = |slot: &Slot| matches!(slot, Slot::Computed(_));
        let inputs = match &self.encoding {
            InputEncoding::Row { slots, .. } if !slots.iter().any(is_computed) => 1,
            _ => self.len(),
        };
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
}
