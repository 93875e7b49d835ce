//! A line of mathematics, which SVG and TeX each set in their own way.
//!
//! Lengths are in points. Widths are those of Computer Modern at 8 points, and an SVG's text is a
//! little smaller, so that wider fonts fit too.

use base::words::{clipped, harmless};
use function::listing::Faces;
use math::exact::{Fraction, to_float};

/// From one line to the next.
pub(super) const LINE: f64 = 11.0;

/// The most digits of a fraction's two numbers. Longer ones are rounded.
const MAX_DIGITS: usize = 24;

/// The most characters of a name or a condition.
const MAX_TEXT: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Atom {
    /// Digits and signs.
    Signs(String),
    /// Set upright, as `shuf` is.
    Word(&'static str),
    /// Names and conditions, which may have any character.
    Text(String),
    Cards(Faces),
    Ratio(String, String),
    /// X, with this subscript.
    Chance(String),
}

/// Each atom, and whether it is marked as part of a fault.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Formula(pub Vec<(Atom, bool)>);

/// The width that each of these cards is given.
pub(super) fn card_width(cards: &Faces) -> f64 {
    let numbers = cards.iter().flatten().filter(|face| face.is_number());
    numbers.map(|face| 4.25 * face.to_string().len() as f64 + 2.8).fold(6.8, f64::max)
}

fn letter_width(letter: char) -> f64 {
    match letter {
        ' ' | ',' | ':' | '!' | 'i' | 'j' | 'l' => 2.9,
        'M' | 'W' => 8.8,
        'A'..='Z' | 'm' | 'w' | '=' | '+' => 7.1,
        ..'\u{180}' => 4.7,
        '♠'..='♧' | '∧' | '∨' | '⊕' | '…' => 7.0,
        // TeX sets its number, as [U+65E5].
        _ => 37.0,
    }
}

impl Atom {
    fn width(&self) -> f64 {
        let sign = |c: char| match c {
            '(' | ')' | '⟨' | '⟩' => 3.3,
            ' ' | ',' | '.' => 2.8,
            '+' | '=' | '≈' | '✓' | '✗' | 'F' => 7.0,
            '…' => 10.0,
            _ => 4.4,
        };
        match self {
            Self::Signs(text) => text.chars().map(sign).sum(),
            Self::Word(word) => 4.1 * word.len() as f64,
            Self::Text(text) => text.chars().map(letter_width).sum(),
            Self::Cards(cards) => card_width(cards) * cards.len() as f64,
            Self::Ratio(above, below) => 3.7 * (above.len() + below.len()) as f64 + 3.0,
            Self::Chance(subscript) => 7.5 + 3.7 * subscript.len() as f64,
        }
    }
}

impl Formula {
    pub fn of(atom: Atom) -> Self {
        Self(vec![(atom, false)])
    }

    pub fn signs(text: impl Into<String>) -> Self {
        Self::of(Atom::Signs(text.into()))
    }

    pub fn text(text: &str) -> Self {
        Self::of(Atom::Text(plain_text(text, MAX_TEXT)))
    }

    pub fn number(value: &Fraction) -> Self {
        let (above, below) = (value.numer().to_string(), value.denom().to_string());
        if value.is_integer() {
            Self::signs(above)
        } else if above.len() + below.len() <= MAX_DIGITS {
            Self::of(Atom::Ratio(above, below))
        } else {
            Self::signs(format!("≈{}", base::words::real(to_float(value))))
        }
    }

    #[must_use]
    pub fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    #[must_use]
    pub fn then_signs(self, text: impl Into<String>) -> Self {
        self.then(Self::signs(text))
    }

    #[must_use]
    pub fn marked(mut self, is_marked: bool) -> Self {
        self.0.iter_mut().for_each(|(_, mark)| *mark |= is_marked);
        self
    }

    pub fn width(&self) -> f64 {
        self.0.iter().map(|(atom, _)| atom.width()).sum()
    }
}

pub(super) fn widest<'a>(lines: impl IntoIterator<Item = &'a Formula>) -> f64 {
    lines.into_iter().map(Formula::width).fold(0.0, f64::max)
}

/// Pieces with a sign between each two, in lines of up to `width`, which break after that sign.
pub(super) fn wrapped(
    pieces: impl IntoIterator<Item = Formula>,
    between: &str,
    width: f64,
) -> Vec<Formula> {
    let mut lines: Vec<Formula> = Vec::new();
    for piece in pieces {
        match lines.pop() {
            Some(last) if last.width() + piece.width() <= width => {
                lines.push(last.then_signs(between).then(piece))
            }
            Some(last) => lines.extend([last.then_signs(between.trim_end()), piece]),
            None => lines.push(piece),
        }
    }
    lines
}

/// A user's text, short, and with no character that XML forbids.
pub(super) fn plain_text(text: &str, most: usize) -> String {
    clipped(&harmless(&text.replace('\t', " ")), most).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
