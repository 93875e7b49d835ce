//! Progress and interruption.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// What a running method shares with whoever watches it.
#[derive(Debug, Default)]
pub struct Control {
    stop: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

impl Control {
    pub const fn new() -> Self {
        Self { stop: AtomicBool::new(false), done: AtomicU64::new(0), total: AtomicU64::new(0) }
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
    }

    pub fn advance(&self, work: u64) {
        self.done.fetch_add(work, Relaxed);
    }

    /// The work done, and the work in all.
    pub fn progress(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}
