//! Security for every coalition, on one chain.

use num_traits::Zero;
use rayon::prelude::*;

use super::security::Watch;
use super::subject::Subject;
use crate::coalition::Coalition;
use crate::finding::{CoalitionFinding, Judgement, Leak};
use base::options::WorkLimits;
use base::progress::Control;
use base::verdict::Status;
use engine::budget::{Budget, Limit, Stop};
use engine::chain::Inspection;
use math::exact::Fraction;

/// So many coalitions each get the usual second for their leak. More have to share that time.
const FEW_COALITIONS: usize = 32;

#[derive(Default)]
pub(super) struct Security {
    /// For the first coalition that has one, which is among the smallest.
    pub failure: Option<Judgement>,
    pub limit_met: Option<Limit>,
    /// The states that were visited for the coalitions that learn nothing.
    pub states: usize,
    /// The leak of a coalition that fails is not yet measured.
    pub coalitions: Vec<CoalitionFinding>,
}

impl Subject<'_> {
    /// Condition F8: each coalition by itself. The chain must be that of all the inputs.
    pub(super) fn security(&self, limits: WorkLimits, control: &Control) -> Result<Security, Stop> {
        let coalitions = Coalition::all(self.listing);
        let budget = || Budget::full(control).within(limits).shared(coalitions.len());
        let inspect = |coalition: &Coalition| {
            let budget = &mut budget();
            Watch::new(self, coalition, budget)?.inspect(budget)
        };
        let inspections: Vec<_> = coalitions.par_iter().map(inspect).collect();

        let mut security = Security::default();
        for (coalition, inspection) in coalitions.iter().zip(inspections) {
            let (status, leak) = match inspection {
                Ok(Inspection::Sound(states)) => {
                    security.states += states;
                    (Status::Holds, Some(Leak { bits: 0.0, distance: Some(Fraction::zero()) }))
                }
                Ok(Inspection::Faulty(looks, difference)) => {
                    if security.failure.is_none() {
                        let watch = Watch::new(self, coalition, &mut budget())?;
                        security.failure = Some(watch.refuted(&looks, difference)?);
                    }
                    (Status::Fails, None)
                }
                Err(Stop::Beyond(limit)) => {
                    security.limit_met = Some(limit);
                    (Status::Untested, None)
                }
                Err(stop) => return Err(stop),
            };
            security.coalitions.push(CoalitionFinding {
                coalition: coalition.clone(),
                security: status,
                leak,
            });
        }
        Ok(security)
    }

    /// Fills in each leak that is not known and is in reach, for a chain that has no loop.
    pub(super) fn measure_leaks(
        &self,
        findings: &mut [CoalitionFinding],
        limits: WorkLimits,
        control: &Control,
    ) -> Result<(), Stop> {
        let unknown = Vec::from_iter(findings.iter_mut().filter(|finding| finding.leak.is_none()));
        let shares = unknown.len().div_ceil(FEW_COALITIONS);
        unknown.into_par_iter().try_for_each(|finding| {
            let budget = &mut Budget::small(control).within(limits).shared(shares);
            match Watch::new(self, &finding.coalition, budget).and_then(|watch| watch.leak(budget))
            {
                Ok(leak) => finding.leak = Some(leak),
                Err(Stop::Beyond(_)) => {}
                Err(stop) => return Err(stop),
            }
            Ok(())
        })
    }
}
