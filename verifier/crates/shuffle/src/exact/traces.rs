//! The traces of one class, one at a time.
//!
//! An order of the representative's piles is a trace. The runs with that trace are those of each
//! labelling of the class, with its look-alike piles in every order.

use std::ops::Range;

use graph_shuffle::machine::{Law, Order};
use graph_shuffle::{Error, Shown};
use hashbrown::HashMap;

use super::class::Class;
use super::estimate::claim;
use super::job::Treatment;
use super::joint::{BROKEN, Joint, Profile};
use super::labellings::Labellings;
use crate::problem::Sources;
use crate::shape::{Closer, Labelling, Plan};
use crate::tables::Seen;
use base::progress::Control;
use engine::outcomes::Choices;
use math::exact::add_up;

/// The parts of a class divide its traces by the piles at so many places.
const SPLIT_DEPTH: usize = 3;

/// The margin on memory covers a class with fewer labellings, which spares the hot loop a claim.
const LARGE_CLASS: usize = 1 << 12;

pub(super) struct ClassPlayer<'a> {
    all: &'a Labellings<'a>,
    plan: &'a Plan,
    control: &'a Control,
    pub joint: Joint<'a, u128>,
    /// The traces played, by the sizes of their sets of look-alike piles whose order is counted.
    pub traces_by_alike: HashMap<Vec<usize>, u64>,
    closer: Closer<'a>,
    inputs: Vec<u16>,
    /// Each place that is played, and the places from which it can get its pile.
    played: Vec<(usize, Range<usize>)>,
    /// The stages whose orders differ in weight.
    weighted: Vec<usize>,
    class: Class,
    labelling: Labelling,
    /// The pile at each place in `labelling`, or the representative's pile at each place of a trace.
    pile_at: Vec<u32>,
    /// The representative's pile at each place of the run being played.
    order: Vec<u32>,
    profile: Profile<u128>,
    sources: Vec<u16>,
    /// This part of the class, the number of parts, and the beginnings of traces met so far.
    part: (u32, u32, u32),
    traces: u64,
    /// The weight of the likeliest run of the trace being played, and the index of its labelling.
    likeliest: (u128, usize),
}

impl<'a> ClassPlayer<'a> {
    pub fn new(all: &'a Labellings, joint: Joint<'a, u128>, control: &'a Control) -> Self {
        let plan = all.job.plan;
        let (mut played, mut weighted) = (Vec::new(), Vec::new());
        for (index, (stage, treatment)) in
            plan.shape.stages.iter().zip(&all.job.treatments).enumerate()
        {
            match (treatment, stage.places()) {
                (Treatment::Played, Some(places)) => {
                    played.extend(
                        (places.start..places.end - 1).map(|place| (place, place..places.end)),
                    );
                    if !matches!(stage.law, Law::Scramble(_)) {
                        weighted.push(index);
                    }
                }
                (&Treatment::FirstPlayed(place), Some(places)) => played.push((place, places)),
                _ => {}
            }
        }
        Self {
            all,
            plan,
            control,
            joint,
            traces_by_alike: HashMap::new(),
            closer: Closer::new(plan),
            inputs: plan.inputs(),
            played,
            weighted,
            class: Class::new(plan),
            labelling: plan.unshuffled(),
            pile_at: plan.unmoved(),
            order: plan.unmoved(),
            profile: Profile { whole: all.whole, weights: Vec::new() },
            sources: vec![0; plan.shape.slots.len()],
            part: (0, 1, 0),
            traces: 0,
            likeliest: (0, 0),
        }
    }

    /// Plays one part of every class among these labellings.
    pub fn play(
        &mut self,
        labellings: impl Iterator<Item = u32>,
        part: u32,
        parts: u32,
    ) -> Result<(), Error> {
        let mut waiting: Vec<u32> = labellings.collect();
        // A class may have millions of labellings, each with its piles, its weight and an output.
        if waiting.len() >= LARGE_CLASS {
            claim(waiting.len() * (192 + 8 * self.pile_at.len() + 4 * self.sources.len()))?;
        }
        while let Some(&representative) = waiting.first() {
            self.all.lay(representative, &mut self.labelling, &mut self.pile_at);
            self.class.begin(self.all, &self.labelling, Order(&self.pile_at));
            waiting.retain(|&number| {
                let weight = self.all.lay(number, &mut self.labelling, &mut self.pile_at);
                !self.class.admit(self.all, number, weight, &self.labelling, Order(&self.pile_at))
            });
            self.plan.seat(&self.class.representative.orders, &mut self.pile_at);
            self.part = (part, parts, 0);
            self.traces = 0;
            self.each_trace(0)?;
            *self.traces_by_alike.entry(self.counted_alike()).or_default() += self.traces;
        }
        Ok(())
    }

    /// The size of each set of look-alike piles within a counted shuffle.
    fn counted_alike(&self) -> Vec<usize> {
        let mut alike = Vec::new();
        for (stage, treatment) in self.plan.shape.stages.iter().zip(&self.all.job.treatments) {
            if let (Treatment::Counted | Treatment::FirstPlayed(_), Some(places)) =
                (treatment, stage.places())
            {
                alike.extend(
                    places
                        .map(|pile| (self.class.first_alike[pile], pile))
                        .filter(|&(first, pile)| first as usize != pile)
                        .map(|first_alike| first_alike.0),
                );
            }
        }
        alike.sort_unstable();
        alike.chunk_by(|a, b| a == b).map(|others| others.len() + 1).collect()
    }

