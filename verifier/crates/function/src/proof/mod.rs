//! The exact method for listings. `docs/functions.md` has the argument, and its numbered conditions.

mod correctness;
mod decide;
mod leak;
mod liveness;
mod openings;
mod reductions;
mod security;
mod subject;
mod termination;

pub use decide::{decide, most_shuffles};
pub use reductions::{Reduce, reductions};
pub use subject::Subject;
