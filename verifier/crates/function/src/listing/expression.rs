//! The integer expressions that say what a listing computes.

/// In postfix order, so that no expression is too deep to evaluate.
#[derive(Clone, Debug)]
pub struct Expression(pub Vec<Operation>);

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Number(i64),
    /// By its index.
    Variable(usize),
    Not,
    Negate,
    Binary(Operator),
}

/// A value from the left side and the right. The right may have none, since `&&` and `||` need no right side
/// once the left decides. So `b && a / b` has a value.
pub type Operator = fn(i64, Option<i64>) -> Option<i64>;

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
                    pop().and_then(|left| operator(left, right))
                }
            };
            stack.push(value);
        }
        stack[0]
    }
}
