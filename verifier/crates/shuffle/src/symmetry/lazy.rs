//! The four checks, for a protocol with shuffles that are sometimes idle.
//!
//! Two scenarios decide the verdict: that every lazy shuffle works, with the group H, and that all
//! are idle, with its subgroup H′. The protocol is sound exactly when the first is, and H′ = H.

use graph_shuffle::machine::{Chance, Playable, Stream};
use graph_shuffle::{Error, Group, Perm};
use num_traits::{One, Zero};

use super::closing::{OutputLaw, coset, share};
use super::groups::Groups;
use super::judge::{self, PROBES};
use super::mixture::{Mixture, mix, share_of_traces};
use super::scenario::Scenario;
use super::tables;
use crate::finding::{Evidence, ExactFigures, Finding, Reason};
use crate::obstacle::{Obstacle, ObstacleKind};
use crate::problem::Problem;
use crate::shape::Shape;
use crate::single_run::replay;
use crate::tables::{Condition, Conditionals, CostPoint, LeftOut, Tables};
use crate::witness::{Cause, MAX_ODDS, Odds, Witness};
use base::error::bug;
use base::options::{Detail, Options};
use base::verdict::{Check, Method, Status};
use math::exact::{Fraction, to_float};

/// The most lazy shuffles that are also looked at one by one. Each takes as long as a proof.
const MAX_SINGLED: usize = 8;

/// With longer fractions than this, in bits, a witness lists two outputs only.
const LONG_BITS: u64 = 1000;

