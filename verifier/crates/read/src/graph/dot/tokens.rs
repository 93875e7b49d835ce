//! The words and signs of DOT.

use crate::complaint::{AtLine, LineCounter, Parsed, refuse};
use crate::wording::quoted;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const SIGNS: [&str; 11] = ["->", "--", "{", "}", "[", "]", ";", ",", "=", ":", "+"];

#[derive(Debug, PartialEq, Eq)]
pub enum Token {
    Name(String),
    /// A sign, or a keyword in lower case.
    Fixed(&'static str),
    End,
}

/// The tokens of a text, with one of lookahead.
pub struct Tokens<'a> {
    rest: &'a str,
    counter: LineCounter<'a>,
    pub next: Token,
    /// The line of the next token, or at the end that of the last.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let counter = LineCounter::new(text.as_bytes());
        let mut tokens = Self { rest: text, counter, next: Token::End, line: 1 };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn is_at(&self, fixed: &'static str) -> bool {
        self.next == Token::Fixed(fixed)
    }

    /// Passes the next token if it is `fixed`.
    pub fn eat(&mut self, fixed: &'static str) -> Parsed<bool> {
        let found = self.is_at(fixed);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, fixed: &'static str) -> Parsed<()> {
        if self.eat(fixed)? { Ok(()) } else { self.unexpected(&quoted(fixed)) }
    }

    /// Passes the next name, if one is next. `"a" + "b"` is the name `ab`.
    pub fn optional_name(&mut self) -> Parsed<Option<String>> {
        let mut name = String::new();
        while let Token::Name(part) = &self.next {
            name.push_str(part);
            self.advance()?;
            if !self.eat("+")? {
                return Ok(Some(name));
            }
        }
        if name.is_empty() { Ok(None) } else { self.unexpected("a name") }
    }

    pub fn name(&mut self) -> Parsed<String> {
        self.optional_name()?.map_or_else(|| self.unexpected("a name"), Ok)
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        let found = match &self.next {
            Token::Name(name) => name.as_str(),
            Token::Fixed(fixed) => fixed,
            Token::End => refuse!(at self.line, "the DOT is cut off before {wanted}. Complete it."),
        };
        refuse!(at self.line, "DOT needs {wanted} here, and not {}. Mend the line.", quoted(found))
    }

    fn advance(&mut self) -> Parsed<()> {
        self.skip_comments();
        if !self.rest.is_empty() {
            self.line = self.counter.line_of(self.rest);
        }
        let (token, length) = token(self.rest).at(self.line)?;
        self.next = token;
        self.rest = &self.rest[length..];
        Ok(())
    }

    fn skip_comments(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let after = match self.rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => self.rest.split_once('\n').or(Some(("", ""))),
                [b'/', b'*', ..] => self.rest[2..].split_once("*/"),
                _ => None,
            };
            let Some((_, rest)) = after else { return };
            self.rest = rest;
        }
    }
}

/// The token at the start of `text`, and its length.
fn token(text: &str) -> Parsed<(Token, usize)> {
    if let Some(sign) = SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        return Ok((Token::Fixed(sign), sign.len()));
    }
    let length = match text.as_bytes() {
        [] => return Ok((Token::End, 0)),
        [b'"', ..] => return string(text),
        [b'<', ..] => return html(text),
        [b'/', b'*', ..] => refuse!("a comment is never closed. End it with `*/`."),
        [b'-', b'0'..=b'9' | b'.', ..] => 1 + word_length(&text[1..]),
        _ => word_length(text),
    };
    // Graphviz would take `a-1` for the two vertices `a` and `-1`.
    if length == 0 || matches!(text.as_bytes()[length..], [b'-', b'0'..=b'9' | b'.', ..]) {
        refuse!(
            "DOT cannot read {}. Join vertices with `--` or `->`, and put other signs in straight \
             double quotes.",
            quoted(text.lines().next().unwrap_or(text))
        );
    }
    let word = &text[..length];
    let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
    Ok((keyword.map_or_else(|| Token::Name(word.into()), Token::Fixed), length))
}

/// Word processors put in curly quotes and long dashes, which must not pass for names.
fn word_length(text: &str) -> usize {
    let ends = |c: char| match c {
        '_' | '.' => false,
        '‐'..='‟' | '←'..='↔' | '−' => true,
        _ => c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric()),
    };
    text.find(ends).unwrap_or(text.len())
}

fn string(text: &str) -> Parsed<(Token, usize)> {
    let mut name = String::new();
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => return Ok((Token::Name(name), at + 1)),
            '\\' => match chars.next() {
                Some((_, '"')) => name.push('"'),
                Some((_, '\n')) | None => {}
                Some((_, other)) => name.extend(['\\', other]),
            },
            _ => name.push(c),
        }
    }
    refuse!("a quote is never closed. Add the missing `\"`.")
}

fn html(text: &str) -> Parsed<(Token, usize)> {
    let mut depth = 0;
    for (at, bracket) in text.match_indices(['<', '>']) {
        depth = if bracket == "<" { depth + 1 } else { depth - 1 };
        if depth == 0 {
            return Ok((Token::Name(text[1..at].into()), at + 1));
        }
    }
    refuse!("a `<` is never closed. Add the missing `>`.")
}
