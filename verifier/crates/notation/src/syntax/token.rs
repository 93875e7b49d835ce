//! The words, numbers and signs of a plain text.

use logos::{Lexer, Logos};
use unicode_normalization::UnicodeNormalization;

use super::tree::Word;
use crate::mistake::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip " +")]
pub(super) enum Kind {
    #[regex("[0-9]+")]
    Number,
    /// A letter, and then letters and digits, of any script.
    #[regex(r"[A-Za-z_[^\x00-\x7f]]", name_or_sign)]
    Name,
    #[regex("[♣♥♠♦]", priority = 3)]
    Suit,
    #[regex("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", priority = 3)]
    Superscript,
    /// One of LaTeX, which has no meaning here.
    #[regex(r"\\[A-Za-z]+")]
    Command,
    /// Any other character is a sign of its own.
    #[regex(r"\.\.|->|=>|==|!=|<=|>=|&&|\|\||//")]
    #[regex(r"[\x00-\x7f&&[^ \n]]", priority = 0)]
    Sign,
    #[token("\n")]
    LineEnd,
    End,
}

/// The standard library knows the letters of Unicode, which would make the lexer's tables huge.
fn name_or_sign(lexer: &mut Lexer<Kind>) -> Kind {
    if !lexer.slice().starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return Kind::Sign;
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()));
    Kind::Name
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// Where it ends in the plain text.
    pub plain_end: usize,
}

impl<'a> Token<'a> {
    pub fn word(self) -> Word<'a> {
        Word { text: self.text, span: self.span }
    }

    pub fn plain_start(self) -> usize {
        self.plain_end - self.text.len()
    }

    /// In any letter case, and with the ligatures or the mathematical letters of a PDF. Names are not
    /// compared so, since two that differ in this way are two inputs.
    pub fn is_keyword(self, keyword: &str) -> bool {
        if self.text.is_ascii() {
            return self.text.eq_ignore_ascii_case(keyword);
        }
        self.text.nfkc().map(|c| c.to_ascii_lowercase()).eq(keyword.chars())
    }

    pub fn is_suit_letters(self) -> bool {
        self.kind == Kind::Name && self.word().is_suit_letters()
    }

    pub fn is_arrow(self) -> bool {
        matches!(self.text, "->" | "=>")
    }

    pub fn ends_the_line(self) -> bool {
        matches!(self.kind, Kind::LineEnd | Kind::End)
    }
}
