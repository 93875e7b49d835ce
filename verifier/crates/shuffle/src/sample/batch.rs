//! What the statistics get to know of a block of trials.

use graph_shuffle::Error;
use graph_shuffle::machine::Stream;

/// The spare entries after those of the last trial, so that a whole vector can be written at any.
pub(super) const SLACK: usize = 16;

/// Plays the trials of a batch.
pub(super) trait Player {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Output,
    /// The run broke the model.
    Broken,
    /// The run tore an input pile.
    Torn,
}

/// All but `ends` and `sources` are functions of the trace.
#[derive(Debug)]
pub(super) struct Batch {
    /// The number of the first trial.
    pub first: u64,
    pub len: usize,
    pub inputs: usize,
    pub ends: Vec<End>,
    /// For each trial and each output slot: the input that ends there.
    pub sources: Vec<u16>,
    /// For each trial and each output slot: where its card lay after the last shuffle.
    /// Only the `watched` slots need be filled in.
    pub positions: Vec<u32>,
    pub watched: Vec<usize>,
    /// A hash of the opened piles, without their order.
    pub opened: Vec<u64>,
    /// A hash of the whole trace.
    pub traces: Vec<u64>,
}

impl Batch {
    pub fn new(inputs: usize) -> Self {
        let most = Stream::BLOCK as usize;
        Self {
            first: 0,
            len: 0,
            inputs,
            ends: vec![End::Output; most],
            sources: vec![0; most * inputs + SLACK],
            positions: vec![0; most * inputs + SLACK],
            watched: Vec::new(),
            opened: vec![0; most],
            traces: vec![0; most],
        }
    }

    pub fn begin(&mut self, first: u64, len: usize, watched: Vec<usize>) {
        self.first = first;
        self.len = len;
        self.watched = watched;
        self.ends.fill(End::Output);
    }

    /// The entries of `sources` and `positions` that belong to a trial.
    #[inline]
    pub fn slots(&self, trial: usize) -> std::ops::Range<usize> {
        trial * self.inputs..(trial + 1) * self.inputs
    }
}
