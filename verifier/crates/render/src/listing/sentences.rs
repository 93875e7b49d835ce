//! The verdict on a listing and its grounds, in words.

use itertools::Itertools;

use super::{arrangement, names, witness};
use crate::sentences::{amount, short};
use base::verdict::{Check, FUNCTION_CHECKS, Method, Verdict};
use base::words::{clipped, counted, number, p_is, real};
use function::coalition::Coalition;
use function::finding::{Cause, Judgement, ListingResult, PrivateOperations, Undecided};
use function::listing::{Listing, Meaning, Player, StepRole};
use function::run::MAX_MOVES;
use function::sample::{CASE_CLASSES, TRIALS_NEEDED};

/// The most characters of `compute` in a sentence.
const SPELT: usize = 40;

/// The most warnings of steps that no run reaches.
const MAX_UNREACHED: usize = 20;

pub(super) fn reason(result: &ListingResult, check: Check) -> String {
    match result.judgement(check).expect("a check of listings") {
        Judgement::Holds if result.method == Method::Exact => proved(result, check).into(),
        Judgement::Holds => passed(result, check),
        Judgement::Fails(witness) => witness::sentence(result, witness),
        Judgement::Untested(Undecided::Interrupted) => "it was interrupted".into(),
        Judgement::Untested(Undecided::OutOfReach) => {
            "its states are too many for the exact method".into()
        }
        Judgement::Untested(Undecided::NoOutputs) => {
            "views are compared given the random outputs, and those are not as they should be"
                .into()
        }
        Judgement::Untested(Undecided::TooFewTrials) => {
            format!("it takes {TRIALS_NEEDED} trials to pass")
        }
        Judgement::Untested(Undecided::LongRun(trial)) => format!(
            "sampling stopped at trial {}, whose run met the limit of {} moves",
            number(trial),
            number(MAX_MOVES)
        ),
    }
}

fn proved(result: &ListingResult, check: Check) -> &'static str {
    let (listing, has_loop) = (&result.listing, result.cost.is_las_vegas == Some(true));
    match check {
        Check::Termination if has_loop => "runs can be of any length, and end with probability 1",
        Check::Termination => "every run ends within a fixed number of steps",
        Check::Correctness if listing.specification.outputs.is_empty() => {
            "nothing is computed, and every run that ends comes to `announce`"
        }
        Check::Correctness if listing.specification.is_random() && result.termination.holds() => {
            "for every input, the outputs have the distribution that `compute` gives them"
        }
        Check::Correctness if listing.specification.is_random() => {
            "no outputs are likelier than `compute` makes them"
        }
        Check::Correctness if !listing.leaves_something_to_settle() => {
            "every run that ends gives the right outputs"
        }
        Check::Correctness if listing.is_open() => "each trace can come from one output only",
        Check::Correctness => {
            "every result is right, and the trace fixes the cards that it is made of"
        }
        _ if !listing.players().is_empty() => {
            "the view of each coalition depends only on what it may learn"
        }
        _ if listing.specification.is_random() && !listing.is_open() => {
            "the trace depends neither on the inputs nor on the outputs"
        }
        _ if listing.specification.is_random() => {
            "given the outputs, the trace does not depend on the inputs"
        }
        _ if listing.is_open() => {
            "inputs with the same outputs give the trace the same distribution"
        }
        _ => "all inputs give the trace the same distribution",
    }
}

fn passed(result: &ListingResult, check: Check) -> String {
    let tests = result.sample.iter().flat_map(|sample| &sample.tests);
    let tests = tests.filter(|test| test.check() == check);
    let of_each = result.sample.as_ref().and_then(|sample| sample.of_each_coalition);
    match (check, tests.map(|test| test.p_adjusted).reduce(f64::min)) {
        (Check::Termination, _) => "every trial ended".into(),
        (Check::Correctness, None) => "no trial gave a wrong output".into(),
        (Check::Correctness, Some(p)) => format!(
            "no trial gave an impossible output, and no test found a bias (adjusted p {})",
            p_is(p)
        ),
        (_, Some(p)) if let Some(trials) = of_each => format!(
            "no test found a leak to a coalition, in {} for each (least adjusted p {})",
            counted(trials, "trial"),
            p_is(p)
        ),
        (_, Some(p)) => format!(
            "no test found that the trace depends on the input (least adjusted p {})",
            p_is(p)
        ),
        (_, None) => "no two inputs have to look alike".into(),
    }
}

