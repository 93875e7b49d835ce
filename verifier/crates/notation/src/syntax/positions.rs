//! Lists of positions, and of piles.

use super::parser::Parser;
use super::token::Kind;
use super::tree::{Numbers, PileList, PositionList};
use crate::mistake::Parsed;

impl<'a> Parser<'a> {
    /// `3`, `1..5` or `5..1`. Three dots are not taken, since `1 3 ... 7` means the odd positions.
    pub(super) fn numbers(&mut self, what: &str) -> Parsed<Numbers<'a>> {
        let first = self.take(Kind::Number, what)?;
        let mut last = None;
        if self.eat("..") {
            last = Some(self.take(Kind::Number, "the end of a range")?.text);
        }
        Ok(Numbers { first: first.text, last, span: self.span_from(first.span) })
    }

    /// One or more positions, as far as they go.
    pub(super) fn position_list(&mut self) -> Parsed<PositionList<'a>> {
        let start = self.next.span;
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(",") {
            let mut part = vec![self.numbers("a position")?];
            while self.next.kind == Kind::Number {
                part.push(self.numbers("a position")?);
            }
            parts.push(part);
        }
        Ok(PositionList { parts, span: self.span_from(start) })
    }

    /// Single cards, or piles with bars between them.
    pub(super) fn pile_list(&mut self) -> Parsed<PileList<'a>> {
        self.bracketed(|parser| {
            let start = parser.next.span;
            let mut piles = Vec::new();
            while piles.is_empty() || parser.eat("|") {
                piles.push(parser.position_list()?);
            }
            Ok(PileList { piles, span: parser.span_from(start) })
        })
    }

    /// `1 2, 3 4` or `(1, 2), (3, 4)`.
    pub(super) fn position_groups(&mut self) -> Parsed<Vec<Vec<Numbers<'a>>>> {
        if !self.is_at_bracket() {
            return Ok(self.position_list()?.parts);
        }
        let mut groups = Vec::new();
        while groups.is_empty() || self.eat(",") {
            groups.push(self.bracketed(Self::position_list)?.parts.concat());
        }
        Ok(groups)
    }
}
