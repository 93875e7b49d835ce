//! The card machine, opened up for `graph-shuffle-verifier`.
//!
//! **This module may change in any release.** The verifier pins this crate's exact version, and so
//! must anything else that uses it. All that is outside this module stays as it is.
//!
//! A [`Program`] is a list of steps, each an [`Op`], and a [`Point`] says which comes next. With
//! the visible row, a step comes to an [`Effect`]: a [`Move`], or a [`Chance`] among moves. The
//! machine knows no family of protocols. A family makes its programs [`Playable`], by laying the
//! first row and reading the last.
//!
//! The machine draws from a [`Stream`], draws from a group through its [`StabiliserChain`], and
//! matches graphs with a [`Matcher`] and nauty. A faster path has to give the same answers, so it
//! is given the same tools. The verifier also shares this crate's rules for names, such as
//! [`nearest_name`].

mod arms;
pub(crate) mod card;
mod effect;
mod flow;
mod interpreter;
mod law;
mod op;
mod pattern;
mod private;
mod rule;
pub(crate) mod shuffle;
pub(crate) mod step;

pub use card::{Card, Lying};
pub use effect::{Chance, Effect, Halt, Move};
pub use flow::{Point, Program, StepRef};
pub use interpreter::{Interpreter, Playable, Record, RowChange};
pub use law::{Law, Order, Places};
pub use op::Op;
pub use pattern::{Freedom, Pattern};
pub use private::PrivateMove;
pub use rule::Rule;
pub use step::SourceLine;

pub use crate::algebra::chain::StabiliserChain;
pub use crate::algebra::random::{Draws, Stream};
pub use crate::error::{nearest_name, unknown_name};
pub use crate::graph::coloured::ColouredGraph;
pub use crate::graph::inline::{is_list_of_arcs, vertex_order};
pub use crate::graph::matcher::{Matcher, Workspace};
pub use crate::graph::nauty::coloured_automorphisms;
