//! Hands out the tokens of a text, and says what was expected in place of one.

use hashbrown::HashMap;
use logos::Logos;

use super::spelling::Spelt;
use super::token::{Kind, Token};
use super::tree::Word;
use crate::mistake::{Mistake, Parsed, Span};
use read::wording::quoted;

const BRACKETS: [(&str, &str); 4] = [("(", ")"), ("{", "}"), ("[", "]"), ("<", ">")];

pub const REMAINDER_HINT: &str =
    " On a line with an expression `%` is a remainder, so write `#` before a comment.";

pub struct Parser<'a> {
    pub(super) source: &'a Spelt<'a>,
    /// The token that was passed last, and the one that comes next.
    pub(super) last: Token<'a>,
    pub(super) next: Token<'a>,
    /// The brackets that are open. Within them a line end is a space.
    open: Vec<Token<'a>>,
    /// Whether every line end is a space, as in the value of a flag.
    is_value: bool,
    /// Whether an expression has begun on this line. Neither `%` nor `//` starts a comment then.
    pub(super) has_expression: bool,
    /// Whether that has had a `%`.
    pub(super) has_remainder: bool,
    /// The tokens that were passed, on one line and without comments.
    passed: String,
    /// Shows the form of what is being read.
    pub(super) example: &'a str,
    /// The player of each toss and look so far, by its name.
    pub(super) owners: HashMap<&'a str, &'a str>,
}

impl<'a> Parser<'a> {
    pub fn of_lines(source: &'a Spelt<'a>) -> Self {
        Self::new(source, false, "")
    }

    pub fn of_value(source: &'a Spelt<'a>, example: &'a str) -> Self {
        Self::new(source, true, example)
    }

    fn new(source: &'a Spelt<'a>, is_value: bool, example: &'a str) -> Self {
        let span = Span { line: 1, start: 0, end: 0 };
        let start = Token { kind: Kind::End, text: "", span, plain_end: 0 };
        let mut parser = Self {
            source,
            last: start,
            next: start,
            open: Vec::new(),
            is_value,
            has_expression: false,
            has_remainder: false,
            passed: String::new(),
            example,
            owners: HashMap::new(),
        };
        parser.next = parser.after(start);
        parser
    }

