//! Rows as a chain stores them. A million rows of 600 cards would otherwise take five gigabytes.

use fixedbitset::FixedBitSet;
use graph_shuffle::machine::{Card, Lying};
use smallvec::SmallVec;

/// What all the rows of a site have in common.
#[derive(Clone)]
pub(super) struct Template {
    /// The face-up cards as they lie, and [`FORGOTTEN`] for every other.
    row: Vec<Lying>,
    /// The positions of the face-down cards that can still matter.
    kept: Vec<u32>,
}

/// It stands for any card that can no longer matter. To turn it or to read it is a bug, and halts.
const FORGOTTEN: Lying = Lying { card: Card::Opaque(0), face_up: false };

/// The cards of a row that its site does not already tell, most of them in one byte.
///
/// Two rows of one site are equal, in all that can matter, exactly if these are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct PackedRow(SmallVec<[u8; 24]>);

/// Set in each byte of a card but its last.
const MORE: u32 = 1 << 7;

impl Template {
    /// For the rows that look like this one. Without `live`, every card can matter.
    pub fn new(mut row: Vec<Lying>, live: Option<&FixedBitSet>) -> Self {
        let mut kept = Vec::new();
        for (position, lying) in row.iter_mut().enumerate().filter(|(_, lying)| !lying.face_up) {
            *lying = FORGOTTEN;
            if live.is_none_or(|live| live.contains(position)) {
                kept.push(position as u32);
            }
        }
        Self { row, kept }
    }

    pub fn row(&self) -> &[Lying] {
        &self.row
    }
}

impl PackedRow {
    /// A site has no template if its rows do not all look alike. Then every card is kept.
    pub fn new(row: &[Lying], template: Option<&Template>) -> Self {
        let mut bytes = Vec::with_capacity(2 * row.len());
        let mut push = |lying: Lying| {
            let mut word = lying.word();
            while word >= MORE {
                bytes.push((word | MORE) as u8);
                word >>= 7;
            }
            bytes.push(word as u8);
        };
        match template {
            Some(template) => {
                template.kept.iter().for_each(|&position| push(row[position as usize]))
            }
            None => row.iter().copied().for_each(push),
        }
        Self(SmallVec::from_slice(&bytes))
    }

    pub fn unpacked(&self, template: Option<&Template>) -> Vec<Lying> {
        let mut bytes = self.0.iter().map(|&byte| u32::from(byte));
        let cards = std::iter::from_fn(|| {
            let mut byte = bytes.next()?;
            let (mut word, mut shift) = (byte & !MORE, 0);
            while byte >= MORE {
                byte = bytes.next()?;
                shift += 7;
                word |= (byte & !MORE) << shift;
            }
            Some(Lying::from_word(word))
        });
        let Some(template) = template else { return cards.collect() };
        let mut row = template.row.clone();
        for (&position, card) in template.kept.iter().zip(cards) {
            row[position as usize] = card;
        }
        row
    }

    /// The memory that it takes in a chain, with its node and its place in a table.
    pub fn bytes(&self) -> usize {
        96 + self.0.len()
    }
}

#[cfg(test)]
mod tests {
    use graph_shuffle::Symbol::{Black, Red};
    use graph_shuffle::machine::Card::{Marked, Opaque};

    use super::*;

    #[test]
    fn the_highest_cards_come_back_as_they_were() {
        let cards =
            [Opaque(0), Opaque(16), Opaque(399_999), Marked(Red(15)), Marked(Black(30_000))];
        let row =
            Vec::from_iter(cards.map(|card| [true, false].map(|face_up| Lying { card, face_up })));
        let row = row.concat();
        let mut like = row.clone();
        like.swap(1, 9);
        assert_eq!(PackedRow::new(&row, None).unpacked(None), row);
        let template = Some(&Template::new(like.clone(), None));
        assert_eq!(PackedRow::new(&row, template).unpacked(template), row);
        assert!(PackedRow::new(&row, template) != PackedRow::new(&like, template));
    }
}
