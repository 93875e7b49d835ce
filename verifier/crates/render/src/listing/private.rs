//! Private steps, and what they come to, in words.

use graph_shuffle::machine::Lying;
use itertools::Itertools;

use super::names;
use function::listing::{Interval, Listing, Meaning, Notes, PrivateStep, Secret, StepRole};
use function::run::Moment;

pub fn has_players(listing: &Listing) -> bool {
    !listing.players().is_empty()
}

pub fn player_name(listing: &Listing, player: usize) -> &str {
    &listing.players()[player].name
}

pub fn note_name(listing: &Listing, note: usize) -> &str {
    &listing.specification.players.notes[note]
}

/// The condition of a private `perm`, as it was written. The compiled one has lost its suits and `let`s.
pub fn condition(meaning: &Meaning) -> Option<&str> {
    let StepRole::Private(_, PrivateStep::Perm { condition: Some(_), .. }) = meaning.role else {
        return None;
    };
    let text = &meaning.written.text;
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    // The player comes first, and may have any name.
    let is_keyword = |start: usize| {
        start > 0
            && !text[..start].ends_with(is_in_name)
            && !text[start + 2..].starts_with(is_in_name)
    };
    let lower = text.to_ascii_lowercase();
    let keyword = lower.match_indices("if").find(|&(start, _)| is_keyword(start));
    // The text of a very long step is cut short.
    Some(keyword.map_or("…", |(start, _)| text[start + 2..].trim()))
}

/// The name and the value of each note that is set, from the cards that hold them.
pub fn notes<'a>(listing: &'a Listing, cards: &[Lying]) -> Vec<(&'a str, String)> {
    let names = listing.specification.players.notes.iter().zip(cards);
    let set = names.filter_map(|(name, &card)| match Notes::kept(card)? {
        Secret::Tossed(value) => Some((name.as_str(), value.to_string())),
        Secret::Saw(faces) => Some((name.as_str(), names::cards(listing, &faces))),
        Secret::Moved(_) => None,
    });
    set.collect()
}

/// What a private step came to: `Alice tosses 1`, `Bob sees ♥♣`, `Bob moves nothing`.
pub fn secret(listing: &Listing, moment: &Moment) -> Option<String> {
    let StepRole::Private(player, _) = listing.meanings[moment.step].role else { return None };
    let name = player_name(listing, player);
    Some(match moment.secret.as_ref()? {
        Secret::Tossed(value) => format!("{name} tosses {value}"),
        Secret::Saw(faces) => format!("{name} sees {}", names::cards(listing, faces)),
        Secret::Moved(true) => format!("{name} moves the cards"),
        Secret::Moved(false) => format!("{name} moves nothing"),
    })
}

/// ` as u v`, or nothing for a look that keeps no note.
pub fn named(listing: &Listing, notes: &[usize]) -> String {
    if notes.is_empty() {
        return String::new();
    }
    format!(" as {}", notes.iter().map(|&note| note_name(listing, note)).join(" "))
}

/// `0..2`.
pub fn range(range: Interval) -> String {
    format!("{}..{}", range.first, range.first + range.count as i64 - 1)
}
