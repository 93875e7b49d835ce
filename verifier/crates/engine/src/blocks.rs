//! Random trials, in blocks that each have a stream of their own.
//!
//! A block depends on the seed and its number alone, so threads and shards can share them in any way.

use std::ops::Range;

use graph_shuffle::Error;
use graph_shuffle::machine::Stream;

use base::progress::Control;

/// The blocks of trials whose number is `index` modulo `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub index: u64,
    pub count: u64,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// A share of the trials of one seed.
pub struct Blocks {
    pub seed: u64,
    pub trials: u64,
    pub share: Share,
}

impl Blocks {
    /// Has one worker for each thread `play` the blocks, on a row of `cards` cards.
    pub fn play<W: Send>(
        &self,
        cards: usize,
        control: &Control,
        new_worker: impl Fn() -> W + Sync,
        play: impl Fn(&mut W, Range<u64>, &mut Stream) -> Result<(), Error> + Sync,
    ) -> Result<Vec<W>, Error> {
        let Self { seed, trials, share } = *self;
        let blocks =
            trials.div_ceil(Stream::BLOCK).saturating_sub(share.index).div_ceil(share.count);
        // Threads meet on a shared counter once for each task, so a task is a millisecond or more.
        let blocks_in_task = (2048 / cards as u64).clamp(1, 16).min(blocks / 16 + 1);
        control.begin((blocks * Stream::BLOCK).min(trials));
        control.share(blocks.div_ceil(blocks_in_task), new_worker, |worker, task| {
            let mut played = 0;
            for in_share in task * blocks_in_task..blocks.min((task + 1) * blocks_in_task) {
                let block = in_share * share.count + share.index;
                let numbers = block * Stream::BLOCK..trials.min((block + 1) * Stream::BLOCK);
                played += numbers.end - numbers.start;
                play(worker, numbers, &mut Stream::new(seed, block))?;
            }
            control.advance(played);
            Ok(())
        })
    }
}
