//! Sampling a listing: random inputs and runs, and tests of the independence of input and trace.

mod bias;
mod columns;
mod counts;
mod family;
mod sampler;
mod signs;
mod trial;
mod watchers;

pub use columns::CASE_CLASSES;
pub use sampler::{TRIALS_NEEDED, sample};
pub use trial::replay;
