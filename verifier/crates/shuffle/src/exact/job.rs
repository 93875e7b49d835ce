//! How each shuffle of a plan is enumerated, and what that costs.

use graph_shuffle::machine::Law;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::estimate::Estimate;
use crate::finding::Reduction;
use crate::shape::{Closing, Plan};
use crate::target::Wanted;
use engine::outcomes;
use math::exact::{factorial, log2};

/// Each labelling takes 8 bytes while they are sorted.
const MAX_LABELLINGS: f64 = 1.6e8;
const MAX_PLAYED: f64 = 1e10;

/// How a stage is enumerated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Treatment {
    /// It is not final: its outcome is part of the labelling.
    Labels,
    /// Final, and every order is played.
    Played,
    /// Final, and the orders are counted.
    Counted,
    /// Final; the pile at this place is played, and the orders of the rest are counted.
    FirstPlayed(usize),
}

pub(super) struct Job<'a> {
    pub plan: &'a Plan,
    pub treatments: Vec<Treatment>,
    pub labellings: BigUint,
    /// The outcomes played for each labelling.
    pub final_orders: BigUint,
    /// The outcomes that each played one stands for.
    pub counted: BigUint,
    /// The weight of all played outcomes together.
    pub whole: BigUint,
}

impl<'a> Job<'a> {
    /// `None` if the plan's words or weights do not fit in the integers used here.
    pub fn new(plan: &'a Plan, reduce: bool) -> Option<Self> {
        let one = || BigUint::from(1u8);
        let mut job = Self {
            plan,
            treatments: Vec::new(),
            labellings: one(),
            final_orders: one(),
            counted: one(),
            whole: one(),
        };
        for stage in &plan.shape.stages {
            let (law, piles) = (&stage.law, stage.piles.len());
            // Condition E3: a stage that has places moves whole piles, and is the last to touch them.
            let treatment = match (stage.places(), &plan.shape.closing) {
                // Condition E4: only a true PSS gives every order the same weight.
                (Some(places), closing) if reduce && matches!(law, Law::Scramble(_)) => {
                    match closing {
                        // Condition E5: a chain does see which pile comes first.
                        Closing::Chain { start } if places.contains(start) => {
                            Treatment::FirstPlayed(*start)
                        }
                        _ => Treatment::Counted,
                    }
                }
                (Some(_), _) if outcomes::reaches_every_order(law) => Treatment::Played,
                _ => Treatment::Labels,
            };
            match treatment {
                Treatment::Labels => job.labellings *= outcomes::count(stage.chance()),
                Treatment::Played => job.final_orders *= outcomes::count(stage.chance()),
                Treatment::Counted => job.counted *= factorial(piles),
                Treatment::FirstPlayed(_) => {
                    job.final_orders *= piles;
                    job.whole *= piles;
                    job.counted *= factorial(piles - 1);
                }
            }
            if matches!(treatment, Treatment::Labels | Treatment::Played) {
                job.whole *= outcomes::total_weight(stage.chance());
            }
            job.treatments.push(treatment);
        }
        // A job that is too large anyway stays a job, to be refused by its own size.
        let too_large = job.played().to_f64().is_none_or(|played| played > MAX_PLAYED);
        // Condition E2: piles are compared by their words, so those must tell all faces apart.
        let fits = plan.faces_are_exact && job.whole.to_u128().is_some();
        if fits || too_large { Some(job) } else { None }
    }

    pub fn played(&self) -> BigUint {
        &self.labellings * &self.final_orders
    }

    /// How many outputs to expect.
    pub fn outputs_at_most(&self, wanted: Wanted) -> BigUint {
        self.played().min(wanted.size())
    }

    pub fn estimate(&self) -> Estimate {
        let float = |value: &BigUint| value.to_f64().unwrap_or(f64::INFINITY);
        let shape = &self.plan.shape;
        let labellings = float(&self.labellings) * (shape.piles.len() as f64 / 40.0).max(1.0);
        let played = float(&self.played());
        let weighable = shape.stages.iter().all(|stage| outcomes::can_be_weighed(stage.chance()));
        let load = (labellings / MAX_LABELLINGS).max(played / MAX_PLAYED);
        Estimate {
            log2_played: log2(&self.played()),
            load: if weighable { load } else { f64::INFINITY },
            quick: weighable && labellings <= 1e7 && played <= 5e7,
        }
    }

    pub fn reduction(&self) -> Reduction {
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
