//! What each step does to a row. The interpreter and the exact walk both use this, and nothing else.

use std::borrow::Cow;

use super::arms::ArmCache;
use super::card::{Card, Lying, Shown};
use super::flow::{Point, Program, Transfer};
use super::law::{Law, Order, Places};
use super::op::Op;
use super::private::PrivateMove;
use crate::algebra::Perm;
use crate::algebra::random::Stream;
use crate::error::Error;

/// What a step comes to, once the visible row is known.
#[derive(Debug)]
pub enum Effect<'a> {
    Certain(Move<'a>),
    Random(Chance<'a>),
}

/// A draw that a step needs. Its *outcome* is a list of numbers.
#[derive(Clone, Copy, Debug)]
pub enum Chance<'a> {
    /// Of two piles or more. The outcome is their [`Order`].
    Shuffle(&'a [Vec<usize>], &'a Law),
    /// The outcome is the index of the set to turn.
    Turn(&'a [(Vec<usize>, u64)]),
}

/// A change to the row, with nothing left to decide or to draw.
#[derive(Clone, Debug)]
pub enum Move<'a> {
    Stay,
    /// The players can follow each card.
    Permute(Cow<'a, Perm>),
    /// They cannot.
    Shuffle(&'a [Vec<usize>], Order<'a>),
    Turn(Cow<'a, [usize]>),
    /// Only one player knows what it does.
    Private(&'a dyn PrivateMove),
    End(usize),
    Restart,
    Abort(&'a str),
}

/// Why a run stopped before its last step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// At the ending of this number, with this row.
    Ended(usize, Vec<Lying>),
    /// Only to begin again. Whoever has the first row lays it, and goes on.
    Restarted,
    Aborted(String),
    /// This opaque card was turned.
    Exposed(u32),
}

impl Program {
    /// The effect of the step that `point` has just passed. A branch or a jump moves the point.
    pub fn effect<'a>(
        &self,
        op: &'a Op,
        point: &mut Point,
        view: impl FnOnce() -> Vec<Shown>,
    ) -> Result<Effect<'a>, Error> {
        let mut transfer = Transfer::Next;
        let effect = self.decide(op, view, &mut transfer, &mut ArmCache::default())?;
        point.go(transfer).map(|()| effect)
    }

    /// The effect of a step. One that leads elsewhere than to the next step sets `transfer`.
    ///
    /// All that is decided in public, is decided here, and from the visible row alone.
    #[inline(always)]
    pub(super) fn decide<'a, V: AsRef<[Shown]>>(
        &self,
        op: &'a Op,
        view: impl FnOnce() -> V,
        transfer: &mut Transfer,
        cache: &mut ArmCache,
    ) -> Result<Effect<'a>, Error> {
        Ok(Effect::Certain(match op {
            Op::Shuffle(..) | Op::RandomTurn(_) | Op::Toss(_) => match Chance::of(op) {
                Some(chance) => return Ok(Effect::Random(chance)),
                None => Move::Stay,
            },
            Op::Permute(perm) => Move::Permute(Cow::Borrowed(perm)),
            Op::Turn(positions) => Move::Turn(positions.into()),
            Op::Rule(rule) => rule.decide(view().as_ref(), &self.face_up)?,
            Op::Private(private) => Move::Private(&**private),
            Op::End(number) => Move::End(*number),
            Op::Restart => {
                *transfer = Transfer::Jump { depth: 0, to: 0 };
                Move::Restart
            }
            Op::Abort(reason) => Move::Abort(reason),
            Op::Branch(branch) => {
                *transfer = Transfer::Enter(self.arm(branch, view().as_ref(), cache)?);
                Move::Stay
            }
            Op::Jump { when, depth, to } => {
                let view = view();
                if when.iter().all(|&(at, symbol)| view.as_ref()[at] == Some(symbol)) {
                    *transfer = Transfer::Jump { depth: *depth, to: *to };
                }
                Move::Stay
            }
        }))
    }
}

