//! The labellings of a job, by number: the outcomes of all its shuffles but the final ones.

use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::job::{Job, Treatment};
use crate::shape::Labelling;
use base::progress::Control;
use engine::outcomes::{self, Outcomes};
use math::hash::{mix, salt};

/// About so many outcomes make one task.
pub(super) const TASK: u64 = 1 << 14;

/// What every worker needs to lay a labelling.
pub(super) struct Labellings<'a> {
    pub job: &'a Job<'a>,
    pub outcomes: Vec<Outcomes<'a>>,
    /// The number of outcomes of each stage that labels the piles, and 0 for the others.
    radices: Vec<u32>,
    /// For each place: the first place with which a final shuffle can exchange it, or itself.
    pub pools: Vec<u32>,
    /// A salt for each place, the same within a pool.
    pub salts: Vec<u64>,
    pub whole: u128,
}

impl<'a> Labellings<'a> {
    pub fn new(job: &'a Job, whole: u128) -> Self {
        let stages = &job.plan.shape.stages;
        let mut pools = job.plan.unmoved();
        let mut radices = Vec::new();
        for (stage, &treatment) in stages.iter().zip(&job.treatments) {
            match stage.places() {
                Some(places) if treatment != Treatment::Labels => {
                    pools[places.clone()].fill(places.start as u32);
                    radices.push(0);
                }
                _ => radices.push(outcomes::count(stage.chance()).to_u32().unwrap_or(u32::MAX)),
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

    /// Lays the labelling of this number, and returns its weight. Final shuffles have moved nothing yet.
    #[inline]
    pub fn lay(&self, mut number: u32, labelling: &mut Labelling, pile_at: &mut [u32]) -> u128 {
        let plan = self.job.plan;
        let mut weight = 1;
        for ((outcomes, &radix), span) in self.outcomes.iter().zip(&self.radices).zip(&plan.spans) {
            if radix > 0 {
                weight *= outcomes.get(number % radix, &mut labelling.orders[span.clone()]);
                number /= radix;
            }
        }
        plan.lay(labelling);
        plan.seat(&labelling.orders, pile_at);
        weight
    }

    /// Each labelling as 32 bits of its class's hash and then its number, sorted.
    pub fn sorted(&self, labellings: u32, control: &Control) -> Vec<u64> {
        let plan = self.job.plan;
        let mut entries = vec![0; labellings as usize];
        // A sum does not depend on the order within a pool, and nor does the class.
        entries.par_chunks_mut(TASK as usize).enumerate().for_each(|(index, chunk)| {
            if control.interrupted() {
                return;
            }
            let (mut labelling, mut pile_at) = (plan.unshuffled(), plan.unmoved());
            for (number, entry) in (index as u32 * TASK as u32..).zip(chunk.iter_mut()) {
                self.lay(number, &mut labelling, &mut pile_at);
                let salted = pile_at
                    .iter()
                    .zip(&self.salts)
                    .map(|(&pile, &salt)| mix(labelling.faces[pile as usize] ^ salt));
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
