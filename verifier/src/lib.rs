//! Verifies card-based protocols. Of a shuffle it asks whether the output is uniform on the target
//! group, and independent of all that the players see. Of a [`Listing`] it asks whether it computes
//! its function and tells nothing more.
//!
//! This crate is the `verify` command, and the same checks as a library. Protocols are written with
//! the crate [`graph_shuffle`].
//!
//! # Tutorial: verify a protocol of your own
//!
//! Here is a way to swap two cards or leave them, with equal chance. Each input gets a secret red
//! card; the pairs are scrambled, opened, and sorted by their red cards.
//!
//! ```
//! use graph_shuffle::{Deck, Graph, Protocol, Shuffle, Step, Symbol::Red, piles};
//! use graph_shuffle_verifier::{Check, Options, Status, Verdict, verify};
//!
//! // Positions 0 and 1 hold the inputs, and 2 and 3 the helping cards.
//! let deck = Deck::new(2, [Red(1), Red(2)]);
//! let mut steps = vec![
//!     Step::turn([2, 3]),
//!     Step::shuffle(Shuffle::scramble(piles(2, 2, 1))),
//!     Step::arrange([2, 0, 3, 1])?,
//!     Step::shuffle(Shuffle::scramble(piles(0, 2, 2))),
//!     Step::turn([0, 2]),
//!     Step::sort(piles(0, 2, 2)),
//!     Step::gather(),
//! ];
//! let target = "empty:2".parse::<Graph>()?.automorphisms()?;
//!
//! // The default options take a proof where one fits, and sample otherwise.
//! let protocol = Protocol::new("swap", deck.clone(), steps.clone())?;
//! let report = verify(&protocol, &target, &Options::default())?;
//! assert_eq!(report.verdict(), Verdict::Proved);
//!
//! // Without the second shuffle the output is still uniform, but the red cards give it away.
//! steps.remove(3);
//! let leaky = Protocol::new("leaky swap", deck, steps)?;
//! let report = verify(&leaky, &target, &Options::default().trials(10_000).seed(1))?;
//! assert_eq!(report.check(Check::Uniformity), Status::Holds);
//! assert_eq!(report.check(Check::Security), Status::Fails);
//! println!("{report}");
//! # Ok::<(), graph_shuffle::Error>(())
//! ```
//!
//! `cargo run --example own_protocol` verifies a larger one, which branches on an opened card.
//!
//! # A protocol that computes a function
//!
//! ```
//! use graph_shuffle_verifier::{Check, Listing, Options, Status, Verdict, verify_listing};
//!
//! let text = "
//!     row     a b
//!     compute a ^ b
//!     shuffle {id, (1 2)(3 4)}
//!     turn 1 2
//!       ♣♥: result 3 4
//!       ♥♣: result 4 3";
//! let report = verify_listing(&Listing::parse("xor", text)?, &Options::default())?;
//! assert_eq!(report.verdict(), Verdict::Proved);
//! assert_eq!(report.expected_shuffles().as_deref(), Some("1"));
//!
//! let biased = text.replace("{id, (1 2)(3 4)}", "{id: 0.51, (1 2)(3 4): 0.49}");
//! let report = verify_listing(&Listing::parse("biased", &biased)?, &Options::default())?;
//! assert_eq!(report.check(Check::Security), Status::Fails);
//! # Ok::<(), graph_shuffle::Error>(())
//! ```

mod api;

pub use api::{Listing, ListingReport, Options, Report, verify, verify_listing};
pub use base::verdict::{Check, Method, Status, Verdict};
pub use cli::main as command_line;
