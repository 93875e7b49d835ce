//! What every layer shares: verdicts, options, progress, memory, errors, and numbers in words.

pub mod error;
pub mod memory;
pub mod options;
pub mod progress;
pub mod repetition;
pub mod simd;
pub mod threads;
pub mod verdict;
pub mod words;
