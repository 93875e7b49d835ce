//! Enumeration of a protocol that has a plan.
//!
//! A last shuffle of whole piles that can give every order is *dealt*. The outcomes of all other
//! shuffles are *hands*. Two hands can lead to the same trace only if they hold the same piles for
//! each dealt shuffle, and the same pile at every other place: they are then of one *class*. A hash
//! brings the hands of a class together, and [`deal`](super::deal) compares them in full.

use graph_shuffle::machine::Law;
use graph_shuffle::{Error, Group};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::deal::Dealer;
use super::distribution::Distribution;
use super::joint::Joint;
use super::{Enumerated, MAX_OUTPUTS, Reduction};
use crate::base::progress::Control;
use crate::engine::cost::{Cost, outgrown};
use crate::engine::outcomes::{self, Outcomes};
use crate::math::exact::{factorial, log2};
use crate::math::hash::{mix, salt};
use crate::shuffle::shape::{Closing, Hand, Plan};

/// Each hand takes 8 bytes while they are sorted.
const MAX_HANDS: f64 = 1.6e8;
const MAX_PLAYED: f64 = 1e10;

/// About so many outcomes make one task.
const TASK: u64 = 1 << 14;

/// How a stage is enumerated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Treatment {
    InHands,
    /// Dealt, and every order is played.
    Played,
    /// Dealt, and the orders are counted.
    Counted,
    /// Dealt; the pile at this place is played, and the orders of the rest are counted.
    FirstPlayed(usize),
}

pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub treatments: Vec<Treatment>,
    hands: BigUint,
    /// The outcomes played for each hand.
    deals: BigUint,
    /// The outcomes that each played one stands for.
    counted: BigUint,
    /// The weight of all played outcomes together.
    whole: BigUint,
}

/// What every worker needs to lay a hand.
pub(super) struct Table<'a> {
    pub job: &'a Job<'a>,
    pub outcomes: Vec<Outcomes<'a>>,
    /// The number of outcomes of each stage that is in the hands, and 0 for the others.
    radices: Vec<u32>,
    /// For each place: the first place with which a dealt shuffle can exchange it, or itself.
    pub pools: Vec<u32>,
    /// A salt for each place, the same within a pool.
    pub salts: Vec<u64>,
    pub whole: u128,
}

impl<'a> Job<'a> {
    /// `None` if the plan's words or weights do not fit in the integers used here.
    pub fn new(plan: &'a Plan, reduce: bool) -> Option<Self> {
        let one = || BigUint::from(1u8);
        let mut job = Self {
            plan,
            treatments: Vec::new(),
            hands: one(),
            deals: one(),
            counted: one(),
            whole: one(),
        };
        for stage in &plan.shape.stages {
            let (law, piles) = (&stage.law, stage.piles.len());
            let treatment = match (stage.places(), &plan.shape.closing) {
                (Some(places), closing) if reduce && matches!(law, Law::Scramble(_)) => {
                    match closing {
                        Closing::Chain { start } if places.contains(start) => {
                            Treatment::FirstPlayed(*start)
                        }
                        _ => Treatment::Counted,
                    }
                }
                (Some(_), _) if outcomes::reaches_every_order(law) => Treatment::Played,
                _ => Treatment::InHands,
            };
            match treatment {
                Treatment::InHands => job.hands *= outcomes::count(stage.chance()),
                Treatment::Played => job.deals *= outcomes::count(stage.chance()),
                Treatment::Counted => job.counted *= factorial(piles),
                Treatment::FirstPlayed(_) => {
                    job.deals *= piles;
                    job.whole *= piles;
                    job.counted *= factorial(piles - 1);
                }
            }
            if matches!(treatment, Treatment::InHands | Treatment::Played) {
                job.whole *= outcomes::total_weight(stage.chance());
            }
            job.treatments.push(treatment);
        }
        // A job that is too large anyway stays a job, to be refused by its own size.
        let too_large = job.played().to_f64().is_none_or(|played| played > MAX_PLAYED);
        (too_large || (plan.faces_are_exact && job.whole.to_u128().is_some())).then_some(job)
    }

    fn played(&self) -> BigUint {
        &self.hands * &self.deals
    }

    /// How many outputs to expect.
    pub fn outputs_at_most(&self, group: &Group) -> BigUint {
        self.played().min(group.order().clone())
    }

    pub fn cost(&self) -> Cost {
        let float = |value: &BigUint| value.to_f64().unwrap_or(f64::INFINITY);
        let shape = &self.plan.shape;
        let hands = float(&self.hands) * (shape.piles.len() as f64 / 40.0).max(1.0);
        let played = float(&self.played());
        let weighable = shape.stages.iter().all(|stage| outcomes::can_be_weighed(stage.chance()));
        let load = (hands / MAX_HANDS).max(played / MAX_PLAYED);
        Cost {
            log2_played: log2(&self.played()),
            load: if weighable { load } else { f64::INFINITY },
            quick: weighable && hands <= 1e7 && played <= 5e7,
        }
    }

