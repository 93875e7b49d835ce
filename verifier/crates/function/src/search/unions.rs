//! Condition S6: all that any shuffle and the turn after it can do to a state without weights.
//!
//! A shuffle makes a state the union of some of its images. There are 2^(n!) sets of permutations, but
//! far fewer unions, and each is a set of bits here: one for each input and row.

use graph_shuffle::Perm;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;
use itertools::Itertools;

use super::deck::Deck;
use super::state::{State, Term, by_input};

/// The most unions of one state.
const MOST_UNIONS: usize = 1 << 19;

pub(super) struct Unions<'a> {
    deck: &'a Deck,
    /// The outputs of each input.
    outputs: Vec<u8>,
    all: IndexSet<u128, DefaultHashBuilder>,
    pub work: u64,
}

impl<'a> Unions<'a> {
    /// Those without a clash that include the state itself, unless they are too many. `perms` must be
    /// all permutations. Up to rearrangement, every shuffle has the identity.
    pub fn of(deck: &'a Deck, state: &[Term], perms: &[Perm]) -> Option<Self> {
        let outputs = Vec::from_iter(by_input(state).map(|rows| rows[0].outputs()));
        if outputs.len() * deck.row_count() > 128 || perms.is_empty() {
            return None;
        }
        let bit = |input: usize, row: u16| 1u128 << (input * deck.row_count() + usize::from(row));
        // The bits of an image, and those that would clash with it.
        let image = |perm: &Perm| {
            state.iter().fold((0, 0), |(bits, clashing), term| {
                let row = deck.moved(term.row(), perm);
                let others = outputs.iter().positions(|&outputs| outputs != term.outputs());
                let clashing = others.fold(clashing, |bits, input| bits | bit(input, row));
                (bits | bit(term.input().into(), row), clashing)
            })
        };
        let itself = image(&Perm::identity(deck.cards)).0;
        let images = perms.iter().map(image).filter(|(_, clashing)| itself & clashing == 0);
        let mut all = IndexSet::from_iter([itself]);
        let mut work = 2 * perms.len() * state.len();
        for (bits, clashing) in images.sorted_unstable().dedup() {
            work += 2 * all.len();
            for at in 0..all.len() {
                if all[at] & clashing == 0 {
                    all.insert(all[at] | bits);
                }
                if all.len() > MOST_UNIONS {
                    return None;
                }
            }
        }
        work += 4 * all.len() * deck.cards;
        Some(Self { deck, outputs, all, work: work as u64 })
    }

    /// The branches of every turn that may follow. `name` gives a branch its number, and turns whose
    /// branches have the same numbers are given once.
    pub fn turns(
        &self,
        mut name: impl FnMut(State) -> u32,
    ) -> IndexSet<Vec<u32>, DefaultHashBuilder> {
        let rows = self.deck.row_count();
        let bits = |is_in: &dyn Fn(usize, u16) -> bool| -> u128 {
            let all = 0..self.outputs.len() * rows;
            all.filter(|bit| is_in(bit / rows, (bit % rows) as u16)).map(|bit| 1 << bit).sum()
        };
        let inputs =
            Vec::from_iter((0..self.outputs.len()).map(|wanted| bits(&|input, _| input == wanted)));
        let mut names = hashbrown::HashMap::new();
        let mut turns = IndexSet::default();
        let mut turn = Vec::new();
        for position in 0..self.deck.cards {
            let showing =
                |face: usize| bits(&|_, row| usize::from(self.deck.row(row)[position]) == face);
            let faces = Vec::from_iter((0..self.deck.faces.len()).map(showing));
            for union in &self.all {
                let branches = faces.iter().map(|face| union & face).filter(|&branch| branch != 0);
                // Condition S1: every branch keeps every input.
                let keeps_all = |branch: u128| inputs.iter().all(|input| branch & input != 0);
                if branches.clone().count() < 2 || !branches.clone().all(keeps_all) {
                    continue;
                }
                turn.clear();
                for branch in branches {
                    turn.push(*names.entry(branch).or_insert_with(|| name(self.state(branch))));
                }
                turn.sort_unstable();
                turn.dedup();
                if !turns.contains(&turn) {
                    turns.insert(turn.clone());
                }
            }
        }
        turns
    }

    fn state(&self, bits: u128) -> State {
        let rows = self.deck.row_count();
        let term = |at: usize| {
            Term::new((at / rows) as u8, self.outputs[at / rows], (at % rows) as u16, 1)
        };
        (0..128).filter(|bit| bits >> bit & 1 == 1).map(term).collect()
    }
}
