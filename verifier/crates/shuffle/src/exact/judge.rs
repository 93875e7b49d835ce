//! The four checks, decided by equality.

use graph_shuffle::Error;
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::Zero;

use super::distribution::{Distribution, Enumerated, TraceKind};
use super::joint::{BROKEN, EndId};
use super::tables;
use crate::finding::{ExactFigures, Finding, Reason, Reduction};
use crate::problem::{Problem, Trial};
use crate::single_run::replay;
use crate::witness::{Cause, MAX_ODDS, Odds, Witness};
use base::error::bug;
use base::options::{Detail, Options};
use base::verdict::{Check, Method, Status};
use engine::outcomes::Choices;
use math::exact::Fraction;

/// For an enumeration whose examples are the outcomes of their runs.
pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    enumerated: &Enumerated,
) -> Result<Finding, Error> {
    judge_with(problem, options, enumerated, |choices| replay(&problem.protocol, choices))
}

/// `run_of` plays an example of the enumeration.
pub(super) fn judge_with(
    problem: &Problem,
    options: &Options,
    enumerated: &Enumerated,
    run_of: impl Fn(&Choices) -> Result<Trial, Error>,
) -> Result<Finding, Error> {
    let Enumerated { distribution, outcomes, played, traces, reduction } = enumerated;
    let (mut finding, mut figures) = judge_ends(distribution)?;
    figures.outcomes = Some(outcomes.clone());
    figures.outcomes_played = Some(played.clone());
    figures.reduction = Some(*reduction);
    figures.is_las_vegas = Some(false);
    if distribution.always_ends_well() {
        // Condition E6: the divergence is a fraction, and decides by being 0 or not.
        let (divergence, bits) = distribution.dependence();
        if divergence.is_zero() {
            finding.holds(Check::Security);
        } else {
            finding.fails(Check::Security, Reason::Leak(bits));
        }
        figures.traces = Some(traces.clone());
        figures.leak_bits = Some(bits);
        figures.chi_square_independence = Some(divergence);
        if options.detail != Detail::Summary {
            let most_rows = options.detail.joint_rows(problem.protocol.cards());
            finding.tables =
                tables::of(problem, distribution, *reduction == Reduction::None, most_rows);
        }
    }
    let failing = distribution.failures.iter().flatten().next();
    finding.witness = match (failing, finding.first_failure()) {
        (Some(example), _) => Some(Witness::confirmed(problem, run_of(example)?)?),
        (None, Some(check)) => {
            let worst = worst_trace(distribution).ok_or_else(|| bug("there is no trace"))?;
            Some(of_trace(problem, distribution, check, &worst.weights, run_of(&worst.example)?))
        }
        (None, None) => None,
    };
    Ok(Finding { exact: Some(figures), ..finding })
}

/// Model, support and uniformity, which need only the distribution of the ends.
pub(super) fn judge_ends(distribution: &Distribution) -> Result<(Finding, ExactFigures), Error> {
    // Condition E1: an outcome that was missed, or counted twice, would show here.
    if !distribution.is_complete() {
        return Err(bug("the probabilities of an enumeration do not add up to 1"));
    }
    let broken = distribution.probability(BROKEN);
    let outside = distribution.outside();
    let mut finding = Finding::new(Method::Exact);
    let mut figures = ExactFigures { outside: Some(outside.clone()), ..ExactFigures::default() };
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
        let distance =
            distribution.distance((0..).zip(&distribution.marginal), &distribution.whole);
        if finding.checks[&Check::Support] == Status::Holds {
            figures.chi_square_uniformity = Some(distribution.divergence_from_target());
            if distance.is_zero() {
                finding.holds(Check::Uniformity);
            } else {
                finding.fails(Check::Uniformity, Reason::Distance(distance.clone()));
            }
        }
        figures.outputs = Some(distribution.outputs().len().into());
        figures.distance = Some(distance);
    } else if broken.is_zero() {
        finding.record(Check::Security, Status::Untested, Reason::NoOutput);
    }
    Ok((finding, figures))
}

/// The traces after which the output is furthest from the target.
fn worst_trace(distribution: &Distribution) -> Option<&TraceKind> {
    let distance = |kind: &&TraceKind| {
        distribution.distance(kind.weights.iter().map(|(id, weight)| (*id, weight)), &kind.sum)
    };
    distribution.kinds.iter().rev().max_by_key(distance)
}

/// The witness of a run whose trace leaves these weights, sorted by end, on outputs of the target.
pub(super) fn of_trace(
    problem: &Problem,
    distribution: &Distribution,
    check: Check,
    weights: &[(EndId, BigUint)],
    run: Trial,
) -> Witness {
    let wanted = problem.wanted();
    let sum: BigUint = weights.iter().map(|(_, weight)| weight).sum();
    let odds =
        |output, probability| Odds { required: wanted.probability(&output), output, probability };
    let required = |id: &EndId| distribution.required[*id as usize];

    // The outputs most in excess, then the rarest, which are those that cannot happen if there are any.
    let mut possible = Vec::from_iter(weights);
    possible.sort_by(|a, b| (&b.1 * required(&a.0)).cmp(&(&a.1 * required(&b.0))));
    let chance = |(id, weight): &(_, BigUint)| {
        odds(distribution.output(*id), Ratio::new(weight.clone(), sum.clone()))
    };
    let mut listed: Vec<_> = possible.iter().copied().map(chance).take(MAX_ODDS / 2).collect();
    let is_possible = |output: &_| {
        distribution
            .id(output)
            .is_some_and(|id| weights.binary_search_by_key(&id, |&(end, _)| end).is_ok())
    };
    let impossible = wanted.outputs(weights.len() + MAX_ODDS).filter(|output| !is_possible(output));
    let rarest = possible[listed.len()..].iter().rev().copied().map(chance);
    let impossible = impossible.map(|output| odds(output, Fraction::zero()));
    listed.extend(impossible.chain(rarest).take(MAX_ODDS - listed.len()));
    listed.sort_by_cached_key(|odds| std::cmp::Reverse(&odds.probability / &odds.required));
    Witness { odds: listed, ..Witness::new(check, Cause::Trace, Some(run)) }
}
