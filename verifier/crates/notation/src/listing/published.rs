//! The listings that come with the program. Each title says whose protocol it follows.

use graph_shuffle::{Builtin, Error, ErrorKind};

use super::text::from_text;
use function::listing::Listing;

macro_rules! published {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../listings/", $name, ".cards")))),*]
    };
}

const PUBLISHED: [(&str, &str); 16] = published![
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
];

/// The names that [`published`] knows.
pub fn published_names() -> impl Iterator<Item = &'static str> {
    PUBLISHED.iter().map(|&(name, _)| name)
}

/// One of the listings that come with the program, such as `five-card-trick`.
pub fn published(name: &str) -> Result<Listing, Error> {
    if let Some((name, text)) = PUBLISHED.iter().find(|own| own.0.eq_ignore_ascii_case(name)) {
        return from_text(name, text);
    }
    let known =
        published_names().map(String::from).chain(Builtin::ALL.iter().map(|own| own.0.to_string()));
    let likeness = |known: &String| strsim::normalized_levenshtein(&name.to_lowercase(), known);
    let nearest = known.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint =
        nearest.filter(|own| likeness(own) > 0.6).map(|own| format!(" Did you mean `{own}`?"));
    let message = format!("no protocol is called `{name}`.{}", hint.unwrap_or_default());
    Err(Error::of_kind(ErrorKind::UnknownName, message))
}
