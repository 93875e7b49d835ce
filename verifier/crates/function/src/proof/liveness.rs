//! Which cards can still matter at each step: the live variables of a compiler, for positions.
//!
//! Condition F5: a position is *live* before a step if some way on from there brings its card to a turn, a
//! look, a condition or a result. Two rows that agree on the live positions fare alike from there on.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use graph_shuffle::Perm;
use graph_shuffle::machine::{Op, Rule};
use petgraph::unionfind::UnionFind;

use crate::listing::{Finish, Listing, PrivateStep, ShuffleSet, StepRole};

/// The live positions before each step of the program, and past the last.
pub(super) fn live_positions(listing: &Listing) -> Vec<FixedBitSet> {
    let steps = listing.meanings.len();
    let mut sources = vec![Vec::new(); steps + 1];
    for step in 0..steps {
        successors(listing, step).into_iter().for_each(|next| sources[next].push(step));
    }
    let mixed = Vec::from_iter((0..steps).map(|step| mixed_positions(listing, step)));
    let mut live = vec![FixedBitSet::with_capacity(listing.program.cards()); steps + 1];
    // The last step comes first, so a listing with no loop takes each step once.
    let mut waiting = BTreeSet::from_iter(0..steps);
    while let Some(step) = waiting.pop_last() {
        let mut after = FixedBitSet::with_capacity(listing.program.cards());
        successors(listing, step).into_iter().for_each(|next| after.union_with(&live[next]));
        let mut before = live_before(listing, step, after);
        for positions in &mixed[step] {
            if positions.iter().any(|&position| before.contains(position)) {
                before.extend(positions.iter().copied());
            }
        }
        if before != live[step] {
            live[step] = before;
            waiting.extend(&sources[step]);
        }
    }
    live
}

/// The steps that may go on with a step's cards. A restart lays new ones.
fn successors(listing: &Listing, step: usize) -> Vec<usize> {
    match listing.op(step) {
        Op::Jump { when, to, .. } if when.is_empty() => vec![*to],
        Op::Jump { to, .. } => vec![*to, step + 1],
        Op::End(_) | Op::Restart => Vec::new(),
        _ => vec![step + 1],
    }
}

/// What a step reads, and where the cards come from that it moves in a fixed way.
fn live_before(listing: &Listing, step: usize, mut live: FixedBitSet) -> FixedBitSet {
    let notes = &listing.notes;
    match &listing.meanings[step].role {
        StepRole::Perm(perm)
        | StepRole::Private(_, PrivateStep::Perm { perm, condition: None }) => {
            return moved_to(perm, &live);
        }
        StepRole::Private(_, PrivateStep::Perm { perm, condition: Some(condition) }) => {
            live.union_with(&moved_to(perm, &live));
            live.extend(notes.read_by(condition));
        }
        StepRole::Private(_, PrivateStep::Toss { note, range }) => {
            live.remove(notes.position(*note));
            live.extend(notes.die(*range));
        }
        StepRole::Private(_, PrivateStep::Look { positions, notes: written }) => {
            written.iter().for_each(|&note| live.remove(notes.position(note)));
            live.extend(positions.iter().copied());
        }
        StepRole::Turn(positions) => live.extend(positions.iter().copied()),
        StepRole::Finish(Finish::Result(outputs)) => live.extend(outputs.iter().flatten().copied()),
        // Any card that these read lies face up, and its turn has made it live.
        StepRole::Expect | StepRole::Sort | StepRole::Arm | StepRole::Joint => {}
        StepRole::Shuffle(_) | StepRole::Goto | StepRole::Restart | StepRole::Finish(_) => {}
    }
    live
}

/// The positions whose cards `perm` takes to live ones. It leaves the notes where they are.
fn moved_to(perm: &Perm, live: &FixedBitSet) -> FixedBitSet {
    let mut before = live.clone();
    for (from, &to) in perm.images().iter().enumerate() {
        before.set(from, live.contains(to));
    }
    before
}

/// The sets of positions among which a shuffle or a sort may move cards. If one is live, all are.
fn mixed_positions(listing: &Listing, step: usize) -> Vec<Vec<usize>> {
    let mut joined = UnionFind::new(listing.cards());
    match listing.op(step) {
        Op::Shuffle(..) => {
            let perms = match listing.shuffle_set(step, 1) {
                ShuffleSet::Listed(list) => list.into_iter().map(|(perm, _)| perm).collect(),
                ShuffleSet::Generated(generators) => generators,
            };
            for (from, &to) in perms.iter().flat_map(|perm| perm.images().iter().enumerate()) {
                joined.union(from, to);
            }
        }
        Op::Rule(Rule::Couple(_, sorts)) => {
            for piles in sorts {
                for (&position, &in_first) in
                    piles.iter().flat_map(|pile| pile.iter().zip(&piles[0]))
                {
                    joined.union(position, in_first);
                }
            }
        }
        _ => return Vec::new(),
    }
    let mut sets = vec![Vec::new(); listing.cards()];
    (0..listing.cards()).for_each(|position| sets[joined.find_mut(position)].push(position));
    sets.retain(|set| set.len() > 1);
    sets
}
