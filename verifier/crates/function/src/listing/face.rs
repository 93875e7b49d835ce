//! The fronts of a listing's cards.

use std::fmt;

use graph_shuffle::machine::{Card, Lying};
use graph_shuffle::{Shown, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Face {
    Club,
    Heart,
    Number(u16),
}

impl Face {
    pub const MAX_NUMBER: u16 = 9999;

    /// The machine's cards are red or black numbers. The suits are its two zeros.
    pub fn symbol(self) -> Symbol {
        match self {
            Self::Club => Symbol::Black(0),
            Self::Heart => Symbol::Red(0),
            Self::Number(number) => Symbol::Black(number + 1),
        }
    }

    fn of_symbol(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Black(0) => Self::Club,
            Symbol::Red(_) => Self::Heart,
            Symbol::Black(number) => Self::Number(number - 1),
        }
    }

    pub fn seen(shown: Shown) -> Option<Self> {
        shown.map(Self::of_symbol)
    }

    /// What a card is, whether or not the players can see it.
    pub fn of(lying: Lying) -> Self {
        match lying.card {
            Card::Marked(symbol) => Self::of_symbol(symbol),
            Card::Opaque(_) => unreachable!("a listing lays no opaque card"),
        }
    }

    pub fn face_down(self) -> Lying {
        Lying { card: Card::Marked(self.symbol()), face_up: false }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }

    /// The bit that two cards encode: ♣♥ or ascending for 0, and the reverse for 1.
    pub fn bit(cards: &[Self]) -> Option<i64> {
        match *cards {
            [left, right] if left != right && left.is_number() == right.is_number() => {
                Some((left > right).into())
            }
            _ => None,
        }
    }
}

/// A visible row, or a pattern: `None` is a card that lies face down, or that may be anything.
pub type Faces = Vec<Option<Face>>;

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Club => f.pad("♣"),
            Self::Heart => f.pad("♥"),
            Self::Number(number) => number.fmt(f),
        }
    }
}
