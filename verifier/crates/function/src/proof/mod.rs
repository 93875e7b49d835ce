//! The exact method for listings. `docs/functions.md` has the argument, and its numbered conditions.

mod coalitions;
mod correctness;
mod decide;
mod distance;
mod leak;
mod liveness;
mod openings;
mod reductions;
mod security;
mod subject;
mod termination;
mod views;

pub use decide::{decide, most_shuffles};
pub use reductions::{Reduce, reductions};
pub use subject::Subject;
