//! A protocol that computes a function, as data. `docs/listings.md` has the notation.

mod cases;
mod compile;
mod domain;
mod expression;
mod face;
mod notes;
mod players;
mod shuffles;
mod statement;
mod whole;

pub use cases::{Case, Cases};
pub use compile::{Meaning, StepRole};
pub use domain::{Domain, InputEncoding, Interval, Slot};
pub use expression::{Expression, Operation, Operator};
pub use face::{Face, Faces};
pub use notes::{Notes, Secret};
pub use players::{Player, Players, PrivateStep};
pub use shuffles::{ShuffleKind, ShuffleSet, WrittenShuffle, moved_cards, spelt};
pub(crate) use shuffles::{generators, piles_of_cut};
pub use statement::{Arm, Directive, Finish, Instruction, Shows, Written};
pub use whole::Listing;
pub use whole::{Specification, Wording};
