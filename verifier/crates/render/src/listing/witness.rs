//! What a witness shows, in a sentence.

use itertools::Itertools;

use super::{names, views};
use crate::sentences::short;
use base::words::{counted, number, p_is};
use function::ending::{Outcome, Settled};
use function::finding::{Cause, ListingResult, Property, SignTest, View, Witness};
use function::listing::{Face, Faces, Listing, StepRole};
use function::run::Run;
use math::exact::{Fraction, reduced};

/// The most turns that a sentence spells out.
const SPELT: usize = 4;

pub fn sentence(result: &ListingResult, witness: &Witness) -> String {
    let (listing, run) = (&result.listing, &witness.run);
    let line = line(result, witness);
    let given = given(listing, run.input);
    let after = after(listing, &run.trace());
    match &witness.kind {
        Cause::NeverEnds(_) => {
            format!("{given}{after}a run can never end: it is caught in the loop at line {line}")
        }
        Cause::EndsWrongly => format!("{given}{after}{}", ending(listing, run)),
        Cause::Unsettled(other) => {
            format!("{after}{}", unsettled(listing, [run, other], line))
        }
        Cause::Biased(case, probability) => {
            let draws = listing.cases.get(*case).draws;
            format!(
                "{given}the output is {} with probability {}, and that should be {}",
                names::values(listing.cases.outputs(*case)),
                short(probability),
                short(&reduced(draws.into(), listing.specification.draws().into()))
            )
        }
        Cause::Leak(odds) if witness.players.is_onlookers() => leak(listing, run, odds),
        Cause::Leak(odds) => views::leak(listing, witness, odds),
        Cause::Revealing(odds) => views::revealing(listing, witness, odds),
        Cause::TooLong(turns) => format!(
            "{}a run of {} shows it, which is too long to follow here",
            given.replace(", then ", ", "),
            counted(turns, "turn")
        ),
        Cause::Dependent(test) => dependence(listing, &tests(result)[*test]),
    }
}

/// `if a = 0, then `, or nothing for a listing with no inputs.
fn given(listing: &Listing, input: usize) -> String {
    if listing.domain().variables.is_empty() {
        return String::new();
    }
    format!("if {}, then ", listing.domain().show(input))
}

fn tests(result: &ListingResult) -> &[SignTest] {
    result.sample.as_ref().map_or(&[], |sample| &sample.tests)
}

/// The line at which the fault shows.
pub fn line(result: &ListingResult, Witness { run, kind, players }: &Witness) -> usize {
    let step = match kind {
        Cause::NeverEnds(step) => Some(*step),
        Cause::Dependent(test) => tests(result)[*test].step,
        Cause::Leak(_) | Cause::Revealing(_) => {
            views::seen(&result.listing, run, players).last().map(|moment| moment.step)
        }
        Cause::EndsWrongly | Cause::Unsettled(_) | Cause::Biased(..) | Cause::TooLong(_) => None,
    };
    result.listing.line(step.or(run.moments.last().map(|last| last.step)).unwrap_or(0))
}

/// `after ?♥?? and ♣???, `, or nothing before the first turn.
fn after(listing: &Listing, trace: &[Faces]) -> String {
    let last = &trace[trace.len().saturating_sub(SPELT)..];
    let views = names::series(last.iter().map(|view| names::view(listing, view.iter().copied())));
    match trace.len() {
        0 => String::new(),
        1..=SPELT => format!("after {views}, "),
        turns => format!("after {} that end with {views}, ", counted(turns, "turn")),
    }
}

/// How a run ends, and whether that is right.
pub fn ending(listing: &Listing, run: &Run) -> String {
    let outputs = names::outputs(listing, run.input);
    let line = listing.line(run.moments.last().map_or(0, |last| last.step));
    let Some(outcome) = &run.outcome else {
        return format!("the run is broken off at line {line}");
    };
    let judged = if listing.laid(run.input).is_right(outcome) {
        if listing.specification.is_random() { "as it may be" } else { "as it should be" }.into()
    } else {
        format!("and should be {outputs}")
    };
    match outcome {
        Outcome::PastTheLastStep => {
            format!(
                "a run goes on from line {line} past the last step, with no `result` or `announce`"
            )
        }
        Outcome::Unexpected(_) => {
            let shown = run.turns().next_back().map(|turn| views::shown(listing, turn));
            format!(
                "the turn on line {line} shows {}, which it must not",
                shown.unwrap_or_default()
            )
        }
        Outcome::Undefined(_) => format!("the condition on line {line} divides by 0 or overflows"),
        Outcome::Announced(_, None) if listing.specification.outputs.is_empty() => {
            format!("the run ends on line {line}, with no output")
        }
        Outcome::Announced(_, None) => format!("the trace is to tell that the output is {outputs}"),
        Outcome::Announced(_, Some(values)) => {
            format!("line {line} announces {}, {judged}", names::values(values))
        }
        Outcome::Result(_, cards) => {
            let values: Option<Vec<i64>> =
                cards.iter().map(|result| listing.specification.decode(result)).collect();
            let values = values.map_or("no value".into(), |values| names::values(&values));
            format!(
                "the result on line {line} is {}, which is {values}, {judged}",
                results(listing, cards)
            )
        }
    }
}

