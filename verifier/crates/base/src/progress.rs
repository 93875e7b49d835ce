//! Progress and interruption.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64};

/// What a method counts while it does not know how much work it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Rows = 1,
    Operations,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// No method has begun, so none would heed an interruption.
    NotBegun,
    Share {
        done: u64,
        total: u64,
    },
    Count(u64, Unit),
}

/// What a running method shares with whoever watches it.
#[derive(Debug, Default)]
pub struct Control {
    stop: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
    /// The [`Unit`] of `done`, or 0 if there is a total.
    unit: AtomicU8,
}

impl Control {
    pub const fn new() -> Self {
        Self {
            stop: AtomicBool::new(false),
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
            unit: AtomicU8::new(0),
        }
    }

    /// Asks the method to stop, and says whether it had been asked already.
    pub fn interrupt(&self) -> bool {
        self.stop.swap(true, Relaxed)
    }

    pub fn interrupted(&self) -> bool {
        self.stop.load(Relaxed)
    }

    pub fn begin(&self, total: u64) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
        self.unit.store(0, Relaxed);
    }

    pub fn begin_counting(&self, unit: Unit) {
        self.done.store(0, Relaxed);
        self.unit.store(unit as u8, Relaxed);
    }

    pub fn advance(&self, work: u64) {
        self.done.fetch_add(work, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        let (done, total) = (self.done.load(Relaxed), self.total.load(Relaxed));
        let counted = self.unit.load(Relaxed);
        match [Unit::Rows, Unit::Operations].into_iter().find(|&unit| unit as u8 == counted) {
            Some(unit) => Progress::Count(done, unit),
            None if total == 0 => Progress::NotBegun,
            None => Progress::Share { done, total },
        }
    }
}
