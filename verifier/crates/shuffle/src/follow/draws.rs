//! A trace, as what it says about the outcome of each shuffle.
//!
//! Once the trace is fixed, so is every public move. A *track* is a place that moves along with
//! these, so a card changes its track only in a shuffle. Whatever a card shows later thus belongs
//! to the last shuffle that moved it.

use graph_shuffle::machine::{Chance, Law, Lying, Move, Op, Playable};
use graph_shuffle::{Error, Protocol, Symbol};
use hashbrown::HashSet;

use crate::problem::Trial;

pub(super) struct Draws {
    pub draws: Vec<Draw>,
    /// The track at each position of the last row. In the first row they are the positions.
    pub last_tracks: Vec<usize>,
}

/// One shuffle of the run.
pub(super) struct Draw {
    /// The tracks of each pile.
    pub piles: Vec<Vec<usize>>,
    pub law: Law,
    /// For each card of each pile, whether it lay face up before the shuffle.
    pub was_face_up: Vec<Vec<bool>>,
    /// What is known of each card at each place after it.
    pub sights: Vec<Vec<Sight>>,
    /// Whether a later PSS takes the same piles unseen, so that this outcome cannot matter.
    pub is_overridden: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Sight {
    pub face_up: bool,
    /// What it shows, then or before it is next shuffled.
    pub symbol: Option<Symbol>,
}

/// A draw, a place in it, and a card of the pile there.
type Spot = (usize, usize, usize);

impl Draws {
    pub fn of(protocol: &Protocol, run: &Trial) -> Result<Self, Error> {
        let mut tracks = Vec::from_iter(0..protocol.cards());
        let mut last_moved: Vec<Option<Spot>> = vec![None; tracks.len()];
        let (mut draws, mut outcomes) = (Vec::<Draw>::new(), run.outcomes.iter());
        let mut watch = |op: &Op, made: &Move, row: &[Lying]| match (made, op) {
            (Move::Permute(perm), _) => perm.apply(&mut tracks),
            (Move::Turn(positions), _) => {
                for &at in positions.iter().filter(|&&at| row[at].face_up) {
                    if let Some((draw, place, card)) = last_moved[tracks[at]] {
                        draws[draw].sights[place][card].symbol = row[at].shown();
                    }
                }
            }
            (Move::Shuffle(piles, order), Op::Shuffle(_, law)) => {
                let draw = Draw::new(piles, law, order.0, &tracks, row);
                if is_absorbed(&draws, &draw, &last_moved) {
                    return;
                }
                if matches!(law, Law::Scramble(_)) {
                    mark_overridden(&mut draws, &draw, &last_moved);
                }
                for (place, pile) in draw.piles.iter().enumerate() {
                    for (card, &track) in pile.iter().enumerate() {
                        last_moved[track] = Some((draws.len(), place, card));
                    }
                }
                draws.push(draw);
            }
            _ => {}
        };
        let outcome =
            |_: Chance| outcomes.next().expect("a run has the outcome of each draw").clone();
        let _ending = protocol.play(outcome, |step, made, row| watch(step.op(), made, row))?;
        Ok(Self { draws, last_tracks: tracks })
    }
}

impl Draw {
    /// `row` is that after the shuffle.
    fn new(
        piles: &[Vec<usize>],
        law: &Law,
        order: &[u32],
        tracks: &[usize],
        row: &[Lying],
    ) -> Self {
        let sight = |&at: &usize| Sight { face_up: row[at].face_up, symbol: row[at].shown() };
        // The outcome only serves to look up the visible row of a moment before, which is public.
        let mut was_face_up = vec![Vec::new(); piles.len()];
        for (place, &pile) in piles.iter().zip(order) {
            was_face_up[pile as usize] =
                place.iter().map(|&position| row[position].face_up).collect();
        }
        Self {
            piles: piles
                .iter()
                .map(|pile| pile.iter().map(|&position| tracks[position]).collect())
                .collect(),
            law: law.clone(),
            was_face_up,
            sights: piles.iter().map(|pile| pile.iter().map(sight).collect()).collect(),
            is_overridden: false,
        }
    }
}

/// Piles that a PSS has left in a uniform order, and unseen, stay so under any shuffle of some of them.
/// What they show afterwards then counts as the outcome of that PSS.
fn is_absorbed(draws: &[Draw], shuffle: &Draw, last_moved: &[Option<Spot>]) -> bool {
    let Some((index, ..)) = last_moved[shuffle.piles[0][0]] else { return false };
    let earlier = &draws[index];
    let is_untouched = |pile: &Vec<usize>| {
        let Some((_, place, _)) = last_moved[pile[0]] else { return false };
        pile.iter().all(|&track| last_moved[track].is_some_and(|(draw, ..)| draw == index))
            && earlier.piles[place] == *pile
            && earlier.sights[place].iter().all(|sight| sight.symbol.is_none())
    };
    matches!(earlier.law, Law::Scramble(_)) && shuffle.piles.iter().all(is_untouched)
}

/// A PSS makes any order of its piles uniform, so a shuffle of some of them just before it is idle.
fn mark_overridden(draws: &mut [Draw], scramble: &Draw, last_moved: &[Option<Spot>]) {
    let piles: HashSet<&Vec<usize>> = scramble.piles.iter().collect();
    let latest = |track: usize| last_moved[track].map(|(draw, ..)| draw);
    let earlier: HashSet<usize> = piles.iter().filter_map(|pile| latest(pile[0])).collect();
    for index in earlier {
        let draw = &mut draws[index];
        draw.is_overridden = draw.piles.iter().all(|pile| piles.contains(pile))
            && draw.piles.iter().flatten().all(|&track| latest(track) == Some(index))
            && draw.sights.iter().flatten().all(|sight| sight.symbol.is_none());
    }
}
