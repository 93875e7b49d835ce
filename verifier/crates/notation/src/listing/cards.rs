//! The cards that a list names, and the patterns of arms.

use crate::mistake::{Parsed, Span, refuse};
use crate::positions::from_to;
use crate::syntax::tree::{ArmPattern, CardList, Cards};
use function::listing::{Face, Faces};
use read::wording::{counted, quoted};

/// The most cards of a row.
const MAX_CARDS: usize = 256;

pub(super) fn check_count(cards: usize, span: Span) -> Parsed<()> {
    if cards > MAX_CARDS {
        refuse!(at span, "there are more than {MAX_CARDS} cards, which is the limit. Use fewer.");
    }
    Ok(())
}

/// Each card, where `None` is a `?`.
pub(super) fn expanded(cards: Cards) -> Parsed<Faces> {
    let numbers = match cards {
        Cards::Suit(face) => return Ok(vec![Some(face)]),
        Cards::Any => return Ok(vec![None]),
        Cards::Numbered(numbers) => numbers,
    };
    let number = |digits: &str| match digits.parse() {
        Ok(number @ ..=Face::MAX_NUMBER) => Ok(usize::from(number)),
        _ => refuse!(
            at numbers.span,
            "there is no card {}. Use numbers up to {}.",
            quoted(digits),
            Face::MAX_NUMBER
        ),
    };
    let range = from_to(number(numbers.first)?, number(numbers.last.unwrap_or(numbers.first))?);
    Ok(range.map(|number| Some(Face::Number(number as u16))).collect())
}

fn with_wildcards(list: &CardList) -> Parsed<Faces> {
    let mut faces = Vec::new();
    for &cards in &list.value {
        faces.extend(expanded(cards)?);
        check_count(faces.len(), list.span)?;
    }
    Ok(faces)
}

/// Of a list that is no arm's, and so has no `?`.
pub(super) fn faces(list: &CardList) -> Parsed<Vec<Face>> {
    Ok(with_wildcards(list)?.into_iter().flatten().collect())
}

/// What each of so many turned cards must show, if anything.
pub(super) fn pattern(arm: &ArmPattern, turned: usize) -> Parsed<Faces> {
    let Some(cards) = &arm.cards else { return Ok(vec![None; turned]) };
    let pattern = with_wildcards(cards)?;
    if pattern.len() != turned {
        refuse!(
            at arm.span,
            "the arm {} has {}, and its turn shows {turned}. Give a card or `?` for each turned card, in \
             the turn's order, with spaces between numbers.",
            quoted(&arm.words),
            counted(pattern.len(), "card")
        );
    }
    Ok(pattern)
}
