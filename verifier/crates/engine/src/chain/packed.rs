//! Rows as a chain stores them. A million rows of 600 cards would otherwise take five gigabytes.

use graph_shuffle::machine::Lying;
use smallvec::SmallVec;

/// The cards of a row that its site does not already tell, most of them in one byte.
///
/// Two rows of one site are equal exactly if these are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct PackedRow(SmallVec<[u8; 24]>);

/// Set in each byte of a card but its last.
const MORE: u32 = 1 << 7;

impl PackedRow {
    /// `like` is any row of the site, if they all look alike. Then only face-down cards are kept.
    pub fn new(row: &[Lying], like: Option<&[Lying]>) -> Self {
        let mut bytes = Vec::with_capacity(2 * row.len());
        for lying in row.iter().filter(|lying| like.is_none() || !lying.face_up) {
            let mut word = lying.word();
            while word >= MORE {
                bytes.push((word | MORE) as u8);
                word >>= 7;
            }
            bytes.push(word as u8);
        }
        Self(SmallVec::from_slice(&bytes))
    }

    pub fn unpacked(&self, like: Option<&[Lying]>) -> Vec<Lying> {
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
        let Some(mut row) = like.map(Vec::from) else { return cards.collect() };
        for (hidden, card) in row.iter_mut().filter(|lying| !lying.face_up).zip(cards) {
            *hidden = card;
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
        assert_eq!(PackedRow::new(&row, Some(&like)).unpacked(Some(&like)), row);
        assert!(PackedRow::new(&row, Some(&like)) != PackedRow::new(&like, Some(&like)));
    }
}
