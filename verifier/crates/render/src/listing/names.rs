//! Cards, rows and shuffles in the field's words.

use std::fmt::Write;

use itertools::Itertools;

use base::words::clipped;
use function::coalition::Coalition;
use function::listing::{Face, Faces, Listing, ShuffleKind};

/// `?♥??`, or with spaces in a deck that has numbers.
pub fn view(listing: &Listing, faces: impl IntoIterator<Item = Option<Face>>) -> String {
    // states.csv has many thousands of rows, so no card gets a string of its own.
    let mut text = String::new();
    for face in faces {
        if listing.has_numbered_cards && !text.is_empty() {
            text.push(' ');
        }
        match face {
            Some(face) => _ = write!(text, "{face}"),
            None => text.push('?'),
        }
    }
    text
}

pub fn cards(listing: &Listing, faces: &[Face]) -> String {
    view(listing, faces.iter().copied().map(Some))
}

/// `?♥??, ♣???`.
pub fn trace(listing: &Listing, views: &[Faces]) -> String {
    match views {
        [] => "nothing".into(),
        _ => views.iter().map(|faces| view(listing, faces.iter().copied())).join(", "),
    }
}

pub(super) fn format(listing: &Listing) -> &'static str {
    if listing.is_open() { "open" } else { "committed" }
}

pub fn values(values: &[i64]) -> String {
    values.iter().join(", ")
}

/// The outputs of an input: `1, 0`, or `0 or 1` if they are random.
pub fn outputs(listing: &Listing, input: usize) -> String {
    let possible = listing.cases.of_input(input).map(|case| listing.cases.outputs(case));
    let spelt = |outputs: &[i64]| match outputs {
        [_, _, ..] if listing.specification.is_random() => format!("({})", values(outputs)),
        _ => values(outputs),
    };
    clipped(&possible.take(40).map(spelt).join(" or "), 120)
}

pub fn player_names<'a>(listing: &'a Listing, coalition: &Coalition) -> Vec<&'a str> {
    coalition.0.iter().map(|&player| listing.players()[player].name.as_str()).collect()
}

/// `Alice and Bob`, or `the onlookers`.
pub fn players(listing: &Listing, coalition: &Coalition) -> String {
    if coalition.is_onlookers() {
        "the onlookers".into()
    } else {
        series(player_names(listing, coalition))
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(super) fn series(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `card 1`, `cards 1 and 2`, `cards 1 to 5`.
pub(super) fn positions(positions: &[usize]) -> String {
    match positions {
        [only] => format!("card {}", only + 1),
        [first, _, .., last] if positions.iter().copied().eq(*first..=*last) => {
            format!("cards {} to {}", first + 1, last + 1)
        }
        _ => format!("cards {}", series(positions.iter().map(|at| at + 1))),
    }
}

/// `3 ♣ and 3 ♥`, if every input is laid with the same cards.
pub(super) fn deck(listing: &Listing) -> Option<String> {
    let deck = listing.domain().deck()?;
    let (numbers, suits): (Vec<Face>, Vec<Face>) =
        deck.into_iter().partition(|face| face.is_number());
    let suits = suits.into_iter().dedup_with_count().map(|(count, suit)| format!("{count} {suit}"));
    let numbers = (!numbers.is_empty())
        .then(|| format!("the numbers {}", clipped(&cards(listing, &numbers), 60)));
    Some(series(suits.chain(numbers)))
}

pub fn shuffle(kind: ShuffleKind) -> &'static str {
    match kind {
        ShuffleKind::RandomCut => "random cut",
        ShuffleKind::Bisection => "random bisection cut",
        ShuffleKind::PileShifting => "pile-shifting cut",
        ShuffleKind::Scramble => "PSS",
        ShuffleKind::Other { uniform: true, closed: true } => "uniform closed",
        ShuffleKind::Other { uniform: true, closed: false } => "uniform non-closed",
        ShuffleKind::Other { uniform: false, closed: true } => "non-uniform closed",
        ShuffleKind::Other { uniform: false, closed: false } => "non-uniform non-closed",
    }
}
