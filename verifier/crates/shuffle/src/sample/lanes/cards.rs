//! The cards of a plan in every lane, and its shuffles.

use fearless_simd::Simd;
use graph_shuffle::machine::Stream;

use super::bytes::{LANES, LaneBytes, look_up, splat};
use super::shuffler::Shuffler;
use crate::shape::Plan;

pub(super) struct LaneCards<'a, S: Simd> {
    plan: &'a Plan,
    shufflers: Vec<Shuffler<'a, S>>,
    /// The outcomes of the shuffles of helping cards, by their spans.
    destinations: Vec<LaneBytes<S>>,
    pub registers: Vec<LaneBytes<S>>,
    /// The place of each pile.
    pub places: Vec<LaneBytes<S>>,
}

impl<'a, S: Simd> LaneCards<'a, S> {
    pub fn new(simd: S, plan: &'a Plan) -> Self {
        let stages = plan.shape.stages.iter();
        let registers = plan.unshuffled().registers;
        Self {
            plan,
            shufflers: stages
                .map(|stage| Shuffler::new(simd, &stage.law, stage.piles.len()))
                .collect(),
            destinations: vec![splat(simd, 0); plan.spans.last().map_or(0, |span| span.end)],
            registers: registers.iter().map(|&code| splat(simd, code.into())).collect(),
            places: (0..plan.faces.len()).map(|place| splat(simd, place)).collect(),
        }
    }

    /// Draws every shuffle of so many trials. The other lanes keep the draws that they had.
    #[inline(never)]
    pub fn draw(&mut self, stream: &mut Stream, trials: usize) {
        let mut local = stream.clone();
        for lane in 0..trials.min(LANES) {
            for shuffler in &mut self.shufflers {
                shuffler.draw(&mut local, lane);
            }
        }
        *stream = local;
    }

    /// Carries out the shuffles that were drawn.
    #[inline(always)]
    pub fn shuffle(&mut self, simd: S) {
        let plan = self.plan;
        for ((stage, span), shuffler) in
            plan.shape.stages.iter().zip(&plan.spans).zip(&mut self.shufflers)
        {
            let (first, places) = match stage.places() {
                Some(range) => (range.start, &mut self.places[range]),
                None => (0, &mut self.destinations[span.clone()]),
            };
            shuffler.place(simd, places, first);
        }
        for column in &plan.columns {
            let (earlier, targets) = self.registers.split_at_mut(column.first_target);
            let destinations = &self.destinations[column.span.clone()];
            for (place, target) in targets[..destinations.len()].iter_mut().enumerate() {
                let cards = column.sources.iter().map(|&source| earlier[source as usize]);
                let moved = destinations.iter().copied().zip(cards);
                *target = look_up(moved, splat(simd, place), *target);
            }
        }
    }
}