struct Lazy<'a> {
    problem: &'a Problem,
    shape: &'a Shape,
    /// σ₀, the output if no shuffle moves anything.
    first: &'a Perm,
    /// The lazy stages, each with the chance that it is idle.
    stages: Vec<(usize, Fraction)>,
    working: &'a Scenario,
}

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    shape: &Shape,
    working: &Scenario,
    first: &Perm,
) -> Result<Result<Finding, Obstacle>, Error> {
    let stages = shape.stages.iter().enumerate().filter_map(|(index, stage)| {
        let idle = stage.sometimes_idle()?;
        Some((index, Fraction::new(idle.numerator().into(), idle.denominator().into())))
    });
    let lazy = Lazy { problem, shape, first, stages: stages.collect(), working };
    let idle = match lazy.scenario(&Vec::from_iter(lazy.stages.iter().map(|stage| stage.0)))? {
        Ok(idle) => idle,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    let sizes = [working.image().order(), idle.image().order()];
    let order = problem.group.order();
    let finding = match working.outputs.count() {
        // Condition 12: H′ alone makes all possible outputs equally likely after every trace, so
        // laziness changes nothing. This is the only way to a proof.
        Some(outputs) if outputs == *sizes[1] => judge::judge(problem, options, shape, working)?,
        None if sizes == [order; 2] => Err(ObstacleKind::DependsOnMatch.at(shape.closing_step)),
        _ => Ok(lazy.refute(&idle, options)?),
    };
    let evidence = Evidence { idle_image: Some(idle.image().clone()), ..working.evidence() };
    Ok(finding.map(|finding| Finding { symmetry: Some(evidence), ..finding }))
}

impl Lazy<'_> {
    fn scenario(&self, idle: &[usize]) -> Result<Result<Scenario, Obstacle>, Error> {
        let groups = match Groups::of(self.shape, idle) {
            Ok(groups) => groups,
            Err(obstacle) => return Ok(Err(obstacle)),
        };
        // Each run with idle shuffles is a run with working ones too, so none aborts, and H′ lies in H.
        let is_subgroup =
            |image: &Group| image.generators().iter().all(|g| self.working.image().contains(g));
        match Scenario::of(self.problem, self.shape, groups, self.first)? {
            Ok(scenario) if is_subgroup(scenario.image()) => Ok(Ok(scenario)),
            _ => Err(bug("an idle shuffle gave a run that a working one cannot")),
        }
    }

    /// Finds which checks fail, given that some do.
    fn refute(&self, idle: &Scenario, options: &Options) -> Result<Finding, Error> {
        let (problem, working) = (self.problem, self.working);
        let mut finding = Finding::new(Method::Symmetry);
        let mut figures = working.counts();
        finding.holds(Check::Model);
        for check in [Check::Support, Check::Uniformity, Check::Security] {
            finding.record(check, Status::Untested, Reason::DependsOnMixture);
        }
        if working.outputs.lies_in(&problem.group) {
            finding.holds(Check::Support);
            figures.outside = Some(Fraction::zero());
        } else {
            finding.witness = self.run_that_leaves()?;
            if finding.witness.is_some() || figures.outputs.is_some() {
                finding.leaves_group(Reason::ClosingStep);
            }
        }
        let mixture = match &self.stages[..] {
            [(_, p)] => Mixture::new(working, idle, &problem.group).map(|mixture| (mixture, p)),
            _ => None,
        };
        match &mixture {
            Some((mixture, p)) => judge_mixture(mixture, p, &mut finding, &mut figures),
            None => self.judge_bounds(idle, &mut finding)?,
        }
        let given = mixture.as_ref().map(|(mixture, p)| mixture.given_idle_trace(p));
        if finding.witness.is_none() {
            finding.witness = Some(self.witness(idle, given.as_ref(), finding.first_failure())?);
        }
        finding.tables.joint = Err(LeftOut::NoTraces);
        if options.detail != Detail::Summary
            && let Some(((mixture, p), given)) = mixture.zip(given)
        {
            finding.tables = self.tables(idle, &mixture, p, &given);
        }
        Ok(Finding { exact: Some(figures), ..finding })
    }

    /// Searches among the runs in which every shuffle works, however rare those are.
    fn run_that_leaves(&self) -> Result<Option<Witness>, Error> {
        if let Some(witness) = judge::listed_outside(self.problem, &self.working.outputs)? {
            return Ok(Some(witness));
        }
        for seed in 0..PROBES {
            let stream = &mut Stream::new(seed, 0);
            let working = |chance: Chance| match chance {
                Chance::Shuffle(piles, law) => {
                    Chance::Shuffle(piles, law.working().unwrap_or(law)).draw(stream)
                }
                Chance::Turn(_) => chance.draw(stream),
            };
            let run = self.problem.protocol.record(working)?;
            if let Some(witness) = Witness::of_run(self.problem, run) {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// What can be said without the distribution itself.
    fn judge_bounds(&self, idle: &Scenario, finding: &mut Finding) -> Result<(), Error> {
        let (order, size) = (self.problem.group.order(), self.working.image().order());
        let outputs = self.working.outputs.count();
        if finding.checks[&Check::Support] == Status::Holds {
            // A match sees the relabellings only, and more of them keep a uniform output uniform.
            if matches!(&idle.outputs, OutputLaw::Coset { group, .. } if group.order() == order) {
                finding.holds(Check::Uniformity);
            } else if outputs.as_ref().is_some_and(|outputs| outputs < order) {
                finding.fails(Check::Uniformity, Reason::MissingOutputs);
            }
        }
        if outputs.is_some_and(|outputs| outputs > *size) {
            finding.fails(Check::Security, Reason::DifferentCosets);
        } else if idle.image().order() < size
            && (finding.checks[&Check::Uniformity] == Status::Holds
                || self.some_trace_shows_that_all_work()?)
        {
            // The unshuffled trace favours σ₀. Either the output by itself does not, or another trace.
            finding.fails(Check::Security, Reason::Favours);
        }
        Ok(())
    }

    /// Whether the traces that each lazy shuffle can leave when it is idle are too few to be all.
    fn some_trace_shows_that_all_work(&self) -> Result<bool, Error> {
        if self.stages.len() > MAX_SINGLED {
            return Ok(false);
        }
        let mut shares = 0.0;
        for &(stage, _) in &self.stages {
            let share =
                self.scenario(&[stage])?.ok().and_then(|idle| share_of_traces(self.working, &idle));
            shares += share.map_or(1.0, |share| to_float(&share));
        }
        // The margin is far above the rounding of these few floats.
        Ok(shares < 0.999)
    }

    /// The trace of the run in which nothing is shuffled, which favours σ₀H′ over the rest of σ₀H.
    fn witness(
        &self,
        idle: &Scenario,
        given: Option<&[Fraction; 2]>,
        check: Option<Check>,
    ) -> Result<Witness, Error> {
        let (problem, image) = (self.problem, self.working.image());
        let Some(other) = image.generators().iter().find(|g| !idle.image().contains(g)) else {
            return judge::witness(problem, image, check);
        };
        let other = other.then(self.first);
        let run = Some(replay(&problem.protocol, &[])?);
        let Some([likely, unlikely]) = given else {
            return Ok(Witness::new(check, Cause::Favoured(self.first.clone(), other), run));
        };
        let most = if likely.denom().bits() > LONG_BITS { 1 } else { MAX_ODDS / 2 };
        let odds = |output: Perm, probability: &Fraction| Odds {
            required: share(problem.group.contains(&output), &problem.group),
            probability: probability.clone(),
            output,
        };
        let favoured = coset(idle.image(), self.first).take(most);
        let mut listed = Vec::from_iter(favoured.map(|output| odds(output, likely)));
        let all = coset(image, self.first).take(MAX_ODDS);
        let mut rest = Vec::from_iter(all.filter(|perm| !self.is_favoured(idle, perm)).take(most));
        if rest.is_empty() {
            rest.push(other);
        }
        listed.extend(rest.into_iter().map(|output| odds(output, unlikely)));
        Ok(Witness { odds: listed, ..Witness::new(check, Cause::Trace, run) })
    }

    fn is_favoured(&self, idle: &Scenario, output: &Perm) -> bool {
        idle.image().contains(&output.then(&self.first.inverse()))
    }

    fn tables(
        &self,
        idle: &Scenario,
        mixture: &Mixture,
        p: &Fraction,
        given: &[Fraction; 2],
    ) -> Tables {
        let mixed = |output: &Perm, working| {
            mix(p, &working, &idle.outputs.probability(output).unwrap_or_default())
        };
        let mut tables = tables::of_outputs(self.problem, &self.working.outputs, mixed);
        if tables.outputs.is_ok() {
            let [likely, unlikely] = given.each_ref().map(to_float);
            let chance = |output: Perm| {
                (output.clone(), if self.is_favoured(idle, &output) { likely } else { unlikely })
            };
            let row = coset(self.working.image(), self.first).map(chance).collect();
            tables.given =
                Some(Conditionals { rows: vec![(Condition::Unshuffled, row)], in_all: 1 });
        }
        // P itself, and 1, 2 and 5 times each power of ten from below P up to 1.
        let decades = (2.0 - to_float(p).log10()).max(9.0) as u32;
        let power = |decade| Fraction::new(One::one(), num_bigint::BigUint::from(10u8).pow(decade));
        let steps = (1..=decades).flat_map(|decade| {
            [1u8, 2, 5].map(|times| power(decade) * Fraction::from_integer(times.into()))
        });
        let mut chances = Vec::from_iter(steps.chain([p.clone(), One::one()]));
        chances.sort();
        chances.dedup();
        let point = |idle: &Fraction| CostPoint {
            idle: to_float(idle),
            is_actual: idle == p,
            leak_bits: mixture.dependence(idle).0.unwrap_or(0.0),
            distance: mixture.distance(idle).as_ref().map_or(0.0, to_float),
        };
        Tables { cost: chances.iter().map(point).collect(), ..tables }
    }
}

fn judge_mixture(
    mixture: &Mixture,
    p: &Fraction,
    finding: &mut Finding,
    figures: &mut ExactFigures,
) {
    figures.outside = mixture.outside(p);
    figures.distance = mixture.distance(p);
    if finding.checks[&Check::Support] == Status::Holds
        && let Some(distance) = &figures.distance
    {
        figures.chi_square_uniformity = Some(mixture.divergence_from_uniform(p));
        if distance.is_zero() {
            finding.holds(Check::Uniformity);
        } else {
            finding.fails(Check::Uniformity, Reason::Distance(distance.clone()));
        }
    }
    let (leak, divergence) = mixture.dependence(p);
    figures.leak_bits = leak.or(Some(0.0));
    figures.chi_square_independence = divergence;
    match leak {
        None => finding.record(Check::Security, Status::Holds, Reason::SameBias),
        Some(bits) => finding.fails(Check::Security, Reason::Leak(bits)),
    }
}