pub(super) fn conclusion(result: &ListingResult) -> String {
    let hidden = hidden(&result.listing);
    match result.verdict() {
        Verdict::Proved if result.listing.specification.outputs.is_empty() => {
            format!("{hidden}. Secrecy was checked, and recovery was not")
        }
        Verdict::Proved => {
            let compute = &*result.listing.wording.compute;
            let what = if compute.chars().count() > SPELT { "its function" } else { compute };
            format!("it computes {what}, and {hidden}")
        }
        Verdict::Passed => {
            let trials = result.sample.as_ref().map_or(0, |sample| sample.trials);
            let found =
                format!("{} found nothing wrong, which is no proof", counted(trials, "trial"));
            if result.listing.specification.outputs.is_empty() {
                return format!("{found}. Secrecy was checked, and recovery was not");
            }
            found
        }
        Verdict::Refuted => names::series(FUNCTION_CHECKS.into_iter().filter_map(|check| {
            let witness = result.judgement(check)?.witness()?;
            let is_unsettled = matches!(witness.kind, Cause::Unsettled(_));
            let is_biased = matches!(witness.kind, Cause::Biased(..) | Cause::Dependent(_));
            let is_plain =
                result.listing.players().is_empty() && !result.listing.specification.is_random();
            Some(match (check, result.cost.leak_bits) {
                (Check::Termination, _) => "it may never end".into(),
                _ if is_unsettled && result.listing.is_open() => {
                    "its output cannot be read from the trace".into()
                }
                _ if is_unsettled => "its result can tell more than its value".into(),
                (Check::Correctness, _) if is_biased => {
                    "its outputs have the wrong distribution".into()
                }
                (Check::Correctness, _) => "it can end wrongly".into(),
                _ if !is_plain => leak_to(result, &witness.players),
                (_, Some(bits)) => format!("it leaks {} of its input", self::bits(bits)),
                (_, None) => "its trace depends on its input".to_string(),
            })
        })),
        Verdict::Inconclusive if result.partial => "it was interrupted".into(),
        Verdict::Inconclusive => reason(result, Check::Termination),
    }
}

/// What a proof of security has shown.
fn hidden(listing: &Listing) -> String {
    let players = &listing.specification.players;
    let may_learn = |player: &Player| !player.knows.is_empty() || !player.gets.is_empty();
    let mut allowed = Vec::new();
    if players.all.iter().any(may_learn) {
        allowed.push("what they know or get");
    }
    if listing.is_open() && !listing.specification.outputs.is_empty() {
        allowed.push("the result");
    }
    let but =
        if allowed.is_empty() { String::new() } else { format!(" but {}", allowed.join(", and ")) };
    match players.largest_coalition.min(players.all.len()) {
        0 => format!("the players learn nothing{but}"),
        1 => format!("no single player learns anything{but}"),
        size => format!("no {size} players together learn anything{but}"),
    }
}

/// `it leaks 0.0817 bits to Bob`.
fn leak_to(result: &ListingResult, players: &Coalition) -> String {
    let finding = result.coalitions.iter().find(|finding| finding.coalition == *players);
    let leak = finding.and_then(|finding| finding.leak.as_ref());
    let amount = leak.map(|leak| format!(" {}", bits(leak.bits))).unwrap_or_default();
    let together = if players.0.len() > 1 { " together" } else { "" };
    format!("it leaks{amount} to {}{together}", names::players(&result.listing, players))
}

pub fn bits(bits: f64) -> String {
    amount(&real(bits), "bit")
}

/// Why a figure is missing that could be expected.
pub(super) fn notes(result: &ListingResult) -> Vec<String> {
    let (cost, is_exact) = (&result.cost, result.method == Method::Exact && !result.partial);
    let unsolved = cost.is_las_vegas.is_some() && cost.expected_shuffles.is_none();
    let unsummed = cost.is_las_vegas == Some(false)
        && cost.leak_bits.is_none()
        && !result.coalitions.is_empty();
    let mut notes = Vec::new();
    if is_exact && unsolved {
        notes.push(
            "The equations for the expected number of shuffles are too large to solve.".into(),
        );
    }
    if is_exact && unsummed {
        notes.push("The traces are too many to sum the leak over.".into());
    }
    if result.verdict() == Verdict::Passed && result.listing.cases.len() > CASE_CLASSES {
        notes.push(
            "The inputs are too many to test one by one. The tests look for a leak of each variable and of \
             the outputs, and can miss even a gross leak of another function of several variables."
                .into(),
        );
    }
    if result.verdict() == Verdict::Passed
        && result.sample.as_ref().is_some_and(|sample| sample.has_too_many_traces)
    {
        notes.push(
            "The traces are too many to test one by one. The tests can miss even a gross leak, if it shows \
             only in three or more steps, or several cards of a wide turn, taken together."
                .into(),
        );
    }
    if cost.leak_bits.is_some() && cost.distance.is_none() {
        notes
            .push("The inputs are too many to find the largest distance between two views.".into());
    }
    if matches!(result.termination, Judgement::Untested(Undecided::LongRun(_))) {
        notes.push("Without `--trials`, the exact method decides whether every run ends.".into());
    }
    notes
}

