//! The limits of the exact walk over states, and why it may stop without an answer.

use graph_shuffle::Error;

use base::memory::{self, MemoryLimit};
use base::options::WorkLimits;
use base::progress::Control;

#[derive(Debug)]
pub enum Stop {
    Interrupted,
    Beyond(Limit),
    Failed(Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// One first row leads to more pairs of a step and a row than this.
    Rows(usize),
    /// Or to more ways from one such pair to the next.
    Transitions(usize),
    /// The chain takes more bytes than this.
    Bytes(usize),
    Arithmetic,
    /// The one limit that differs from machine to machine.
    Memory(MemoryLimit),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<MemoryLimit> for Stop {
    fn from(limit: MemoryLimit) -> Self {
        Self::Beyond(Limit::Memory(limit))
    }
}

/// Work is counted and not timed, so that every machine decides the same protocols.
pub struct Budget<'a> {
    /// In operations on small numbers.
    work: u64,
    /// In words of 64 bits.
    memory: u64,
    /// The operations that the progress does not show yet.
    unreported: usize,
    control: &'a Control,
}

impl<'a> Budget<'a> {
    /// About a minute, and two gibibytes.
    pub fn full(control: &'a Control) -> Self {
        Self { work: 1 << 30, memory: 1 << 28, unreported: 0, control }
    }

    /// About a second: for figures that no verdict waits for.
    pub fn small(control: &'a Control) -> Self {
        Self { work: 1 << 25, memory: 1 << 25, unreported: 0, control }
    }

    /// A few hundredths of a second: for what only illustrates a report.
    pub fn tiny(control: &'a Control) -> Self {
        Self { work: 1 << 19, memory: 1 << 25, unreported: 0, control }
    }

    /// With the work and the memory that the user allows, where the defaults change nothing.
    #[must_use]
    pub fn within(self, limits: WorkLimits) -> Self {
        let share = limits.mebibytes as f64 / WorkLimits::default().mebibytes as f64;
        let work = (self.work as f64 * limits.effort) as u64;
        Self { work, memory: (self.memory as f64 * share) as u64, ..self }
    }

    /// An equal part, for one of so many jobs.
    #[must_use]
    pub fn shared(self, jobs: usize) -> Self {
        Self { work: self.work / jobs as u64, ..self }
    }

    /// Pays for so many operations on numbers of up to so many bits.
    pub fn spend(&mut self, operations: usize, bits: u64) -> Result<(), Stop> {
        if self.control.interrupted() {
            return Err(Stop::Interrupted);
        }
        // Threads may share the control, and would wait for each other if told of every operation.
        self.unreported += operations;
        if self.unreported >= 1 << 12 {
            self.control.advance(std::mem::take(&mut self.unreported) as u64);
        }
        // Reducing a fraction takes a pass over its words for each of its bits.
        let each = 1 + (bits / 16).saturating_mul(1 + bits / 512);
        take(&mut self.work, each.saturating_mul(operations as u64))
    }

    /// Pays for keeping so many numbers of up to so many bits.
    pub fn keep(&mut self, numbers: usize, bits: u64) -> Result<(), Stop> {
        take(&mut self.memory, words(numbers, bits))?;
        claim_numbers(numbers, bits)
    }

    /// Takes back what [`Self::keep`] paid for them.
    pub fn release(&mut self, numbers: usize, bits: u64) {
        self.memory += words(numbers, bits);
    }
}

/// Claims memory for so many numbers, in lists that grow by doubling.
pub(crate) fn claim_numbers(numbers: usize, bits: u64) -> Result<(), Stop> {
    Ok(memory::claim(words(numbers, bits).saturating_mul(2 * 8).try_into().unwrap_or(usize::MAX))?)
}

fn words(numbers: usize, bits: u64) -> u64 {
    (6 + bits / 64).saturating_mul(numbers as u64)
}

fn take(left: &mut u64, due: u64) -> Result<(), Stop> {
    *left = left.checked_sub(due).ok_or(Stop::Beyond(Limit::Arithmetic))?;
    Ok(())
}
