//! Public moves. Each is worked out from the visible row, and is given nothing else.

use std::borrow::Cow;
use std::sync::Arc;

use hashbrown::HashMap;

use super::card::{Colour, Shown, Symbol};
use super::effect::Move;
use super::pattern::Pattern;
use super::shuffle::Piles;
use crate::algebra::Perm;
use crate::error::Error;
use crate::graph::matcher::{Matcher, Workspace};

/// The first five are described by the [`Step`](crate::Step) constructors of the same names.
#[derive(Clone, Debug)]
pub enum Rule {
    TurnIf(Colour, Vec<(usize, usize)>),
    Sort(Piles),
    Chain(Piles),
    Match {
        piles: Piles,
        matcher: Arc<Matcher>,
        /// Use ψ⁻¹ in place of ψ.
        inverted: bool,
    },
    Gather {
        /// The face-down cards must already lie at the front of the row.
        named: bool,
    },
    /// Unless the row shows the pattern, the run ends, at the ending of this number.
    Expect(Arc<Pattern>, usize),
    /// Each list of piles in turn moves as the pattern's piles would have to, to show it as written.
    Couple(Arc<Pattern>, Vec<Piles>),
    /// Every card that lies face up is turned down.
    Cover,
}

impl Rule {
    /// The move for this visible row, in a run that began with the cards `face_up` showing.
    pub fn decide(&self, view: &[Shown], face_up: &[Symbol]) -> Result<Move<'static>, Error> {
        Ok(match self {
            Self::TurnIf(colour, pairs) => {
                let shows = |look: usize| view[look].map(Symbol::colour) == Some(*colour);
                Move::Turn(pairs.iter().filter(|pair| shows(pair.0)).map(|pair| pair.1).collect())
            }
            Self::Sort(piles) => {
                let shown = |pile: usize| piles[pile].iter().map(|&at| view[at]);
                // Two cards tell most piles apart.
                let head = |pile| shown(pile).take(2).fold(0, |key, card| key << 32 | rank(card));
                let mut order = Vec::from_iter((0..piles.len()).map(|pile| (head(pile), pile)));
                order.sort_unstable();
                for tied in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
                    tied.sort_by(|a, b| shown(a.1).cmp(shown(b.1)));
                }
                move_piles(view.len(), piles, &Vec::from_iter(order.iter().map(|keyed| keyed.1)))
            }
            Self::Chain(piles) => match chain(view, piles) {
                Some(order) => move_piles(view.len(), piles, &order),
                None => Move::Abort("the opened pairs do not form one ring"),
            },
            Self::Match { piles, matcher, inverted } => {
                match_graph(view, piles, matcher, *inverted)?
            }
            Self::Gather { named: true }
                if view[..view.len() - face_up.len()].iter().any(Option::is_some) =>
            {
                Move::Abort("a helping card lies where an output is named")
            }
            Self::Gather { .. } => gather(view, face_up),
            Self::Expect(pattern, ending) => match pattern.order(view) {
                Some(_) => Move::Stay,
                None => Move::End(*ending),
            },
            Self::Couple(pattern, sorts) => match pattern.order(view) {
                Some(order) => couple(view.len(), sorts, &order),
                None => Move::Abort("the opened cards do not fit their pattern"),
            },
            Self::Cover => {
                Move::Turn((0..view.len()).filter(|&position| view[position].is_some()).collect())
            }
        })
    }
}

/// A number that sorts as what is shown does.
fn rank(shown: Shown) -> u64 {
    shown.map_or(0, |symbol| (symbol.colour() as u64 + 1) << 16 | u64::from(symbol.number()))
}

/// The permutation that takes the card at each `from` to its `to`, and leaves the rest.
fn moving(cards: usize, moves: impl IntoIterator<Item = (usize, usize)>) -> Move<'static> {
    let mut images: Vec<usize> = (0..cards).collect();
    for (from, to) in moves {
        images[from] = to;
    }
    Move::Permute(Cow::Owned(Perm::trusted(images)))
}

fn move_piles(cards: usize, piles: &Piles, order: &[usize]) -> Move<'static> {
    let from = order.iter().flat_map(|&pile| &piles[pile]).copied();
    moving(cards, from.zip(piles.iter().flatten().copied()))
}

