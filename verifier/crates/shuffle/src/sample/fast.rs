//! Trials of a protocol that has a [`Plan`].
//!
//! Some trials at a time go through each phase in turn, so that their cache misses overlap. The
//! draws are those of the card-by-card machine, in the same order.

use graph_shuffle::Error;
use graph_shuffle::machine::{Order, Places, Stream};

use super::batch::{Batch, End, Player};
use super::cache::Cache;
use super::carriers::Carriers;
use super::hasher::Hasher;
use crate::shape::{Closer, Plan};

pub(super) struct Fast<'a> {
    plan: &'a Plan,
    closer: Closer<'a>,
    cache: Option<Cache>,
    /// What the cache had at a glance, for each trial of a stride.
    glanced: Vec<u64>,
    hasher: Hasher,
    carriers: Carriers,
    /// The number of registers.
    width: usize,
    /// For each trial of a stride: its registers, and the place of each of its piles.
    registers: Vec<u16>,
    places: Vec<u32>,
    /// Room for one trial's shuffles of helping cards, or for its piles in their order.
    scratch: Vec<u32>,
}

impl<'a> Fast<'a> {
    /// `None` for a plan with too many registers.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let shape = &plan.shape;
        let registers = plan.unshuffled().registers;
        // As many trials as keep their piles in the processor's first cache.
        let stride = (2048 / shape.piles.len()).clamp(1, Stream::BLOCK as usize);
        Some(Self {
            plan,
            closer: Closer::new(plan),
            cache: Cache::new(shape),
            glanced: vec![0; stride],
            hasher: Hasher::new(plan, &registers)?,
            carriers: Carriers::new(shape),
            width: registers.len(),
            registers: registers.repeat(stride),
            places: plan.unmoved().repeat(stride),
            scratch: vec![0; shape.piles.len().max(plan.spans.last().map_or(0, |span| span.end))],
        })
    }

    /// Draws every shuffle of some trials, and carries it out.
    fn shuffle(&mut self, stream: &mut Stream, trials: usize) {
        let plan = self.plan;
        let places = self.places.chunks_exact_mut(plan.faces.len());
        for (registers, places) in
            self.registers.chunks_exact_mut(self.width).zip(places).take(trials)
        {
            for (stage, span) in plan.shape.stages.iter().zip(&plan.spans) {
                let drawn = match stage.places() {
                    Some(range) => {
                        Places { first: range.start as u32, of_pile: &mut places[range] }
                    }
                    None => Places { first: 0, of_pile: &mut self.scratch[span.clone()] },
                };
                stage.law.draw(stream, drawn);
            }
            for column in &plan.columns {
                let (earlier, targets) = registers.split_at_mut(column.first_target);
                for (&source, &destination) in
                    column.sources.iter().zip(&self.scratch[column.span.clone()])
                {
                    targets[destination as usize] = earlier[source as usize];
                }
            }
        }
    }

    /// Opens the piles of some trials.
    fn open(&mut self, opened: &mut [u64], traces: &mut [u64]) {
        let places = self.places.chunks_exact(self.plan.faces.len());
        let trials = self.registers.chunks_exact(self.width).zip(places);
        for ((registers, places), (opened, trace)) in trials.zip(opened.iter_mut().zip(traces)) {
            (*opened, *trace) = self.hasher.hash(self.plan, registers, places);
        }
    }

    /// Closes the `kept`-th trial of this stride, which is the `trial`-th of the batch.
    #[inline]
    fn close(&mut self, kept: usize, trial: usize, batch: &mut Batch) -> Result<(), Error> {
        let piles = self.plan.faces.len();
        let registers = &self.registers[kept * self.width..][..self.width];
        let places = &self.places[kept * piles..][..piles];
        let opened = batch.opened[trial];
        if let Some(cache) = &self.cache
            && let Some(entry) = cache.get(opened, self.glanced[kept])
        {
            self.closer.close_by(registers, cache.list(entry));
        } else {
            let pile_at = &mut self.scratch[..piles];
            (0..).zip(places).for_each(|(pile, &place)| pile_at[place as usize] = pile);
            if !self.closer.close(registers, Order(pile_at))? {
                batch.ends[trial] = End::Broken;
                return Ok(());
            }
            if let Some(cache) = self.cache.take() {
                self.cache = cache.with_list(opened, self.closer.isomorphism());
            }
        }
        let chosen = &self.closer.chosen[..];
        let pile_of = |slot: usize| chosen[slot] as usize;
        self.carriers.record(batch, trial, pile_of, |pile| places[pile] as usize);
        Ok(())
    }
}

impl Player for Fast<'_> {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
        let stride = self.registers.len() / self.width;
        for first in (0..batch.len).step_by(stride) {
            let trials = first..batch.len.min(first + stride);
            self.shuffle(stream, trials.len());
            self.open(&mut batch.opened[trials.clone()], &mut batch.traces[trials.clone()]);
            if let Some(cache) = &mut self.cache {
                cache.glance(&batch.opened[trials.clone()], &mut self.glanced);
            }
            for (kept, trial) in trials.enumerate() {
                self.close(kept, trial, batch)?;
            }
        }
        Ok(())
    }
}
