//! The traces of one class of hands, one at a time.
//!
//! The class's first hand is its *model*. Every other hand is compared with it pile by pile, and is
//! kept as the pile that it has in place of each of the model's. An order of the model's piles is
//! then a trace, and the runs with that trace are each hand's, with look-alike piles in every order.

use std::ops::Range;

use graph_shuffle::machine::{Law, Order};
use graph_shuffle::{Error, Shown};
use hashbrown::HashMap;

use super::classes::{Table, Treatment};
use super::joint::{BROKEN, Joint, Profile};
use crate::base::progress::Control;
use crate::base::words;
use crate::engine::outcomes::Choices;
use crate::shuffle::shape::{Closer, Hand, Plan};

const EMPTY: u32 = u32::MAX;

/// The parts of a class's deal divide the traces by the piles at so many places.
const SPLIT_DEPTH: usize = 3;

pub(super) struct Dealer<'a> {
    table: &'a Table<'a>,
    plan: &'a Plan,
    control: &'a Control,
    pub joint: Joint<'a, u128>,
    /// The traces played, by the sizes of their sets of look-alike piles whose order is counted.
    pub traces_by_twins: HashMap<Vec<usize>, u64>,
    closer: Closer<'a>,
    inputs: Vec<u16>,
    /// Each place that is played, and the places from which it can get its pile.
    played: Vec<(usize, Range<usize>)>,
    /// The stages whose orders differ in weight.
    weighted: Vec<usize>,
    class: Class,
    hand: Hand,
    /// The pile at each place in `hand`, or the model's pile at each place of a trace.
    pile_at: Vec<u32>,
    /// The model's pile at each place of the run being played.
    order: Vec<u32>,
    profile: Profile<u128>,
    sources: Vec<u16>,
    /// This part of the deal, the number of parts, and the beginnings of traces met so far.
    part: (u32, u32, u32),
    traces: u64,
    /// The weight of the likeliest run of the trace being played, and the index of its hand.
    likeliest: (u128, usize),
}

struct Class {
    model: Hand,
    /// The model's piles, in an open hash table: pool, face, pile, and the last hand to match it.
    slots: Vec<(u32, u64, u32, u32)>,
    /// For each of the model's piles, the first that looks alike and is in the same pool.
    twin: Vec<u32>,
    /// Each hand's number and weight.
    hands: Vec<(u32, u128)>,
    /// For each hand, its pile in place of each of the model's.
    piles: Vec<u32>,
}

