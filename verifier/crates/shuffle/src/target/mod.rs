//! The shuffle (Π, F) that a protocol should perform: a set of outputs, and a distribution on it.

mod cycle_types;
mod law;

use graph_shuffle::machine::StabiliserChain;
use graph_shuffle::{Group, Perm};
use num_bigint::BigUint;

use math::exact::{Fraction, reduced};

pub use law::{Family, TargetLaw};

/// Any target, as the methods ask about it.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// Uniform on a group.
    Group(&'a Group),
    Law(&'a TargetLaw),
}

impl Wanted<'_> {
    pub fn degree(self) -> usize {
        match self {
            Self::Group(group) => group.degree(),
            Self::Law(law) => law.degree(),
        }
    }

    /// |Π|.
    pub fn size(self) -> BigUint {
        match self {
            Self::Group(group) => group.order().clone(),
            Self::Law(law) => law.size().clone(),
        }
    }

    pub fn is_uniform(self) -> bool {
        self.whole() == self.size()
    }

    /// The sum of the weights.
    pub fn whole(self) -> BigUint {
        match self {
            Self::Group(group) => group.order().clone(),
            Self::Law(law) => law.whole(),
        }
    }

    /// The weight of an output, which is 0 outside Π.
    pub fn weight(self, output: &Perm) -> u64 {
        match self {
            Self::Group(group) => group.contains(output).into(),
            Self::Law(law) => law.weight(output),
        }
    }

    /// The same for the output that has these inputs in its slots.
    pub fn weight_of_sources(self, sources: &[u16]) -> u64 {
        match self {
            // A permutation is in a group exactly when its inverse is.
            Self::Group(group) => StabiliserChain::of(group).sifts(&mut sources.to_vec()).into(),
            Self::Law(law) => {
                let inverse = Perm::new(sources.iter().map(|&input| input.into()));
                law.weight(&inverse.expect("each slot has an input of its own").inverse())
            }
        }
    }

    pub fn contains(self, output: &Perm) -> bool {
        self.weight(output) > 0
    }

    /// F at an output.
    pub fn probability(self, output: &Perm) -> Fraction {
        reduced(self.weight(output).into(), self.whole())
    }

    /// Up to `most` outputs of Π, in lexicographic order.
    pub fn outputs(self, most: usize) -> Box<dyn Iterator<Item = Perm>> {
        match self {
            Self::Group(group) => Box::new(group.elements().take(most)),
            Self::Law(law) => Box::new(law.outputs(most).into_iter()),
        }
    }
}
