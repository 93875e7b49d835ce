//! What is asked of a search.

use clap::ValueEnum;
use graph_shuffle::machine::Op;

use crate::listing::{Listing, ShuffleKind, Specification};

/// Is there a committed protocol without restarts for this row and these outputs?
#[derive(Clone, Debug)]
pub struct Question {
    /// Its inputs are a row of bits, and its outputs are bits.
    pub specification: Specification,
    pub class: ShuffleClass,
    pub runtime: Runtime,
    /// The most shuffles of any run.
    pub most_shuffles: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum ShuffleClass {
    /// Random cuts of any single cards, in any order
    Cuts,
    /// Random cuts of two equal piles
    Bisections,
    /// Any group of permutations, with equal weights
    UniformClosed,
    /// Any group of permutations, with any positive weights
    Closed,
    /// Any set of permutations, with equal weights
    Uniform,
    /// Any set of permutations, with any weights
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Runtime {
    /// A fixed number of steps bounds every run
    Finite,
    /// Runs end with probability 1. Finite protocols count too
    LasVegas,
}

impl Question {
    /// Condition S7: a bound on the shuffles leaves nothing to Las Vegas protocols.
    pub fn is_finite(&self) -> bool {
        self.runtime == Runtime::Finite || self.most_shuffles.is_some()
    }
}

impl ShuffleClass {
    /// Whether every shuffle is uniform on a group. Only then can all of them be played on weights.
    pub fn is_uniform_closed(self) -> bool {
        matches!(self, Self::Cuts | Self::Bisections | Self::UniformClosed)
    }

    pub fn is_closed(self) -> bool {
        !matches!(self, Self::Uniform | Self::Any)
    }

    /// Whether the class has every shuffle of a listing.
    pub fn has_shuffles_of(self, listing: &Listing) -> bool {
        listing.meanings.iter().zip(listing.program.steps()).all(|(meaning, step)| {
            meaning.shuffle().is_none_or(|kind| self.has(kind, Op::of(step).piles().len()))
        })
    }

    fn has(self, kind: ShuffleKind, piles: usize) -> bool {
        match self {
            Self::Cuts => kind == ShuffleKind::RandomCut,
            // A cut of two cards is a bisection too.
            Self::Bisections => {
                kind == ShuffleKind::Bisection || (kind == ShuffleKind::RandomCut && piles == 2)
            }
            Self::UniformClosed => kind.is_uniform() && kind.is_closed(),
            Self::Closed => kind.is_closed(),
            Self::Uniform => kind.is_uniform(),
            Self::Any => true,
        }
    }
}
