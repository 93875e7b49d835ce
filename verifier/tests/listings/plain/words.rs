//! Cards, positions and ranges, as they are written.

use super::Card;

const SUITS: [&str; 4] = ["♣", "♥", "♠", "♦"];
pub const CLUB: Card = -1;
pub const HEART: Card = -2;

pub fn suit(word: &str) -> Option<Card> {
    match word {
        "♣" => Some(CLUB),
        "♥" => Some(HEART),
        "♠" => Some(-3),
        "♦" => Some(-4),
        _ => None,
    }
}

pub fn spelling(card: Card) -> String {
    let sign = SUITS.into_iter().find(|sign| suit(sign) == Some(card));
    sign.map_or(card.to_string(), String::from)
}

/// The first word, and the rest.
pub fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    (word, rest.trim())
}

/// Splits the text at each `separator` that is in no bracket, and leaves out the empty parts.
pub fn split_outside_brackets(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|letter| {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        letter == separator && depth == 0
    });
    parts.filter(|part| !part.is_empty()).collect()
}

/// `3`, `1..4` or `4..1`.
pub fn range(word: &str) -> Vec<i64> {
    let (first, last) = word.split_once("..").unwrap_or((word, word));
    let (first, last): (i64, i64) = (first.parse().unwrap(), last.parse().unwrap());
    if first <= last { (first..=last).collect() } else { (last..=first).rev().collect() }
}

/// `a b in 0..4`, or `a b` for bits.
pub fn names_and_range(text: &str) -> (Vec<String>, Vec<i64>) {
    let (names, values) = text.split_once(" in ").unwrap_or((text, "0..1"));
    (names.split_whitespace().map(String::from).collect(), range(values.trim()))
}

/// They are written from 1, and given from 0.
pub fn positions(text: &str) -> Vec<usize> {
    text.split_whitespace().flat_map(range).map(|position| position as usize - 1).collect()
}

/// Cards, with `None` for each `?`.
pub fn pattern(text: &str) -> Vec<Option<Card>> {
    let mut spaced = text.to_string();
    for sign in SUITS.into_iter().chain(["?"]) {
        spaced = spaced.replace(sign, &format!(" {sign} "));
    }
    let mut pattern = Vec::new();
    for word in spaced.split_whitespace() {
        if word == "?" || suit(word).is_some() {
            pattern.push(suit(word));
        } else {
            pattern.extend(range(word).into_iter().map(Some));
        }
    }
    pattern
}

pub fn cards(text: &str) -> Vec<Card> {
    pattern(text).into_iter().map(Option::unwrap).collect()
}

/// Piles of positions. Without a bar, each card is a pile.
pub fn piles(text: &str) -> Vec<Vec<usize>> {
    if text.contains('|') {
        text.split('|').map(positions).collect()
    } else {
        positions(text).into_iter().map(|position| vec![position]).collect()
    }
}
