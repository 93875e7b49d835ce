//! Cuts a protocol into rounds, each of which is a protocol by itself.
//!
//! One run is the *reference*. It only suggests where to cut, and names the inputs in between.
//! Whether every run has the same visible row there is checked when the round is decided.

use graph_shuffle::machine::{Chance, Lying, Playable};
use graph_shuffle::{Deck, Error, Perm, Protocol, Step};
use itertools::Itertools;

use crate::problem::Trial;

/// So many other runs must agree with the reference on the visible row at the end of a round.
const COMPARED_RUNS: u64 = 4;

pub(super) struct Round {
    /// The cards are laid as the reference has them before the round, and afterwards put back from where
    /// the reference has them then. So in this protocol the reference's outcomes give the identity.
    pub protocol: Protocol,
    /// How many steps of the whole protocol have been taken at its end.
    pub end: usize,
    /// The reference's outcomes in it.
    pub outcomes: Vec<Vec<u32>>,
}

/// The protocol must be straight, and the reference must have an output.
pub(super) fn rounds(protocol: &Protocol, reference: &Trial) -> Result<Vec<Round>, Error> {
    let deck = Deck::new(protocol.inputs(), protocol.helping().to_vec());
    let deck = deck.with_pile_size(protocol.pile_size());
    let first_row = &reference.first_row;
    let (mut rounds, mut start, mut row_before) = (Vec::new(), 0, first_row.clone());
    let (mut rows, mut outcomes) = (reference.rows(), reference.outcomes.iter().cloned());
    for end in ends(protocol, reference)? {
        let row_after = rows.nth(end - start - 1).expect("the reference took every step");
        let mut steps = vec![Step::permute(moving(first_row, &row_before)?)];
        steps.extend_from_slice(&protocol.steps()[start..end]);
        steps.push(Step::permute(moving(&row_after, first_row)?));
        let draws = (start..end).filter(|&step| draws_at(reference, step)).count();
        rounds.push(Round {
            protocol: Protocol::new(protocol.name(), deck.clone(), steps)?,
            end,
            outcomes: outcomes.by_ref().take(draws).collect(),
        });
        start = end;
        row_before = row_after;
    }
    Ok(rounds)
}

fn draws_at(run: &Trial, step: usize) -> bool {
    Chance::of(run.frames[step].0.op()).is_some()
}

/// Between two draws, a round ends at the last step after which the helping cards seem to be public.
fn ends(protocol: &Protocol, reference: &Trial) -> Result<Vec<usize>, Error> {
    let face_up = |row: &[Lying]| row.iter().filter(|lying| lying.face_up).count();
    let mut is_public =
        reference.rows().map(|row| face_up(&row) == protocol.helping().len()).collect_vec();
    for trial in 1..=COMPARED_RUNS {
        let other = protocol.trial(0, trial)?;
        for (step, (row, other_row)) in reference.rows().zip(other.rows()).enumerate() {
            is_public[step] &= Lying::visible(&row) == Lying::visible(&other_row);
        }
    }
    let draws = (0..is_public.len()).filter(|&step| draws_at(reference, step));
    let mut ends = Vec::new();
    for (draw, next_draw) in draws.tuple_windows() {
        ends.extend((draw..next_draw).rfind(|&step| is_public[step]).map(|step| step + 1));
    }
    ends.push(is_public.len());
    Ok(ends)
}

/// A rearrangement of one row into another that has the same cards.
fn moving(from: &[Lying], to: &[Lying]) -> Result<Perm, Error> {
    let sorted =
        |row: &[Lying]| (0..row.len()).sorted_by_key(|&position| row[position].card).collect_vec();
    let mut images = vec![0; from.len()];
    for (source, image) in sorted(from).into_iter().zip(sorted(to)) {
        images[source] = image;
    }
    Perm::new(images)
}
