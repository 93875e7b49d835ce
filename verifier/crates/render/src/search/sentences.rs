//! What a search's result says in words.

use num_traits::Zero;

use crate::sentences::{amount, short};
use base::words::{counted, number};
use batch::search::SearchResult;
use function::search::{
    Abstraction, Conclusion, Impossibility, Question, Runtime, ShuffleClass, Stop,
};
use math::exact::Fraction;

pub(super) fn shuffles(class: ShuffleClass) -> &'static str {
    match class {
        ShuffleClass::Cuts => "random cuts of any single cards, in any order",
        ShuffleClass::Bisections => "random bisection cuts of any two equal piles",
        ShuffleClass::UniformClosed => "uniform closed shuffles",
        ShuffleClass::Closed => "closed shuffles, with any weights",
        ShuffleClass::Uniform => "uniform shuffles, closed or not",
        ShuffleClass::Any => "any shuffles, with any weights",
    }
}

pub(super) fn runtime(question: &Question) -> String {
    match (question.most_shuffles, question.runtime) {
        (Some(most), _) => format!("at most {} in a run", counted(most, "shuffle")),
        (None, Runtime::Finite) => "finite, of any length".into(),
        (None, Runtime::LasVegas) => "Las Vegas or finite".into(),
    }
}

fn expected(shuffles: &Fraction) -> String {
    amount(&short(shuffles), "expected shuffle")
}

/// The lower bound as it is shown: rounded down to thousandths, unless it is a simple fraction.
pub(super) fn lower_bound(result: &SearchResult) -> Fraction {
    let (bound, thousand) = (&result.finding.lower_bound, Fraction::from_integer(1000u32.into()));
    let is_simple = bound.denom().bits() <= 7 || result.is_least() == Some(true);
    if is_simple { bound.clone() } else { (bound * &thousand).floor() / thousand }
}

fn at_least(result: &SearchResult) -> String {
    match lower_bound(result) {
        bound if bound.denom().bits() <= 7 => expected(&bound),
        bound => format!("{} expected shuffles", math::exact::to_float(&bound)),
    }
}

pub(super) fn conclusion(result: &SearchResult) -> String {
    let (head, question) = (&result.job.head, &result.job.question);
    match result.finding.conclusion {
        Conclusion::Found(_) => {
            let shuffles =
                result.proof.as_ref().and_then(|proof| proof.cost.expected_shuffles.as_ref());
            let cost = shuffles.map(|mean| format!(" with {}", expected(mean))).unwrap_or_default();
            let known = if result.is_least() == Some(true) { "is" } else { "is not known to be" };
            format!("a protocol{cost}, which {known} the least in this model")
        }
        Conclusion::Impossible(_) => {
            let (kind, bound) = match (question.most_shuffles, question.runtime) {
                (Some(_), _) => ("", format!(", and {}", runtime(question))),
                (None, Runtime::Finite) => ("finite ", String::new()),
                (None, Runtime::LasVegas) => ("finite or Las Vegas ", String::new()),
            };
            format!(
                "no {kind}protocol without restarts computes {} in committed format from the row {}, using {}{bound}",
                head.compute,
                head.row,
                shuffles(question.class)
            )
        }
        Conclusion::Unknown { .. } => format!(
            "among {} the search found neither a protocol nor a proof that there is none",
            counted(result.finding.states, "state")
        ),
    }
}

fn impossibility(impossibility: Impossibility) -> String {
    match impossibility {
        Impossibility::TooFewCards => {
            "Each output needs two cards of its own, ♣ and ♥ or two numbers, and the row has too few.".into()
        }
        Impossibility::SameRow => "Two inputs with different outputs are laid as the same row.".into(),
        Impossibility::Lost(abstraction, states) => {
            let kept = match abstraction {
                Abstraction::Outputs => "which outputs can give each row",
                Abstraction::Inputs => "which inputs can give each row",
                Abstraction::Weights => "the exact weight of each row",
            };
            format!("The proof tries every move, on {}. A state keeps {kept}.", counted(states, "state"))
        }
    }
}

pub(super) fn notes(result: &SearchResult) -> Vec<String> {
    let (finding, limits) = (&result.finding, result.job.limits);
    let is_won_on_rows = match finding.conclusion {
        Conclusion::Impossible(cause) => return vec![impossibility(cause)],
        Conclusion::Found(_) if result.is_least() == Some(true) => return Vec::new(),
        Conclusion::Found(_) => false,
        Conclusion::Unknown { is_won_on_rows } => is_won_on_rows,
    };
    let bound = (!finding.lower_bound.is_zero())
        .then(|| format!("No protocol in this model takes fewer than {}.", at_least(result)));
    let weights = is_won_on_rows.then(|| {
        "If only the possible rows counted there would be a protocol, so only weights can rule one out.".into()
    });
    let sampled = finding.is_class_sampled.then(|| {
        "The class has more shuffles than can be listed, and protocols were sought with some of them.".into()
    });
    let stop = finding.stop.map(|stop| match stop {
        Stop::Interrupted => "The search was interrupted.".into(),
        Stop::Effort => {
            format!(
                "The search stopped at its limit on work. `--effort {}` looks further.",
                limits.effort * 10.0
            )
        }
        Stop::Memory => match finding.memory_left {
            Some((limit, _)) => {
                format!(
                    "The search stopped to keep within {limit}. Raise that limit to look further."
                )
            }
            None => format!(
                "The search stopped at its limit of {} MiB. A larger `--memory` looks further.",
                number(limits.mebibytes)
            ),
        },
        Stop::Exhausted => "The search has tried all that it can.".into(),
    });
    [bound, weights, sampled, stop].into_iter().flatten().collect()
}
