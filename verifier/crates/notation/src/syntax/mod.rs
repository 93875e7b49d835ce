//! From a text to its syntax tree: first one `spelling` of each sign, then `token`s, and then the `tree`.
//!
//! Nothing here knows how long the row is, or what a name stands for. The `parser` hands out tokens, and
//! each module after it in the list adds the methods that read one kind of thing.

mod latex;
mod spelling;
mod token;
pub mod tree;

mod parser;

mod cards;
mod expression;
mod head;
mod lines;
mod permutations;
mod positions;
mod step;
mod values;

pub use cards::check_has_no_bar;
pub use parser::{Parser, REMAINDER_HINT};
pub use spelling::{Spelt, with_line_feeds};
