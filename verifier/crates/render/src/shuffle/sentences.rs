//! A finding in words: the reason for each check, the conclusion, and the notes.

use std::cmp::Ordering;

use graph_shuffle::Fault;
use num_traits::One;

use super::cards;
use super::{obstacle, statistics};
use crate::sentences::short;
use base::repetition::Repetition;
use base::verdict::{Check, Method, Status, Verdict, method_name};
use base::words::{clipped, counted, number, p_is, real};
use math::exact::{Fraction, difference, to_float};
use shuffle::finding::{ExactFigures, Reason, Reduction, Route};
use shuffle::obstacle::ObstacleKind;
use shuffle::result::ShuffleResult;
use shuffle::statistics::SampleFigures;
use shuffle::tables::LeftOut;
use shuffle::witness::{Cause, Odds, Witness};

/// The probability of an output. One that would round to what is required is told by its difference.
pub(crate) fn probability(Odds { probability, required, .. }: &Odds) -> String {
    let text = short(probability);
    let looks_right = real(to_float(probability)) == real(to_float(required));
    match probability.cmp(required) {
        _ if !looks_right || !text.starts_with("about") => text,
        Ordering::Greater => {
            format!("{} plus {}", short(required), short(&difference(probability, required)))
        }
        Ordering::Less => {
            format!("{} minus {}", short(required), short(&difference(required, probability)))
        }
        Ordering::Equal => text,
    }
}

fn trials(result: &ShuffleResult) -> String {
    counted(result.finding.sample.as_ref().map_or(0, |sample| sample.trials), "trial")
}

pub(crate) fn reason(result: &ShuffleResult, check: Check) -> String {
    let (finding, of_model) = (&result.finding, check == Check::Model);
    let (target, ideal) = (cards::noun(&result.problem), cards::ideal(&result.problem));
    match &finding.reasons[&check] {
        Reason::NotReached => String::new(),
        Reason::Shown => shown(result, check),
        Reason::Follows(Check::Model) => "the model fails".into(),
        Reason::Follows(_) if check == Check::Security => "support fails".into(),
        Reason::Follows(_) if result.problem.law.is_some() => "support fails".into(),
        Reason::Follows(_) => "an output that leaves the group is not uniform on it".into(),
        Reason::NoOutput => "some runs have no output".into(),
        Reason::Witnessed => conclusion(result),
        Reason::WithProbability(chance) => {
            let what = if of_model { "a run breaks it" } else { &format!("the output leaves the {target}") };
            format!("{what} with probability {}", short(chance))
        }
        Reason::InTrials(count) => {
            let what = if of_model { "broke the model" } else { &format!("left the {target}") };
            format!("{} of {} {what}", number(count), trials(result))
        }
        Reason::ClosingStep => "the closing step can land outside the group".into(),
        Reason::Distance(distance) => format!("the distance from {ideal} is {}", short(distance)),
        Reason::FewOutputs(outputs, distance) => format!(
            "{} of {} can occur: the distance from uniform is {}",
            counted(outputs, "output"),
            number(&result.graph.group_order),
            short(distance)
        ),
        Reason::Leak(bits) => format!("the trace tells {} bits about the output", real(*bits)),
        Reason::Narrowed(left, outputs, bits) => format!(
            "a trace leaves {} of {} possible, and tells {} bits",
            number(left),
            counted(outputs, "output"),
            real(*bits)
        ),
        Reason::Dependent => "some traces make some outputs likelier than others do".into(),
        Reason::DifferentCosets => "different traces leave different outputs possible".into(),
        Reason::DependsOnMatch => {
            "it depends on the isomorphisms picked; uniformity and security cannot both hold".into()
        }
        Reason::DependsOnMixture => "it depends on the mixture of idle and working shuffles; uniformity and security cannot both hold".into(),
        Reason::OneOfTwo => "uniformity and security cannot both hold".into(),
        Reason::Biased => "the product of the rounds gives some output another probability".into(),
        Reason::UnknownProduct => "the rounds do not tell".into(),
        Reason::MissingOutputs => "some elements of the group never come".into(),
        Reason::Favours => "the trace that an idle shuffle leaves makes some outputs likelier".into(),
        Reason::SameBias => "every trace leaves the output's distribution as it was".into(),
        Reason::TrivialGroup if check == Check::Security => {
            "nothing to test: an output that never varies has no secret".into()
        }
        Reason::TrivialGroup if result.problem.law.is_some() => "nothing to test: the target has one output".into(),
        Reason::TrivialGroup => {
            "nothing to test: the group is trivial, so there is one output".into()
        }
        Reason::TooFewTrials => "too few trials".into(),
        Reason::NoPower => "no test had power".into(),
        Reason::Test(index) => {
            let sample = sampled(result);
            let p = p_is(sample.tests[*index].p_adjusted);
            if result.check(check) == Status::Fails {
                return statistics::complaint(&result.problem, sample, &sample.tests[*index], true);
            }
            let tests = sample.tests.iter().filter(|tested| tested.test.check() == check);
            let mut reason = format!("{}, least adjusted p {p}", counted(tests.count(), "test"));
            if check == Check::Security && lacked_power(sample) {
                reason += ", but none had power against a leak in the whole trace";
            }
            reason
        }
    }
}

