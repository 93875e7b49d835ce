//! Permutations, and sets of them with their weights, wherever they are typed.

use graph_shuffle::Probability;
use unicode_normalization::UnicodeNormalization;

use super::parser::Parser;
use super::token::Kind;
use super::tree::{Cycle, Permutation, PermutationSet};
use crate::mistake::{Mistake, Parsed, refuse};
use base::words::{clipped, harmless};

impl<'a> Parser<'a> {
    /// One that stands alone, so that commas may part its arrows.
    pub(super) fn permutation(&mut self) -> Parsed<Permutation<'a>> {
        if self.next.kind == Kind::Number && self.second().is_arrow() {
            return self.arrows();
        }
        self.cycles(false).map(Permutation::Cycles)
    }

    /// `2→4, 4→3, 3→2`, or the chain `2→4→3→2`.
    fn arrows(&mut self) -> Parsed<Permutation<'a>> {
        let mut arrows = Vec::new();
        while arrows.is_empty() || self.eat(",") || self.next.kind == Kind::Number {
            let mut from = self.take(Kind::Number, "a position")?;
            if !self.next.is_arrow() {
                return Err(self.expected("an arrow"));
            }
            while self.next.is_arrow() {
                self.pass();
                let to = self.take(Kind::Number, "a position")?;
                arrows.push([from, to]);
                from = to;
            }
        }
        Ok(Permutation::Arrows(arrows))
    }

    /// `id`, or cycles.
    fn cycles(&mut self, is_in_set: bool) -> Parsed<Vec<Cycle<'a>>> {
        if self.eat_keyword("id") {
            return Ok(Vec::new());
        }
        if self.next.text != "(" {
            return Err(self.expected("a cycle in brackets, or `id`,"));
        }
        let mut cycles = Vec::new();
        while self.next.text == "(" {
            if is_in_set && !cycles.is_empty() && self.next.span.line > self.last.span.line {
                refuse!(
                    at self.next.span,
                    "this could be a new permutation, or more cycles of the last. Put a comma between \
                     two permutations, and each on one line."
                );
            }
            cycles.push(self.cycle()?);
        }
        if let [earlier @ .., last] = &cycles[..]
            && last.power.is_some()
            && earlier.iter().any(|cycle| cycle.power.is_none())
        {
            refuse!(
                at last.span,
                "this power could be of the last cycle, or of them all. Give each cycle a power of its \
                 own, as in `(1 2)^1 (3 4 5)^2`."
            );
        }
        cycles.shrink_to_fit();
        Ok(cycles)
    }

    fn cycle(&mut self) -> Parsed<Cycle<'a>> {
        let start = self.pass().span;
        let mut points = Vec::new();
        if self.next.text != ")" {
            // Nobody writes a cycle as a range with `~`, so here it is the space of LaTeX.
            while points.is_empty() || self.eat("~") {
                points.extend(self.position_list()?.numbers());
            }
        }
        self.expect(")")?;
        // A list may have millions of cycles.
        points.shrink_to_fit();
        let power = self.power()?;
        Ok(Cycle { points, power, span: self.span_from(start) })
    }

    /// `^2`, `^{-1}` or `²`, if one comes next.
    fn power(&mut self) -> Parsed<Option<i64>> {
        if self.eat("^") {
            return self.bracketed(Self::integer).map(Some);
        }
        if self.next.kind != Kind::Superscript {
            return Ok(None);
        }
        let Ok(power) = String::from_iter(self.next.text.nfkc()).replace('−', "-").parse() else {
            return Err(self.expected("a smaller power"));
        };
        self.pass();
        Ok(Some(power))
    }

    pub(super) fn permutation_set(&mut self) -> Parsed<PermutationSet<'a>> {
        let start = self.next.span;
        let is_generated = self.next.text == "<";
        if is_generated {
            self.example = "shuffle <(1 2 3), (1 2)>";
            self.pass_angle_bracket();
        } else if !self.eat("{") {
            return Err(self.expected("a list in `{ }` or generators in `< >`"));
        }
        let (mut members, mut weights) = (Vec::new(), Vec::new());
        while members.is_empty() || self.eat(",") {
            members.push(Permutation::Cycles(self.cycles(true)?));
            if !is_generated && self.eat(":") {
                weights.push(self.weight()?);
            }
        }
        self.expect(if is_generated { ">" } else { "}" })?;
        Ok(PermutationSet { is_generated, members, weights, span: self.span_from(start) })
    }

    /// `1/3`, `0.25`, `1e-3` or `⅓`.
    fn weight(&mut self) -> Parsed<Probability> {
        let start = self.next.span;
        // Without its closing brace, a weight must not swallow the lines below.
        let is_over = |parser: &Self| {
            let Self { last, next, .. } = parser;
            let goes_on = next.span.line == start.line || last.text == "/" || next.text == "/";
            !goes_on || parser.is_at_end_of_step() || matches!(next.text, "," | "}")
        };
        if is_over(self) {
            return Err(self.expected("a weight"));
        }
        let ((), words) = self.with_words(|parser| {
            while !is_over(parser) {
                parser.pass();
            }
            Ok(())
        })?;
        let span = self.span_from(start);
        if self.source.plain[self.last.plain_end..].starts_with('%') {
            refuse!(at span, "`%` could be per cent, or start a comment. Write a fraction such as 1/2.");
        }
        let is_fraction_sign = |c| matches!(c, '¼'..='¾' | '⅐'..='⅞');
        let words = match words.parse::<char>() {
            Ok(sign) if is_fraction_sign(sign) => words.nfkc().collect(),
            _ => words,
        };
        let weight = words.replace('⁄', "/").parse::<Probability>();
        weight.map_err(|error| {
            let message = error.to_string().replace(&words, &clipped(&words, 48));
            Mistake::at(span, harmless(&message))
        })
    }
}