pub(super) fn warnings(result: &ListingResult) -> Vec<String> {
    let doubts = result.listing.wording.doubts.iter().map(|doubt| (doubt.line, doubt.text.clone()));
    let mut unreached = unreached(result);
    if let Some(&(line, _)) = unreached.get(MAX_UNREACHED) {
        let more = format!(
            "{} more from here on are never reached",
            number(unreached.len() - MAX_UNREACHED)
        );
        unreached.splice(MAX_UNREACHED.., [(line, more)]);
    }
    let all =
        doubts.chain(unreached).chain(arrangement::hints(result)).sorted_by_key(|&(line, _)| line);
    all.map(|(line, text)| format!("line {line}: {text}.")).collect()
}

/// Each stretch of steps that no run reaches, by its first line.
fn unreached(result: &ListingResult) -> Vec<(usize, String)> {
    let Some(walk) = &result.walk else { return Vec::new() };
    let steps = result.listing.meanings.iter().zip(&walk.reached);
    let steps = Vec::from_iter(steps.filter(|(meaning, _)| meaning.role != StepRole::Joint));
    let stretches = steps.chunk_by(|a, b| a.1 == b.1).filter(|stretch| !stretch[0].1);
    let warning = |stretch: &[(&Meaning, &bool)]| {
        let (first, last) = (stretch[0].0, stretch[stretch.len() - 1].0.written.line);
        let what = if first.role == StepRole::Arm { "takes the arm" } else { "reaches" };
        let rest = if last > first.written.line {
            format!(", or reaches what follows it up to line {last}")
        } else {
            String::new()
        };
        (first.written.line, format!("no run {what} `{}`{rest}", first.written.text))
    };
    stretches.map(warning).collect()
}

pub fn computes(result: &ListingResult) -> String {
    let (listing, format) = (&result.listing, names::format(&result.listing));
    let inputs = counted(listing.domain().len(), "input");
    if listing.specification.outputs.is_empty() {
        return format!("nothing, for {inputs}");
    }
    let mut compute = clipped(&listing.wording.compute, 2 * SPELT);
    if listing.specification.is_random() {
        compute += &format!(
            ", with uniform {}",
            clipped(&names::series(&listing.specification.chances), SPELT)
        );
    }
    if listing.domain().variables.is_empty() {
        return format!("{compute}, in {format} format");
    }
    format!("{compute}, for {inputs}, in {format} format")
}

/// `Alice and Bob, in coalitions of up to 2`, if there are players.
pub fn players(result: &ListingResult) -> Option<String> {
    let players = &result.listing.specification.players;
    let names = clipped(&names::series(players.all.iter().map(|player| &player.name)), 2 * SPELT);
    match players.largest_coalition.min(players.all.len()) {
        0 => None,
        1 => Some(names),
        size => Some(format!("{names}, in coalitions of up to {size}")),
    }
}

/// `1 toss, 1 look and 2 perms`, if there are players.
pub fn private_operations(result: &ListingResult) -> Option<String> {
    if result.listing.players().is_empty() {
        return None;
    }
    let PrivateOperations { tosses, looks, perms } = PrivateOperations::of(&result.listing);
    let kinds = [(tosses, "toss", "tosses"), (looks, "look", "looks"), (perms, "perm", "perms")];
    let present = kinds.into_iter().filter(|&(count, ..)| count > 0);
    let text = names::series(
        present
            .map(|(count, one, more)| format!("{count} {}", if count == 1 { one } else { more })),
    );
    Some(if text.is_empty() { "nothing".into() } else { text })
}

pub fn cards(result: &ListingResult) -> String {
    let deck = names::deck(&result.listing).map(|deck| format!(" ({deck})"));
    format!("{}{}", result.listing.cards(), deck.unwrap_or_default())
}

pub fn kinds(result: &ListingResult) -> String {
    result.cost.shuffles.iter().map(|&kind| names::shuffle(kind)).join(", ")
}

pub fn shuffles(result: &ListingResult) -> String {
    let (cost, kinds) = (&result.cost, kinds(result));
    let mean = result.sample.as_ref().and_then(|sample| sample.mean_shuffles);
    let count = match (&cost.expected_shuffles, mean) {
        _ if kinds.is_empty() && result.walk.is_none() && mean.is_none() => {
            return "not known".into();
        }
        _ if kinds.is_empty() => return "none".into(),
        (Some(expected), _) => format!("{} expected: ", short(expected)),
        (None, Some(mean)) => format!("{} in a trial on average: ", real(mean)),
        (None, None) => String::new(),
    };
    format!("{count}{kinds}")
}

pub fn runtime(result: &ListingResult) -> Option<&'static str> {
    result.cost.is_las_vegas.map(|is| if is { "Las Vegas" } else { "finite" })
}
