//! Condition S4: one state stands for all that differ from it in the names of positions and faces.
//!
//! This is colour refinement with individualisation, without the backtracking. Positions and faces are
//! coloured by what the state says of them, until all colours differ, and then sorted by colour. A tie is
//! broken at will. That nearly always gives equivalent states one form. Where it does not, a state is
//! explored twice, and no answer changes: the form is a renaming in any case.

use std::array::from_fn;

use graph_shuffle::Perm;

use super::deck::{Deck, MAX_CARDS, PerCard, perm_of};
use super::state::{State, Term, by_input, with_nameless_inputs};
use math::hash::mix;

/// Where each position goes, and what each face becomes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Renaming {
    pub positions: PerCard,
    pub faces: PerCard,
}

impl Renaming {
    pub fn inverse(&self) -> Self {
        let inverse = |map: &PerCard| {
            let mut inverse = [0; MAX_CARDS];
            (0..).zip(map).for_each(|(from, &to)| inverse[usize::from(to)] = from);
            inverse
        };
        Self { positions: inverse(&self.positions), faces: inverse(&self.faces) }
    }

    pub fn then(&self, next: &Self) -> Self {
        Self {
            positions: self.positions.map(|at| next.positions[usize::from(at)]),
            faces: self.faces.map(|face| next.faces[usize::from(face)]),
        }
    }

    pub fn perm(&self, cards: usize) -> Perm {
        perm_of(self.positions[..cards].iter().map(|&at| at.into()))
    }

    pub fn apply(&self, deck: &Deck, state: &[Term]) -> State {
        let renamed = |term: &Term| {
            let faces = deck.row(term.row()).iter().map(|&face| self.faces[usize::from(face)]);
            let positions = self.positions.iter().map(|&at| at.into());
            term.with(deck.number(positions.zip(faces)), term.weight())
        };
        with_nameless_inputs(state.iter().map(renamed).collect())
    }
}

/// The form of a state, and the renaming that leads to it. A face may only become one of its own kind,
/// suit or number, that is on as many cards.
pub(super) fn canonical(deck: &Deck, state: &[Term]) -> (State, Renaming) {
    form(deck, state, |face| 2 * deck.copies[face] + usize::from(deck.faces[face].is_number()))
}

/// The same, with every face left as it is. A listing can move cards, but cannot repaint them.
pub(super) fn rearranged(deck: &Deck, state: &[Term]) -> (State, Renaming) {
    form(deck, state, |face| face)
}

fn form(deck: &Deck, state: &[Term], kind: impl Fn(usize) -> usize) -> (State, Renaming) {
    let (cards, faces) = (deck.cards, deck.faces.len());
    let mut colours = Colouring { positions: [mix(1); MAX_CARDS], faces: [0; MAX_CARDS] };
    (0..faces).for_each(|face| colours.faces[face] = mix(kind(face) as u64 + 2));
    let mut ties = usize::MAX;
    loop {
        colours.refine(deck, state);
        let (positions, faces) = (&mut colours.positions[..cards], &mut colours.faces[..faces]);
        let left = tied(positions).count() + tied(faces).count();
        if left == 0 {
            break;
        }
        if left < ties {
            ties = left;
        } else {
            let colours = if tied(positions).next().is_some() { positions } else { faces };
            let chosen = tied(colours).min_by_key(|&at| colours[at]).expect("there is a tie");
            colours[chosen] = mix(!colours[chosen]);
            ties = left - 1;
        }
    }
    let renaming = Renaming {
        positions: ranks(&colours.positions[..cards], |_| 0),
        faces: ranks(&colours.faces[..faces], kind),
    };
    (renaming.apply(deck, state), renaming)
}

/// Those whose colour a later one has too.
fn tied(colours: &[u64]) -> impl Iterator<Item = usize> {
    (0..colours.len()).filter(|&at| colours[at + 1..].contains(&colours[at]))
}

/// Sends each index to one of its own kind, so that the colours of a kind rise.
fn ranks(colours: &[u64], kind: impl Fn(usize) -> usize) -> PerCard {
    let mut ranks: PerCard = from_fn(|at| at as u8);
    let (mut places, mut sorted) = (ranks, ranks);
    places[..colours.len()].sort_unstable_by_key(|&at| (kind(at.into()), at));
    sorted[..colours.len()].sort_unstable_by_key(|&at| (kind(at.into()), colours[usize::from(at)]));
    sorted.into_iter().zip(places).for_each(|(from, to)| ranks[usize::from(from)] = to);
    ranks
}

struct Colouring {
    positions: [u64; MAX_CARDS],
    faces: [u64; MAX_CARDS],
}

impl Colouring {
    /// Colours each position and face by the rows in which they meet. All sums ignore order.
    fn refine(&mut self, deck: &Deck, state: &[Term]) {
        let (cards, faces) = (deck.cards, deck.faces.len());
        let mut meetings = [[0u64; MAX_CARDS]; MAX_CARDS];
        let mut rows = smallvec::SmallVec::<[u64; 32]>::new();
        for input in by_input(state) {
            rows.clear();
            rows.extend(input.iter().map(|term| {
                let head = u64::from(term.outputs()) << 32 | u64::from(term.weight());
                let cards = deck.row(term.row()).iter().zip(&self.positions);
                mix(cards.fold(head, |sum, (&face, position)| {
                    sum.wrapping_add(position.wrapping_mul(self.faces[usize::from(face)] | 1))
                }))
            }));
            let whole = rows.iter().fold(0u64, |sum, row| sum.wrapping_add(*row));
            for (term, row) in input.iter().zip(&rows) {
                let colour = mix(row.rotate_left(17) ^ whole);
                for (meetings, &face) in meetings.iter_mut().zip(deck.row(term.row())) {
                    meetings[usize::from(face)] = meetings[usize::from(face)].wrapping_add(colour);
                }
            }
        }
        let mut next = Self { positions: self.positions.map(|colour| !colour), faces: self.faces };
        for (at, meetings) in meetings[..cards].iter().enumerate() {
            for (face, meeting) in meetings[..faces].iter().enumerate() {
                let colour = mix(meeting ^ self.positions[at] ^ self.faces[face].rotate_left(29));
                next.positions[at] = next.positions[at].wrapping_add(colour);
                next.faces[face] = next.faces[face].wrapping_add(colour);
            }
        }
        *self = next;
    }
}
