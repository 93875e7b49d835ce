//! Cards, and the row in which they lie.

use std::fmt;
use std::hash::{Hash, Hasher};

/// The front of a helping card. Numbers start at 1, and red sorts before black, as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A red number.
    Red(u16),
    /// A black number.
    Black(u16),
}

impl Symbol {
    /// The number, whatever its colour.
    #[inline]
    pub fn number(self) -> u16 {
        let (Self::Red(number) | Self::Black(number)) = self;
        number
    }

    /// The colour, whatever its number.
    pub fn colour(self) -> Colour {
        match self {
            Self::Red(_) => Colour::Red,
            Self::Black(_) => Colour::Black,
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Red(number) => write!(f, "red {number}"),
            Self::Black(number) => write!(f, "black {number}"),
        }
    }
}

/// The colour of a helping card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Colour {
    /// Red.
    Red,
    /// Black.
    Black,
}

/// What the players see of one card: its symbol if it is face up, and `None` if it is face down.
/// Code that decides a step is given nothing else.
pub type Shown = Option<Symbol>;

/// What a card really is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Card {
    /// A card whose front nobody may see, known by its position in the first row.
    Opaque(u32),
    /// A card with this symbol on its front.
    Marked(Symbol),
}

impl Card {
    /// Its symbol, unless it is opaque.
    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Marked(symbol) => Some(symbol),
            Self::Opaque(_) => None,
        }
    }
}

/// One card as it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lying {
    pub card: Card,
    pub face_up: bool,
}

/// Rows are the keys of exact methods, so a row is hashed as bytes, some cards at a time.
impl Hash for Lying {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.word());
    }

    fn hash_slice<H: Hasher>(row: &[Self], state: &mut H) {
        for cards in row.chunks(64) {
            let mut words = [0; 64];
            words.iter_mut().zip(cards).for_each(|(word, lying)| *word = lying.word());
            u32::hash_slice(&words[..cards.len()], state);
        }
    }
}

impl Lying {
    /// A number of its own for each card and way up, in a row of no more than the most cards.
    #[inline]
    pub fn word(self) -> u32 {
        let (kind, number) = match self.card {
            Card::Opaque(position) => (0, position),
            Card::Marked(symbol) => (1 + symbol.colour() as u32, symbol.number().into()),
        };
        number << 3 | kind << 1 | u32::from(self.face_up)
    }

    /// The inverse of [`word`](Self::word).
    #[inline]
    pub fn from_word(word: u32) -> Self {
        let card = match (word >> 1 & 3, word >> 3) {
            (0, position) => Card::Opaque(position),
            (1, number) => Card::Marked(Symbol::Red(number as u16)),
            (_, number) => Card::Marked(Symbol::Black(number as u16)),
        };
        Self { card, face_up: word & 1 == 1 }
    }

    #[inline]
    pub fn shown(self) -> Shown {
        if self.face_up { self.card.symbol() } else { None }
    }

    /// The visible sequence of a row.
    pub fn visible(row: &[Self]) -> Vec<Shown> {
        row.iter().map(|lying| lying.shown()).collect()
    }

    /// The same, in place of what `view` held.
    #[inline]
    pub fn visible_into<'v>(row: &[Self], view: &'v mut Vec<Shown>) -> &'v [Shown] {
        view.clear();
        view.extend(row.iter().map(|lying| lying.shown()));
        view
    }
}