pub(crate) fn sampled(result: &ShuffleResult) -> &SampleFigures {
    result.finding.sample.as_ref().expect("only sampling has tests")
}

fn lacked_power(sample: &SampleFigures) -> bool {
    sample.earlier_rounds.is_some_and(|rounds| !rounds.had_power)
}

/// How a method shows that a check holds.
fn shown(result: &ShuffleResult, check: Check) -> String {
    let (target, wanted) = (cards::noun(&result.problem), result.problem.wanted());
    match (result.method(), check) {
        (Method::Exact, Check::Model) => {
            "no run aborts or turns an input, and each restores the helping cards"
        }
        (Method::Exact, Check::Support) => return format!("every output is in the {target}"),
        (Method::Exact, Check::Uniformity) if !wanted.is_uniform() => {
            "each output has exactly the probability that the target gives it"
        }
        (Method::Exact, Check::Uniformity) => {
            let each = Fraction::new(One::one(), wanted.size());
            return format!("each output has probability exactly {}", short(&each));
        }
        (Method::Exact, Check::Security) => {
            "every trace leaves the output's distribution as it was"
        }
        (Method::Symmetry, Check::Model) => {
            "the steps turn no input, always close, and restore the helping cards"
        }
        (Method::Symmetry, Check::Support) => "the closing step always lands in the group",
        (Method::Symmetry, Check::Uniformity) => "every element of the group has the same chance",
        (Method::Symmetry, Check::Security) => {
            "every trace leaves the same outputs, equally likely"
        }
        (Method::Rounds, Check::Model) => {
            "no round aborts or turns an input, and each restores the helping cards"
        }
        (Method::Rounds, Check::Support) => "every round keeps to the group",
        (Method::Rounds, Check::Uniformity) => "round by round, each coset has the same chance",
        (Method::Rounds, Check::Security) => "that is so after every trace",
        (Method::Sample, Check::Model) => {
            return format!(
                "no abort, no input turned, helping cards restored, in {}",
                trials(result)
            );
        }
        (Method::Sample, _) => return format!("every output was in the {target}"),
        (method, _) => unreachable!("{method:?} does not show {check} of a shuffle"),
    }
    .into()
}

