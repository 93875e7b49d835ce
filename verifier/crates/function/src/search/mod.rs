//! The search for a protocol, and the proof that there is none. `docs/search.md` has the argument.
//!
//! States and the moves between them make a game against the cards. The `schedule` explores several
//! such games in turn: those that forget the weights can only rule protocols out, and those that keep
//! them give a `strategy`, which unfolds into a `protocol`.
//!
//! The states are those of Koch, Walzer and Härtel, and a row is what they call a sequence. The game is
//! a Markov decision process: the players choose a move, and chance chooses one of its branches.

mod bounds;
mod canonical;
mod deck;
mod explorer;
mod finding;
mod frontier;
mod graph;
mod groups;
mod moves;
mod orbits;
mod protocol;
mod question;
mod schedule;
mod state;
mod strategy;
mod unfold;
mod unions;
mod weights;
mod winning;
mod written;

pub use finding::{Conclusion, Impossibility, SearchFinding, Stop};
pub use protocol::{Protocol, Step};
pub use question::{Question, Runtime, ShuffleClass};
pub use schedule::search;
pub use state::Abstraction;
