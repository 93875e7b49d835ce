//! The steps of the card machine.

use std::sync::Arc;

use crate::algebra::Perm;
use crate::error::{Error, refuse};
use crate::graph::Graph;
use crate::graph::matcher::Matcher;
use crate::machine::card::{Colour, Shown};
use crate::machine::flow::Branch;
use crate::machine::law::{Piles, Shuffle, check_weights, merge_weights};
use crate::machine::rule::Rule;

/// One step of a protocol. Positions count from 0, along the whole row.
///
/// [`Protocol::new`](crate::Protocol::new) checks that the step fits the deck.
#[derive(Clone, Debug)]
pub struct Step {
    pub(crate) op: Op,
    label: Option<Arc<str>>,
}

/// What a step does.
#[derive(Clone, Debug)]
pub enum Op {
    Permute(Perm),
    Shuffle(Shuffle),
    Turn(Vec<usize>),
    /// Distinct sets of positions, with positive weights.
    RandomTurn(Vec<(Vec<usize>, u64)>),
    /// A move that follows from the visible row.
    Rule(Rule),
    Branch(Arc<Branch>),
    Abort(String),
}

impl Op {
    /// The piles that it names, if it names any.
    pub fn piles(&self) -> &[Vec<usize>] {
        match self {
            Self::Shuffle(shuffle) => &shuffle.piles,
            Self::Rule(Rule::Sort(piles) | Rule::Chain(piles) | Rule::Match { piles, .. }) => piles,
            _ => &[],
        }
    }
}

impl Step {
    pub(crate) fn of(op: Op) -> Self {
        Self { op, label: None }
    }

    /// Moves the card at position `i` to position `perm(i)`.
    pub fn permute(perm: Perm) -> Self {
        Self::of(Op::Permute(perm))
    }

    /// Lays the whole row out anew: the card at position `from[j]` comes to position `j`.
    pub fn arrange(from: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        Ok(Self::permute(Perm::new(from)?.inverse()))
    }

    /// Applies a shuffle.
    pub fn shuffle(shuffle: Shuffle) -> Self {
        Self::of(Op::Shuffle(shuffle))
    }

    /// Turns these cards over.
    pub fn turn(positions: impl IntoIterator<Item = usize>) -> Self {
        Self::of(Op::Turn(positions.into_iter().collect()))
    }

    /// Turns over one of the sets of cards, drawn in proportion to its weight.
    pub fn random_turn(sets: Vec<(Vec<usize>, u64)>) -> Self {
        let sorted = sets.into_iter().map(|(mut set, weight)| {
            set.sort_unstable();
            (set, weight)
        });
        Self::of(Op::RandomTurn(merge_weights(sorted)))
    }

    /// For each `(look, turn)`: turns the card at `turn` if the card at `look` shows `colour`.
    pub fn turn_if(colour: Colour, pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        Self::of(Op::Rule(Rule::TurnIf(colour, pairs.into_iter().collect())))
    }

    /// Sorts equal piles by what they show, from left to right. A face-down card sorts first, and
    /// piles that look alike keep their order.
    pub fn sort(piles: Piles) -> Self {
        Self::of(Op::Rule(Rule::Sort(piles)))
    }

    /// Arranges equal piles, each showing two cards, like dominoes: the first pile stays, and each
    /// next one starts with the symbol that ended the last. Aborts unless they form one ring.
    pub fn follow_chain(piles: Piles) -> Self {
        Self::of(Op::Rule(Rule::Chain(piles)))
    }

    /// Reads a graph G′ from the piles, takes an isomorphism ψ from `graph` to G′, and reorders the
    /// face-down cards: those of vertex ψ(1) first, then those of ψ(2), and so on.
    ///
    /// The number on a pile's first face-up card names a vertex, and each further face-up card is
    /// an arc from that vertex. The pile's face-down cards belong to the vertex. ψ depends on G′
    /// alone. Aborts unless each vertex has one such pile and G′ is isomorphic to `graph`.
    pub fn match_graph(piles: Piles, graph: &Graph) -> Self {
        let matcher = Arc::new(Matcher::new(graph));
        Self::of(Op::Rule(Rule::Match { piles, matcher, inverted: false }))
    }

