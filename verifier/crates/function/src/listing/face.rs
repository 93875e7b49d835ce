//! The fronts of a listing's cards.

use std::fmt;

use graph_shuffle::machine::{Card, Lying};
use graph_shuffle::{Shown, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Face {
    Club,
    Heart,
    Spade,
    Diamond,
    Number(u16),
}

impl Face {
    pub const MAX_NUMBER: u16 = 9999;

    const SUITS: [Self; 4] = [Self::Club, Self::Heart, Self::Spade, Self::Diamond];

    /// The machine's cards are red or black numbers. Here those colours only tell cards apart.
    pub fn symbol(self) -> Symbol {
        match self {
            Self::Club => Symbol::Black(0),
            Self::Heart => Symbol::Red(0),
            Self::Spade => Symbol::Red(1),
            Self::Diamond => Symbol::Red(2),
            Self::Number(number) => Symbol::Black(number + 1),
        }
    }

    pub(super) fn of_symbol(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Black(0) => Self::Club,
            Symbol::Red(suit) => Self::SUITS[usize::from(suit) + 1],
            Symbol::Black(number) => Self::Number(number - 1),
        }
    }

    /// What it is in an expression.
    pub fn value(self) -> i64 {
        match self {
            Self::Club => -1,
            Self::Heart => -2,
            Self::Spade => -3,
            Self::Diamond => -4,
            Self::Number(number) => number.into(),
        }
    }

    pub fn of_value(value: i64) -> Option<Self> {
        match u16::try_from(value) {
            Ok(number @ ..=Self::MAX_NUMBER) => Some(Self::Number(number)),
            _ => Self::SUITS.into_iter().find(|suit| suit.value() == value),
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
            [Self::Club, Self::Heart] => Some(0),
            [Self::Heart, Self::Club] => Some(1),
            [Self::Number(left), Self::Number(right)] if left != right => {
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
            Self::Spade => f.pad("♠"),
            Self::Diamond => f.pad("♦"),
            Self::Number(number) => number.fmt(f),
        }
    }
}
