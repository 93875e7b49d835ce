//! The expressions after `compute`.

use super::cursor::Cursor;
use function::listing::{Expression, Operation, Operator};
use read::complaint::{Parsed, refuse};
use read::wording::{listed, quoted};

const EXAMPLE: &str = "compute a & b, (a + b) % 3";

const MAX_BRACKETS: usize = 100;

/// How tightly the comparisons bind, the operators on bits, and sums.
const COMPARISON: u8 = 3;
const ON_BITS: std::ops::RangeInclusive<u8> = 4..=6;
const SUM: u8 = 7;

/// Each sign, how tightly it binds, and what it does. A sign comes before those that it begins with.
const OPERATORS: [(&str, u8, Operator); 16] = [
    ("||", 1, Operator::Or),
    ("&&", 2, Operator::And),
    ("==", COMPARISON, Operator::Equal),
    ("!=", COMPARISON, Operator::Unequal),
    ("<=", COMPARISON, Operator::AtMost),
    (">=", COMPARISON, Operator::AtLeast),
    ("<", COMPARISON, Operator::Less),
    (">", COMPARISON, Operator::Greater),
    ("|", 4, Operator::BitOr),
    ("^", 5, Operator::BitXor),
    ("&", 6, Operator::BitAnd),
    ("+", SUM, Operator::Add),
    ("-", SUM, Operator::Subtract),
    ("*", 8, Operator::Multiply),
    ("/", 8, Operator::Divide),
    ("%", 8, Operator::Remainder),
];

struct Reader<'a> {
    cursor: Cursor<'a>,
    variables: &'a [String],
    operations: Vec<Operation>,
    has_sum_among_bits: bool,
}

/// The outputs, and a doubt if a sum stands beside an operator on bits with no brackets.
pub(super) fn outputs(
    text: &str,
    variables: &[String],
) -> Parsed<(Vec<Expression>, Option<String>)> {
    let mut reader = Reader {
        cursor: Cursor::new(text),
        variables,
        operations: Vec::new(),
        has_sum_among_bits: false,
    };
    let mut outputs = Vec::new();
    while outputs.is_empty() || reader.cursor.eat(",") {
        reader.binary(0, 0)?;
        outputs.push(Expression(std::mem::take(&mut reader.operations)));
    }
    reader.cursor.end(EXAMPLE)?;
    let doubt = "a sum binds tighter than `&`, so `a & b + c` is read as `a & (b + c)`";
    Ok((outputs, reader.has_sum_among_bits.then(|| doubt.into())))
}

impl Reader<'_> {
    /// Reads operators that bind tighter than `above`. Gives the binding of the last to be applied.
    fn binary(&mut self, above: u8, depth: usize) -> Parsed<Option<u8>> {
        self.operand(depth)?;
        let mut last = None;
        while let Some(&(sign, binding, operator)) =
            OPERATORS.iter().find(|(sign, ..)| self.cursor.rest().starts_with(sign))
            && binding > above
        {
            self.cursor.eat(sign);
            // C and Python read these two mixtures differently, so neither reading is safe.
            for side in [last, self.binary(binding, depth)?].into_iter().flatten() {
                self.has_sum_among_bits |= ON_BITS.contains(&binding) && side == SUM;
                if binding == COMPARISON && side == COMPARISON {
                    refuse!("comparisons cannot be chained. Write `(a == b) & (b == c)`.");
                }
                if binding == COMPARISON && ON_BITS.contains(&side) {
                    refuse!(
                        "`{sign}` beside `&`, `|` or `^` needs brackets. Write `(a & b) {sign} c` or \
                         `a & (b {sign} c)`."
                    );
                }
            }
            self.operations.push(Operation::Binary(operator));
            last = Some(binding);
        }
        Ok(last)
    }

    fn operand(&mut self, depth: usize) -> Parsed<()> {
        if depth > MAX_BRACKETS {
            refuse!("the expression nests more than {MAX_BRACKETS} levels deep. Flatten it.");
        }
        let signs = [("!", Operation::Not), ("-", Operation::Negate)];
        let operation =
            if let Some(&(_, unary)) = signs.iter().find(|(sign, _)| self.cursor.eat(sign)) {
                self.operand(depth + 1)?;
                unary
            } else if self.cursor.eat("(") {
                self.binary(0, depth + 1)?;
                return self.cursor.expect(")", EXAMPLE);
            } else if let Some(name) = self.cursor.name() {
                Operation::Variable(self.variable(name)?)
            } else if self.cursor.rest().starts_with(|c: char| c.is_ascii_digit()) {
                Operation::Number(self.cursor.integer(EXAMPLE)?)
            } else {
                return Err(self.cursor.expected("an input, a number, `!` or `(`", EXAMPLE));
            };
        self.operations.push(operation);
        Ok(())
    }

    fn variable(&self, name: &str) -> Parsed<usize> {
        let Some(index) = self.variables.iter().position(|variable| variable == name) else {
            let hint =
                if ["C", "H"].contains(&name) { " In a row, C is ♣ and H is ♥." } else { "" };
            refuse!("there is no input {}. Use {}.{hint}", quoted(name), listed(self.variables));
        };
        Ok(index)
    }
}
