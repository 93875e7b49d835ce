//! Which run `verify explain` is to show: its input, and the outcomes of its shuffles and tosses.

use graph_shuffle::machine::{Chance, Lying};
use graph_shuffle::{Error, Perm};
use itertools::Itertools;

use super::inputs::in_order;
use crate::mistake::{Parsed, refuse};
use crate::outcomes::{can_make, impossible, too_many};
use crate::positions::Positions;
use crate::syntax::tree::Outcome;
use crate::syntax::{Parser, Spelt};
use engine::outcomes::order;
use function::ending::Laid;
use function::listing::{
    Domain, Listing, Notes, PrivateStep, Secret, StepRole, moved_cards, spelt,
};
use function::run::{Moment, Run, Until};
use read::wording::quoted;

/// `a=1 b=0`.
pub fn input(domain: &Domain, text: &str) -> Result<usize, Error> {
    let read = || -> Parsed<usize> {
        if domain.variables.is_empty() {
            if !text.trim().is_empty() {
                refuse!("the listing has no inputs. Leave the flag out.");
            }
            return Ok(0);
        }
        let (source, example) = (Spelt::new(text), write_input(domain, 0));
        let given = Parser::of_value(&source, &example).whole(Parser::assignments)?;
        match domain.find(&in_order(&domain.variables, &given)?) {
            Some(input) => Ok(input),
            None => refuse!(
                at given.span,
                "the listing has no input {}. Give one such as `{example}`.",
                quoted(text)
            ),
        }
    };
    read().map_err(|mistake| mistake.in_value("`--input`", text))
}

pub fn write_input(domain: &Domain, input: usize) -> String {
    let each = domain.variables.iter().zip(domain.values(input));
    each.map(|(name, value)| format!("{name}={value}")).join(",")
}

/// The permutation of the cards that each shuffle made, and the value of each toss, if there was either.
pub fn write_outcomes(listing: &Listing, run: &Run) -> Option<String> {
    let outcome = |moment: &Moment| match (&listing.meanings[moment.step].role, &moment.secret) {
        // The machine makes no draw among one value.
        (StepRole::Private(_, PrivateStep::Toss { range, .. }), _) if range.count == 1 => None,
        (_, Some(Secret::Tossed(value))) => Some(value.to_string()),
        _ => moment.drawn.as_ref().map(spelt),
    };
    let text = run.moments.iter().filter_map(outcome).join("; ");
    if text.is_empty() { None } else { Some(text) }
}

/// Plays a run with these outcomes, each of which must be possible, for as long as they last.
pub fn play(laid: Laid, text: &str, until: Until) -> Result<Run, Error> {
    let source = Spelt::new(text);
    let given = Parser::of_value(&source, "").outcomes();
    let mut given = given.iter().filter(|outcome| !matches!(outcome.value, Outcome::Blank));
    let cards = laid.listing.cards();
    let mut draws = 0;
    let mut error = None;
    let run = laid.play_out(until, |chance, row| {
        let written = given.next()?;
        draws += 1;
        let drawn = match values_of_toss(chance, row, cards) {
            Some(values) => toss(&values, &written.value),
            None => shuffle(chance, cards, &written.value).ok_or_else(|| {
                "a permutation of the cards that the shuffle can make, such as `(1 2)(3 4)` or `id`".into()
            }),
        };
        drawn.map_err(|expected| error = Some(impossible(text, written.span, draws, &expected))).ok()
    })?;
    if let Some(error) = error {
        return Err(error);
    }
    if run.outcome.is_some() && given.next().is_some() {
        return Err(too_many(draws));
    }
    Ok(run)
}

/// The values that a draw may give, in order, if it is a toss. That cuts a die, past the listing's cards.
fn values_of_toss(chance: Chance, row: &[Lying], cards: usize) -> Option<Vec<i64>> {
    let Chance::Shuffle(piles, _) = chance else { return None };
    if piles.first()?[0] < cards {
        return None;
    }
    piles.iter().map(|pile| Notes::value(row[pile[0]])).collect()
}

/// The cut that brings the tossed value to the front, or else what was expected.
fn toss(values: &[i64], written: &Outcome) -> Result<Vec<u32>, String> {
    let is_tossed = |value: &i64| matches!(written, Outcome::Tossed(tossed) if tossed == value);
    let Some(first) = values.iter().position(is_tossed) else {
        return Err(format!(
            "the value of the toss, from {} to {}",
            values[0],
            values[values.len() - 1]
        ));
    };
    Ok((first..values.len()).chain(0..first).map(|card| card as u32).collect())
}

fn shuffle(chance: Chance, cards: usize, written: &Outcome) -> Option<Vec<u32>> {
    let (Chance::Shuffle(piles, law), Outcome::Perm(written)) = (chance, written) else {
        return None;
    };
    let perm = Positions::of_cards(cards).perm(written).ok()?;
    let place =
        |pile: &Vec<usize>| piles.iter().position(|place| place[0] == perm.images()[pile[0]]);
    let of_piles = Perm::new(piles.iter().map(place).collect::<Option<Vec<_>>>()?).ok()?;
    let outcome = order(&of_piles);
    let is_possible = can_make(law, &of_piles) && moved_cards(cards, piles, &outcome) == perm;
    is_possible.then_some(outcome)
}
