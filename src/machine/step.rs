//! Steps as users build them.

use std::sync::Arc;

use super::arms::Branch;
use super::card::{Colour, Shown};
use super::op::Op;
use super::rule::Rule;
use super::shuffle::{Piles, Shuffle, merge_weights};
use crate::algebra::Perm;
use crate::error::Error;
use crate::graph::Graph;
use crate::graph::matcher::Matcher;

/// One step of a protocol. Positions count from 0, along the whole row.
///
/// [`Protocol::new`](crate::Protocol::new) checks that the step fits the deck.
#[derive(Clone, Debug)]
pub struct Step {
    pub(crate) op: Op,
    label: Option<Arc<str>>,
    line: Option<usize>,
}

/// The line of a text that a step was written on, for messages.
#[derive(Debug)]
pub struct SourceLine;

impl SourceLine {
    pub fn of(step: &Step) -> Option<usize> {
        step.line
    }

    pub fn attach(step: Step, line: Option<usize>) -> Step {
        Step { line, ..step }
    }
}

impl Step {
    /// Moves the card at position `i` to position `perm(i)`.
    pub fn permute(perm: Perm) -> Self {
        Self::from(Op::Permute(perm))
    }

    /// Lays the whole row out anew: the card at position `from[j]` comes to position `j`.
    pub fn arrange(from: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        Ok(Self::permute(Perm::new(from)?.inverse()))
    }

    /// Applies a shuffle.
    pub fn shuffle(shuffle: Shuffle) -> Self {
        Self::from(Op::Shuffle(shuffle.piles, shuffle.law))
    }

    /// Turns these cards over.
    pub fn turn(positions: impl IntoIterator<Item = usize>) -> Self {
        Self::from(Op::Turn(positions.into_iter().collect()))
    }

    /// Turns over one of the sets of cards, drawn in proportion to its weight.
    pub fn random_turn(sets: Vec<(Vec<usize>, u64)>) -> Self {
        let sorted = sets.into_iter().map(|(mut set, weight)| {
            set.sort_unstable();
            (set, weight)
        });
        Self::from(Op::RandomTurn(merge_weights(sorted)))
    }

    /// For each `(look, turn)`: turns the card at `turn` if the card at `look` shows `colour`.
    pub fn turn_if(colour: Colour, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        Self::from(Op::Rule(Rule::TurnIf(colour, pairs.into_iter().collect())))
    }

    /// Sorts equal piles by what they show, from left to right. A face-down card sorts first, and
    /// piles that look alike keep their order.
    pub fn sort(piles: Piles) -> Self {
        Self::from(Op::Rule(Rule::Sort(piles)))
    }

    /// Arranges equal piles, each showing two cards, like dominoes: the first pile stays, and each
    /// next one starts with the symbol that ended the last. Aborts unless they form one ring.
    pub fn follow_chain(piles: Piles) -> Self {
        Self::from(Op::Rule(Rule::Chain(piles)))
    }

    /// Reads a graph G′ from the piles, takes an isomorphism ψ from `graph` to G′, and reorders the
    /// face-down cards: those of vertex ψ(1) first, then those of ψ(2), and so on.
    ///
    /// The number on a pile's first face-up card names a vertex, and each further face-up card is
    /// an arc from that vertex. The pile's face-down cards belong to the vertex. ψ depends on G′
    /// alone. Aborts unless each vertex has one such pile and G′ is isomorphic to `graph`.
    pub fn match_graph(piles: Piles, graph: &Graph) -> Self {
        let matcher = Arc::new(Matcher::new(graph));
        Self::from(Op::Rule(Rule::Match { piles, matcher, inverted: false }))
    }

    /// Ends a protocol: the face-down cards go to the front in the order in which they lie, and
    /// the face-up cards go back to the order in which the helping cards began.
    pub fn gather() -> Self {
        Self::from(Op::Rule(Rule::Gather { named: false }))
    }

    /// Looks at some positions, runs the steps that `choose` returns for what they show, and goes
    /// on with the step after this one.
    ///
    /// `choose` must be a function of its argument alone. Its answers are remembered.
    pub fn branch(
        positions: impl IntoIterator<Item = usize>,
        choose: impl Fn(&[Shown]) -> Result<Vec<Step>, Error> + Send + Sync + 'static,
    ) -> Self {
        let branch = Branch::new(positions.into_iter().collect(), Box::new(choose));
        Self::from(Op::Branch(Arc::new(branch)))
    }

    /// Ends the run without an output.
    pub fn abort(reason: impl Into<String>) -> Self {
        Self::from(Op::Abort(reason.into()))
    }

    /// Gives the step a heading. The unlabelled steps that follow stand under it too.
    #[must_use]
    pub fn labelled(mut self, label: impl Into<Arc<str>>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// The step's own heading, if it has one.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }
}

impl From<Op> for Step {
    fn from(op: Op) -> Self {
        Self { op, label: None, line: None }
    }
}

impl Op {
    /// What a step does.
    pub fn of(step: &Step) -> &Self {
        &step.op
    }
}