    /// The token that follows another, past any comment.
    pub(super) fn after(&self, token: Token) -> Token<'a> {
        let mut line = token.span.line + usize::from(token.kind == Kind::LineEnd);
        let mut lexer = Kind::lexer(&self.source.plain);
        lexer.bump(token.plain_end);
        while let Some(kind) = lexer.next() {
            let (kind, text) = (kind.unwrap_or(Kind::Sign), lexer.slice());
            let typed = self.source.origin(lexer.span());
            let is_escaped = self.source.typed[typed.start..].starts_with('\\');
            if matches!(text, "%" | "//") && !self.has_expression && !is_escaped {
                lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
            } else if kind == Kind::LineEnd && (self.is_value || !self.open.is_empty()) {
                line += 1;
            } else {
                let span = Span { line, start: typed.start, end: typed.end };
                return Token { kind, text, span, plain_end: lexer.span().end };
            }
        }
        let span = Span { line, start: self.source.typed.len(), end: self.source.typed.len() };
        Token { kind: Kind::End, text: "", span, plain_end: self.source.plain.len() }
    }

    pub(super) fn second(&self) -> Token<'a> {
        self.after(self.next)
    }

    /// Passes the next token.
    pub(super) fn pass(&mut self) -> Token<'a> {
        let token = self.next;
        match token.text {
            "(" | "{" | "[" => self.open.push(token),
            "\n" => (self.has_expression, self.has_remainder) = (false, false),
            text if self.open.last().is_some_and(|open| closing(open.text) == text) => {
                self.open.pop();
            }
            _ => {}
        }
        let gap = &self.source.plain[self.last.plain_end..token.plain_start()];
        self.passed += if gap.contains('\n') { " " } else { gap };
        self.passed += token.text;
        (self.last, self.next) = (token, self.after(token));
        token
    }

    /// Passes a `<` that is a bracket, and no comparison.
    pub(super) fn pass_angle_bracket(&mut self) {
        self.open.push(self.next);
        self.pass();
    }

    /// Passes a token that an expression follows.
    pub(super) fn pass_before_expression(&mut self) {
        self.has_expression = true;
        self.pass();
    }

    /// Passes free text, up to the end of the line or, if it `stops_early`, to a `;`.
    pub(super) fn pass_free_text(&mut self, stops_early: bool) {
        let rest = &self.source.plain[self.next.plain_end..];
        let length = rest.find(|c| c == '\n' || (stops_early && c == ';')).unwrap_or(rest.len());
        self.last = Token { plain_end: self.next.plain_end + length, ..self.next };
        self.next = self.after(self.last);
    }

    /// Passes all up to the next `;`, after a mistake.
    pub(super) fn pass_rest_of_step(&mut self) {
        while !self.is_at_end_of_step() {
            self.pass();
        }
        self.open.clear();
    }

    /// Passes `sign` if it comes next.
    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_next = self.next.text == sign;
        if is_next {
            self.pass();
        }
        is_next
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let is_next = self.next.is_keyword(keyword);
        if is_next {
            self.pass();
        }
        is_next
    }

    pub(super) fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Passes a token of this kind, which is `what` is expected.
    pub(super) fn take(&mut self, kind: Kind, what: &str) -> Parsed<Word<'a>> {
        if self.next.kind == kind { Ok(self.pass().word()) } else { Err(self.expected(what)) }
    }

    /// A whole number, perhaps negative.
    pub(super) fn integer(&mut self) -> Parsed<i64> {
        let sign = if self.eat("-") { -1 } else { 1 };
        match self.next.text.parse::<i64>() {
            Ok(value) => {
                self.pass();
                Ok(sign * value)
            }
            Err(_) if self.next.kind == Kind::Number => Err(self.expected("a smaller number")),
            Err(_) => Err(self.expected("a whole number")),
        }
    }

    /// Reads `inner`, in any kind of brackets or in none.
    pub(super) fn bracketed<T>(&mut self, inner: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if !self.is_at_bracket() {
            return inner(self);
        }
        let opening = self.pass();
        let value = inner(self)?;
        self.expect(closing(opening.text)).map(|()| value)
    }

    pub(super) fn is_at_bracket(&self) -> bool {
        matches!(self.next.text, "(" | "{" | "[")
    }

    /// Whether no space parts the next token from the last.
    pub(super) fn is_touching(&self) -> bool {
        self.last.plain_end == self.next.plain_start()
    }

    pub(super) fn is_at_end_of_step(&self) -> bool {
        self.next.ends_the_line() || self.next.text == ";"
    }

    /// From `first` to the token that was passed last.
    pub(super) fn span_from(&self, first: Span) -> Span {
        first.to(self.last.span)
    }

    /// Reads `inner`, and also gives its words, on one line and without comments.
    pub fn with_words<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, String)> {
        let start = self.passed.len();
        let value = inner(self)?;
        Ok((value, self.passed[start..].trim().into()))
    }

    /// Reads `inner`, which must be all that is left.
    pub fn whole<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let value = inner(self)?;
        if self.next.kind == Kind::End { Ok(value) } else { Err(self.expected("nothing more")) }
    }

    /// The plain text from a token to the end of its step.
    pub(super) fn rest_of_step(&self, first: Token) -> &'a str {
        let rest = &self.source.plain[first.plain_start()..];
        rest.split([';', '\n']).next().unwrap_or(rest).trim_end()
    }

    pub(super) fn expected(&self, what: &str) -> Mistake {
        let Self { next, last, example, .. } = *self;
        if let Some(bracket) = self.unclosed_bracket() {
            let (opening, closing) = (bracket.text, closing(bracket.text));
            let cause = format!("expected `{closing}`, since this `{opening}` is never closed");
            return Mistake::at(bracket.span, format!("{cause}. Write it like `{example}`."));
        }
        if let Some(message) = self.misplaced_sign() {
            return Mistake::at(next.span, message);
        }
        let (place, span) = if next.ends_the_line() {
            ("at the end".into(), Span { start: last.span.end, ..last.span })
        } else {
            (format!("at {}", quoted(next.text)), next.span)
        };
        let hint = if self.has_remainder || next.text == "%" { REMAINDER_HINT } else { "" };
        Mistake::at(span, format!("expected {what} {place}. Write it like `{example}`.{hint}"))
    }

    /// A bracket that has led the reading on to a later line, only because nothing closes it.
    fn unclosed_bracket(&self) -> Option<Token<'a>> {
        let has_led_on = |open: &&Token| open.span.line < self.next.span.line;
        let bracket = *self.open.iter().rfind(has_led_on)?;
        let (mut token, mut depth) = (bracket, 1);
        while depth > 0 && token.kind != Kind::End {
            token = self.after(token);
            depth += usize::from(token.text == bracket.text);
            depth -= usize::from(token.text == closing(bracket.text));
        }
        (depth > 0).then_some(bracket)
    }

    /// Why the next token is wrong, if it would be so wherever it stood on this line.
    pub(super) fn misplaced_sign(&self) -> Option<String> {
        Some(match self.next.text {
            command if self.next.kind == Kind::Command => format!(
                "the LaTeX command {} is not known in this form. Write what it prints.",
                quoted(command)
            ),
            "~" => {
                "`~` could be a space, a range or a negation. Write a space, `1..5` or `!a`.".into()
            }
            "//" => {
                "on a line with an expression, `//` could be a division or a comment. Write `/` to \
                     divide, and `#` before a comment."
                    .into()
            }
            sign if sign.starts_with(|c: char| c.is_control() && c != '\n') => {
                "this is a control character, such as a terminal's colour code begins with. Save the text \
                 without it."
                    .into()
            }
            // The suits of East Asian code pages, and of UTF-8, begin so in a Western one.
            sign @ ("¡" | "¢" | "™") => format!(
                "`{sign}` may be part of a suit in another encoding. Save the file as UTF-8, or give \
                 `--encoding`."
            ),
            _ => return None,
        })
    }
}

fn closing(opening: &str) -> &'static str {
    BRACKETS.iter().find(|pair| pair.0 == opening).map_or("", |pair| pair.1)
}
