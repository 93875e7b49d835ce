//! Trials of a small [`Plan`], 64 at a time in the lanes of vectors.
//!
//! The lanes hold consecutive trials of one block, and each place, pile and symbol is a byte. The
//! draws, outputs and hashes are those of [`Fast`](super::fast::Fast), bit for bit.

mod bytes;
mod cards;
mod chain;
mod faces;
mod outputs;
mod products;
mod shuffler;

use std::ops::Range;

use fearless_simd::Simd;
use graph_shuffle::Error;
use graph_shuffle::machine::{Order, Stream};

use super::batch::{Batch, End, Player};
use super::cache::Cache;
use super::carriers::Carriers;
use crate::shape::{Closer, Closing, Plan};
use base::simd::{Kernel, SimdLevel};
use bytes::{LANES, LaneBytes, NO_PILE, look_up, splat};
use cards::LaneCards;
use faces::FaceTable;
use outputs::Outputs;
use products::Products;

/// Evaluates an expression with the instructions of a level.
macro_rules! vectorized {
    ($simd:expr, $work:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || $work,
        )
    };
}

/// Whether bytes can hold a plan's piles, places and symbols.
pub(super) fn fit(plan: &Plan) -> bool {
    let counts = plan.spans.iter().map(ExactSizeIterator::len).chain([plan.faces.len()]);
    counts.max() <= Some(NO_PILE.into()) && plan.radix <= 256 && faces::fit(plan)
}

/// `None` unless the plan fits, and the level has vectors.
pub(super) fn player(plan: &Plan, level: SimdLevel) -> Option<Box<dyn Player + Send + '_>> {
    struct Build<'a>(&'a Plan);
    impl<'a> Kernel for Build<'a> {
        type Output = Option<Box<dyn Player + Send + 'a>>;

        fn on<S: Simd>(self, simd: S) -> Self::Output {
            Some(Box::new(Lanes::new(simd, self.0)?))
        }
    }
    if fit(plan) { level.run(Build(plan))? } else { None }
}

enum Hashing<S: Simd> {
    Products(Box<Products<S>>),
    Faces(Box<FaceTable<S>>),
}

struct Lanes<'a, S: Simd> {
    simd: S,
    plan: &'a Plan,
    cards: LaneCards<'a, S>,
    hashing: Hashing<S>,
    /// For a chain, the pile of each slot. For a match, the pile that each vertex names.
    chosen: Vec<LaneBytes<S>>,
    carriers: Carriers,
    outputs: Option<Outputs<S>>,
    /// The vertex of each slot, by the opened piles. With `outputs` they are packed as picks.
    cache: Option<Cache>,
    /// For opened piles that are new, one lane's cards are taken out and closed alone.
    closer: Closer<'a>,
    registers: Vec<u16>,
    pile_at: Vec<u32>,
}

impl<'a, S: Simd> Lanes<'a, S> {
    fn new(simd: S, plan: &'a Plan) -> Option<Self> {
        let inputs = plan.shape.slots.len();
        let carriers = Carriers::new(&plan.shape);
        let outputs = Outputs::new(simd, plan, &carriers);
        Some(Self {
            simd,
            plan,
            cards: LaneCards::new(simd, plan),
            hashing: match Products::new(simd, plan) {
                Some(products) => Hashing::Products(Box::new(products)),
                None => Hashing::Faces(Box::new(FaceTable::new(simd, plan)?)),
            },
            chosen: vec![splat(simd, 0); inputs],
            carriers,
            outputs,
            cache: Cache::new(&plan.shape),
            closer: Closer::new(plan),
            registers: plan.unshuffled().registers,
            pile_at: plan.unmoved(),
        })
    }

    /// Hashes the opened piles of the trials from `first`.
    #[inline(always)]
    fn open(&mut self, first: usize, batch: &mut Batch) {
        let opened = &mut batch.opened.as_chunks_mut().0[first / LANES];
        let traces = &mut batch.traces.as_chunks_mut().0[first / LANES];
        match &mut self.hashing {
            Hashing::Products(products) => products.hash(self.plan, &self.cards, opened, traces),
            Hashing::Faces(faces) => faces.hash(self.plan, &self.cards, opened, traces),
        }
    }

