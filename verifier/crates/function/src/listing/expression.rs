//! The integer expressions that say what a listing computes, which cards it lays, and what players do.

use itertools::Itertools;

/// In postfix order, so that no expression is too deep to evaluate.
///
/// The `let`s that it needs come first, each once, and their values stay at the bottom of the stack.
/// So it stands alone, and a chain of `let`s cannot make it long. Its value is the last one.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression(pub Vec<Operation>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Number(i64),
    /// By its index. The inputs come first. In an output the chances follow them, and in a player's
    /// condition the names of tosses and looks do.
    Variable(usize),
    /// The value at this place of the stack, from the bottom.
    Let(usize),
    Not,
    Negate,
    Binary(Operator),
    /// Of a test and two values.
    If,
    /// Of so many values.
    Distinct(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    BitOr,
    BitXor,
    BitAnd,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// `&&` and `||` need no right side once the left decides, so `b && a / b` has a value.
    fn apply(self, left: i64, right: Option<i64>) -> Option<i64> {
        Some(match self {
            Self::Or => (left != 0 || right? != 0).into(),
            Self::And => (left != 0 && right? != 0).into(),
            Self::Equal => (left == right?).into(),
            Self::Unequal => (left != right?).into(),
            Self::AtMost => (left <= right?).into(),
            Self::AtLeast => (left >= right?).into(),
            Self::Less => (left < right?).into(),
            Self::Greater => (left > right?).into(),
            Self::BitOr => left | right?,
            Self::BitXor => left ^ right?,
            Self::BitAnd => left & right?,
            Self::Add => left.checked_add(right?)?,
            Self::Subtract => left.checked_sub(right?)?,
            Self::Multiply => left.checked_mul(right?)?,
            Self::Divide => divided(left, right?)?.0,
            Self::Remainder => divided(left, right?)?.1,
        })
    }
}

/// Rounding down makes `(a - b) % 3` a residue from 0 to 2, as a mathematician means it.
fn divided(above: i64, below: i64) -> Option<(i64, i64)> {
    above.checked_div(below).map(|_| num_integer::div_mod_floor(above, below))
}

impl Expression {
    /// `None` after a division by 0, or an overflow, unless that is on a side that is not taken.
    pub fn value(&self, variables: &[i64]) -> Option<i64> {
        let mut stack: Vec<Option<i64>> = Vec::with_capacity(8);
        for operation in &self.0 {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let value = match *operation {
                Operation::Number(number) => Some(number),
                Operation::Variable(index) => Some(variables[index]),
                Operation::Let(place) => stack[place],
                Operation::Not => pop().map(|value| (value == 0).into()),
                Operation::Negate => pop().and_then(i64::checked_neg),
                Operation::Binary(operator) => {
                    let right = pop();
                    pop().and_then(|left| operator.apply(left, right))
                }
                Operation::If => {
                    let otherwise = pop();
                    let then = pop();
                    pop().and_then(|test| if test != 0 { then } else { otherwise })
                }
                Operation::Distinct(count) => {
                    let values: Option<Vec<i64>> = stack.drain(stack.len() - count..).collect();
                    values
                        .map(|values| values.into_iter().sorted().dedup().count() == count)
                        .map(i64::from)
                }
            };
            stack.push(value);
        }
        stack.pop().expect("an expression has a value")
    }

    /// The variables that it names, some of them more than once.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|operation| match operation {
            Operation::Variable(index) => Some(*index),
            _ => None,
        })
    }
}
