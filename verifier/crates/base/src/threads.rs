//! The threads that share a job.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use graph_shuffle::Error;
use rayon::prelude::*;

use super::memory::{self, MIB};
use super::progress::Control;

/// As much as a main thread has. Clusters cap the address space, and every stack counts in full.
const STACK: usize = 8 * MIB;
/// The memory that makes one more thread worth starting: its stack, its tallies and its caches.
const THREAD_SHARE: usize = 64 * MIB;

impl Control {
    /// Hands the tasks `0..tasks` out to one worker for each thread, in rising order. A task that
    /// is begun is finished, so after an interruption the tasks done are still `0..k` for some `k`.
    pub fn share<W: Send>(
        &self,
        tasks: u64,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, u64) -> Result<(), Error> + Sync,
    ) -> Result<Vec<W>, Error> {
        self.share_while(tasks, new_worker, |worker, task| work(worker, task).map(|()| true))
    }

    /// The same, but no further task is handed out once `work` has said false.
    pub fn share_while<W: Send>(
        &self,
        tasks: u64,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, u64) -> Result<bool, Error> + Sync,
    ) -> Result<Vec<W>, Error> {
        let next = AtomicU64::new(0);
        let threads = (rayon::current_num_threads() as u64).min(tasks).max(1);
        let results: Vec<Result<W, (u64, Error)>> = (0..threads as usize)
            .into_par_iter()
            .with_max_len(1)
            .map(|_| {
                let mut worker = new_worker();
                while !self.interrupted() {
                    let task = next.fetch_add(1, Relaxed);
                    if task >= tasks {
                        break;
                    }
                    let goes_on = work(&mut worker, task);
                    if goes_on != Ok(true) {
                        next.fetch_max(tasks, Relaxed);
                    }
                    goes_on.map_err(|error| (task, error))?;
                }
                Ok(worker)
            })
            .collect();
        match results.iter().filter_map(|result| result.as_ref().err()).min_by_key(|e| e.0) {
            Some((_, earliest)) => Err(earliest.clone()),
            None => Ok(results.into_iter().flatten().collect()),
        }
    }
}

/// One for each core, unless memory is too short for so many.
pub fn default_threads() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    memory::nearest_limit().map_or(cores, |(_, room)| (room / THREAD_SHARE).clamp(1, cores))
}

/// Runs `job` on a pool of this many threads, or on the current pool.
pub fn on_threads<T: Send>(
    threads: Option<usize>,
    job: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let Some(threads) = threads else {
        return job();
    };
    // A thread that gets its stack and then nothing more would abort the program.
    if let Some((limit, room)) = memory::nearest_limit_on_reserving()
        && room < threads * (STACK + MIB) + limit.margin()
    {
        if threads == 1 {
            return Err(limit.refusal("`verify`", "remove it"));
        }
        return Err(limit.refusal(&format!("starting {threads} threads"), "ask for fewer"));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build();
    let advice =
        |error| Error::new(format!("cannot start {threads} threads: {error}. Ask for fewer."));
    pool.map_err(advice)?.install(job)
}
