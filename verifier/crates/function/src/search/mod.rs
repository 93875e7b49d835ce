//! The search for a protocol, and the proof that there is none. `docs/search.md` has the argument.
//!
//! States and the moves between them make a game against the cards. The `schedule` explores several
//! such games in turn: those that forget the weights can only rule protocols out, and those that keep
//! them give a `strategy`, which unfolds into the `sketch` of a listing.

mod bounds;
mod canonical;
mod explorer;
mod finding;
mod frontier;
mod graph;
mod moves;
mod naming;
mod orbits;
mod pack;
mod question;
mod repertoire;
mod schedule;
mod sketch;
mod state;
mod strategy;
mod tuning;
mod unfold;
mod unions;
mod winning;

pub use finding::{Conclusion, Impossibility, SearchFinding, Stop};
pub use question::{Question, Runtime, SearchLimits, ShuffleClass};
pub use schedule::search;
pub use sketch::{Sketch, SketchStep};
pub use state::Abstraction;