impl<'a> Chance<'a> {
    /// The draw that a step needs, if it needs one. A single pile has nowhere to go.
    #[inline]
    pub fn of(op: &'a Op) -> Option<Self> {
        match op {
            Op::Shuffle(piles, law) => (piles.len() > 1).then_some(Self::Shuffle(piles, law)),
            Op::Toss(piles) => (piles.len() > 1).then_some(Self::Shuffle(piles, &Law::Cut)),
            Op::RandomTurn(sets) => Some(Self::Turn(sets)),
            Op::Permute(_)
            | Op::Private(_)
            | Op::Turn(_)
            | Op::Rule(_)
            | Op::Branch(_)
            | Op::Jump { .. }
            | Op::End(_)
            | Op::Restart
            | Op::Abort(_) => None,
        }
    }

    /// The outcome that moves nothing, or that turns the first set.
    pub fn first_outcome(self) -> Vec<u32> {
        match self {
            Self::Shuffle(piles, _) => (0..piles.len() as u32).collect(),
            Self::Turn(_) => vec![0],
        }
    }

    /// Whether its outcomes can differ in what the players see of this row.
    pub fn may_show(self, row: &[Lying]) -> bool {
        match self {
            Self::Shuffle(piles, _) => piles.iter().flatten().any(|&at| row[at].face_up),
            Self::Turn(_) => true,
        }
    }

    pub fn draw(self, stream: &mut Stream) -> Vec<u32> {
        let mut outcome = Vec::new();
        self.draw_into(stream, &mut outcome);
        outcome
    }

    /// The same, in place of what `outcome` held.
    #[inline]
    pub fn draw_into(self, stream: &mut Stream, outcome: &mut Vec<u32>) {
        outcome.clear();
        match self {
            Self::Shuffle(piles, law) => {
                outcome.resize(2 * piles.len(), 0);
                let (order, places) = outcome.split_at_mut(piles.len());
                law.draw(stream, Places { of_pile: places, first: 0 });
                (0..).zip(places).for_each(|(pile, place)| order[*place as usize] = pile);
                outcome.truncate(piles.len());
            }
            Self::Turn(sets) => outcome.push(stream.weighted(sets) as u32),
        }
    }

    #[inline]
    pub fn resolve(self, outcome: &'a [u32]) -> Move<'a> {
        match self {
            Self::Shuffle(piles, _) => Move::Shuffle(piles, Order(outcome)),
            Self::Turn(sets) => Move::Turn((&sets[outcome[0] as usize].0).into()),
        }
    }
}

impl Move<'_> {
    pub fn apply(&self, row: &mut [Lying]) -> Result<(), Halt> {
        self.apply_via(row, &mut Vec::new())
    }

    /// The same, with the room for a copy of the row lent.
    #[inline(always)]
    pub(super) fn apply_via(&self, row: &mut [Lying], before: &mut Vec<Lying>) -> Result<(), Halt> {
        match self {
            Self::Stay => {}
            Self::Permute(perm) => perm.apply_via(row, before),
            Self::Shuffle(piles, Order(order)) => {
                before.clear();
                before.extend_from_slice(row);
                for (place, &pile) in piles.iter().zip(*order) {
                    for (&to, &from) in place.iter().zip(&piles[pile as usize]) {
                        row[to] = before[from];
                    }
                }
            }
            Self::Turn(positions) => {
                // The whole turn is made, so that the last row shows all that went wrong.
                positions.iter().for_each(|&at| row[at].face_up ^= true);
                for &at in positions.iter() {
                    if let Card::Opaque(card) = row[at].card {
                        return Err(Halt::Exposed(card));
                    }
                }
            }
            Self::Private(private) => return private.make(row),
            Self::End(number) => return Err(Halt::Ended(*number, row.to_vec())),
            Self::Restart => return Err(Halt::Restarted),
            Self::Abort(reason) => return Err(Halt::Aborted((*reason).into())),
        }
        Ok(())
    }
}
