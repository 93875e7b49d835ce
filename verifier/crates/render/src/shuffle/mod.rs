//! What a report says of a shuffle protocol.

pub(crate) mod cards;
mod charts;
mod drawing;
pub mod explain;
mod incidence;
pub mod json;
mod layout;
mod obstacle;
pub(crate) mod page;
mod plots;
pub(crate) mod sentences;
mod statistics;
mod story;
