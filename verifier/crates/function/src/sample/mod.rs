//! Sampling a listing: random inputs and runs, and tests of the independence of input and trace.

mod bias;
mod counts;
mod family;
mod sampler;
mod signs;
mod trial;
mod watchers;

pub use sampler::{TRIALS_NEEDED, sample};
pub use trial::replay;