    /// Gives the `depth`-th played place each pile that looks different, in turn.
    fn each_trace(&mut self, depth: usize) -> Result<(), Error> {
        if depth == SPLIT_DEPTH.min(self.played.len()) {
            let (part, parts, met) = self.part;
            self.part.2 += 1;
            if met % parts != part || self.control.interrupted() {
                return Ok(());
            }
        }
        let Some((place, from)) = self.played.get(depth).cloned() else {
            return self.play_trace();
        };
        for other in from.clone() {
            let look = |at: usize| self.class.first_alike[self.pile_at[at] as usize];
            if (from.start..other).all(|earlier| look(earlier) != look(other)) {
                self.pile_at.swap(place, other);
                self.each_trace(depth + 1)?;
                self.pile_at.swap(place, other);
            }
        }
        Ok(())
    }

    fn play_trace(&mut self) -> Result<(), Error> {
        self.traces += 1;
        // The closing step sees only the trace, so one labelling decides it for the whole class.
        let closed =
            self.closer.close(&self.class.representative.registers, Order(&self.pile_at))?;
        self.profile.weights.clear();
        self.likeliest = (0, 0);
        self.order.copy_from_slice(&self.pile_at);
        let has_look_alikes =
            (0..).zip(&self.class.first_alike).any(|(pile, &first_alike)| pile != first_alike);
        self.play_look_alikes(if has_look_alikes { 0 } else { self.played.len() }, closed);
        add_up(&mut self.profile.weights);
        let Self { joint, profile, class, all, pile_at, .. } = self;
        let rank = (class.labellings[0].0, self.part.0);
        joint.add_trace(
            profile,
            rank,
            || choices(all, class, self.likeliest.1, pile_at),
            || seen(all, class, pile_at),
        );
        Ok(())
    }

    /// Plays the look-alike piles in every order. They hold no input unless the run aborts.
    fn play_look_alikes(&mut self, depth: usize, closed: bool) {
        let Some((place, from)) = self.played.get(depth).cloned() else {
            return self.play_runs(closed);
        };
        for other in from {
            if self.class.first_alike[self.order[other] as usize]
                == self.class.first_alike[self.order[place] as usize]
            {
                self.order.swap(place, other);
                self.play_look_alikes(depth + 1, closed);
                self.order.swap(place, other);
            }
        }
    }

    /// Plays one order with each labelling.
    #[inline]
    fn play_runs(&mut self, closed: bool) {
        let Self { joint, class, all, order, plan, .. } = self;
        for (index, (&(number, mut weight), piles)) in
            class.labellings.iter().zip(class.piles.chunks_exact(order.len())).enumerate()
        {
            for &stage in &self.weighted {
                let mut outcome = [0; 16];
                let outcome = &mut outcome[..plan.spans[stage].len()];
                write_order(plan, stage, piles, order, outcome);
                weight *= all.outcomes[stage].weight(Order(outcome));
            }
            if weight > self.likeliest.0 {
                self.likeliest = (weight, index);
            }
            let end = if closed {
                for (source, &pile) in self.sources.iter_mut().zip(&self.closer.chosen) {
                    *source = self.inputs[piles[pile as usize] as usize];
                }
                joint.outputs.id(Sources(&self.sources))
            } else {
                BROKEN
            };
            joint.note_run(end, (number, self.part.0), || choices(all, class, index, order));
            match self.profile.weights.last_mut() {
                Some((last, sum)) if *last == end => *sum += weight,
                _ => self.profile.weights.push((end, weight)),
            }
        }
        // Many look-alike piles would otherwise make the list long.
        if self.profile.weights.len() > 2 * class.labellings.len() + 1024 {
            add_up(&mut self.profile.weights);
        }
    }
}

/// The outcome of a final stage that puts a labelling's `piles` where `order` has the representative's.
#[inline]
fn write_order(plan: &Plan, stage: usize, piles: &[u32], order: &[u32], outcome: &mut [u32]) {
    let first = plan.shape.stages[stage].first_place.unwrap_or(0);
    for (pile, &slot_pile) in outcome.iter_mut().zip(&order[first..]) {
        *pile = piles[slot_pile as usize] - first as u32;
    }
}

/// The outcomes of the run in which the class's `index`-th labelling has its piles in this order.
fn choices(all: &Labellings, class: &Class, index: usize, order: &[u32]) -> Choices {
    let plan = all.job.plan;
    let mut labelling = plan.unshuffled();
    all.lay(class.labellings[index].0, &mut labelling, &mut plan.unmoved());
    let piles = &class.piles[index * order.len()..][..order.len()];
    for stage in
        (0..plan.spans.len()).filter(|&stage| all.job.treatments[stage] != Treatment::Labels)
    {
        write_order(plan, stage, piles, order, &mut labelling.orders[plan.spans[stage].clone()]);
    }
    labelling.orders
}

/// The opened piles, place by place, but sorted where their order is only counted.
fn seen(all: &Labellings, class: &Class, pile_at: &[u32]) -> Seen {
    let plan = all.job.plan;
    let mut piles: Vec<Vec<Shown>> = pile_at
        .iter()
        .map(|&pile| plan.shown(&class.representative.registers, pile as usize))
        .collect();
    for (stage, treatment) in plan.shape.stages.iter().zip(&all.job.treatments) {
        match (treatment, stage.places()) {
            (Treatment::Counted, Some(places)) => piles[places].sort_unstable(),
            (&Treatment::FirstPlayed(place), Some(places)) => {
                piles.swap(places.start, place);
                piles[places][1..].sort_unstable();
            }
            _ => {}
        }
    }
    Seen::Piles(vec![piles])
}
