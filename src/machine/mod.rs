//! The card machine.

pub(crate) mod card;
pub(crate) mod flow;
pub(crate) mod interpreter;
pub(crate) mod law;
pub(crate) mod rule;
pub(crate) mod step;
