//! Cards, rows of them, the patterns of arms, and what a turn shows.

use graph_shuffle::machine::Freedom;
use unicode_normalization::UnicodeNormalization;

use super::parser::Parser;
use super::token::Kind;
use super::tree::{CardList, Cards, RowItem, Showing, Spanned, Word};
use crate::mistake::{Parsed, refuse};
use function::listing::Face;
use read::wording::quoted;

pub(super) fn suit(sign: char) -> Face {
    match sign {
        '♣' | 'C' => Face::Club,
        '♥' | 'H' => Face::Heart,
        '♠' => Face::Spade,
        _ => Face::Diamond,
    }
}

impl<'a> Parser<'a> {
    /// The cards of the next word, which has none if it is no card. `C` and `H` are suits.
    fn word_of_cards(&mut self) -> Parsed<Vec<Cards<'a>>> {
        let first = self.next;
        let cards = if first.kind == Kind::Number {
            vec![Cards::Numbered(self.numbers("a card")?)]
        } else if first.kind == Kind::Suit || first.is_suit_letters() {
            self.pass().text.chars().map(|sign| Cards::Suit(suit(sign))).collect()
        } else {
            return Ok(Vec::new());
        };
        // `7♥` is one playing card to its writer, and would be two cards here.
        let is_letter = self.next.text.starts_with(char::is_alphabetic);
        let parts = match (first.kind, self.next.kind) {
            _ if !self.is_touching() => return Ok(cards),
            (Kind::Number, next) if next == Kind::Suit || is_letter => {
                "a number and a suit or a name"
            }
            (Kind::Suit, Kind::Number) => "a suit and a number",
            _ => return Ok(cards),
        };
        refuse!(
            at first.span.to(self.next.span),
            "this has {parts} with no space between. A card is a suit or a number: put spaces between them."
        )
    }

    /// One or more cards, with or without commas, as far as they go.
    pub(super) fn card_list(&mut self, takes_wildcards: bool) -> Parsed<CardList<'a>> {
        let start = self.next.span;
        let mut cards = Vec::new();
        loop {
            let is_wildcard = takes_wildcards && self.eat("?");
            let more = if is_wildcard { vec![Cards::Any] } else { self.word_of_cards()? };
            if more.is_empty() {
                break;
            }
            cards.extend(more);
            self.eat(",");
        }
        if cards.is_empty() {
            return Err(self.expected("a suit or a number"));
        }
        Ok(Spanned { value: cards, span: self.span_from(start) })
    }

    /// `♣♥ | ♥♣ in any order`.
    pub(super) fn showing(&mut self) -> Parsed<Showing<'a>> {
        let start = self.next.span;
        let piles = self.bracketed(|parser| {
            let mut piles = Vec::new();
            while piles.is_empty() || parser.eat("|") {
                piles.push(parser.card_list(false)?);
            }
            Ok(piles)
        })?;
        let span = self.span_from(start);
        if !self.eat_keyword("in") {
            return Ok(Showing { piles, freedom: Freedom::AsWritten, span });
        }
        let is_any = self.eat_keyword("any");
        let freedom = if is_any && self.eat_keyword("order") {
            Freedom::AnyOrder
        } else if is_any && self.eat_keyword("rotation") {
            Freedom::AnyRotation
        } else {
            return Err(self.expected("`in any order` or `in any rotation`"));
        };
        Ok(Showing { piles, freedom, span })
    }

    /// `a !b c(1 2) hot(d) [e] ♥ 7`.
    pub fn row(&mut self) -> Parsed<Spanned<Vec<Spanned<RowItem<'a>>>>> {
        let start = self.next.span;
        let mut items = Vec::new();
        while items.is_empty() || !self.is_at_end_of_step() {
            let first = self.next.span;
            let mut more = Vec::from_iter(self.word_of_cards()?.into_iter().map(RowItem::Cards));
            if more.is_empty() {
                more.push(self.item_of_inputs()?);
            }
            let span = self.span_from(first);
            items.extend(more.into_iter().map(|value| Spanned { value, span }));
            self.eat(",");
        }
        Ok(Spanned { value: items, span: self.span_from(start) })
    }

    fn item_of_inputs(&mut self) -> Parsed<RowItem<'a>> {
        if self.next.text == "[" {
            self.pass_before_expression();
            let formula = self.formula()?;
            return self.expect("]").map(|()| RowItem::Computed(formula));
        }
        // With cards in its brackets, `hot` is a bit like any other.
        if self.next.is_keyword("hot") && self.second().text == "(" {
            let argument = self.after(self.second());
            if argument.kind == Kind::Name && !argument.is_suit_letters() {
                self.pass();
                let name = self.bracketed(|parser| parser.new_name("an input"))?;
                return Ok(RowItem::Hot(name));
            }
        }
        if self.next.is_keyword("in") && self.after(self.second()).text == ".." {
            refuse!(
                at self.next.span,
                "this could give inputs a range, or be an input named `in` and some cards. Give a range \
                 a line of its own, as in `input a b in 0..4`."
            );
        }
        let is_negated = self.eat("!");
        let name = self.new_name("an input or a card")?;
        let mut cards = None;
        if self.next.text == "(" {
            cards = Some(self.bracketed(|parser| parser.card_list(false))?);
        }
        Ok(RowItem::Bit { name, is_negated, cards })
    }

    /// A name that is given to something here, and so must not look like anything else.
    pub(super) fn new_name(&mut self, what: &str) -> Parsed<Word<'a>> {
        let is_cards = self.next.is_suit_letters();
        let name = self.take(Kind::Name, what)?;
        if is_cards {
            refuse!(
                at name.span,
                "{} stands for cards, since C is ♣ and H is ♥. Choose another name.",
                quoted(name.text)
            );
        }
        if name.text.starts_with('_') && self.source.has_latex(name.span.line) {
            refuse!(at name.span, "this subscript belongs to no name. Leave it out, or write the card as a number.");
        }
        let touching = self.source.plain[self.last.plain_end..].chars().next();
        check_has_no_bar(name, touching).map(|()| name)
    }
}

/// Papers write ā for the negation of a. As a name it would be an input of its own.
pub fn check_has_no_bar(name: Word, touching: Option<char>) -> Parsed<()> {
    if name.text.nfd().chain(touching).any(|c| matches!(c, '\u{304}' | '\u{305}')) {
        refuse!(at name.span, "{} has a bar. Write the negation of `a` as `!a`.", quoted(name.text));
    }
    Ok(())
}
