//! A state: for each input, the rows that the cards may be in after some trace, with their weights.

use graph_shuffle::Perm;
use itertools::Itertools;
use num_integer::Integer;
use smallvec::SmallVec;

use super::deck::{Deck, MAX_CARDS};
use crate::listing::Face;

/// How much of a state is kept. The first two are the same for all weights, and finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Abstraction {
    /// Which outputs can give each row.
    Outputs,
    /// Which inputs can give each row.
    Inputs,
    /// With what probability each input gives each row.
    Weights,
}

impl Abstraction {
    pub(super) fn is_exact(self) -> bool {
        self == Self::Weights
    }
}

/// One row of one input with its weight, which is one term such as ½X₀₁ in a box of a tree.
///
/// From the highest bits down it has the input's number within the state, a bit for each of its
/// outputs, the row and the weight, so a sorted state goes input by input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u64);

/// Sorted, with coprime weights. The weights of each input have one sum, or are all 1 in a coarse state.
pub(super) type State = Vec<Term>;

impl Term {
    pub fn new(input: u8, outputs: u8, row: u16, weight: u32) -> Self {
        let head = u64::from(input) << 24 | u64::from(outputs) << 16 | u64::from(row);
        Self(head << 32 | u64::from(weight))
    }

    pub fn input(self) -> u8 {
        (self.0 >> 56) as u8
    }

    pub fn outputs(self) -> u8 {
        (self.0 >> 48) as u8
    }

    pub fn row(self) -> u16 {
        (self.0 >> 32) as u16
    }

    pub fn weight(self) -> u32 {
        self.0 as u32
    }

    pub fn with(self, row: u16, weight: u32) -> Self {
        Self::new(self.input(), self.outputs(), row, weight)
    }

    pub fn moved(self, deck: &Deck, perm: &Perm) -> Self {
        self.with(deck.moved(self.row(), perm), self.weight())
    }

    pub fn of_input(self, input: u8) -> Self {
        Self::new(input, self.outputs(), self.row(), self.weight())
    }
}

pub(super) fn by_input(state: &[Term]) -> impl Iterator<Item = &[Term]> {
    state.chunk_by(|a, b| a.input() == b.input())
}

/// The sum of the weights of one input.
pub(super) fn total(state: &[Term]) -> u64 {
    by_input(state).next().unwrap_or_default().iter().map(|term| u64::from(term.weight())).sum()
}

pub(super) fn in_lowest_terms(mut state: State) -> State {
    let mut divisor = 0;
    for term in &state {
        divisor = term.weight().gcd(&divisor);
        if divisor == 1 {
            return state;
        }
    }
    state.iter_mut().for_each(|term| *term = term.with(term.row(), term.weight() / divisor));
    state
}

/// Condition S4: the inputs lose their names, and those with the same outputs and rows become one.
pub(super) fn with_nameless_inputs(mut state: State) -> State {
    state.sort_unstable();
    let nameless = |term: &Term| term.of_input(0);
    let order = |a: &[Term], b: &[Term]| a.iter().map(nameless).cmp(b.iter().map(nameless));
    let mut inputs = SmallVec::<[_; 16]>::from_iter(by_input(&state));
    inputs.sort_unstable_by(|a, b| order(a, b));
    inputs.dedup_by(|a, b| order(a, b).is_eq());
    let mut renamed = Vec::with_capacity(inputs.iter().map(|rows| rows.len()).sum());
    for (input, rows) in (0..).zip(inputs) {
        renamed.extend(rows.iter().map(|term| term.of_input(input)));
    }
    renamed
}

/// The same state, with no more than `abstraction` keeps.
pub(super) fn coarsened(state: &[Term], abstraction: Abstraction) -> State {
    let coarse = |term: &Term| match abstraction {
        Abstraction::Outputs => term.of_input(term.outputs()).with(term.row(), 1),
        Abstraction::Inputs => term.with(term.row(), 1),
        Abstraction::Weights => *term,
    };
    state.iter().map(coarse).sorted_unstable().dedup().collect()
}

/// Condition S2: whether a row belongs to two different outputs, which nothing can part again.
pub(super) fn has_clash(state: &[Term]) -> bool {
    let rows = state.iter().map(|term| (term.row(), term.outputs())).sorted_unstable();
    rows.tuple_windows().any(|(a, b)| a.0 == b.0 && a.1 != b.1)
}

