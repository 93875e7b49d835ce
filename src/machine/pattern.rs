//! What a turn is expected to show, and how its piles would have to move to show that as written.

use super::card::{Shown, Symbol};
use super::shuffle::Piles;

#[derive(Clone, Debug)]
pub struct Pattern {
    /// The turned cards, as equal piles.
    pub piles: Piles,
    /// What each pile shows.
    pub shows: Vec<Vec<Symbol>>,
    pub freedom: Freedom,
}

/// The orders in which the piles of a [`Pattern`] may come out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    AsWritten,
    AnyOrder,
    AnyRotation,
}

impl Pattern {
    /// For each place of the pattern, the turned pile that belongs there. `None` if they do not fit.
    pub fn order(&self, view: &[Shown]) -> Option<Vec<usize>> {
        let count = self.piles.len();
        let fits = |pile: usize, place: usize| {
            let shown = self.piles[pile].iter().map(|&position| view[position]);
            shown.eq(self.shows[place].iter().copied().map(Some))
        };
        let rotation = |first: usize| (0..count).map(move |place| (first + place) % count);
        let rotation_fits =
            |first: &usize| rotation(*first).zip(0..).all(|(pile, place)| fits(pile, place));
        match self.freedom {
            Freedom::AsWritten => rotation_fits(&0).then(|| rotation(0).collect()),
            Freedom::AnyRotation => {
                (0..count).find(rotation_fits).map(|first| rotation(first).collect())
            }
            Freedom::AnyOrder => {
                // Each place takes the first pile that is left, so equal piles keep their order.
                let mut left = Vec::from_iter(0..count);
                let mut order = Vec::with_capacity(count);
                for place in 0..count {
                    let found = left.iter().position(|&pile| fits(pile, place))?;
                    order.push(left.remove(found));
                }
                Some(order)
            }
        }
    }
}