fn results(listing: &Listing, cards: &[Vec<Face>]) -> String {
    cards.iter().map(|result| names::cards(listing, result)).join(", ")
}

fn unsettled(listing: &Listing, runs: [&Run; 2], line: usize) -> String {
    let settled = |run: &Run| listing.laid(run.input).settled(run.outcome.as_ref()?);
    let [one, other] = [0, 1].map(|which| {
        let run = runs[which];
        let what = match settled(run) {
            Some(Settled::Outputs(values)) => names::values(&values),
            Some(Settled::Cards(cards)) => results(listing, &cards),
            None => "nothing".into(),
        };
        let has_no_input = listing.domain().variables.is_empty();
        if has_no_input || (which == 0 && runs[0].input == runs[1].input) {
            what
        } else {
            format!("{what} if {}", listing.domain().show(run.input))
        }
    });
    match settled(runs[0]) {
        Some(Settled::Cards(_)) => format!(
            "the result on line {line} can be made of the cards {one} and of {other}, so opening it \
             could tell more than its value"
        ),
        _ => format!("line {line} cannot read the output from the trace: it is {one} and {other}"),
    }
}

fn leak(listing: &Listing, run: &Run, odds: &[(usize, Fraction); 2]) -> String {
    let (mut trace, turn) = (run.trace(), run.turns().next_back().expect("a leak is at a turn"));
    let StepRole::Turn(positions) = &listing.meanings[turn.step].role else {
        unreachable!("only a turn leaves cards face up")
    };
    let view = trace.pop().unwrap_or_default();
    let [one, other] = odds
        .each_ref()
        .map(|(input, chance)| format!("{} if {}", short(chance), listing.domain().show(*input)));
    let gap = views::gap(odds);
    let has_outputs = !listing.specification.outputs.is_empty();
    let though =
        if listing.is_open() && has_outputs { ", though both have the same output" } else { "" };
    format!(
        "{}turning {} shows {} with probability {one} and {other}{gap}{though} (line {})",
        after(listing, &trace),
        names::positions(positions),
        names::view(listing, positions.iter().map(|&at| view[at])),
        listing.line(turn.step)
    )
}

fn dependence(listing: &Listing, test: &SignTest) -> String {
    let line = test.step.map_or(0, |step| listing.line(step));
    let [heads, tails] = test.counts.map(number);
    let p = p_is(test.p_adjusted);
    let viewers = names::players(listing, &test.players);
    let seen = match test.view {
        View::Outputs => {
            return format!(
                "the outputs are not distributed as `compute` says: two counts that should be alike are \
                 {heads} and {tails} (adjusted p {p})"
            );
        }
        View::Turn | View::Card if !test.players.is_onlookers() => {
            format!("what line {line} shows to {viewers}")
        }
        _ if !test.players.is_onlookers() && test.step.is_some() => {
            format!("the view of {viewers} up to line {line}")
        }
        _ if !test.players.is_onlookers() => format!("the view of {viewers}"),
        View::Turn | View::Card => format!("what the turn on line {line} shows"),
        View::TwoTurns => format!("what the turn on line {line} and the one before it show"),
        View::AnyTwoTurns => format!("what the turn on line {line} and an earlier one show"),
        View::Beginning => format!("the trace up to line {line}"),
        View::Trace | View::AllTraces => "the trace".into(),
    };
    let secret = match test.property {
        Property::Input if listing.specification.is_random() => "the input or the output",
        Property::Input => "the input",
        Property::Outputs => "the output",
        Property::Variable(index) => &listing.domain().variables[index],
    };
    let counts = if test.view == View::AllTraces {
        "many counts that should be alike are not, such as"
    } else {
        "two counts that should be alike are"
    };
    format!("{seen} depends on {secret}: {counts} {heads} and {tails} (adjusted p {p})")
}
