//! How a run of a shuffle protocol ends.

use super::deck::Deck;
use crate::algebra::Perm;
use crate::machine::card::{Shown, Symbol};
use crate::machine::{Card, Halt, Lying, Record};

/// Why a run has no output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A step aborted, for this reason.
    #[error("the run aborts: {0}")]
    Aborted(String),
    /// A card of this input was turned. Inputs count from 0.
    #[error("input {} is turned face up", .0 + 1)]
    InputTurned(usize),
    /// The helping cards are not face up, behind the inputs, in their first order.
    #[error("the helping cards do not end as they began")]
    NotRestored,
    /// The cards of an input pile were parted or reordered.
    #[error("the cards of an input pile do not end together and in order")]
    PileTorn,
    /// The run was followed no further, as it went back to an earlier step.
    #[error("the run goes round again")]
    GoesRound,
}

/// One run of a protocol.
#[derive(Clone, Debug)]
pub struct Run(pub(super) Record<Result<Perm, Fault>>);

impl Run {
    /// The visible trace: the visible row at the start, and after each step.
    pub fn trace(&self) -> Vec<Vec<Shown>> {
        self.0.trace()
    }

    /// The output σ, which moves input `i` to place σ(`i`), or why there is none.
    pub fn output(&self) -> Result<&Perm, &Fault> {
        self.0.ending.as_ref()
    }
}

/// Finds the output by tracking the input cards, so that a protocol never reports its own.
pub(super) fn output(deck: &Deck, last_row: Result<&[Lying], Halt>) -> Result<Perm, Fault> {
    let size = deck.pile_size;
    let row = last_row.map_err(|halt| match halt {
        Halt::Ended(..) | Halt::Restarted => {
            Fault::Aborted("it leaves before its last step".into())
        }
        Halt::Aborted(reason) => Fault::Aborted(reason),
        Halt::Exposed(card) => Fault::InputTurned(card as usize / size),
    })?;
    let (front, back) = row.split_at(deck.inputs * size);
    let restored = |(lying, &symbol): (&Lying, &Symbol)| lying.shown() == Some(symbol);
    if !back.iter().zip(&deck.helping).all(restored) {
        return Err(Fault::NotRestored);
    }
    let whole_pile = |pile: &[Lying]| match pile[0].card {
        Card::Opaque(top) if (top as usize).is_multiple_of(size) => {
            let in_order = (top..).zip(pile).all(|(card, lying)| lying.card == Card::Opaque(card));
            in_order.then_some(top as usize / size)
        }
        _ => None,
    };
    let mut images = Vec::from_iter(0..deck.inputs);
    for (slot, pile) in front.chunks(size).enumerate() {
        images[whole_pile(pile).ok_or(Fault::PileTorn)?] = slot;
    }
    Ok(Perm::trusted(images))
}
