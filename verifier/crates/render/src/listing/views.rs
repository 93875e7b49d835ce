//! Who learns what: the witness of a leak to some players, in a sentence.

use itertools::Itertools;

use super::names;
use crate::sentences::short;
use base::words::counted;
use function::coalition::Coalition;
use function::finding::Witness;
use function::listing::{Listing, Secret, StepRole};
use function::run::{Moment, Run};
use math::exact::Fraction;

/// The most turns, tosses and looks that a sentence spells out.
const SPELT: usize = 5;

/// The moments of a run that make a coalition's view.
pub(super) fn seen<'a>(listing: &Listing, run: &'a Run, coalition: &Coalition) -> Vec<&'a Moment> {
    run.moments.iter().filter(|moment| coalition.sees(listing, moment.step)).collect()
}

/// The cards of a turn or a look, or the value of a toss.
pub(super) fn shown(listing: &Listing, moment: &Moment) -> String {
    match (&listing.meanings[moment.step].role, &moment.secret) {
        (StepRole::Turn(positions), _) => {
            let view = moment.view();
            names::view(listing, positions.iter().map(|&position| view[position]))
        }
        (_, Some(Secret::Saw(cards))) => names::cards(listing, cards),
        (_, Some(Secret::Tossed(value))) => value.to_string(),
        (_, Some(Secret::Moved(_)) | None) => unreachable!("such a step shows nothing"),
    }
}

/// `Bob's look on line 9 shows ♥`.
fn clause(listing: &Listing, moment: &Moment) -> String {
    let (line, shown) = (listing.line(moment.step), shown(listing, moment));
    let StepRole::Private(player, _) = listing.meanings[moment.step].role else {
        return format!("the turn on line {line} shows {shown}");
    };
    let name = &listing.players()[player].name;
    match moment.secret {
        Some(Secret::Tossed(_)) => format!("{name}'s toss on line {line} gives {shown}"),
        _ => format!("{name}'s look on line {line} shows {shown}"),
    }
}

fn clauses(listing: &Listing, moments: &[&Moment]) -> String {
    let left_out = moments.len().saturating_sub(SPELT);
    let spelt = names::series(moments[left_out..].iter().map(|moment| clause(listing, moment)));
    if left_out == 0 {
        spelt
    } else {
        format!("{} pass, and {spelt}", counted(left_out, "earlier step"))
    }
}

/// `for Alice and Bob together, `, unless the clauses name the one player anyway.
fn whose(listing: &Listing, players: &Coalition, moments: &[&Moment]) -> String {
    let is_named = moments.iter().rev().take(SPELT).any(|moment| moment.secret.is_some());
    match players.0.len() {
        0 => String::new(),
        1 if is_named => String::new(),
        1 => format!("for {}, ", names::players(listing, players)),
        _ => format!("for {} together, ", names::players(listing, players)),
    }
}

/// `, which differ by 1/1000000`, if two probabilities are written alike.
pub(super) fn gap(odds: &[(usize, Fraction); 2]) -> String {
    let (low, high) = ((&odds[0].1).min(&odds[1].1), (&odds[0].1).max(&odds[1].1));
    if short(low) == short(high) {
        format!(", which differ by {}", short(&(high - low)))
    } else {
        String::new()
    }
}

/// `with probability 2/3 if x = 0, and 1/3 if x = 1, where y = 0`, for two cases.
fn probabilities(listing: &Listing, odds: &[(usize, Fraction); 2]) -> String {
    let domain = listing.domain();
    let values = odds.each_ref().map(|(case, _)| domain.values(listing.cases.get(*case).input));
    let outputs = odds.each_ref().map(|(case, _)| listing.cases.outputs(*case));
    let assignments = |which: usize, differing: bool| {
        let variables = domain.variables.iter().enumerate();
        let chosen =
            variables.filter(|&(index, _)| (values[0][index] != values[1][index]) == differing);
        chosen.map(|(index, name)| format!("{name} = {}", values[which][index])).join(", ")
    };
    let [one, other] = [0, 1].map(|which| {
        let mut conditions = vec![assignments(which, true)];
        if listing.specification.is_random() {
            conditions.push(format!("the output is {}", names::values(outputs[which])));
        }
        conditions.retain(|condition| !condition.is_empty());
        format!("{} if {}", short(&odds[which].1), conditions.join(" and "))
    });
    let common = assignments(0, false);
    let rest = if common.is_empty() { common } else { format!(", where {common}") };
    format!("with probability {one}, and {other}{}{rest}", gap(odds))
}

/// For a leak at one turn or look.
pub(super) fn leak(listing: &Listing, witness: &Witness, odds: &[(usize, Fraction); 2]) -> String {
    let moments = seen(listing, &witness.run, &witness.players);
    let (last, earlier) = moments.split_last().expect("a leak is at a turn or a look");
    let after = if earlier.is_empty() {
        String::new()
    } else {
        format!("after {}, ", clauses(listing, earlier))
    };
    let whose = whose(listing, &witness.players, &moments);
    format!("{whose}{after}{} {}", clause(listing, last), probabilities(listing, odds))
}

/// For a leak in a whole view.
pub(super) fn revealing(
    listing: &Listing,
    witness: &Witness,
    odds: &[(usize, Fraction); 2],
) -> String {
    let moments = seen(listing, &witness.run, &witness.players);
    let whose = whose(listing, &witness.players, &moments);
    let both = if moments.len() > 1 { ", all" } else { "" };
    format!("{whose}{}{both} {}", clauses(listing, &moments), probabilities(listing, odds))
}
