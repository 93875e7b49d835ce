//! The integer expressions that say what a listing computes.

/// In postfix order, so that no expression is too deep to evaluate.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression(pub Vec<Operation>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Number(i64),
    /// By its index.
    Variable(usize),
    Not,
    Negate,
    Binary(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    BitOr,
    BitXor,
    BitAnd,
    Plus,
    Minus,
    Times,
    Quotient,
    Remainder,
}

impl Expression {
    /// `None` after a division by 0, or an overflow.
    pub fn value(&self, variables: &[i64]) -> Option<i64> {
        let mut stack: Vec<Option<i64>> = Vec::with_capacity(8);
        for operation in &self.0 {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let value = match *operation {
                Operation::Number(number) => Some(number),
                Operation::Variable(index) => Some(variables[index]),
                Operation::Not => pop().map(|value| (value == 0).into()),
                Operation::Negate => pop().and_then(i64::checked_neg),
                Operation::Binary(operator) => {
                    let right = pop();
                    pop().and_then(|left| operator.apply(left, right))
                }
            };
            stack.push(value);
        }
        stack[0]
    }
}

impl Operator {
    fn apply(self, left: i64, right: Option<i64>) -> Option<i64> {
        Some(match self {
            // These two need no right side once the left decides, so `b && a / b` has a value.
            Self::Or => (left != 0 || right? != 0).into(),
            Self::And => (left != 0 && right? != 0).into(),
            Self::Equal => (left == right?).into(),
            Self::Unequal => (left != right?).into(),
            Self::Less => (left < right?).into(),
            Self::AtMost => (left <= right?).into(),
            Self::Greater => (left > right?).into(),
            Self::AtLeast => (left >= right?).into(),
            Self::BitOr => left | right?,
            Self::BitXor => left ^ right?,
            Self::BitAnd => left & right?,
            Self::Plus => left.checked_add(right?)?,
            Self::Minus => left.checked_sub(right?)?,
            Self::Times => left.checked_mul(right?)?,
            // Rounding down makes `(a - b) % 3` a residue from 0 to 2, as a mathematician means it.
            Self::Quotient => divided(left, right?)?.0,
            Self::Remainder => divided(left, right?)?.1,
        })
    }
}

fn divided(above: i64, below: i64) -> Option<(i64, i64)> {
    above.checked_div(below).map(|_| num_integer::div_mod_floor(above, below))
}
