//! The four checks, decided by equality.

use graph_shuffle::Error;
use num_rational::Ratio;
use num_traits::Zero;

use super::distribution::{Distribution, Enumerated, Reduction, TraceKind};
use super::joint::BROKEN;
use super::plots;
use crate::base::error::bug;
use crate::base::options::{Detail, Options};
use crate::base::verdict::{Check, Method, Status};
use crate::base::words;
use crate::engine::outcomes::replay;
use crate::math::exact::Fraction;
use crate::shuffle::finding::{ExactFigures, Finding};
use crate::shuffle::problem::Problem;
use crate::shuffle::witness::{MAX_ODDS, Odds, Witness};

pub(super) fn judge(
    problem: &Problem,
    options: &Options,
    enumerated: &Enumerated,
) -> Result<Finding, Error> {
    let Enumerated { distribution, outcomes, played, traces, reduction } = enumerated;
    if !distribution.is_complete() {
        return Err(bug("the probabilities of an enumeration do not add up to 1"));
    }
    let mut finding = Finding::new(Method::Exact);
    let mut figures = ExactFigures {
        outcomes: outcomes.to_string(),
        outcomes_played: Some(played.to_string()),
        reduction: Some(match reduction {
            Reduction::None => "none",
            Reduction::PileOrder => "pile-order",
            Reduction::PileOrderAfterFirst => "pile-order-after-first",
        }),
        ..ExactFigures::default()
    };
    let (broken, outside) = (distribution.probability(BROKEN), distribution.outside());
    finding.holds(
        Check::Model,
        "no run aborts or turns an input, and each restores the helping cards",
    );
    finding.holds(Check::Support, "every output is in the group");
    if !broken.is_zero() {
        finding.breaks_model(format!("a run breaks it with probability {}", short(&broken)));
    }
    if !outside.is_zero() {
        finding.leaves_group(format!(
            "the output leaves the group with probability {}",
            short(&outside)
        ));
    }
    figures.outside = Some(outside.to_string());
    if distribution.always_ends_well() {
        figures.traces = Some(traces.to_string());
        judge_distribution(problem, distribution, &mut finding, &mut figures);
        if options.detail != Detail::Summary {
            finding.tables = plots::tables(problem, options, enumerated);
        }
    } else if broken.is_zero() {
        finding.record(Check::Security, Status::Untested, "some runs have no output");
    }
    finding.witness = match (distribution.failures.iter().flatten().next(), finding.first_failure())
    {
        (Some(failing), _) => {
            Some(Witness::confirmed(problem, replay(&problem.protocol, failing)?)?)
        }
        (None, Some(check)) => Some(worst_trace(problem, distribution, check)?),
        (None, None) => None,
    };
    let covered = words::counted(outcomes, "outcome");
    if *reduction != Reduction::None {
        let rest =
            if *reduction == Reduction::PileOrder { "piles" } else { "piles after the first" };
        finding.notes.push(format!(
            "Played {} of {covered}. The order of the opened {rest} cannot matter, and is counted.",
            words::number(played)
        ));
    }
    finding.exact = Some(figures);
    finding.conclude(format!(
        "uniform and independent of the trace, over all {covered} and {}",
        words::counted(traces, "trace")
    ));
    Ok(finding)
}

fn judge_distribution(
    problem: &Problem,
    distribution: &Distribution,
    finding: &mut Finding,
    figures: &mut ExactFigures,
) {
    let order = problem.group.order();
    let distance =
        distribution.distance((0..).zip(&distribution.marginal), &distribution.whole, order);
    if *finding.checks.get(Check::Support) == Status::Holds {
        figures.chi_square_uniformity =
            Some(distribution.divergence_from_uniform(order).to_string());
        if distance.is_zero() {
            let each = Ratio::new(1u8.into(), order.clone());
            finding.holds(
                Check::Uniformity,
                format!("each output has probability exactly {}", short(&each)),
            );
        } else {
            finding.fails(
                Check::Uniformity,
                format!("the distance from uniform is {}", short(&distance)),
            );
        }
    }
    let (divergence, bits) = distribution.dependence();
    if divergence.is_zero() {
        finding.holds(Check::Security, "every trace leaves the output's distribution as it was");
    } else {
        finding.fails(
            Check::Security,
            format!("the trace tells {} bits about the output", words::real(bits)),
        );
    }
    figures.outputs = Some(distribution.outputs().len().to_string());
    figures.distance = Some(distance.to_string());
    figures.leak_bits = Some(bits);
    figures.chi_square_independence = Some(divergence.to_string());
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
    let summary = format!(
        "given one trace, the output {} has probability {}, and should have {}",
        words::clipped(&problem.show(&listed[0].0), 80),
        short(&listed[0].1),
        short(&required)
    );
    let odds = |(output, chance): (_, Fraction)| Odds {
        output: problem.show(&output),
        probability: chance.to_string(),
        required: required.to_string(),
    };
    let witness = Witness {
        outputs: Some(listed.into_iter().map(odds).collect()),
        ..Witness::new(check, summary)
    };
    Ok(witness.with_run(problem, replay(&problem.protocol, &kind.example)?))
}

/// A fraction, or its value where the fraction would not fit in a sentence.
pub(crate) fn short(fraction: &Fraction) -> String {
    match fraction.to_string() {
        long if long.len() > 24 => {
            format!("about {}", words::real(crate::math::exact::to_float(fraction)))
        }
        text => text,
    }
}
