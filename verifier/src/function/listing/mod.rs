//! A protocol that computes a function, as data. `docs/listings.md` has the notation.

mod compile;
mod domain;
mod expression;
mod face;
mod shuffles;
mod statement;
mod whole;

pub(crate) use compile::{Meaning, StepRole};
pub(crate) use domain::{Domain, InputEncoding, Slot};
pub(crate) use expression::{Expression, Operation, Operator};
pub(crate) use face::{Face, Faces};
pub(crate) use shuffles::{ShuffleKind, ShuffleSet, WrittenShuffle, moved_cards, spelt};
pub(crate) use statement::{Arm, Directive, Finish, Instruction, Written};
pub(crate) use whole::Listing;
pub(crate) use whole::{Specification, Wording};