/// The exact state after a shuffle with these weights, unless its weights would outgrow their type.
pub(super) fn mixed(deck: &Deck, state: &[Term], shuffle: &[(Perm, u32)]) -> Option<State> {
    let scale: u64 = shuffle.iter().map(|&(_, weight)| u64::from(weight)).sum();
    if total(state).saturating_mul(scale) > u32::MAX.into() {
        return None;
    }
    let mut after = State::with_capacity(shuffle.len() * state.len());
    for ((perm, weight), term) in shuffle.iter().cartesian_product(state) {
        after.push(term.with(deck.moved(term.row(), perm), term.weight() * weight));
    }
    after.sort_unstable();
    let sum = |alike: &[Term]| {
        alike[0].with(alike[0].row(), alike.iter().map(|term| term.weight()).sum())
    };
    let alike = after.chunk_by(|a, b| a.input() == b.input() && a.row() == b.row());
    Some(in_lowest_terms(alike.map(sum).collect()))
}

/// Condition S1: the weight of each face at a position, if it may be turned and can show two faces.
/// Every input must give each face the same weight. Without weights, that is the same faces.
pub(super) fn shown(
    deck: &Deck,
    state: &[Term],
    abstraction: Abstraction,
    position: usize,
) -> Option<[u32; MAX_CARDS]> {
    let tally = |rows: &[Term]| {
        let mut weights = [0; MAX_CARDS];
        for term in rows {
            let weight = &mut weights[usize::from(deck.row(term.row())[position])];
            *weight = if abstraction.is_exact() { *weight + term.weight() } else { 1 };
        }
        weights
    };
    let mut tallies = by_input(state).map(tally);
    let first = tallies.next()?;
    let varies = first.iter().filter(|&&weight| weight > 0).count() > 1;
    if varies && tallies.all(|other| other == first) { Some(first) } else { None }
}

pub(super) fn can_turn(deck: &Deck, state: &[Term], abstraction: Abstraction) -> bool {
    (0..deck.cards).any(|position| shown(deck, state, abstraction, position).is_some())
}

/// The state after a turn has shown this face.
pub(super) fn branch(deck: &Deck, state: &[Term], position: usize, face: u8) -> State {
    let rows = state.iter().filter(|term| deck.row(term.row())[position] == face);
    in_lowest_terms(rows.copied().collect())
}

/// Condition S3: the two positions of each output, if a protocol can end in this state. They hold the
/// same two cards in every row, in the order that encodes the output.
pub(super) fn result(deck: &Deck, state: &[Term]) -> Option<Vec<[usize; 2]>> {
    let holds = |output: usize, [left, right]: [usize; 2]| {
        let as_for_zero = |term: &Term| {
            let row = deck.row(term.row());
            let pair = [row[left], row[right]];
            if term.outputs() >> output & 1 == 0 { pair } else { [pair[1], pair[0]] }
        };
        let pair = as_for_zero(&state[0]);
        // From the end, since the rows there have other outputs, and so differ soonest.
        Face::bit(&pair.map(|face| deck.faces[usize::from(face)])) == Some(0)
            && state.iter().rev().all(|term| as_for_zero(term) == pair)
    };
    let mut chosen = Vec::new();
    if choose_pairs(deck, &holds, &mut chosen) { Some(chosen) } else { None }
}

/// Adds a pair for each further output, with no card in two. Neighbours are tried first.
fn choose_pairs(
    deck: &Deck,
    holds: &impl Fn(usize, [usize; 2]) -> bool,
    chosen: &mut Vec<[usize; 2]>,
) -> bool {
    if chosen.len() == deck.outputs {
        return true;
    }
    let apart = |gap| {
        (gap..deck.cards)
            .flat_map(move |position| [[position - gap, position], [position, position - gap]])
    };
    for pair in (1..deck.cards).flat_map(apart) {
        if !chosen.as_flattened().iter().any(|at| pair.contains(at)) && holds(chosen.len(), pair) {
            chosen.push(pair);
            if choose_pairs(deck, holds, chosen) {
                return true;
            }
            chosen.pop();
        }
    }
    false
}
