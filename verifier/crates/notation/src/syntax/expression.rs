//! Expressions.

use super::cards::suit;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::{Compute, Formula, Term};
use crate::mistake::{Parsed, refuse};
use function::listing::{Operation, Operator};

const MAX_BRACKETS: usize = 100;

/// How tightly the comparisons bind, the operators on bits, and sums.
const COMPARISON: u8 = 3;
const ON_BITS: std::ops::RangeInclusive<u8> = 4..=6;
const SUM: u8 = 7;

/// Each sign, how tightly it binds, and what it does.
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

impl<'a> Parser<'a> {
    /// One or more expressions, with commas between them.
    pub fn compute(&mut self) -> Parsed<Compute<'a>> {
        self.has_expression = true;
        let (outputs, words) = self.with_words(|parser| {
            let mut outputs = Vec::new();
            while outputs.is_empty() || parser.eat(",") {
                outputs.push(parser.formula()?);
            }
            Ok(outputs)
        })?;
        Ok(Compute { outputs, words })
    }

    pub(super) fn formula(&mut self) -> Parsed<Formula<'a>> {
        let mut formula =
            Formula { terms: Vec::new(), has_sum_among_bits: false, span: self.next.span };
        self.binary(&mut formula, 0, 0)?;
        formula.span = self.span_from(formula.span);
        Ok(formula)
    }

    /// Reads operators that bind tighter than `above`. Gives the binding of the last to be applied.
    fn binary(&mut self, formula: &mut Formula<'a>, above: u8, depth: usize) -> Parsed<Option<u8>> {
        self.operand(formula, depth)?;
        let mut last = None;
        while let Some(&(sign, binding, operator)) =
            OPERATORS.iter().find(|(sign, ..)| self.next.text == *sign)
            && binding > above
        {
            let token = self.pass();
            self.has_remainder |= operator == Operator::Remainder;
            self.check_is_no_power(token)?;
            // C and Python read these two mixtures differently, so neither reading is safe.
            for side in [last, self.binary(formula, binding, depth)?].into_iter().flatten() {
                formula.has_sum_among_bits |= ON_BITS.contains(&binding) && side == SUM;
                if binding == COMPARISON && side == COMPARISON {
                    refuse!(at token.span, "comparisons cannot be chained. Write `(a == b) & (b == c)`.");
                }
                if binding == COMPARISON && ON_BITS.contains(&side) {
                    refuse!(
                        at token.span,
                        "`{sign}` beside `&`, `|` or `^` needs brackets. Write `(a & b) {sign} c` or \
                         `a & (b {sign} c)`."
                    );
                }
            }
            formula.terms.push(Term::Operation(Operation::Binary(operator)));
            last = Some(binding);
        }
        Ok(last)
    }

    fn check_is_no_power(&self, operator: Token) -> Parsed<()> {
        let is_caret = self.source.typed[operator.span.start..].starts_with('^');
        if is_caret && self.source.has_latex(operator.span.line) {
            refuse!(
                at operator.span,
                "`^` is a power in LaTeX, and XOR here. Write `\\oplus` for XOR, and `a * a` for a square."
            );
        }
        Ok(())
    }

    fn operand(&mut self, formula: &mut Formula<'a>, depth: usize) -> Parsed<()> {
        if depth > MAX_BRACKETS {
            refuse!(
                at self.next.span,
                "the expression nests more than {MAX_BRACKETS} levels deep. Flatten it."
            );
        }
        let operation = match (self.next.kind, self.next.text) {
            (_, sign @ ("!" | "-")) => {
                self.pass();
                self.operand(formula, depth + 1)?;
                if sign == "!" { Operation::Not } else { Operation::Negate }
            }
            (_, "(") => {
                self.pass();
                self.binary(formula, 0, depth + 1)?;
                return self.expect(")");
            }
            (Kind::Name, _) if self.is_at_call() => self.call(formula, depth)?,
            (Kind::Name, _) => {
                formula.terms.push(Term::Name(self.pass().word()));
                return Ok(());
            }
            (Kind::Number, _) => Operation::Number(self.integer()?),
            (Kind::Suit, _) => {
                let sign = self.pass().text.chars().next().expect("a suit is a character");
                Operation::Number(suit(sign).value())
            }
            _ => return Err(self.expected("a name, a number, a suit, `!` or `(`")),
        };
        formula.terms.push(Term::Operation(operation));
        Ok(())
    }

    /// Without brackets after them, `if` and `distinct` are names like any other.
    fn is_at_call(&self) -> bool {
        (self.next.is_keyword("if") || self.next.is_keyword("distinct"))
            && self.second().text == "("
    }

    fn call(&mut self, formula: &mut Formula<'a>, depth: usize) -> Parsed<Operation> {
        let function = self.pass();
        self.pass();
        let mut arguments = 0;
        while arguments == 0 || self.eat(",") {
            self.binary(formula, 0, depth + 1)?;
            arguments += 1;
        }
        self.expect(")")?;
        if !function.is_keyword("if") {
            return Ok(Operation::Distinct(arguments));
        }
        if arguments != 3 {
            refuse!(
                at self.span_from(function.span),
                "`if` takes a test and two values. Write it like `if(a >= 2, ♥, ♣)`."
            );
        }
        Ok(Operation::If)
    }
}