impl Class {
    fn first_slot(&self, face: u64, salt: u64) -> usize {
        ((face ^ salt).wrapping_mul(salt) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    fn begin(&mut self, table: &Table, hand: &Hand, pile_at: &[u32]) {
        self.model.clone_from(hand);
        self.slots.fill((EMPTY, 0, 0, EMPTY));
        self.hands.clear();
        self.piles.clear();
        for ((&pile, &pool), &salt) in pile_at.iter().zip(&table.pools).zip(&table.salts) {
            let face = hand.faces[pile as usize];
            let mut slot = self.first_slot(face, salt);
            self.twin[pile as usize] = pile;
            while self.slots[slot].0 != EMPTY {
                let (other_pool, other_face, other, _) = self.slots[slot];
                if (other_pool, other_face) == (pool, face) {
                    self.twin[pile as usize] = self.twin[other as usize];
                }
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = (pool, face, pile, EMPTY);
        }
    }

    /// Takes the hand in if each of its piles matches a different one of the model's.
    #[inline]
    fn admit(
        &mut self,
        table: &Table,
        number: u32,
        weight: u128,
        hand: &Hand,
        pile_at: &[u32],
    ) -> bool {
        let (start, mask) = (self.piles.len(), self.slots.len() - 1);
        self.piles.resize(start + pile_at.len(), 0);
        for ((&pile, &pool), &salt) in pile_at.iter().zip(&table.pools).zip(&table.salts) {
            let face = hand.faces[pile as usize];
            let mut slot = self.first_slot(face, salt);
            loop {
                let (model_pool, model_face, model_pile, taken_by) = &mut self.slots[slot];
                if *model_face == face && *model_pool == pool && *taken_by != number {
                    *taken_by = number;
                    self.piles[start + *model_pile as usize] = pile;
                    break;
                } else if *model_pool == EMPTY {
                    self.piles.truncate(start);
                    return false;
                }
                slot = (slot + 1) & mask;
            }
        }
        self.hands.push((number, weight));
        true
    }
}

impl<'a> Dealer<'a> {
    pub fn new(table: &'a Table, joint: Joint<'a, u128>, control: &'a Control) -> Self {
        let plan = table.job.plan;
        let (mut played, mut weighted) = (Vec::new(), Vec::new());
        for (index, (stage, treatment)) in
            plan.shape.stages.iter().zip(&table.job.treatments).enumerate()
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
        let slots = vec![(EMPTY, 0, 0, EMPTY); (16 * plan.shape.piles.len()).next_power_of_two()];
        Self {
            table,
            plan,
            control,
            joint,
            traces_by_twins: HashMap::new(),
            closer: Closer::new(plan),
            inputs: plan.inputs(),
            played,
            weighted,
            class: Class {
                model: plan.hand(),
                slots,
                twin: plan.unmoved(),
                hands: Vec::new(),
                piles: Vec::new(),
            },
            hand: plan.hand(),
            pile_at: plan.unmoved(),
            order: plan.unmoved(),
            profile: Profile { whole: table.whole, weights: Vec::new() },
            sources: vec![0; plan.shape.slots.len()],
            part: (0, 1, 0),
            traces: 0,
            likeliest: (0, 0),
        }
    }

    /// Plays one part of the deal of every class among these hands.
    pub fn play(
        &mut self,
        hands: impl Iterator<Item = u32>,
        part: u32,
        parts: u32,
    ) -> Result<(), Error> {
        let mut waiting: Vec<u32> = hands.collect();
        while let Some(&model) = waiting.first() {
            self.table.lay(model, &mut self.hand, &mut self.pile_at);
            self.class.begin(self.table, &self.hand, &self.pile_at);
            waiting.retain(|&number| {
                let weight = self.table.lay(number, &mut self.hand, &mut self.pile_at);
                !self.class.admit(self.table, number, weight, &self.hand, &self.pile_at)
            });
            self.plan.seat(&self.class.model.orders, &mut self.pile_at);
            (self.part, self.traces) = ((part, parts, 0), 0);
            self.deal(0)?;
            *self.traces_by_twins.entry(self.counted_twins()).or_default() += self.traces;
        }
        Ok(())
    }

    /// The size of each set of look-alike piles within a counted shuffle.
    fn counted_twins(&self) -> Vec<usize> {
        let mut twins = Vec::new();
        for (stage, treatment) in self.plan.shape.stages.iter().zip(&self.table.job.treatments) {
            if let (Treatment::Counted | Treatment::FirstPlayed(_), Some(places)) =
                (treatment, stage.places())
            {
                twins.extend(
                    places
                        .map(|pile| (self.class.twin[pile], pile))
                        .filter(|&(first, pile)| first as usize != pile)
                        .map(|twin| twin.0),
                );
            }
        }
        twins.sort_unstable();
        twins.chunk_by(|a, b| a == b).map(|others| others.len() + 1).collect()
    }

    /// Gives the `depth`-th played place each pile that looks different, in turn.
    fn deal(&mut self, depth: usize) -> Result<(), Error> {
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
            let look = |at: usize| self.class.twin[self.pile_at[at] as usize];
            if (from.start..other).all(|earlier| look(earlier) != look(other)) {
                self.pile_at.swap(place, other);
                self.deal(depth + 1)?;
                self.pile_at.swap(place, other);
            }
        }
        Ok(())
    }

    fn play_trace(&mut self) -> Result<(), Error> {
        self.traces += 1;
        let closed = self.closer.close(&self.class.model.registers, &self.pile_at)?;
        self.profile.weights.clear();
        self.likeliest = (0, 0);
        self.order.copy_from_slice(&self.pile_at);
        let has_twins = (0..).zip(&self.class.twin).any(|(pile, &twin)| pile != twin);
        self.play_twins(if has_twins { 0 } else { self.played.len() }, closed);
        self.profile.tidy();
        let Self { joint, profile, class, table, pile_at, .. } = self;
        let rank = (class.hands[0].0, self.part.0);
        joint.add_trace(
            profile,
            rank,
            || choices(table, class, self.likeliest.1, pile_at),
            || name(table, class, pile_at),
        );
        Ok(())
    }

    /// Plays the look-alike piles in every order. They hold no input unless the run aborts.
    fn play_twins(&mut self, depth: usize, closed: bool) {
        let Some((place, from)) = self.played.get(depth).cloned() else {
            return self.play_runs(closed);
        };
        for other in from {
            if self.class.twin[self.order[other] as usize]
                == self.class.twin[self.order[place] as usize]
            {
                self.order.swap(place, other);
                self.play_twins(depth + 1, closed);
                self.order.swap(place, other);
            }
        }
    }

    /// Plays one order with each hand.
    #[inline]
    fn play_runs(&mut self, closed: bool) {
        let Self { joint, class, table, order, plan, .. } = self;
        for (index, (&(number, mut weight), own)) in
            class.hands.iter().zip(class.piles.chunks_exact(order.len())).enumerate()
        {
            for &stage in &self.weighted {
                let mut dealt = [0; 16];
                let dealt = &mut dealt[..plan.spans[stage].len()];
                write_order(plan, stage, own, order, dealt);
                weight *= table.outcomes[stage].weight(Order(dealt));
            }
            if weight > self.likeliest.0 {
                self.likeliest = (weight, index);
            }
            let end = if closed {
                for (source, &pile) in self.sources.iter_mut().zip(&self.closer.chosen) {
                    *source = self.inputs[own[pile as usize] as usize];
                }
                joint.outputs.id(&self.sources)
            } else {
                BROKEN
            };
            joint.note_run(end, (number, self.part.0), || choices(table, class, index, order));
            match self.profile.weights.last_mut() {
                Some((last, sum)) if *last == end => *sum += weight,
                _ => self.profile.weights.push((end, weight)),
            }
        }
        // Many look-alike piles would otherwise make the list long.
        if self.profile.weights.len() > 2 * class.hands.len() + 1024 {
            self.profile.tidy();
        }
    }
}

/// The outcome of a dealt stage that puts a hand's `own` piles where `order` has the model's.
#[inline]
fn write_order(plan: &Plan, stage: usize, own: &[u32], order: &[u32], outcome: &mut [u32]) {
    let first = plan.shape.stages[stage].first_place.unwrap_or(0);
    for (pile, &model_pile) in outcome.iter_mut().zip(&order[first..]) {
        *pile = own[model_pile as usize] - first as u32;
    }
}

/// The outcomes of the run in which the class's `index`-th hand is dealt in this order.
fn choices(table: &Table, class: &Class, index: usize, order: &[u32]) -> Choices {
    let plan = table.job.plan;
    let mut hand = plan.hand();
    table.lay(class.hands[index].0, &mut hand, &mut plan.unmoved());
    let own = &class.piles[index * order.len()..][..order.len()];
    for stage in
        (0..plan.spans.len()).filter(|&stage| table.job.treatments[stage] != Treatment::InHands)
    {
        write_order(plan, stage, own, order, &mut hand.orders[plan.spans[stage].clone()]);
    }
    hand.orders
}

/// The opened piles, place by place, but sorted where their order is only counted.
fn name(table: &Table, class: &Class, pile_at: &[u32]) -> String {
    let plan = table.job.plan;
    let mut piles: Vec<Vec<Shown>> =
        pile_at.iter().map(|&pile| plan.shown(&class.model.registers, pile as usize)).collect();
    for (stage, treatment) in plan.shape.stages.iter().zip(&table.job.treatments) {
        match (treatment, stage.places()) {
            (Treatment::Counted, Some(places)) => piles[places].sort_unstable(),
            (&Treatment::FirstPlayed(place), Some(places)) => {
                piles.swap(places.start, place);
                piles[places][1..].sort_unstable();
            }
            _ => {}
        }
    }
    words::piles(&piles)
}
