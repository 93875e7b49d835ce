//! What the verdict on a listing establishes, and what it does not, at the head of its page.

use super::{names, private};
use base::verdict::Verdict;
use base::words::clipped;
use function::finding::{Cause, ListingResult};
use function::listing::Listing;

pub(super) fn headline(result: &ListingResult) -> String {
    let name = clipped(result.listing.name(), 60);
    match result.verdict() {
        Verdict::Proved if computes_nothing(&result.listing) => {
            format!("the protocol {name} keeps its secrets.")
        }
        Verdict::Proved => format!("the protocol {name} is correct and secure."),
        Verdict::Passed => format!("sampling found no fault in the protocol {name}."),
        Verdict::Inconclusive => {
            format!("this run cannot tell whether the protocol {name} is sound.")
        }
        Verdict::Refuted => format!("the protocol {name} is not sound."),
    }
}

/// What the verdict establishes, and what it does not.
pub(super) fn meaning(result: &ListingResult) -> [String; 2] {
    let listing = &result.listing;
    let by_chance =
        result.witness().is_some_and(|(_, witness)| matches!(witness.kind, Cause::Dependent(_)));
    let alpha = result.sample.as_ref().map_or(0.0, |sample| sample.alpha);
    let misread = "that the paper's protocol is at fault: the listing may differ from it";
    let recovery = if computes_nothing(listing) {
        " Nor that the secret can be recovered: with no `compute`, only its secrecy was checked."
    } else {
        ""
    };
    match result.verdict() {
        Verdict::Proved => [proved(listing), format!("{}{recovery}", assumed(listing))],
        Verdict::Passed => [
            passed(listing),
            format!(
                "That the protocol is sound. A rare or small fault can escape sampling.{recovery}"
            ),
        ],
        Verdict::Inconclusive => {
            ["Only what the checks above say.".into(), "Whether the protocol is sound.".into()]
        }
        Verdict::Refuted if by_chance => [
            format!(
                "The counts of a {} protocol would be as lopsided with a chance of at most {alpha}.",
                if listing.specification.is_random() { "sound" } else { "secure" }
            ),
            format!("That there is a fault for certain, or {misread}."),
        ],
        Verdict::Refuted => [
            "The listing has the fault below, for certain.".into(),
            format!("That it has no other, or {misread}."),
        ],
    }
}

fn computes_nothing(listing: &Listing) -> bool {
    listing.specification.outputs.is_empty()
}

/// The number of players in the largest coalition that is checked.
fn largest_coalition(listing: &Listing) -> usize {
    listing.specification.players.largest_coalition.min(listing.players().len())
}

fn proved(listing: &Listing) -> String {
    let has_inputs = !listing.domain().variables.is_empty();
    let is_random = listing.specification.is_random();
    let runs = if has_inputs { "For every input, a run" } else { "A run" };
    let gives = if computes_nothing(listing) {
        ""
    } else if is_random {
        " and gives the outputs the distribution that `compute` states"
    } else {
        " and gives the right outputs"
    };
    let is_told = listing.is_open() && !computes_nothing(listing);
    let secrets = match (has_inputs, is_random && !is_told) {
        (true, true) => "the input or the outputs",
        (false, true) => "the outputs",
        (_, false) => "the input",
    };
    let beyond = if is_told { " beyond the outputs" } else { "" };
    format!(
        "{runs} ends with probability 1{gives}, and all that the turns show tells nothing of {secrets}{beyond}.{} \
         The arithmetic is exact, and covers runs of every length.",
        covered(listing)
    )
}

/// The sentence on players, with a space before it, if there are any.
fn covered(listing: &Listing) -> String {
    let who = match largest_coalition(listing) {
        0 => return String::new(),
        1 => "any one player, who also sees their own tosses and looks".into(),
        size => format!("any {size} players or fewer, who pool their tosses and looks"),
    };
    let mut allowed = Vec::new();
    if listing.players().iter().any(|player| !player.knows.is_empty()) {
        allowed.push("the inputs that they know");
    }
    if listing.players().iter().any(|player| !player.gets.is_empty()) {
        allowed.push("the outputs that they get");
    }
    if allowed.is_empty() {
        return format!(" The same holds for {who}.");
    }
    format!(" The same holds for {who}, apart from {}.", names::series(allowed))
}

fn assumed(listing: &Listing) -> String {
    let cards = "cards that can be told apart by their backs, or shuffles that do not follow their stated weights";
    if !private::has_players(listing) {
        return format!("Anything about players who cheat, {cards}.");
    }
    let larger = match largest_coalition(listing) {
        size if size < listing.players().len() => {
            format!("{} or more players who compare notes, ", size + 1)
        }
        _ => String::new(),
    };
    format!(
        "Anything about players who do not follow the protocol, even behind their backs, {larger}{cards}."
    )
}

fn passed(listing: &Listing) -> String {
    let leak = if private::has_players(listing) {
        "a coalition's view depends on more than it may learn"
    } else if listing.specification.is_random() {
        "the trace depends on more than it may tell"
    } else {
        "the trace depends on the input"
    };
    let bias =
        if listing.specification.is_random() { "the outputs are biased, or that " } else { "" };
    format!("Every trial ended rightly, and no test found that {bias}{leak}.")
}
