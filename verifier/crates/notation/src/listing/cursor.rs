//! Reads words, numbers and signs from the front of a text. Spaces between them mean nothing.

use read::complaint::{Complaint, Parsed};
use read::wording::quoted;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text)
    }

    pub fn rest(&self) -> &'a str {
        self.0.trim_start()
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    /// The character that comes next, even if it is a space.
    pub fn touching(&self) -> Option<char> {
        self.0.chars().next()
    }

    /// Passes `sign` if it comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        let Some(rest) = self.rest().strip_prefix(sign) else { return false };
        self.0 = rest;
        true
    }

    /// The longest run of such characters, if there is one.
    pub fn run(&mut self, belongs: impl Fn(char) -> bool) -> Option<&'a str> {
        let rest = self.rest();
        let (run, after) = rest.split_at(rest.find(|c| !belongs(c)).unwrap_or(rest.len()));
        if run.is_empty() {
            return None;
        }
        self.0 = after;
        Some(run)
    }

    pub fn digits(&mut self) -> Option<&'a str> {
        self.run(|c| c.is_ascii_digit())
    }

    /// A letter, and then letters and digits.
    pub fn name(&mut self) -> Option<&'a str> {
        let starts = self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_');
        if starts { self.run(|c| c.is_alphanumeric() || c == '_') } else { None }
    }

    /// A whole number, perhaps negative.
    pub fn integer(&mut self, example: &str) -> Parsed<i64> {
        let mut ahead = *self;
        let sign = if ahead.eat("-") { -1 } else { 1 };
        let value = ahead.digits().and_then(|digits| digits.parse::<i64>().ok());
        let value = value.ok_or_else(|| self.expected("a whole number", example))?;
        *self = ahead;
        Ok(sign * value)
    }

    pub fn expect(&mut self, sign: &str, example: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"), example)) }
    }

    pub fn end(&self, example: &str) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected("nothing more", example)) }
    }

    pub fn expected(&self, what: &str, example: &str) -> Complaint {
        let place = match self.rest() {
            "" => "at the end".into(),
            rest => format!("at {}", quoted(rest)),
        };
        Complaint::new(format!("expected {what} {place}. Write it like `{example}`."))
    }
}
