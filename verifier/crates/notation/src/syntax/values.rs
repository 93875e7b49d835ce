//! What only flags and their files hold: a target, and the outcomes of a run.

use super::parser::Parser;
use super::token::Kind;
use super::tree::{Outcome, Spanned, Target};
use crate::mistake::{Parsed, Span, refuse};
use read::wording::quoted;

const TARGET_FORMS: &str =
    "Write `derangements:6`, `conjugates:(1 2)(3 4)`, or a list such as `{id: 2/3, (1 2): 1/3}`.";

impl<'a> Parser<'a> {
    pub fn target(&mut self) -> Parsed<Target<'a>> {
        let first = self.next;
        if self.eat_keyword("derangements") {
            self.example = "derangements:6";
            let points = if self.eat(":") { Some(self.integer()?) } else { None };
            return Ok(Target::Derangements(Spanned {
                value: points,
                span: self.span_from(first.span),
            }));
        }
        if self.eat_keyword("conjugates") {
            self.example = "conjugates:(1 2)(3 4)";
            self.expect(":")?;
            return self.permutation().map(Target::Conjugates);
        }
        self.eat_keyword("shuffle");
        if matches!(self.next.text, "{" | "<") {
            self.example = "{id: 2/3, (1 2): 1/3}";
            return self.permutation_set().map(Target::Set);
        }
        if first.kind == Kind::End {
            refuse!("there is no target. {TARGET_FORMS}");
        }
        let words = quoted(self.rest_of_step(first));
        refuse!(at first.span, "{words} is no target, and no file. {TARGET_FORMS}")
    }

    /// All that stands between semicolons.
    pub fn outcomes(&mut self) -> Vec<Spanned<Outcome<'a>>> {
        let mut outcomes = Vec::new();
        while outcomes.is_empty() || self.eat(";") {
            let start = self.next.span;
            if self.is_at_end_of_step() {
                outcomes.push(Spanned {
                    value: Outcome::Blank,
                    span: Span { end: start.start, ..start },
                });
                continue;
            }
            let outcome = self.outcome().ok().filter(|_| self.is_at_end_of_step());
            self.pass_rest_of_step();
            let value = outcome.unwrap_or(Outcome::Unreadable);
            outcomes.push(Spanned { value, span: self.span_from(start) });
        }
        outcomes
    }

    fn outcome(&mut self) -> Parsed<Outcome<'a>> {
        if self.eat("{") {
            let mut turned = Vec::new();
            if self.next.text != "}" {
                turned = self.position_list()?.parts.concat();
            }
            return self.expect("}").map(|()| Outcome::Turned(turned));
        }
        let is_number = self.next.kind == Kind::Number && !self.second().is_arrow();
        if is_number || self.next.text == "-" {
            return self.integer().map(Outcome::Tossed);
        }
        self.permutation().map(Outcome::Perm)
    }
}
