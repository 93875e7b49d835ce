//! A scramble or a cut, the turn after it and that turn's sorts, as one step.
//!
//! Condition F6: the turn shows a uniform arrangement of the opened piles, and nothing that is live
//! afterwards depends on which. Then it is enough to play the outcomes that give one arrangement.
//! `docs/functions.md` has the argument, for the four parts that are checked here.

use fixedbitset::FixedBitSet;
use graph_shuffle::machine::{Chance, Freedom, Law, Op, Pattern, Rule};
use graph_shuffle::{Perm, Piles};
use itertools::Itertools;

use crate::listing::{Listing, StepRole, moved_cards};
use engine::sorting::Sorting;
use engine::spread::Spread;

/// If the shuffle at this step meets the condition. `live` is as of before each step.
pub(super) fn sorting(listing: &Listing, live: &[FixedBitSet], step: usize) -> Option<Sorting> {
    let Op::Shuffle(piles, law @ (Law::Scramble(_) | Law::Cut)) = listing.op(step) else {
        return None;
    };
    let StepRole::Turn(turned) = &listing.meanings.get(step + 1)?.role else { return None };
    // (a) The turn opens the same cards of every pile, and no others.
    let opened = Vec::from_iter(piles[0].iter().positions(|position| turned.contains(position)));
    let of_piles = piles.iter().flat_map(|pile| opened.iter().map(|&offset| pile[offset]));
    if of_piles.sorted().ne(turned.iter().copied().sorted()) {
        return None;
    }

    // (b) No arm asks what it showed.
    let (mut pattern, mut sorts) = (None, &[][..]);
    for later in step + 2.. {
        match listing.op(later) {
            Op::Rule(Rule::Expect(expected, _)) => pattern = Some(&**expected),
            Op::Rule(Rule::Couple(_, piles)) => sorts = piles,
            Op::Turn(_) | Op::Rule(Rule::Cover) => break,
            _ => return None,
        }
    }

    let is_cut = matches!(law, Law::Cut);
    if let Some(pattern) = pattern
        && !sorts.is_empty()
        && !can_undo(pattern, sorts, piles.len(), is_cut)
    {
        return None;
    }
    // What holds for generators holds for their products, since sorts that share no card compose alike.
    for generator in Spread::generators(Chance::of(listing.op(step))?)? {
        let outcome = moved_cards(listing.cards(), piles, &generator);
        let mut by_sorts = Vec::from_iter(0..listing.cards());
        // (c) If the turn must show something, no outcome changes whether it does.
        if let Some(pattern) = pattern {
            let places = places_of_piles(pattern, &outcome)?;
            for piles in sorts {
                for (pile, &place) in piles.iter().zip(&places) {
                    pile.iter().zip(&piles[place]).for_each(|(&from, &to)| by_sorts[from] = to);
                }
            }
        }
        // (d) The sorts move each live card just as the shuffle does. With no sort, neither moves it.
        let mut live_cards = live[step + 2].ones().filter(|&position| position < listing.cards());
        if live_cards.any(|position| by_sorts[position] != outcome.images()[position]) {
            return None;
        }
    }
    Some(Sorting::opened_at_once(piles, opened, is_cut))
}

/// Whether each way in which the sorts may move is one that the shuffle has, and they share no card.
fn can_undo(pattern: &Pattern, sorts: &[Piles], piles: usize, is_cut: bool) -> bool {
    let has_every_order = !is_cut || piles == 2;
    pattern.piles.len() == piles
        && (has_every_order || pattern.freedom == Freedom::AnyRotation)
        && sorts.iter().flatten().flatten().sorted().tuple_windows().all(|(one, next)| one != next)
}

/// Where an outcome takes each pile of a pattern, if it moves them whole and as the pattern allows.
fn places_of_piles(pattern: &Pattern, outcome: &Perm) -> Option<Vec<usize>> {
    let place = |pile: &Vec<usize>| {
        let moved = Vec::from_iter(pile.iter().map(|&position| outcome.images()[position]));
        pattern.piles.iter().position(|other| *other == moved)
    };
    let places: Vec<usize> = pattern.piles.iter().map(place).collect::<Option<_>>()?;
    let is_allowed = match pattern.freedom {
        Freedom::AsWritten => false,
        Freedom::AnyOrder => true,
        Freedom::AnyRotation => places.windows(2).all(|two| two[1] == (two[0] + 1) % places.len()),
    };
    if is_allowed { Some(places) } else { None }
}
