//! Sampling a listing: random inputs and runs, and tests of the independence of input and trace.

mod counts;
mod sampler;
mod signs;
mod trial;

pub use sampler::{TRIALS_NEEDED, sample};
pub use trial::replay;