/// The ground for the verdict. For a refutation, it is the summary of the witness.
pub(crate) fn conclusion(result: &ShuffleResult) -> String {
    let (finding, order) = (&result.finding, &result.graph.group_order);
    let correct =
        if result.problem.wanted().is_uniform() { "uniform" } else { "distributed as the target" };
    if let Some(witness) = &finding.witness {
        return what_went_wrong(result, witness);
    }
    if let Route::StoodAside(cause, other) = finding.route {
        let cause = obstacle::clause(result.problem.protocol.steps(), cause);
        return format!(
            "the proof by {} does not apply: {cause}. Use `--method {}`",
            method_name(finding.method),
            method_name(other)
        );
    }
    match (finding.method, &finding.sample, &finding.exact) {
        (_, Some(sample), _) if finding.partial => format!(
            "interrupted after {} of {}, with no fault so far",
            number(sample.trials),
            counted(sample.asked, "trial")
        ),
        (_, Some(sample), _) if result.verdict() != Verdict::Passed => {
            if sample.trials < sample.trials_needed {
                format!(
                    "too few trials: this {} needs at least {}",
                    cards::noun(&result.problem),
                    number(sample.trials_needed)
                )
            } else {
                "too few trials: the output hardly varied, and no test had power".into()
            }
        }
        (_, Some(sample), _) => {
            let found = if order == "1" && result.problem.law.is_none() {
                "all left the inputs in place, as the trivial group demands"
            } else if lacked_power(sample) {
                "found no fault, but no test had power against a leak in the whole trace: many \
                 traces came only once, and too many runs fit them to follow"
            } else {
                "found no fault"
            };
            format!("{} {found}. Sampling is evidence, not proof", trials(result))
        }
        (
            Method::Exact,
            _,
            Some(ExactFigures { outcomes: Some(outcomes), traces: Some(traces), .. }),
        ) => format!(
            "{correct} and independent of the trace, over all {} and {}",
            counted(outcomes, "outcome"),
            counted(traces, "trace")
        ),
        (Method::Exact, _, Some(_)) => {
            format!("{correct} and independent of the trace, over runs of every length")
        }
        (Method::Exact | Method::Rounds, ..) if finding.partial => {
            "interrupted before the end, and part of an enumeration shows nothing".into()
        }
        _ if order == "1" => {
            "the group is trivial, and every run leaves the inputs in place".into()
        }
        _ => format!(
            "whatever the trace, each of the {} permutations of the group is equally likely",
            number(order)
        ),
    }
}

fn what_went_wrong(result: &ShuffleResult, witness: &Witness) -> String {
    let problem = &result.problem;
    let show = |output| clipped(&cards::output(problem, output), 80);
    match &witness.cause {
        Cause::Run => {
            let fault = match &result.run.ending {
                Ok(output) => {
                    format!("the output {} is not in the {}", show(output), cards::noun(problem))
                }
                Err(Fault::InputTurned(input)) => {
                    format!("input {} is turned face up", cards::input_name(problem, *input))
                }
                Err(fault) => fault.to_string(),
            };
            match witness.drawn.filter(|_| result.method() == Method::Sample) {
                Some((_, trial)) => format!("in trial {trial}, {fault}"),
                None => fault,
            }
        }
        Cause::NeverEnds => {
            let line = result.run.frames.last().and_then(|(step, _)| step.line());
            let place = line.map(|line| format!(", through line {line}")).unwrap_or_default();
            format!("a run can go round for ever{place}")
        }
        Cause::Trace => format!(
            "given one trace, the output {} has probability {}, and should have {}",
            show(&witness.odds[0].output),
            probability(&witness.odds[0]),
            short(&witness.odds[0].required)
        ),
        Cause::Coset(left) => format!(
            "once the trace is seen, {} {} possible, and {} should",
            counted(left, "output"),
            if left.is_one() { "remains" } else { "remain" },
            number(&result.graph.group_order)
        ),
        Cause::AtMost(most) => format!(
            "once one trace is seen, at most {} can remain possible, and {} should",
            counted(most, "output"),
            number(&result.graph.group_order)
        ),
        Cause::Favoured(likelier, other) => format!(
            "given one trace, the output {} is likelier than {}, and both should be equally likely",
            show(likelier),
            show(other)
        ),
        Cause::Test(index) => {
            statistics::complaint(problem, sampled(result), &sampled(result).tests[*index], false)
        }
    }
}

