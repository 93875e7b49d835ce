//! Enumeration of a protocol that has a plan, class by class.
//!
//! A *final* shuffle moves whole opened piles, is the last to touch them, and can give every order.
//! The outcome of all other shuffles is a *labelling*. Two labellings can lead to the same trace
//! only if they give each final shuffle the same piles, and every other place the same pile: they
//! are then of one *class*. A hash brings a class together, and [`super::class`] compares in full.

use graph_shuffle::Error;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::distribution::{Distribution, Enumerated};
use super::estimate::{claim, outgrown};
use super::job::Job;
use super::joint::{Joint, MAX_OUTPUTS};
use super::labellings::{Labellings, TASK};
use super::traces::ClassPlayer;
use crate::target::Wanted;
use base::progress::Control;
use math::exact::factorial;

impl Job<'_> {
    /// For a job within reach. `None` if it is interrupted.
    pub fn enumerate(
        &self,
        wanted: Wanted,
        rows: usize,
        control: &Control,
    ) -> Result<Option<Enumerated>, Error> {
        let (Some(labellings), Some(final_orders), Some(whole)) =
            (self.labellings.to_u32(), self.final_orders.to_u64(), self.whole.to_u128())
        else {
            return Err(outgrown());
        };
        claim(labellings as usize * size_of::<u64>())?;
        let all = Labellings::new(self, whole);
        control.begin(u64::from(labellings) * (1 + final_orders));
        let entries = all.sorted(labellings, control);

        // A task is some whole groups of equal hash, or a part of one group's final orders.
        let parts = if final_orders >= TASK { (final_orders / TASK).min(64) } else { 1 };
        let mut chunks = Vec::new();
        let mut rest = &entries[..];
        while !rest.is_empty() && !control.interrupted() {
            let last = rest[(TASK.div_ceil(final_orders) as usize).min(rest.len()) - 1] >> 32;
            chunks.push(
                rest.split_off(..rest.partition_point(|entry| entry >> 32 <= last))
                    .unwrap_or_default(),
            );
        }
        let new_worker = || ClassPlayer::new(&all, Joint::new(wanted, rows), control);
        let workers = control.share(chunks.len() as u64 * parts, new_worker, |player, task| {
            let chunk = chunks[(task / parts) as usize];
            for same_hash in chunk.chunk_by(|a, b| a >> 32 == b >> 32) {
                player.play(
                    same_hash.iter().map(|&entry| entry as u32),
                    (task % parts) as u32,
                    parts as u32,
                )?;
                if player.joint.size > MAX_OUTPUTS + MAX_OUTPUTS / 2 {
                    return Err(outgrown());
                }
            }
            claim(player.joint.working_bytes())?;
            control.advance(chunk.len() as u64 * final_orders / parts);
            Ok(())
        })?;
        if control.interrupted() {
            return Ok(None);
        }
        // Condition E4: a played trace stands for each distinct order of the piles that are counted.
        let by_alike = workers.iter().flat_map(|player| &player.traces_by_alike);
        let orders = |alike: &Vec<usize>| {
            &self.counted / alike.iter().map(|&k| factorial(k)).product::<BigUint>()
        };
        let traces = by_alike.map(|(alike, &count)| orders(alike) * count).sum();
        let mut joints = workers.into_iter().map(|player| player.joint);
        let mut joint = joints.next().expect("there is at least one worker");
        joints.for_each(|other| joint.merge(other));
        Ok(Some(Enumerated {
            distribution: Distribution::new(joint),
            outcomes: self.played() * &self.counted,
            played: self.played(),
            traces,
            reduction: self.reduction(),
        }))
    }
}