    /// Ends a protocol: the face-down cards go to the front in the order in which they lie, and
    /// the face-up cards go back to the order in which the helping cards began.
    pub fn gather() -> Self {
        Self::of(Op::Rule(Rule::Gather { named: false }))
    }

    /// The same, but it aborts unless the cards at the front are face down already.
    #[doc(hidden)]
    pub fn gather_named() -> Self {
        Self::of(Op::Rule(Rule::Gather { named: true }))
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
        Self::of(Op::Branch(Arc::new(branch)))
    }

    /// Ends the run without an output.
    pub fn abort(reason: impl Into<String>) -> Self {
        Self::of(Op::Abort(reason.into()))
    }

    /// Gives the step a heading. The unlabelled steps that follow stand under it too.
    #[must_use]
    pub fn labelled(mut self, label: impl Into<Arc<str>>) -> Self {
        self.label = Some(label.into());
        self
    }

    #[doc(hidden)]
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    #[doc(hidden)]
    pub fn op(&self) -> &Op {
        &self.op
    }

    /// Whether the step can be applied to a row of `cards` cards.
    #[doc(hidden)]
    pub fn check(&self, cards: usize) -> Result<(), Error> {
        match &self.op {
            Op::Permute(perm) if perm.degree() != cards => refuse!(
                "a rearrangement names {} cards, and the row has {cards}. Name each card once.",
                perm.degree()
            ),
            Op::Shuffle(shuffle) => {
                check_equal_piles(&shuffle.piles, cards)?;
                shuffle.check_law()
            }
            Op::Turn(positions) => check_distinct(positions, cards, "is turned twice in one step"),
            Op::RandomTurn(sets) => {
                check_weights(sets)?;
                let twice = "is turned twice in one step";
                sets.iter().try_for_each(|(set, _)| check_distinct(set, cards, twice))
            }
            Op::Rule(Rule::TurnIf(_, pairs)) => {
                check_range(pairs.iter().map(|(look, _)| look), cards)?;
                let turned = pairs.iter().map(|(_, turn)| turn);
                check_distinct(turned, cards, "is turned twice in one step")
            }
            Op::Rule(Rule::Sort(piles) | Rule::Chain(piles)) => check_equal_piles(piles, cards),
            Op::Rule(Rule::Match { piles, .. }) => check_piles(piles, cards),
            Op::Branch(branch) => check_range(branch.positions(), cards),
            Op::Permute(_) | Op::Rule(Rule::Gather { .. }) | Op::Abort(_) => Ok(()),
        }
    }
}

fn check_range<'a>(
    positions: impl IntoIterator<Item = &'a usize>,
    cards: usize,
) -> Result<(), Error> {
    if let Some(position) = positions.into_iter().find(|&&position| position >= cards) {
        let card = position.saturating_add(1);
        refuse!("there is no card {card}: the row has {cards}. Name a card of the row.");
    }
    Ok(())
}

fn check_distinct<'a>(
    positions: impl IntoIterator<Item = &'a usize>,
    cards: usize,
    complaint: &str,
) -> Result<(), Error> {
    let mut sorted: Vec<usize> = positions.into_iter().copied().collect();
    check_range(&sorted, cards)?;
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        refuse!("card {} {complaint}. Name each card once.", pair[0] + 1);
    }
    Ok(())
}

fn check_piles(piles: &Piles, cards: usize) -> Result<(), Error> {
    if let Some(empty) = piles.iter().position(Vec::is_empty) {
        refuse!("pile {} is empty. Give it a card, or leave it out.", empty + 1);
    }
    check_distinct(piles.iter().flatten(), cards, "is in two piles, or twice in one")
}

fn check_equal_piles(piles: &Piles, cards: usize) -> Result<(), Error> {
    if let Some(odd) = piles.iter().position(|pile| pile.len() != piles[0].len()) {
        refuse!(
            "piles of unequal size: pile 1 has {} cards and pile {} has {}. Only piles of one \
             size can change places; take each size in a step of its own.",
            piles[0].len(),
            odd + 1,
            piles[odd].len()
        );
    }
    check_piles(piles, cards)
}
