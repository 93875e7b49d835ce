//! Listings: protocols that compute a function, as papers write them. See `docs/listings.md`.
//!
//! Whatever could be read in two ways is refused, since a verdict on a misread listing is a wrong one.

mod blocks;
mod cards;
mod cursor;
mod expression;
mod flow;
mod head;
mod lines;
mod place;
mod positions;
mod published;
pub(crate) mod question;
pub(crate) mod run;
mod shuffle;
mod step;
pub(crate) mod target;
mod text;
pub(crate) mod write;

pub(crate) use place::{is_listing, read, read_standard_input};
pub(crate) use published::{published, published_names};
pub(crate) use text::from_text;
