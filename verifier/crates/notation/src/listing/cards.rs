//! Cards, rows of them, and the patterns of arms.

use unicode_normalization::UnicodeNormalization;

use super::cursor::Cursor;
use function::listing::{Domain, Face, Faces, InputEncoding, Interval, Slot};
use read::complaint::{Parsed, refuse};
use read::wording::quoted;

/// The most cards of a row.
pub(super) const MAX_CARDS: usize = 256;

fn suit(c: char) -> Option<Face> {
    match c {
        '♣' | 'C' => Some(Face::Club),
        '♥' | 'H' => Some(Face::Heart),
        _ => None,
    }
}

/// The card that comes next, if one does. `C` and `H` are suits, unless they begin a name.
fn card(cursor: &mut Cursor) -> Parsed<Option<Face>> {
    let before = cursor.rest();
    if let Some(digits) = cursor.digits() {
        // `7♥` is one playing card to its writer, and would be two cards here.
        if cursor.touching().is_some_and(|next| next.is_alphabetic() || suit(next).is_some()) {
            return unspaced(before, "a number and a suit or a name");
        }
        return match digits.parse() {
            Ok(number @ ..=Face::MAX_NUMBER) => Ok(Some(Face::Number(number))),
            _ => refuse!(
                "there is no card {}. Use numbers up to {}.",
                quoted(digits),
                Face::MAX_NUMBER
            ),
        };
    }
    let is_name = { *cursor }.name().is_some_and(|name| !name.chars().all(|c| suit(c).is_some()));
    if is_name {
        return Ok(None);
    }
    let Some(next) = before.chars().next() else { return Ok(None) };
    if "♠♤♦♢".contains(next) {
        refuse!("there is no card {next}. Use ♣ and ♥ for two colours, and numbers for more.");
    }
    let after = &before[next.len_utf8()..];
    if suit(next).is_some() && after.starts_with(|c: char| c.is_ascii_digit()) {
        return unspaced(before, "a suit and a number");
    }
    if suit(next).is_some() {
        *cursor = Cursor::new(after);
    }
    Ok(suit(next))
}

/// Refuses the first word of `text`, in which these `parts` touch.
fn unspaced<T>(text: &str, parts: &str) -> Parsed<T> {
    let word = quoted(text.split(' ').next().unwrap_or(text));
    refuse!(
        "{word} has {parts} with no space between. A card is ♣, ♥ or a number: put spaces between them."
    )
}

/// Items up to the end of the text, with or without commas. `item` adds the cards of one.
fn items<T>(
    mut cursor: Cursor,
    mut item: impl FnMut(&mut Cursor, &mut Vec<T>) -> Parsed<()>,
) -> Parsed<Vec<T>> {
    let mut cards = Vec::new();
    loop {
        item(&mut cursor, &mut cards)?;
        if cards.len() > MAX_CARDS {
            refuse!("there are more than {MAX_CARDS} cards, which is the limit. Use fewer.");
        }
        cursor.eat(",");
        if cursor.is_done() {
            return Ok(cards);
        }
    }
}

pub(super) fn cards(cursor: Cursor, example: &str) -> Parsed<Vec<Face>> {
    items(cursor, |cursor, cards| {
        cards.push(card(cursor)?.ok_or_else(|| cursor.expected("♣, ♥ or a number", example))?);
        Ok(())
    })
}

/// What each turned card must show, if anything.
pub(super) fn pattern(text: &str) -> Parsed<Faces> {
    items(Cursor::new(text), |cursor, cards| {
        if cursor.eat("?") {
            cards.push(None);
        } else if let Some(face) = card(cursor)? {
            cards.push(Some(face));
        } else {
            return Err(cursor.expected("♣, ♥, a number or `?`", "♣♥: result 5 6"));
        }
        Ok(())
    })
}

pub(super) fn row(cursor: Cursor) -> Parsed<Domain> {
    let mut variables: Vec<String> = Vec::new();
    let slots = items(cursor, |cursor, slots| {
        if let Some(face) = card(cursor)? {
            slots.push(Slot::Fixed(face));
            return Ok(());
        }
        let (name, [first, second]) = commitment(cursor)?;
        if !variables.iter().any(|known| known == name) {
            variables.push(name.into());
        }
        let variable = variables.iter().take_while(|known| *known != name).count();
        slots.extend([[first, second], [second, first]].map(|faces| Slot::OfBit(variable, faces)));
        Ok(())
    })?;
    if variables.len() > Domain::MAX_BITS {
        refuse!(
            "the row has {} input bits, and the limit is {}. Verify a smaller member of the family.",
            variables.len(),
            Domain::MAX_BITS
        );
    }
    if variables.is_empty() {
        refuse!(
            "the row has no input. Name one, as in `row a b ♣ ♥`. The letters C and H are the suits."
        );
    }
    let ranges = vec![Interval::BIT; variables.len()];
    Ok(Domain { variables, encoding: InputEncoding::Row { ranges, slots } })
}

/// `a`, `!b` or `c(1 2)`: the name, and the two cards when it is 0.
fn commitment<'a>(cursor: &mut Cursor<'a>) -> Parsed<(&'a str, [Face; 2])> {
    const EXAMPLE: &str = "row a !b c(1 2) ♥ 7";
    let is_negated = cursor.eat("!");
    let name = cursor.name().ok_or_else(|| cursor.expected("an input or a card", EXAMPLE))?;
    if name.chars().all(|c| suit(c).is_some()) {
        refuse!(
            "{} stands for cards, since C is ♣ and H is ♥. Give the input another name.",
            quoted(name)
        );
    }
    // Papers write ā for the negation of a. As a name it would be an input of its own.
    if name.nfd().chain(cursor.touching()).any(|c| matches!(c, '\u{304}' | '\u{305}')) {
        refuse!("{} has a bar. Write the negation of `a` as `!a`.", quoted(name));
    }
    let mut faces = [Face::Club, Face::Heart];
    if cursor.eat("(") {
        for face in &mut faces {
            *face = card(cursor)?.ok_or_else(|| cursor.expected("the bit's two cards", EXAMPLE))?;
            cursor.eat(",");
        }
        cursor.expect(")", EXAMPLE)?;
    }
    if is_negated {
        faces.reverse();
    }
    Ok((name, faces))
}