fn couple(cards: usize, sorts: &[Piles], order: &[usize]) -> Move<'static> {
    let mut came_from = Vec::from_iter(0..cards);
    for piles in sorts {
        let from = order.iter().flat_map(|&pile| &piles[pile]);
        let lifted = Vec::from_iter(from.map(|&position| came_from[position]));
        for (&position, card) in piles.iter().flatten().zip(lifted) {
            came_from[position] = card;
        }
    }
    moving(cards, came_from.into_iter().zip(0..))
}

fn face(view: &[Shown], pile: &[usize]) -> impl Iterator<Item = Symbol> {
    pile.iter().filter_map(|&at| view[at])
}

fn chain(view: &[Shown], piles: &Piles) -> Option<Vec<usize>> {
    let mut starting_with = HashMap::new();
    let mut ends = Vec::new();
    for (index, pile) in piles.iter().enumerate() {
        let mut face = face(view, pile);
        let (start, end) = (face.next()?, face.next()?);
        if face.next().is_some() || starting_with.insert(start, index).is_some() {
            return None;
        }
        ends.push(end);
    }
    let mut order = Vec::new();
    let mut pile = 0;
    for _ in piles {
        order.push(pile);
        pile = starting_with.remove(&ends[pile])?;
    }
    (pile == 0).then_some(order)
}

fn match_graph(
    view: &[Shown],
    piles: &Piles,
    matcher: &Matcher,
    inverted: bool,
) -> Result<Move<'static>, Error> {
    const UNREADABLE: Move = Move::Abort("the opened piles do not name each vertex once");
    let n = matcher.graph().vertices();
    let mut hidden_of = vec![Vec::new(); matcher.points()];
    let mut arcs = Vec::new();
    for pile in piles {
        let mut vertices = face(view, pile).map(|symbol| symbol.number() - 1);
        let Some(vertex) = vertices.next().filter(|&vertex| usize::from(vertex) < n) else {
            return Ok(UNREADABLE);
        };
        arcs.extend(vertices.map(|target| (vertex, target)));
        let hidden: Vec<usize> = pile.iter().copied().filter(|&at| view[at].is_none()).collect();
        if !hidden.is_empty()
            && (hidden_of.get_mut(usize::from(vertex)))
                .is_none_or(|earlier| !std::mem::replace(earlier, hidden).is_empty())
        {
            return Ok(UNREADABLE);
        }
    }
    if hidden_of.iter().any(|hidden| hidden.is_empty() || hidden.len() != hidden_of[0].len()) {
        return Ok(UNREADABLE);
    }
    let mut space = Workspace::default();
    let Some(psi) = matcher.find(&arcs, &mut space)? else {
        return Ok(Move::Abort("the opened graph is not isomorphic to G"));
    };
    let psi = Perm::trusted(psi.iter().map(|&image| image.into()));
    let psi = if inverted { psi.inverse() } else { psi };
    let mut places = hidden_of.concat();
    places.sort_unstable();
    let from = psi.images().iter().flat_map(|&vertex| &hidden_of[vertex]).copied();
    Ok(moving(view.len(), from.zip(places)))
}

fn gather(view: &[Shown], face_up: &[Symbol]) -> Move<'static> {
    let mut images = Vec::from_iter(0..view.len());
    let mut keys = Vec::with_capacity(2 * view.len());
    let mut face_down = 0;
    for (at, shown) in view.iter().enumerate() {
        match *shown {
            Some(symbol) => keys.push(sort_key(symbol, at)),
            None => (images[at], face_down) = (face_down, face_down + 1),
        }
    }
    let showing = keys.len();
    if showing == face_up.len() {
        keys.extend(face_up.iter().zip(face_down..).map(|(&symbol, at)| sort_key(symbol, at)));
    } else {
        // With one of those cards still face down there is no going back, and the rest stay sorted.
        keys.extend(face_down as u64..view.len() as u64);
    }
    let (from, to) = keys.split_at_mut(showing);
    from.sort_unstable();
    to.sort_unstable();
    for (&from, &to) in from.iter().zip(&*to) {
        images[from as u32 as usize] = to as u32 as usize;
    }
    Move::Permute(Cow::Owned(Perm::trusted(images)))
}

/// Orders cards by their symbols and then by their positions, which are the low 32 bits.
fn sort_key(symbol: Symbol, at: usize) -> u64 {
    rank(Some(symbol)) << 32 | at as u64
}
