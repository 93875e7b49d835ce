//! Cycle notation, such as `(1 2)(3 4 5)`, wherever users write it.
//!
//! What stands around the points belongs to each notation: GAP's lists, or the ranges of a listing.
//! Its reader finds the words of each cycle. What those words mean is decided here.

use graph_shuffle::{MAX_VERTICES, Perm};

use crate::complaint::{Parsed, refuse};
use crate::wording::{counted, quoted};

pub(crate) const FORM: &str =
    "Write cycles like `(1 2)(3 4 5 6)`, with a comma between generators.";

/// Where a cycle is written. The places differ on a cycle that is one run of digits, such as `(12)`.
/// Users' files rely on each reading, so none can give way to another.
#[derive(Clone, Copy)]
pub enum Dialect {
    /// `--group`, and scripts. If no cycle of the text has a separator, it `is_compact`, and `(12)`
    /// swaps 1 and 2. Otherwise `(12)` is the fixed point 12, and is refused past so many `points`.
    Group { is_compact: bool, points: usize },
    /// Listings, the outcomes of their shuffles, and `--target`. As in the card papers, `(12)` swaps 1
    /// and 2. With ten cards or more it is refused.
    Listing { cards: usize },
    /// The outcomes of a shuffle protocol. `(12)` is the fixed pile 12, and is refused on fewer.
    Outcomes { piles: usize },
}

impl Dialect {
    /// The points of the cycle that has these words, counted from 1.
    pub fn cycle(self, words: &[&str]) -> Parsed<Vec<usize>> {
        let digits = match words {
            [word] if word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_digit()) => word,
            _ => return words.iter().map(|word| self.point(word)).collect(),
        };
        let each_digit = || digits.matches(char::is_numeric).map(|d| self.point(d)).collect();
        match self {
            Self::Outcomes { .. } => Ok(vec![self.point(digits)?]),
            Self::Listing { cards: ..=9 } => each_digit(),
            Self::Listing { .. } => refuse!(
                "with ten cards or more, {} could be one position or several. Put spaces between \
                 positions, and leave out a card that stays.",
                quoted(&format!("({digits})"))
            ),
            Self::Group { is_compact, points } => {
                if digits.starts_with('0') || (is_compact && !digits.contains('0')) {
                    return each_digit();
                }
                // Beside cycles with separators, `(10)` is no swap of the points 1 and 0.
                let is_round = !is_compact && digits.len() == 2 && digits.ends_with('0');
                match digits.parse() {
                    Ok(point) if is_round || point <= points.min(MAX_VERTICES) => Ok(vec![point]),
                    _ => refuse!(
                        "{} could be one point or several. Put spaces between points, count them \
                         from 1, and give fixed points with --points.",
                        quoted(digits)
                    ),
                }
            }
        }
    }

    /// One point, counted from 1.
    pub fn point(self, word: &str) -> Parsed<usize> {
        let last = match self {
            // A group has as many points as its text names.
            Self::Group { .. } => return point_of_group(word),
            Self::Listing { cards: last } | Self::Outcomes { piles: last } => last,
        };
        match word.parse() {
            Ok(0) => refuse!("there is no position 0. Count the cards from 1."),
            Ok(position) if position <= last => Ok(position),
            _ => refuse!(
                "position {} is past the row, which has {}. Use 1 to {last}, with spaces between \
                 positions.",
                quoted(word).trim_matches('`'),
                counted(last, "card")
            ),
        }
    }
}

pub(crate) fn point_of_group(word: &str) -> Parsed<usize> {
    match word.parse() {
        Ok(0) => refuse!("points count from 1. Add 1 to each."),
        Ok(point @ 1..=MAX_VERTICES) if !word.starts_with('0') => Ok(point),
        _ => refuse!("{} is no point from 1 to {MAX_VERTICES}. {FORM}", quoted(word)),
    }
}

/// The product of cycles on the points 1 to `degree`, or else the first point that comes twice.
/// Authors differ on which of two cycles acts first, so they must not meet.
pub fn product(degree: usize, cycles: &[Vec<usize>]) -> Result<Perm, usize> {
    let mut images = Vec::from_iter(0..degree);
    let mut seen = vec![false; degree];
    for cycle in cycles {
        for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if std::mem::replace(&mut seen[point - 1], true) {
                return Err(point);
            }
            images[point - 1] = image - 1;
        }
    }
    Ok(Perm::new(images).expect("the cycles are disjoint"))
}
