//! The listings that come with the program. Each title says whose protocol it follows.

use graph_shuffle::machine::unknown_name;
use graph_shuffle::{Builtin, Error};

use super::text::from_text;
use function::listing::Listing;

macro_rules! published {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../listings/", $name, ".cards")))),*]
    };
}

const PUBLISHED: [(&str, &str); 23] = published![
    "five-card-trick",
    "four-card-open-and",
    "six-card-trick",
    "six-card-and",
    "eight-card-and",
    "five-card-finite-and",
    "five-card-closed-and",
    "four-card-and",
    "four-card-uniform-and",
    "standard-deck-and",
    "four-card-xor",
    "six-card-copy",
    "five-card-copy",
    "eight-card-majority",
    "half-adder",
    "add-mod-3",
    "add-mod-5",
    "three-card-and",
    "private-xor",
    "millionaires",
    "shares",
    "covert-lottery",
    "one-wolf",
];

/// The names that [`published`] knows.
pub fn published_names() -> impl Iterator<Item = &'static str> {
    PUBLISHED.iter().map(|&(name, _)| name)
}

/// One of the listings that come with the program, such as `five-card-trick`.
pub fn published(name: &str) -> Result<Listing, Error> {
    if let Some((name, text)) = PUBLISHED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
    {
        return from_text(name, text);
    }
    let builtin = Vec::from_iter(Builtin::ALL.iter().map(|(builtin, _)| builtin.to_string()));
    let known = PUBLISHED.iter().map(|&(name, _)| name).chain(builtin.iter().map(String::as_str));
    Err(unknown_name("protocol", name, known))
}
