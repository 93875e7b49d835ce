//! Trials of a protocol that has a [`Plan`].
//!
//! A batch goes through each phase in turn, so that the cache misses of different trials overlap.
//! The draws are those of the card-by-card machine, in the same order.

use graph_shuffle::__private::{BLOCK, Stream};
use graph_shuffle::Error;
use hashbrown::HashMap;

use super::batch::{Batch, End, Player};
use crate::shape::{Closer, Closing, Hand, Plan, salt};

/// The most opened graphs whose isomorphism is kept, and the most vertices in all of them.
const CACHE_LIMITS: (usize, usize) = (1 << 17, 1 << 22);

const UNKNOWN: u32 = u32::MAX;

pub(super) struct Fast<'a> {
    plan: &'a Plan,
    closer: Closer<'a>,
    hand: Hand,
    salts: Vec<u64>,
    /// The input in each pile.
    inputs: Vec<u16>,
    /// The offset of that input in the pile.
    tops: Vec<u32>,
    /// For each place, the index in `positions` of its first card.
    starts: Vec<u32>,
    /// The position of each card of each place after the last shuffle.
    positions: Vec<u32>,
    place_of: Vec<u32>,
    /// Each trial's registers, and the pile at each of its places.
    registers: Vec<u16>,
    piles_at: Vec<u32>,
    /// Each trial's entry in the cache.
    entries: Vec<u32>,
    cache: Option<Cache>,
}

/// Isomorphisms, by the hash of the opened piles. A cache that fills up is dropped: the opened graph
/// then hardly ever repeats.
#[derive(Default)]
struct Cache {
    entries: HashMap<u64, u32>,
    isomorphisms: Vec<u16>,
}

impl<'a> Fast<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let (shape, hand) = (&plan.shape, plan.hand());
        let mut starts = Vec::new();
        let mut positions = Vec::new();
        for pile in &shape.piles {
            starts.push(positions.len() as u32);
            positions.extend(pile.homes.iter().map(|&home| shape.after_last_shuffle[home] as u32));
        }
        Self {
            plan,
            closer: Closer::new(plan),
            salts: (0..shape.piles.len()).map(salt).collect(),
            inputs: plan.inputs(),
            tops: shape
                .piles
                .iter()
                .map(|pile| pile.input.map_or(0, |(_, top)| top as u32))
                .collect(),
            starts,
            positions,
            place_of: plan.unmoved(),
            registers: hand.registers.repeat(Self::stride(plan)),
            piles_at: plan.unmoved().repeat(Self::stride(plan)),
            entries: vec![UNKNOWN; BLOCK as usize],
            cache: matches!(shape.closing, Closing::Match { .. }).then(Cache::default),
            hand,
        }
    }

    /// How many trials go through a phase together: as many as keep their piles in the first cache.
    fn stride(plan: &Plan) -> usize {
        (4096 / plan.shape.piles.len()).clamp(1, BLOCK as usize)
    }

    /// Draws every shuffle, and opens the piles.
    fn shuffle_and_open(&mut self, stream: &mut Stream, opened: &mut [u64], traces: &mut [u64]) {
        let Self { plan, hand, salts, .. } = self;
        let kept = self.registers.chunks_exact_mut(hand.registers.len());
        let seats = self.piles_at.chunks_exact_mut(salts.len());
        for ((registers, pile_at), (opened, trace)) in
            kept.zip(seats).zip(opened.iter_mut().zip(traces))
        {
            for (stage, span) in plan.shape.stages.iter().zip(&plan.spans) {
                stage.law.draw(stream, &mut hand.orders[span.clone()]);
            }
            plan.lay(hand);
            plan.seat(&hand.orders, pile_at);
            registers.copy_from_slice(&hand.registers);
            let (mut unordered, mut ordered) = (0u64, 0u64);
            for (&pile, &salt) in pile_at.iter().zip(&*salts) {
                let face = hand.faces[pile as usize];
                unordered = unordered.wrapping_add(face);
                ordered = ordered.wrapping_add(face.wrapping_mul(salt));
            }
            (*opened, *trace) = (unordered, ordered);
        }
    }

    fn look_up(&mut self, opened: &[u64]) {
        match &self.cache {
            Some(cache) => {
                for (entry, key) in self.entries.iter_mut().zip(opened) {
                    *entry = cache.entries.get(key).copied().unwrap_or(UNKNOWN);
                }
            }
            None => self.entries.fill(UNKNOWN),
        }
    }

    /// Closes the `kept`-th trial of this stride, which is the `trial`-th of the batch.
    #[inline]
    fn close(&mut self, kept: usize, trial: usize, batch: &mut Batch) -> Result<(), Error> {
        let (n, piles, width) = (batch.inputs, self.salts.len(), self.hand.registers.len());
        let registers = &self.registers[kept * width..][..width];
        let pile_at = &self.piles_at[kept * piles..][..piles];
        match (&mut self.cache, self.entries[kept]) {
            (cache, UNKNOWN) => {
                if !self.closer.close(registers, pile_at)? {
                    batch.ends[trial] = End::Broken;
                    return Ok(());
                }
                if let Some(Cache { entries, isomorphisms }) = cache {
                    entries.insert(batch.opened[trial], isomorphisms.len() as u32);
                    isomorphisms.extend_from_slice(self.closer.isomorphism());
                }
            }
            (Some(cache), entry) => {
                self.closer.close_by(registers, &cache.isomorphisms[entry as usize..][..n])
            }
            (None, _) => unreachable!("only a cache has entries"),
        }
        for (place, &pile) in (0..).zip(pile_at) {
            self.place_of[pile as usize] = place;
        }
        let slots = batch.slots(trial);
        let outputs = batch.sources[slots.clone()].iter_mut().zip(&mut batch.places[slots]);
        for ((source, place), &pile) in outputs.zip(&self.closer.chosen) {
            let pile = pile as usize;
            *source = self.inputs[pile];
            *place = self.positions
                [(self.starts[self.place_of[pile] as usize] + self.tops[pile]) as usize];
        }
        Ok(())
    }
}

impl Player for Fast<'_> {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
        let stride = Self::stride(self.plan);
        for first in (0..batch.len).step_by(stride) {
            let trials = first..batch.len.min(first + stride);
            self.shuffle_and_open(
                stream,
                &mut batch.opened[trials.clone()],
                &mut batch.traces[trials.clone()],
            );
            self.look_up(&batch.opened[trials.clone()]);
            for (kept, trial) in trials.enumerate() {
                self.close(kept, trial, batch)?;
            }
        }
        self.cache.take_if(|cache| {
            cache.entries.len() > CACHE_LIMITS.0 || cache.isomorphisms.len() > CACHE_LIMITS.1
        });
        Ok(())
    }
}
