//! What a witness shows, in a sentence.

use itertools::Itertools;

use super::names;
use crate::sentences::short;
use base::words::{counted, number, p_is};
use function::ending::{Outcome, Settled};
use function::finding::{Cause, ListingResult, Property, SignTest, View, Witness};
use function::listing::{Face, Faces, Listing, StepRole};
use function::run::Run;
use math::exact::Fraction;

/// The most turns that a sentence spells out.
const SPELT: usize = 4;

pub fn sentence(result: &ListingResult, witness: &Witness) -> String {
    let (listing, run) = (&result.listing, &witness.run);
    let (input, line) = (listing.domain().show(run.input), line(result, witness));
    let after = after(listing, &run.trace());
    match &witness.kind {
        Cause::NeverEnds(_) => {
            format!(
                "if {input}, then {after}a run can never end: it is caught in the loop at line {line}"
            )
        }
        Cause::EndsWrongly => format!("if {input}, then {after}{}", ending(listing, run)),
        Cause::Unsettled(other) => {
            format!("{after}{}", unsettled(listing, [run, other], line))
        }
        Cause::Leak(odds) => leak(listing, run, odds),
        Cause::TooLong(turns) => format!(
            "if {input}, a run of {} shows it, which is too long to follow here",
            counted(turns, "turn")
        ),
        Cause::Dependent(test) => dependence(listing, &tests(result)[*test]),
    }
}

fn tests(result: &ListingResult) -> &[SignTest] {
    result.sample.as_ref().map_or(&[], |sample| &sample.tests)
}

/// The line at which the fault shows.
pub fn line(result: &ListingResult, Witness { run, kind }: &Witness) -> usize {
    let step = match kind {
        Cause::NeverEnds(step) => Some(*step),
        Cause::Dependent(test) => tests(result)[*test].step,
        Cause::Leak(_) => run.turns().next_back().map(|turn| turn.step),
        Cause::EndsWrongly | Cause::Unsettled(_) | Cause::TooLong(_) => None,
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
    let outputs = names::values(&listing.outputs(run.input));
    let line = listing.line(run.moments.last().map_or(0, |last| last.step));
    let Some(outcome) = &run.outcome else {
        return format!("the run is broken off at line {line}");
    };
    let judged = if listing.laid(run.input).is_right(outcome) {
        "as it should be".into()
    } else {
        format!("and should be {outputs}")
    };
    match outcome {
        Outcome::PastTheLastStep => {
            format!(
                "a run goes on from line {line} past the last step, with no `result` or `announce`"
            )
        }
        Outcome::Unexpected(_) => format!("the turn on line {line} does not show what it must"),
        Outcome::Undefined(_) => format!("the condition on line {line} divides by 0 or overflows"),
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
        if which == 0 && runs[0].input == runs[1].input {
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
    let (low, high) = ((&odds[0].1).min(&odds[1].1), (&odds[0].1).max(&odds[1].1));
    let look_alike = short(low) == short(high);
    let gap = if look_alike {
        format!(", which differ by {}", short(&(high - low)))
    } else {
        String::new()
    };
    let though = if listing.is_open() { ", though both have the same output" } else { "" };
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
    let seen = match test.view {
        View::Turn => format!("what the turn on line {line} shows"),
        View::TwoTurns => format!("what the turn on line {line} and the one before it show"),
        View::Beginning => format!("the trace up to line {line}"),
        View::Trace => "the trace".into(),
    };
    let secret = match test.property {
        Property::Input => "the input",
        Property::Outputs => "the output",
        Property::Variable(index) => &listing.domain().variables[index],
    };
    let [heads, tails] = test.counts.map(number);
    format!(
        "{seen} depends on {secret}: two counts that should be alike are {heads} and {tails} (adjusted p {})",
        p_is(test.p_adjusted)
    )
}