pub(crate) fn notes(result: &ShuffleResult) -> Vec<String> {
    let finding = &result.finding;
    let mut notes = Vec::new();
    if let Route::Chosen(cause) = finding.route {
        let why = cause.map_or("the protocol has the shape that it needs".into(), |cause| {
            let how =
                if cause.kind == ObstacleKind::NoFigures { "tells less" } else { "does not apply" };
            let cause = obstacle::clause(result.problem.protocol.steps(), cause);
            let nor = if matches!(finding.method, Method::Sample | Method::Rounds) {
                ", and enumeration would take too long"
            } else {
                ""
            };
            format!("symmetry {how} ({cause}){nor}")
        });
        notes.push(format!(
            "The method `{}` was chosen because {why}.",
            method_name(finding.method)
        ));
    }
    if let Some(ExactFigures {
        outcomes: Some(outcomes),
        outcomes_played: Some(played),
        reduction: Some(how),
        ..
    }) = &finding.exact
        && *how != Reduction::None
    {
        let rest = if *how == Reduction::PileOrder { "piles" } else { "piles after the first" };
        // So many cannot have been played one by one, and a reader would wonder.
        let together = if played.bits() > 34 { ", those with the same row together" } else { "" };
        notes.push(format!(
            "Played {} of {}{together}. The order of the opened {rest} cannot matter, and is counted.",
            number(played),
            counted(outcomes, "outcome")
        ));
    }
    notes.extend(repetition(result));
    notes.extend(
        finding.sample.as_ref().and_then(|sample| statistics::worth(&result.problem, sample)),
    );
    notes
}

/// What there is to say about starting again.
fn repetition(result: &ShuffleResult) -> Option<String> {
    const EXCLUDED: &str = "The paper's definition of a shuffle protocol excludes that.";
    let finding = &result.finding;
    Some(match (&finding.exact, result.problem.repetition) {
        _ if matches!(finding.route, Route::BesideSampling) => {
            "Trials cannot tell whether every run ends, so exact mode was asked that.".into()
        }
        (Some(ExactFigures { is_las_vegas: Some(true), expected_shuffles: Some(mean), .. }), _) => {
            let mut shuffles = short(mean);
            if !mean.is_integer() && !shuffles.starts_with("about") {
                shuffles += &format!(" ({})", real(to_float(mean)));
            }
            format!("The protocol is Las Vegas: a run takes {shuffles} shuffles on average, and has no bound. {EXCLUDED}")
        }
        (None, Repetition::Again) if finding.method == Method::Sample => {
            format!("The script can start again, so it may be Las Vegas, with no bound on a run. {EXCLUDED}")
        }
        (None, Repetition::LoopOnLooks) if finding.method == Method::Sample => {
            "If a loop of the script starts again on what it sees, write that with `step(label)` and \
             `again(label)`. Exact mode can then decide it."
                .into()
        }
        _ => return None,
    })
}

/// A sentence for each table that has no file.
pub fn left_out(result: &ShuffleResult) -> Vec<String> {
    let tables = &result.finding.tables;
    let absent = [
        ("outputs.csv", tables.outputs.as_ref().err()),
        ("joint.csv", tables.joint.as_ref().err()),
    ];
    let sentence =
        |(name, why): (_, Option<_>)| Some(format!("{name} is left out: {}.", why_left_out(why?)));
    absent.into_iter().filter_map(sentence).collect()
}

pub(crate) fn why_left_out(why: &LeftOut) -> String {
    match why {
        LeftOut::NoDistribution => "the run ended with no distribution of outputs to list".into(),
        LeftOut::ManyOutputs(most) => format!("there are more than {} outputs", number(most)),
        LeftOut::ManyElements(most) => {
            format!("the target has more than {} permutations", number(most))
        }
        LeftOut::ManyForGenerators(most) => {
            format!("there are more than {} outputs; the generators describe them", number(most))
        }
        LeftOut::ManyRows(most) => format!(
            "it has more than {} rows; a run with `--full-joint` has it at any size",
            number(most)
        ),
        LeftOut::EndlessTraces => "a protocol with a loop has infinitely many traces".into(),
        LeftOut::ByRounds => "a proof by rounds lists neither outputs nor traces".into(),
        LeftOut::NoTraces => "a proof by symmetry lists no traces; `--method exact` does".into(),
    }
}
