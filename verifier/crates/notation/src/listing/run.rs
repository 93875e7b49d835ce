//! Which run `verify explain` is to show: its input, and the outcomes of its shuffles.

use graph_shuffle::Error;
use graph_shuffle::machine::Chance;
use itertools::Itertools;

use super::cursor::Cursor;
use super::positions::Positions;
use super::{head, lines};
use crate::outcomes::{can_make, too_many};
use base::error::reject;
use engine::outcomes::order;
use function::ending::Laid;
use function::listing::{Domain, moved_cards, spelt};
use function::run::{Run, Until};
use read::complaint::{Parsed, refuse};
use read::wording::quoted;

/// `a=1 b=0`.
pub fn input(domain: &Domain, text: &str) -> Result<usize, Error> {
    let read = || -> Parsed<usize> {
        let text = lines::plain(text);
        let example = write_input(domain, 0);
        let mut cursor = Cursor::new(&text);
        let given = head::assignments(&mut cursor, &example)?;
        cursor.end(&example)?;
        match domain.find(&head::in_order(&domain.variables, &given)?) {
            Some(input) => Ok(input),
            None => {
                refuse!("the listing has no input {}. Give one such as `{example}`.", quoted(&text))
            }
        }
    };
    read().map_err(|complaint| complaint.in_file("`--input`"))
}

pub fn write_input(domain: &Domain, input: usize) -> String {
    let each = domain.variables.iter().zip(domain.values(input));
    each.map(|(name, value)| format!("{name}={value}")).join(",")
}

/// The permutation of the cards that each shuffle made, if there was a shuffle.
pub fn write_outcomes(run: &Run) -> Option<String> {
    let drawn = run.moments.iter().filter_map(|moment| moment.drawn.as_ref());
    let text = drawn.map(spelt).join("; ");
    if text.is_empty() { None } else { Some(text) }
}

/// Plays a run with these outcomes, each of which must be possible, for as long as they last.
pub fn play(laid: Laid, text: &str, until: Until) -> Result<Run, Error> {
    let text = lines::plain(text);
    let mut items = text.split(';').map(str::trim).filter(|item| !item.is_empty());
    let mut draws = 0;
    let mut mistake = None;
    let run = laid.play_out(until, |chance, row| {
        let item = items.next()?;
        let outcome = outcome(chance, row.len(), item);
        draws += 1;
        if outcome.is_none() {
            mistake = Some(item);
        }
        outcome
    })?;
    if let Some(item) = mistake {
        reject!(
            "{} cannot be outcome {draws} of this run. Give a permutation of the cards that the shuffle \
             can make, such as `(1 2)(3 4)` or `id`.",
            quoted(item)
        );
    }
    if run.outcome.is_some() && items.next().is_some() {
        return Err(too_many(draws));
    }
    Ok(run)
}

fn outcome(chance: Chance, cards: usize, item: &str) -> Option<Vec<u32>> {
    let Chance::Shuffle(piles, law) = chance else { return None };
    let mut cursor = Cursor::new(item);
    let perm = Positions { cards, example: "" }.perm(&mut cursor).ok()?;
    cursor.end("").ok()?;
    let place =
        |pile: &Vec<usize>| piles.iter().position(|place| place[0] == perm.images()[pile[0]]);
    let of_piles =
        graph_shuffle::Perm::new(piles.iter().map(place).collect::<Option<Vec<_>>>()?).ok()?;
    let outcome = order(&of_piles);
    let is_possible = can_make(law, &of_piles) && moved_cards(cards, piles, &outcome) == perm;
    is_possible.then_some(outcome)
}
