//! The four checks, from the stabiliser's image H and from where the closing step lands.
//!
//! Given any trace, the output is uniform on a coset of H.

use graph_shuffle::machine::Playable;
use graph_shuffle::{Error, Group, Perm};
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{One, Zero};

use super::closing::{OutputLaw, coset, share};
use super::scenario::Scenario;
use super::tables;
use crate::finding::{ExactFigures, Finding, Reason};
use crate::obstacle::{Obstacle, ObstacleKind};
use crate::problem::Problem;
use crate::shape::Shape;
use crate::single_run::replay;
use crate::witness::{Cause, MAX_ODDS, Odds, Witness};
use base::error::bug;
use base::options::{Detail, Options};
use base::verdict::{Check, Method, Status};
use math::exact::{Fraction, log2};

/// So many runs are searched for a witness.
pub(super) const PROBES: u64 = 64;

/// The distribution of the output, where it is known.
struct Marginal {
    outputs: BigUint,
    entropy_bits: f64,
    inside: bool,
    /// The probability outside the group, and the distance from uniform, where they are known.
    outside: Option<Fraction>,
    distance: Option<Fraction>,
}

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    shape: &Shape,
    scenario: &Scenario,
) -> Result<Result<Finding, Obstacle>, Error> {
    let (target, image, outputs) = (&problem.group, scenario.image(), &scenario.outputs);
    let mut figures = scenario.counts();
    let inside = outputs.lies_in(target);
    let mut finding = Finding::new(Method::Symmetry);
    // Conditions 2 to 5: the model holds unless the closing step aborts, which has been ruled out.
    finding.holds(Check::Model);
    match outputs {
        OutputLaw::Listed(listed) => {
            let counts = Vec::from_iter(
                listed.iter().map(|(output, &(count, _))| (target.contains(output), count)),
            );
            judge_marginal(&of_list(&counts, target), target, image, &mut finding, &mut figures);
            finding.witness = listed_outside(problem, outputs)?;
        }
        OutputLaw::Coset { group, .. } => {
            let marginal = of_coset(inside, group, target);
            judge_marginal(&marginal, target, image, &mut finding, &mut figures);
        }
        // Condition 9: the outputs are not known, and H has the right order, so either is possible.
        OutputLaw::Within { .. } if image.order() == target.order() => {
            return Ok(Err(ObstacleKind::DependsOnMatch.at(shape.closing_step)));
        }
        OutputLaw::Within { given_piles, .. } => {
            judge_bounds(problem, inside, given_piles, image, &mut finding)?;
        }
    }
    if !finding.all_hold() && finding.witness.is_none() {
        // Either a check has failed, or H has the wrong order, which no sound protocol allows.
        finding.witness = Some(witness(problem, image, finding.first_failure())?);
    }
    if options.detail != Detail::Summary {
        finding.tables = tables::of(problem, scenario)?;
    }
    Ok(Ok(Finding { exact: Some(figures), symmetry: Some(scenario.evidence()), ..finding }))
}

/// A run that leaves the group, if the outputs are listed and one does.
pub(super) fn listed_outside(
    problem: &Problem,
    outputs: &OutputLaw,
) -> Result<Option<Witness>, Error> {
    let OutputLaw::Listed(listed) = outputs else { return Ok(None) };
    let outside = listed.iter().find(|(output, _)| !problem.group.contains(output));
    let Some((_, (_, run))) = outside else { return Ok(None) };
    Witness::confirmed(problem, replay(&problem.protocol, run)?).map(Some)
}

fn of_coset(inside: bool, group: &Group, target: &Group) -> Marginal {
    Marginal {
        outputs: group.order().clone(),
        entropy_bits: log2(group.order()),
        inside,
        outside: inside.then(Fraction::zero),
        distance: inside
            .then(|| Fraction::one() - Ratio::new(group.order().clone(), target.order().clone())),
    }
}

/// From whether each output is in the group, and its share of the cases.
fn of_list(counts: &[(bool, usize)], target: &Group) -> Marginal {
    let cases: usize = counts.iter().map(|&(_, count)| count).sum();
    let chance = |count: usize| Fraction::new(count.into(), cases.into());
    let outside = chance(counts.iter().filter(|(inside, _)| !inside).map(|(_, count)| count).sum());
    let required = Ratio::new(BigUint::one(), target.order().clone());
    let above = counts.iter().filter(|&&(inside, count)| inside && chance(count) > required);
    let surprise = |&(_, count): &(bool, usize)| {
        count as f64 / cases as f64 * (cases as f64 / count as f64).log2()
    };
    let distance = above.fold(outside.clone(), |sum, &(_, count)| sum + chance(count) - &required);
    Marginal {
        outputs: counts.len().into(),
        entropy_bits: counts.iter().map(surprise).sum(),
        inside: outside.is_zero(),
        distance: Some(distance),
        outside: Some(outside),
    }
}

