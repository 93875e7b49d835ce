//! The four checks, decided by equality.

use graph_shuffle::Error;
use num_rational::Ratio;
use num_traits::Zero;

use super::distribution::{Distribution, Enumerated, TraceKind};
use super::joint::BROKEN;
use super::tables;
use crate::base::error::bug;
use crate::base::options::{Detail, Options};
use crate::base::verdict::{Check, Method, Status};
use crate::engine::outcomes::replay;
use crate::math::exact::Fraction;
use crate::shuffle::finding::{ExactFigures, Finding, Reason};
use crate::shuffle::problem::Problem;
use crate::shuffle::witness::{Cause, MAX_ODDS, Odds, Witness};

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    enumerated: &Enumerated,
) -> Result<Finding, Error> {
    let Enumerated { distribution, outcomes, played, traces, reduction } = enumerated;
    // Condition E1: an outcome that was missed, or counted twice, would show here.
    if !distribution.is_complete() {
        return Err(bug("the probabilities of an enumeration do not add up to 1"));
    }
    let (broken, outside) = (distribution.probability(BROKEN), distribution.outside());
    let mut finding = Finding::new(Method::Exact);
    let mut figures = ExactFigures {
        outcomes: outcomes.clone(),
        outcomes_played: Some(played.clone()),
        reduction: Some(*reduction),
        outside: Some(outside.clone()),
        ..ExactFigures::default()
    };
    // Condition E6: model and support hold when their failures have probability exactly 0.
    finding.holds(Check::Model);
    finding.holds(Check::Support);
    if !broken.is_zero() {
        finding.breaks_model(Reason::WithProbability(broken.clone()));
    }
    if !outside.is_zero() {
        finding.leaves_group(Reason::WithProbability(outside));
    }
    if distribution.always_ends_well() {
        figures.traces = Some(traces.clone());
        judge_distribution(problem, distribution, &mut finding, &mut figures);
        if options.detail != Detail::Summary {
            let most_rows = options.detail.joint_rows(problem.protocol.cards());
            finding.tables = tables::of(problem, enumerated, most_rows);
        }
    } else if broken.is_zero() {
        finding.record(Check::Security, Status::Untested, Reason::NoOutput);
    }
    let failing = distribution.failures.iter().flatten().next();
    finding.witness = match (failing, finding.first_failure()) {
        (Some(run), _) => Some(Witness::confirmed(problem, replay(&problem.protocol, run)?)?),
        (None, Some(check)) => Some(worst_trace(problem, distribution, check)?),
        (None, None) => None,
    };
    Ok(Finding { exact: Some(figures), ..finding })
}

/// Condition E6: the distance and the divergence are fractions, and decide by being 0 or not.
fn judge_distribution(
    problem: &Problem,
    distribution: &Distribution,
    finding: &mut Finding,
    figures: &mut ExactFigures,
) {
    let order = problem.group.order();
    let distance =
        distribution.distance((0..).zip(&distribution.marginal), &distribution.whole, order);
    if finding.checks.support == Status::Holds {
        figures.chi_square_uniformity = Some(distribution.divergence_from_uniform(order));
        match distance.is_zero() {
            true => finding.holds(Check::Uniformity),
            false => finding.fails(Check::Uniformity, Reason::Distance(distance.clone())),
        }
    }
    let (divergence, bits) = distribution.dependence();
    match divergence.is_zero() {
        true => finding.holds(Check::Security),
        false => finding.fails(Check::Security, Reason::Leak(bits)),
    }
    figures.outputs = Some(distribution.outputs().len().into());
    figures.distance = Some(distance);
    figures.leak_bits = Some(bits);
    figures.chi_square_independence = Some(divergence);
}

/// The trace after which the output is furthest from uniform.
fn worst_trace(
    problem: &Problem,
    distribution: &Distribution,
    check: Check,
) -> Result<Witness, Error> {
    let order = problem.group.order();
    let distance = |kind: &&TraceKind| {
        distribution.distance(kind.weights.iter().map(|(id, w)| (*id, w)), &kind.sum, order)
    };
    let kind = distribution
        .kinds
        .iter()
        .rev()
        .max_by_key(distance)
        .ok_or_else(|| bug("there is no trace"))?;

    // The likeliest outputs, then the rarest, which are those that cannot happen if there are any.
    let mut possible = Vec::from_iter(&kind.weights);
    possible.sort_by(|a, b| b.1.cmp(&a.1));
    let chance = |(id, weight): &(_, num_bigint::BigUint)| {
        (distribution.output(*id), Ratio::new(weight.clone(), kind.sum.clone()))
    };
    let mut listed: Vec<_> = possible.iter().copied().map(chance).take(MAX_ODDS / 2).collect();
    let elements = problem.group.elements();
    let is_possible = |output: &_| {
        kind.weights.binary_search_by(|(id, _)| distribution.output(*id).cmp(output)).is_ok()
    };
    let impossible =
        elements.filter(|output| !is_possible(output)).map(|output| (output, Fraction::zero()));
    let rarest = possible[listed.len()..].iter().rev().copied().map(chance);
    listed.extend(impossible.chain(rarest).take(MAX_ODDS - listed.len()));
    listed.sort_by(|a, b| b.1.cmp(&a.1));

    let required = Ratio::new(1u8.into(), order.clone());
    let odds = |(output, probability)| Odds { output, probability, required: required.clone() };
    let witness =
        Witness::new(check, Cause::Trace, Some(replay(&problem.protocol, &kind.example)?));
    Ok(Witness { odds: listed.into_iter().map(odds).collect(), ..witness })
}