    /// For a job within reach. `None` if it is interrupted.
    pub fn enumerate(
        &self,
        group: &Group,
        rows: usize,
        control: &Control,
    ) -> Result<Option<Enumerated>, Error> {
        let (Some(hands), Some(deals), Some(whole)) =
            (self.hands.to_u32(), self.deals.to_u64(), self.whole.to_u128())
        else {
            return Err(outgrown());
        };
        let table = Table::new(self, whole);
        control.begin(u64::from(hands) * (1 + deals));
        let entries = table.sorted_hands(hands, control);

        // A task is some whole groups of equal hash, or a part of one group's deals.
        let parts = if deals >= TASK { (deals / TASK).min(64) } else { 1 };
        let mut chunks = Vec::new();
        let mut rest = &entries[..];
        while !rest.is_empty() && !control.interrupted() {
            let last = rest[(TASK.div_ceil(deals) as usize).min(rest.len()) - 1] >> 32;
            chunks.push(
                rest.split_off(..rest.partition_point(|entry| entry >> 32 <= last))
                    .unwrap_or_default(),
            );
        }
        let new_worker = || Dealer::new(&table, Joint::new(group, rows), control);
        let workers = control.share(chunks.len() as u64 * parts, new_worker, |dealer, task| {
            let chunk = chunks[(task / parts) as usize];
            for same_hash in chunk.chunk_by(|a, b| a >> 32 == b >> 32) {
                dealer.play(
                    same_hash.iter().map(|&entry| entry as u32),
                    (task % parts) as u32,
                    parts as u32,
                )?;
                if dealer.joint.size > MAX_OUTPUTS + MAX_OUTPUTS / 2 {
                    return Err(outgrown());
                }
            }
            control.advance(chunk.len() as u64 * deals / parts);
            Ok(())
        })?;
        if control.interrupted() {
            return Ok(None);
        }
        let by_twins = workers.iter().flat_map(|dealer| &dealer.traces_by_twins);
        let orders = |twins: &Vec<usize>| {
            &self.counted / twins.iter().map(|&k| factorial(k)).product::<BigUint>()
        };
        let traces = by_twins.map(|(twins, &count)| orders(twins) * count).sum();
        let mut joints = workers.into_iter().map(|dealer| dealer.joint);
        let mut joint = joints.next().expect("there is at least one worker");
        joints.for_each(|other| joint.merge(other));
        Ok(Some(Enumerated {
            distribution: Distribution::new(joint, group.degree()),
            outcomes: self.played() * &self.counted,
            played: self.played(),
            traces,
            reduction: self.reduction(),
        }))
    }

    fn reduction(&self) -> Reduction {
        if self.counted == BigUint::from(1u8) {
            Reduction::None
        } else if self
            .treatments
            .iter()
            .any(|treatment| matches!(treatment, Treatment::FirstPlayed(_)))
        {
            Reduction::PileOrderAfterFirst
        } else {
            Reduction::PileOrder
        }
    }
}

impl<'a> Table<'a> {
    fn new(job: &'a Job, whole: u128) -> Self {
        let stages = &job.plan.shape.stages;
        let mut pools = job.plan.unmoved();
        let mut radices = Vec::new();
        for (stage, &treatment) in stages.iter().zip(&job.treatments) {
            match stage.places().filter(|_| treatment != Treatment::InHands) {
                Some(places) => {
                    pools[places.clone()].fill(places.start as u32);
                    radices.push(0);
                }
                None => radices.push(outcomes::count(stage.chance()).to_u32().unwrap_or(u32::MAX)),
            }
        }
        Self {
            job,
            outcomes: stages.iter().map(|stage| Outcomes::new(stage.chance())).collect(),
            radices,
            salts: pools.iter().map(|&pool| salt(pool as usize)).collect(),
            pools,
            whole,
        }
    }

    /// Lays the hand of this number, and returns its weight. Dealt shuffles have moved nothing yet.
    #[inline]
    pub fn lay(&self, mut number: u32, hand: &mut Hand, pile_at: &mut [u32]) -> u128 {
        let plan = self.job.plan;
        let mut weight = 1;
        for ((outcomes, &radix), span) in self.outcomes.iter().zip(&self.radices).zip(&plan.spans) {
            if radix > 0 {
                weight *= outcomes.get(number % radix, &mut hand.orders[span.clone()]);
                number /= radix;
            }
        }
        plan.lay(hand);
        plan.seat(&hand.orders, pile_at);
        weight
    }

    /// Each hand as 32 bits of its class's hash and then its number, sorted.
    fn sorted_hands(&self, hands: u32, control: &Control) -> Vec<u64> {
        let plan = self.job.plan;
        let mut entries = vec![0; hands as usize];
        entries.par_chunks_mut(TASK as usize).enumerate().for_each(|(index, chunk)| {
            if control.interrupted() {
                return;
            }
            let (mut hand, mut pile_at) = (plan.hand(), plan.unmoved());
            for (number, entry) in (index as u32 * TASK as u32..).zip(chunk.iter_mut()) {
                self.lay(number, &mut hand, &mut pile_at);
                let salted = pile_at
                    .iter()
                    .zip(&self.salts)
                    .map(|(&pile, &salt)| mix(hand.faces[pile as usize] ^ salt));
                *entry = salted.fold(0, u64::wrapping_add) & HASH_BITS | u64::from(number);
            }
            control.advance(chunk.len() as u64);
        });
        if !control.interrupted() {
            entries.par_sort_unstable();
        }
        entries
    }
}

/// Unit tests keep few bits, so that classes collide all the time and only the full comparison parts them.
const HASH_BITS: u64 = if cfg!(test) { 0x3FF << 32 } else { u64::MAX << 32 };
