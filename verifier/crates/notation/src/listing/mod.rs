//! Listings: protocols that compute a function, as papers write them. See `docs/listings.md`.
//!
//! Whatever could be read in two ways is refused, since a verdict on a misread listing is a wrong one.

mod blocks;
mod cards;
mod expression;
mod flow;
mod head;
mod inputs;
mod layout;
mod names;
mod notes;
mod place;
mod players;
mod private;
mod published;
pub mod question;
pub mod run;
mod shuffle;
mod step;
pub mod target;
mod text;
pub mod write;

pub use place::{is_listing, read, read_standard_input};
pub use published::{published, published_names};
pub use text::from_text;
