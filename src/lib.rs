//! The card machine of card-based cryptography, and the graph shuffle protocols of Miyamoto and
//! Shinagawa (*Graph Automorphism Shuffles from Pile-Scramble Shuffles*, New Generation Computing,
//! 2022).
//!
//! This crate says what a protocol is, and plays single runs. The crate `graph-shuffle-verifier`
//! says whether a protocol is correct and secure.
//!
//! # Tutorial: a protocol of your own
//!
//! A protocol is a [`Deck`] and a list of [`Step`]s. The row starts with the inputs face down and
//! the helping cards face up. It must end that way too, with only the inputs in a new order.
//!
//! This one swaps two inputs or leaves them, with equal chance. It pairs each input with a secret
//! red card, scrambles the pairs, and sorts them by their red cards.
//!
//! ```
//! use graph_shuffle::{Deck, Protocol, Shuffle, Step, Symbol::Red, piles};
//!
//! // Positions 0 and 1 hold the inputs, and 2 and 3 the helping cards.
//! let deck = Deck::new(2, [Red(1), Red(2)]);
//! let pairs = piles(0, 2, 2);
//! let protocol = Protocol::new("swap", deck, vec![
//!     Step::turn([2, 3]).labelled("Hide and scramble the red cards"),
//!     Step::shuffle(Shuffle::scramble(piles(2, 2, 1))),
//!     Step::arrange([2, 0, 3, 1])?.labelled("Give each input a red card"),
//!     Step::shuffle(Shuffle::scramble(pairs.clone())).labelled("Scramble the pairs"),
//!     Step::turn([0, 2]).labelled("Open and sort"),
//!     Step::sort(pairs),
//!     Step::gather(),
//! ])?;
//!
//! // The machine finds the output by tracking the inputs. The trace is all that the players see.
//! let run = protocol.run(1, 0)?;
//! assert!(["()", "(1 2)"].contains(&&*run.output().unwrap().to_string()));
//! assert_eq!(run.trace()[6], [Some(Red(1)), None, Some(Red(2)), None]);
//! # Ok::<(), graph_shuffle::Error>(())
//! ```
//!
//! To judge it, pass it with a target [`Group`] to `graph_shuffle_verifier::verify`. That crate's
//! tutorial goes on from here. [`Step::branch`] chooses steps by what is visible, and [`Builtin`]
//! gives the paper's protocols:
//!
//! ```
//! use graph_shuffle::{Builtin, Graph};
//!
//! let graph: Graph = "petersen".parse()?;
//! let protocol = Builtin::General.protocol(&graph)?;
//! assert_eq!(protocol.cards(), 80);
//! assert!(graph.automorphisms()?.contains(protocol.run(1, 0)?.output().unwrap()));
//! # Ok::<(), graph_shuffle::Error>(())
//! ```

mod algebra;
mod error;
mod graph;
pub mod machine;
mod shuffle;

pub use algebra::{Group, Perm, Probability};
pub use error::{Error, ErrorKind};
pub use graph::hypergraph::Hypergraph;
pub use graph::{Graph, MAX_ARCS, MAX_VERTICES};
pub use machine::card::{Colour, Shown, Symbol};
pub use machine::shuffle::{Piles, Shuffle, piles};
pub use machine::step::Step;
pub use shuffle::deck::Deck;
pub use shuffle::ending::{Fault, Run};
pub use shuffle::paper::Builtin;
pub use shuffle::paper::flaw::Flaw;
pub use shuffle::protocol::Protocol;