fn judge_marginal(
    marginal: &Marginal,
    target: &Group,
    image: &Group,
    finding: &mut Finding,
    figures: &mut ExactFigures,
) {
    if marginal.inside {
        finding.holds(Check::Support);
    } else {
        finding.leaves_group(Reason::ClosingStep);
    }
    match &marginal.distance {
        Some(distance) if distance.is_zero() => finding.holds(Check::Uniformity),
        Some(distance) if marginal.inside => finding.fails(
            Check::Uniformity,
            Reason::FewOutputs(marginal.outputs.clone(), distance.clone()),
        ),
        _ => {}
    }
    // The theorem: each trace leaves |H| outputs, equally likely. They are the same ones for all
    // traces exactly when there are no others.
    let secure = marginal.outputs == *image.order();
    let bits = if secure { 0.0 } else { marginal.entropy_bits - log2(image.order()) };
    if secure {
        finding.holds(Check::Security);
    } else {
        let reason = Reason::Narrowed(image.order().clone(), marginal.outputs.clone(), bits);
        finding.fails(Check::Security, reason);
    }
    figures.outside = marginal.outside.clone();
    figures.distance = marginal.distance.clone();
    figures.leak_bits = Some(bits);
    let equally_likely = secure || (marginal.entropy_bits - log2(&marginal.outputs)).abs() < 1e-9;
    let excess =
        |all: &BigUint, some: &BigUint| Ratio::new(all.clone(), some.clone()) - Fraction::one();
    figures.chi_square_independence =
        equally_likely.then(|| excess(&marginal.outputs, image.order()));
    figures.chi_square_uniformity =
        (equally_likely && marginal.inside).then(|| excess(target.order(), &marginal.outputs));
}

/// What can be said when the distribution of the output depends on the isomorphisms picked.
fn judge_bounds(
    problem: &Problem,
    inside: bool,
    given_piles: &Group,
    image: &Group,
    finding: &mut Finding,
) -> Result<(), Error> {
    for check in [Check::Support, Check::Uniformity, Check::Security] {
        finding.record(check, Status::Untested, Reason::DependsOnMatch);
    }
    let runs: Vec<_> =
        (0..PROBES).map(|seed| problem.protocol.trial(seed, 0)).collect::<Result<_, _>>()?;
    let seen = Vec::from_iter(runs.iter().filter_map(|run| run.ending.as_ref().ok()));
    if inside {
        finding.holds(Check::Support);
    } else if seen.iter().any(|output| !problem.group.contains(output)) {
        finding.leaves_group(Reason::ClosingStep);
    }
    let other_coset = |output: &&Perm| !image.contains(&output.then(&seen[0].inverse()));
    if image.order() < given_piles.order() || seen.iter().any(other_coset) {
        finding.fails(Check::Security, Reason::DifferentCosets);
    }
    Ok(())
}

/// A run that leaves the group if one is found, and otherwise any trace with the outputs that it leaves.
pub(super) fn witness(
    problem: &Problem,
    image: &Group,
    check: Option<Check>,
) -> Result<Witness, Error> {
    if check == Some(Check::Support) {
        for seed in 0..PROBES {
            if let Some(witness) = Witness::of_run(problem, problem.protocol.trial(seed, 0)?) {
                return Ok(witness.in_trial(seed, 0));
            }
        }
    }
    let run = problem.protocol.trial(0, 0)?;
    let output = run.ending.as_ref().map_err(|_| bug("a run failed that cannot"))?;
    let odds = |other: Perm| Odds {
        probability: share(image.contains(&other.then(&output.inverse())), image),
        required: share(problem.group.contains(&other), &problem.group),
        output: other,
    };
    let mut listed = Vec::from_iter(coset(image, output).take(MAX_ODDS / 2));
    let others = problem.group.elements().take(MAX_ODDS);
    listed
        .extend(Vec::from_iter(others.filter(|other| !listed.contains(other)).take(MAX_ODDS / 2)));
    let odds = listed.into_iter().map(odds).collect();
    Ok(Witness { odds, ..Witness::new(check, Cause::Coset(image.order().clone()), Some(run)) }
        .in_trial(0, 0))
}