    #[inline(always)]
    fn close_by_chain(&mut self, start: usize, trials: Range<usize>, batch: &mut Batch) {
        let rings = chain::follow(self.simd, self.plan, &self.cards, start, &mut self.chosen);
        let (chosen, places) = (&self.chosen[..], &self.cards.places[..]);
        if let Some(outputs) = &mut self.outputs {
            outputs.prepare(chosen, places);
        }
        for (lane, trial) in (0..LANES).zip(trials) {
            if rings >> lane & 1 == 0 {
                batch.ends[trial] = End::Broken;
            } else if let Some(outputs) = &self.outputs {
                outputs.record(batch, trial, outputs::IN_ORDER);
            } else {
                let pile_of = |slot: usize| chosen[slot][lane].into();
                self.carriers.record(batch, trial, pile_of, |pile| places[pile][lane].into());
            }
        }
    }

    #[inline(always)]
    fn close_by_match(&mut self, trials: Range<usize>, batch: &mut Batch) -> Result<(), Error> {
        let mut glanced = [0; LANES];
        if let Some(cache) = &mut self.cache {
            cache.glance(&batch.opened[trials.clone()], &mut glanced);
            self.find_named_piles();
        }
        for (lane, trial) in (0..LANES).zip(trials) {
            let cache = self.cache.as_ref();
            let entry = cache.and_then(|cache| cache.get(batch.opened[trial], glanced[lane]));
            match (cache.zip(entry), &self.outputs) {
                (Some((_, picks)), Some(outputs)) => outputs.record(batch, trial, picks),
                (Some((cache, entry)), None) => {
                    let vertices = cache.list(entry);
                    let (named, places) = (&self.chosen[..], &self.cards.places[..]);
                    let pile_of = |slot: usize| named[usize::from(vertices[slot])][lane].into();
                    self.carriers.record(batch, trial, pile_of, |pile| places[pile][lane].into());
                }
                (None, _) => self.search(lane, trial, batch)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn find_named_piles(&mut self) {
        let simd = self.simd;
        for (vertex, named) in self.chosen.iter_mut().enumerate() {
            // The lowest bit of a code is the colour, and a name may be of either.
            let names = self.plan.carriers.iter().map(|&(pile, name)| {
                (self.cards.registers[name as usize] | 1, splat(simd, pile as usize))
            });
            *named = look_up(names, splat(simd, 2 * vertex + 3), *named);
        }
        if let Some(outputs) = &mut self.outputs {
            outputs.prepare(&self.chosen, &self.cards.places);
        }
    }

    #[inline(never)]
    fn search(&mut self, lane: usize, trial: usize, batch: &mut Batch) -> Result<(), Error> {
        let lane = lane % LANES;
        let unmoving = self.plan.unmoving();
        let (places, pile_at) = (&self.cards.places[..], &mut self.pile_at[..]);
        let registers =
            self.registers[unmoving..].iter_mut().zip(&self.cards.registers[unmoving..]);
        registers.for_each(|(register, all)| *register = all[lane].into());
        (0..).zip(places).for_each(|(pile, all)| pile_at[usize::from(all[lane])] = pile);
        if !self.closer.close(&self.registers, Order(pile_at))? {
            batch.ends[trial] = End::Broken;
            return Ok(());
        }
        let chosen = &self.closer.chosen[..];
        let pile_of = |slot: usize| chosen[slot] as usize;
        self.carriers.record(batch, trial, pile_of, |pile| places[pile][lane].into());
        if let Some(cache) = self.cache.take() {
            let mut vertices = vec![0; chosen.len()];
            for (&slot, &vertex) in self.plan.shape.slots.iter().zip(self.closer.isomorphism()) {
                vertices[slot] = vertex;
            }
            self.cache = match self.outputs {
                Some(_) => cache.with(batch.opened[trial], outputs::picks(&vertices)),
                None => cache.with_list(batch.opened[trial], &vertices),
            };
        }
        Ok(())
    }
}

impl<S: Simd> Player for Lanes<'_, S> {
    fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
        let simd = self.simd;
        for first in (0..batch.len).step_by(LANES) {
            let trials = first..batch.len.min(first + LANES);
            self.cards.draw(stream, trials.len());
            vectorized!(simd, self.cards.shuffle(simd));
            vectorized!(simd, self.open(first, batch));
            match self.plan.shape.closing {
                Closing::Chain { start } => {
                    vectorized!(simd, self.close_by_chain(start, trials, batch))
                }
                Closing::Match { .. } => vectorized!(simd, self.close_by_match(trials, batch))?,
            }
        }
        Ok(())
    }
}
