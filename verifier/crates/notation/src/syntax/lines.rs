//! A whole listing, line by line: how each is indented and numbered, and whether it is an arm.

use super::head::HEAD_FORMS;
use super::latex::has_space;
use super::parser::Parser;
use super::spelling::is_invisible;
use super::token::{Kind, Token};
use super::tree::{ArmPattern, Document, Head, StepLine, StepNumber};
use crate::mistake::{Parsed, refuse};

/// The most steps and arms. Each is at most three steps of the machine.
const MAX_STEPS: usize = 20_000;

impl<'a> Parser<'a> {
    pub fn document(&mut self) -> Parsed<Document<'a>> {
        let mut document = Document { head: Head::default(), lines: Vec::new() };
        let mut count = 0;
        while self.next.kind != Kind::End {
            if self.eat("\n") {
                continue;
            }
            let line = self.line(&mut document.head)?;
            let is_number = line.number.as_ref().is_some_and(|number| number.may_be_card);
            count += line.steps.len() + usize::from(line.pattern.is_some() && !is_number);
            if count > MAX_STEPS {
                refuse!(
                    at line.span,
                    "there are more than {MAX_STEPS} steps and arms, which is the limit. Let arms that go \
                     on alike join again."
                );
            }
            if line.pattern.is_some() || !line.steps.is_empty() {
                document.lines.push(line);
            }
        }
        Ok(document)
    }

    /// Reads up to the end of the line. What belongs to the `head` goes there.
    fn line(&mut self, head: &mut Head<'a>) -> Parsed<StepLine<'a>> {
        let start = self.next.span;
        let margin = &self.source.typed[self.last.span.end..start.start];
        let indent = self.white_space(margin)?;
        let number = self.step_number()?;
        let pattern = if self.begins_an_arm(self.next) { Some(self.arm_pattern()?) } else { None };
        let mut steps = Vec::new();
        let mut begins_the_line = true;
        while !self.next.ends_the_line() {
            if !self.eat(";") {
                if pattern.is_none() && self.head_line(head, begins_the_line)? {
                    self.end_of_step()?;
                } else {
                    steps.push(self.step()?);
                }
            }
            begins_the_line = false;
        }
        Ok(StepLine { indent, number, pattern, steps, span: self.span_from(start) })
    }

    /// The white space that a margin starts with. The rest of it is LaTeX that prints no token.
    fn white_space(&self, margin: &str) -> Parsed<String> {
        if has_space(margin) {
            refuse!(
                at self.next.span,
                "this is indented by LaTeX, so it is not clear which arm it is in. Indent it with spaces."
            );
        }
        let visible = margin.chars().filter(|&c| !is_invisible(c));
        Ok(visible.take_while(|c| c.is_whitespace()).collect())
    }

    /// The number of a step, if one comes next. A `3:` that may be an arm's card is not passed.
    fn step_number(&mut self) -> Parsed<Option<StepNumber>> {
        let first = self.next;
        let Some((digits, last)) = self.extent_of_step_number() else { return Ok(None) };
        let following = self.after(last);
        let is_of_head = HEAD_FORMS.iter().any(|form| following.is_keyword(form.0));
        let is_like_an_arm = first.kind == Kind::Number && self.second().text == ":";
        let may_be_card = is_like_an_arm && !is_of_head && !self.begins_an_arm(following);
        while !may_be_card && self.last.plain_end < last.plain_end {
            self.pass();
        }
        let gap = self.gap_between(last, following)?;
        let value = digits.text.parse().unwrap_or(u64::MAX);
        let width = last.plain_end - first.plain_start();
        Ok(Some(StepNumber { may_be_card, value, width, gap }))
    }

    /// The first digits and the last token of `3.`, `3)`, `(3)`, `2.1`, `Step 3` or `3:`, if one comes next.
    fn extent_of_step_number(&self) -> Option<(Token<'a>, Token<'a>)> {
        let first = self.next;
        let has_prefix = first.is_keyword("step") || first.text == "(";
        let digits = if has_prefix { self.second() } else { first };
        if digits.kind != Kind::Number {
            return None;
        }
        let mut last = digits;
        while self.after(last).text == "." && self.touches_a_number(self.after(last)) {
            last = self.after(self.after(last));
        }
        let is_bare = last.plain_end == first.plain_end;
        let closing = self.after(last);
        match closing.text {
            ")" => Some((digits, closing)),
            _ if first.text == "(" => None,
            "." | ":" => Some((digits, closing)),
            _ if is_bare => None,
            _ => Some((digits, last)),
        }
    }

    /// The white space between the number of a step and what follows it.
    fn gap_between(&self, number: Token, following: Token) -> Parsed<String> {
        if following.ends_the_line() {
            return Ok(String::new());
        }
        // Both may come from one command of LaTeX, and then nothing was typed between them.
        let margin =
            self.source.typed.get(number.span.end..following.span.start).unwrap_or_default();
        let margin = margin.trim_start_matches(['}', '$']);
        // One space after the number indents nothing, so it may be of LaTeX.
        let past_one_space = margin.strip_prefix("\\ ").or(margin.strip_prefix('~'));
        self.white_space(past_one_space.unwrap_or(margin))
    }

    fn touches_a_number(&self, token: Token) -> bool {
        let next = self.after(token);
        next.kind == Kind::Number && next.plain_start() == token.plain_end
    }

    fn begins_an_arm(&self, first: Token<'a>) -> bool {
        // A player may be named C.
        let is_card = first.is_suit_letters() && !self.begins_a_private_step(first);
        let is_wildcard = first.text == "?" || first.is_keyword("else");
        matches!(first.kind, Kind::Suit | Kind::Number) || is_card || is_wildcard
    }

    /// `♣ ?:` or `else ->`.
    fn arm_pattern(&mut self) -> Parsed<ArmPattern<'a>> {
        self.example = "♣♥: result 5 6";
        let start = self.next.span;
        let (cards, words) = self.with_words(|parser| {
            if parser.eat_keyword("else") { Ok(None) } else { parser.card_list(true).map(Some) }
        })?;
        let span = self.span_from(start);
        if self.next.text != ":" && !self.next.is_arrow() {
            return Err(self.expected("a card, `?` or the `:` of an arm"));
        }
        self.pass();
        Ok(ArmPattern { cards, words, span })
    }
}
