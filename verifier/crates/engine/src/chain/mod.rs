//! The exact walk over states, for programs that may loop. `docs/functions.md` has the argument.
//!
//! From one first row, the steps and rows of a program are a finite Markov [`Chain`]. That settles
//! whether runs end and how long they take. What the players know after a trace is a [`State`], a
//! weight on each node. There may be infinitely many, and [`Chain::inspect`] visits enough of them.

mod absorption;
mod build;
mod counts;
mod graph;
mod limits;
mod packed;
mod pairs;
mod paths;
mod reductions;
mod rows;
mod sites;
mod span;
mod state;
mod sweep;
mod trails;
mod vector;
mod visits;

pub use absorption::Absorption;
pub use graph::{Chain, Observer};
pub use limits::Limits;
pub use pairs::Pairs;
pub use paths::Course;
pub use reductions::Reductions;
pub use sites::Look;
pub use span::Span;
pub use state::{Fork, State};
pub use sweep::{Account, Taken};
pub use trails::Trails;
pub use visits::Inspection;
