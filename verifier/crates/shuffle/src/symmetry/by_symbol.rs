//! A table with an entry for each symbol of a deck.

use std::ops::{Index, IndexMut};

use graph_shuffle::Symbol;
use graph_shuffle::machine::Card;

/// Red and black, by number.
pub(super) struct BySymbol<T>(Vec<[T; 2]>);

impl<T: Copy> BySymbol<T> {
    /// It has both colours of each number up to the highest on `cards`.
    pub fn new(cards: &[Card], fill: T) -> Self {
        let number = |card: &Card| match card {
            Card::Marked(symbol) => usize::from(symbol.number()),
            Card::Opaque(_) => 0,
        };
        Self(vec![[fill; 2]; cards.iter().map(number).max().unwrap_or(0) + 1])
    }

    /// Another table for the same symbols.
    pub fn filled<U: Copy>(&self, fill: U) -> BySymbol<U> {
        BySymbol(vec![[fill; 2]; self.0.len()])
    }
}

impl<T> Index<Symbol> for BySymbol<T> {
    type Output = T;

    fn index(&self, symbol: Symbol) -> &T {
        &self.0[usize::from(symbol.number())][symbol.colour() as usize]
    }
}

impl<T> IndexMut<Symbol> for BySymbol<T> {
    fn index_mut(&mut self, symbol: Symbol) -> &mut T {
        &mut self.0[usize::from(symbol.number())][symbol.colour() as usize]
    }
}
