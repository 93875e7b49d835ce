//! Integer expressions.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;

use super::Values;
use super::words::suit;

/// The binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 8] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<=", ">=", "<", ">"],
    &["|"],
    &["^"],
    &["&"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Clone)]
pub enum Expression {
    Number(i64),
    Name(String),
    /// An operator or a function, and its operands.
    Apply(String, Vec<Expression>),
}

/// What each name of a `let` stands for.
pub type Lets = BTreeMap<String, Expression>;

impl Expression {
    pub fn read(text: &str, lets: &Lets) -> Self {
        let mut reader = Reader { tokens: tokens(text), lets };
        let expression = reader.binary(0);
        assert!(reader.tokens.is_empty(), "{text}");
        expression
    }

    pub fn names(&self) -> Vec<String> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Name(name) => vec![name.clone()],
            Self::Apply(_, operands) => operands.iter().flat_map(Self::names).collect(),
        }
    }

    pub fn value(&self, values: &Values) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(name) => *values.get(name).unwrap_or_else(|| panic!("{name} is not known")),
            Self::Apply(operator, operands) => {
                apply(operator, &operands.iter().map(|operand| operand.value(values)).collect_vec())
            }
        }
    }
}

fn apply(operator: &str, operands: &[i64]) -> i64 {
    let rounded_down = |left: i64, right: i64| (left as f64 / right as f64).floor() as i64;
    match (operator, operands) {
        ("distinct", _) => operands.iter().all_unique().into(),
        ("if", &[0, _, otherwise]) => otherwise,
        ("if", &[_, then, _]) => then,
        ("!", &[operand]) => (operand == 0).into(),
        ("-", &[operand]) => -operand,
        ("*", &[left, right]) => left * right,
        ("/", &[left, right]) => rounded_down(left, right),
        ("%", &[left, right]) => left - right * rounded_down(left, right),
        ("+", &[left, right]) => left + right,
        ("-", &[left, right]) => left - right,
        ("&", &[left, right]) => left & right,
        ("^", &[left, right]) => left ^ right,
        ("|", &[left, right]) => left | right,
        ("==", &[left, right]) => (left == right).into(),
        ("!=", &[left, right]) => (left != right).into(),
        ("<=", &[left, right]) => (left <= right).into(),
        (">=", &[left, right]) => (left >= right).into(),
        ("<", &[left, right]) => (left < right).into(),
        (">", &[left, right]) => (left > right).into(),
        ("&&", &[left, right]) => (left != 0 && right != 0).into(),
        ("||", &[left, right]) => (left != 0 || right != 0).into(),
        _ => panic!("{operator} of {operands:?}"),
    }
}

fn tokens(text: &str) -> VecDeque<String> {
    let is_word =
        |token: &str| token.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let mut tokens = VecDeque::from([String::from(" ")]);
    for letter in text.chars() {
        let last = tokens.back_mut().unwrap();
        let longer = format!("{last}{letter}");
        if is_word(&longer) || LEVELS.iter().any(|level| level.contains(&longer.as_str())) {
            *last = longer;
        } else {
            tokens.push_back(letter.into());
        }
    }
    tokens.retain(|token| token != " ");
    tokens
}

struct Reader<'a> {
    tokens: VecDeque<String>,
    lets: &'a Lets,
}

impl Reader<'_> {
    /// Takes the next token, if it is one of these.
    fn take(&mut self, wanted: &[&str]) -> Option<String> {
        self.tokens.pop_front_if(|token| wanted.contains(&token.as_str()))
    }

    fn binary(&mut self, level: usize) -> Expression {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1);
        while let Some(operator) = self.take(operators) {
            left = Expression::Apply(operator, vec![left, self.binary(level + 1)]);
        }
        left
    }

    fn operand(&mut self) -> Expression {
        let token = self.tokens.pop_front().unwrap();
        if token == "!" || token == "-" {
            Expression::Apply(token, vec![self.operand()])
        } else if token == "(" {
            self.rest_of_bracket().remove(0)
        } else if self.take(&["("]).is_some() {
            Expression::Apply(token, self.rest_of_bracket())
        } else if let Some(number) = suit(&token).or(token.parse().ok()) {
            Expression::Number(number)
        } else {
            self.lets.get(&token).cloned().unwrap_or(Expression::Name(token))
        }
    }

    fn rest_of_bracket(&mut self) -> Vec<Expression> {
        let mut list = vec![self.binary(0)];
        while self.take(&[","]).is_some() {
            list.push(self.binary(0));
        }
        self.take(&[")"]).unwrap();
        list
    }
}
