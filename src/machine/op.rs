//! The operations of the card machine, and whether they fit a row.

use std::sync::Arc;

use super::arms::Branch;
use super::card::Symbol;
use super::law::Law;
use super::private::PrivateMove;
use super::rule::Rule;
use super::shuffle::Piles;
use crate::algebra::Perm;
use crate::error::{Error, refuse};

/// What a step does. Every method reads this one definition.
#[derive(Clone, Debug)]
pub enum Op {
    Permute(Perm),
    /// Piles of one size change places.
    Shuffle(Piles, Law),
    Turn(Vec<usize>),
    /// Distinct sets of positions, with positive weights.
    RandomTurn(Vec<(Vec<usize>, u64)>),
    /// A move that follows from the visible row.
    Rule(Rule),
    /// A random cut of the piles that stand for a player's die. It is none of the protocol's shuffles.
    Toss(Piles),
    Private(Arc<dyn PrivateMove>),
    Branch(Arc<Branch>),
    /// If each position in `when` shows its symbol, the run goes on at step `to` of an enclosing
    /// list: the program's own at `depth` 0, the arm entered from there at 1, and so on.
    Jump {
        when: Vec<(usize, Symbol)>,
        depth: usize,
        to: usize,
    },
    /// The run ends here. The number tells the family which of its endings this is.
    End(usize),
    /// The first row is laid again, and the run goes on at the first step.
    Restart,
    Abort(String),
}

impl Op {
    /// The piles that it names, if it names any.
    pub fn piles(&self) -> &[Vec<usize>] {
        match self {
            Self::Shuffle(piles, _)
            | Self::Rule(Rule::Sort(piles) | Rule::Chain(piles) | Rule::Match { piles, .. }) => {
                piles
            }
            _ => &[],
        }
    }

    /// Whether it can be applied to a row of `cards` cards.
    pub fn check(&self, cards: usize) -> Result<(), Error> {
        const TWICE: &str = "is turned twice in one step";
        match self {
            Self::Permute(perm) if perm.degree() != cards => refuse!(
                "a rearrangement names {} cards, and the row has {cards}. Name each card once.",
                perm.degree()
            ),
            Self::Shuffle(piles, law) => {
                check_equal_piles(piles, cards)?;
                check_law(law, piles.len())
            }
            Self::Toss(piles) => check_equal_piles(piles, cards),
            Self::Private(private) => check_range(private.seen(), cards),
            Self::Turn(positions) => check_distinct(positions, cards, TWICE),
            Self::RandomTurn(sets) => {
                check_weights(sets)?;
                sets.iter().try_for_each(|(set, _)| check_distinct(set, cards, TWICE))
            }
            Self::Rule(Rule::TurnIf(_, pairs)) => {
                check_range(pairs.iter().map(|(look, _)| look), cards)?;
                check_distinct(pairs.iter().map(|(_, turn)| turn), cards, TWICE)
            }
            Self::Rule(Rule::Sort(piles) | Rule::Chain(piles)) => check_equal_piles(piles, cards),
            Self::Rule(Rule::Match { piles, .. }) => check_piles(piles, cards),
            Self::Rule(Rule::Expect(pattern, _)) => check_equal_piles(&pattern.piles, cards),
            Self::Rule(Rule::Couple(pattern, sorts)) => {
                if sorts.iter().any(|piles| piles.len() != pattern.piles.len()) {
                    refuse!(
                        "a sort has other than one pile for each that was turned. Make them agree."
                    );
                }
                sorts.iter().try_for_each(|piles| check_equal_piles(piles, cards))
            }
            Self::Branch(branch) => check_range(&branch.positions, cards),
            Self::Jump { when, .. } => check_range(when.iter().map(|(look, _)| look), cards),
            Self::Permute(_)
            | Self::Rule(Rule::Gather { .. } | Rule::Cover)
            | Self::End(_)
            | Self::Restart
            | Self::Abort(_) => Ok(()),
        }
    }
}

fn check_law(law: &Law, piles: usize) -> Result<(), Error> {
    let degrees = match law {
        Law::Group(group) => vec![group.degree()],
        Law::Weighted(list) => {
            check_weights(list)?;
            list.iter().map(|(perm, _)| perm.degree()).collect()
        }
        Law::Scramble(_) | Law::Cut | Law::Lazy(..) | Law::Naive => Vec::new(),
    };
    if let Some(degree) = degrees.into_iter().find(|&degree| degree != piles) {
        refuse!("a permutation of {degree} places cannot shuffle {piles} piles. Make them agree.");
    }
    Ok(())
}

fn check_weights<T>(list: &[(T, u64)]) -> Result<(), Error> {
    match list.iter().fold(0u64, |sum, &(_, weight)| sum.saturating_add(weight)) {
        0 => refuse!("a weighted list has no outcome of positive weight. Give it one."),
        u64::MAX => refuse!("the weights of a list add up to 2^64 or so. Scale them down."),
        _ => Ok(()),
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
    let mut seen = vec![0u64; cards.div_ceil(64)];
    let mut outside = None;
    let mut twice = usize::MAX;
    positions.into_iter().for_each(|at| {
        if *at >= cards {
            outside = outside.or(Some(at));
        } else if seen[at / 64] >> (at % 64) & 1 == 1 {
            twice = twice.min(*at);
        } else {
            seen[at / 64] |= 1 << (at % 64);
        }
    });
    check_range(outside, cards)?;
    if twice < cards {
        refuse!("card {} {complaint}. Name each card once.", twice + 1);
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
