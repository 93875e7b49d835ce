//! Words, signs and brackets, as Python, Sage, GAP, Magma, R and Mathematica all write them.
//!
//! This knows only how brackets nest. What they mean is up to the readers of graphs and groups.

use super::complaint::{AtLine, LineCounter, Parsed, check_depth, refuse};
use super::wording::quoted;

/// Of two signs that start alike, the longer comes first.
const SIGNS: [&str; 15] =
    ["<->", "->", "<-", "--", ":=", "..", "-", ",", ";", ":", "=", "*", "|", "^", "$"];

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

/// Twice the entries of the largest matrix, with a comma after each.
const MAX_TERMS: usize = 1 << 22;

#[derive(Debug, PartialEq)]
pub enum Syntax<'a> {
    /// A name or a number.
    Word(&'a str),
    /// What stands between quotes.
    Quoted(&'a str),
    Sign(&'static str),
    /// An opening bracket, and what stands before it closes.
    Nest(char, Vec<Term<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Term<'a> {
    pub syntax: Syntax<'a>,
    /// As it was written.
    pub text: &'a str,
    pub line: usize,
    /// The white space before it.
    pub space: &'a str,
}

impl<'a> Term<'a> {
    pub fn is(&self, sign: &str) -> bool {
        matches!(self.syntax, Syntax::Sign(written) if written == sign)
    }

    pub fn word(&self) -> Option<&'a str> {
        if let Syntax::Word(word) = self.syntax { Some(word) } else { None }
    }

    /// What it holds, if it opens with one of these brackets.
    pub fn inside(&self, brackets: &str) -> Option<&[Self]> {
        match &self.syntax {
            Syntax::Nest(open, terms) if brackets.contains(*open) => Some(terms),
            _ => None,
        }
    }

    pub fn starts_a_line(&self) -> bool {
        self.space.contains('\n')
    }
}

/// The runs of terms between commas or semicolons.
pub fn items<'t, 'a>(terms: &'t [Term<'a>]) -> Vec<&'t [Term<'a>]> {
    terms.split(|term| term.is(",") || term.is(";")).filter(|item| !item.is_empty()).collect()
}

/// The terms of a value, without the prompt, the `G =` and the `;` that may be pasted with it.
pub fn value(text: &str) -> Parsed<Vec<Term<'_>>> {
    let counter = LineCounter::new(text.as_bytes());
    let mut terms = Parser { rest: without_prompt(text), counter, count: 0 }.terms(None, 0)?;
    while terms.pop_if(|last| last.is(";") || last.text == ".").is_some() {}
    Ok(terms)
}

/// The text after its comment lines, and after `sage:`, `Out[1]=`, `G :=` and the like.
pub(crate) fn without_prompt(text: &str) -> &str {
    let mut rest = skip_comments(text);
    let prompts = ["sage:", "gap>", ">>>", "> "];
    rest = prompts.iter().find_map(|prompt| rest.strip_prefix(prompt)).unwrap_or(rest);
    let is_name = |c: char| c.is_alphanumeric() || "_[] ".contains(c);
    let (name, after) = rest.split_at(rest.find(|c| !is_name(c)).unwrap_or(rest.len()));
    let signs: &[&str] = if name.starts_with("Out[") { &["=", ":"] } else { &[":=", "="] };
    let is_variable = name.starts_with(char::is_alphabetic) && !name.trim_end().contains(' ');
    match signs.iter().find_map(|sign| after.strip_prefix(sign)) {
        Some(value) if is_variable => value.trim_start(),
        _ => rest.trim_start(),
    }
}

fn skip_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with(['#', '%']) || rest.starts_with("//") || rest.starts_with("```") {
        rest = rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    rest
}

struct Parser<'a> {
    rest: &'a str,
    counter: LineCounter<'a>,
    count: usize,
}

impl<'a> Parser<'a> {
    /// The terms up to the end, or past the `closing` bracket of one that opened on the given line.
    fn terms(&mut self, closing: Option<(char, usize)>, depth: usize) -> Parsed<Vec<Term<'a>>> {
        let mut terms = Vec::new();
        loop {
            let start = skip_comments(self.rest);
            let space = &self.rest[..self.rest.len() - start.len()];
            let line = self.counter.line_of(start);
            self.rest = start;
            match (start.chars().next(), closing) {
                (None, None) => return Ok(terms),
                (None, Some((close, line))) => refuse!(
                    at line,
                    "a bracket is never closed. Add its `{close}`, and check that the text is not \
                     cut off."
                ),
                (Some(next), Some((close, _))) if next == close => {
                    self.rest = &start[1..];
                    return Ok(terms);
                }
                (Some(next), _) => {
                    let syntax = self.syntax(next, line, depth).at(line)?;
                    let text = &start[..start.len() - self.rest.len()];
                    terms.push(Term { syntax, text, line, space });
                }
            }
        }
    }

    fn syntax(&mut self, next: char, line: usize, depth: usize) -> Parsed<Syntax<'a>> {
        self.count += 1;
        if self.count > MAX_TERMS {
            refuse!("the text has more than {MAX_TERMS} words and signs. Choose a smaller graph.");
        }
        let start = self.rest;
        if start.starts_with("...") || next == '…' {
            refuse!("`...` shows that a part was left out in printing. Print all of it.");
        }
        let (syntax, length) = if let Some(sign) = SIGNS.into_iter().find(|s| start.starts_with(s))
        {
            (Syntax::Sign(sign), sign.len())
        } else if let Some((open, close)) = BRACKETS.into_iter().find(|&(open, _)| open == next) {
            check_depth(depth + 1, line)?;
            self.rest = &start[1..];
            return Ok(Syntax::Nest(open, self.terms(Some((close, line)), depth + 1)?));
        } else if next == '"' || next == '\'' {
            let inside = start[1..].split_once(next).map(|(inside, _)| inside);
            match inside.filter(|inside| !inside.ends_with('\\')) {
                Some(inside) => (Syntax::Quoted(inside), inside.len() + 2),
                None => refuse!("a quote is never closed. Add the missing `{next}`."),
            }
        } else {
            match word_length(start) {
                0 => refuse!(
                    "{} is out of place. Check the brackets, and put a name with signs in straight \
                     quotes.",
                    quoted(&next.to_string())
                ),
                length => (Syntax::Word(&start[..length]), length),
            }
        };
        self.rest = &start[length..];
        Ok(syntax)
    }
}

/// `nx.Graph` and `1.5e-03` are one word each, and GAP's `1..4` is two.
fn word_length(text: &str) -> usize {
    let is_numeral = text.starts_with(|c: char| c.is_ascii_digit());
    let ends = |&(at, c): &(usize, char)| match c {
        '.' => text[at..].starts_with(".."),
        '+' | '-' => !(is_numeral && text[..at].ends_with(['e', 'E']) && text[..at].len() > 1),
        '_' | '\'' | '（' | '）' => false,
        _ => !c.is_alphanumeric() && !unicode_normalization::char::is_combining_mark(c),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}
