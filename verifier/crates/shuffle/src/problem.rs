//! What is to be verified, and how.

use std::sync::Arc;

use graph_shuffle::machine::Record;
use graph_shuffle::{Error, Fault, Graph, Group, Hypergraph, Perm, Protocol};

use super::target::{TargetLaw, Wanted};
use base::error::reject;
use base::repetition::Repetition;

/// One run of a shuffle protocol, which ends with its output or a fault.
pub type Trial = Record<Result<Perm, Fault>>;

/// For each output slot, the input that ends there: the images of σ⁻¹.
#[derive(Clone, Copy)]
pub struct Sources<'a>(pub &'a [u16]);

/// A protocol, and the shuffle that it should perform.
#[derive(Clone, Debug)]
pub struct Problem {
    pub protocol: Protocol,
    /// The output should be uniform on it, unless there is a `law`. Then it has all that law's outputs.
    pub group: Group,
    pub law: Option<Arc<TargetLaw>>,
    /// The graph whose Aut₀ the group is, if there is one.
    pub graph: Option<Graph>,
    /// Or else the hypergraph that has the group.
    pub hypergraph: Option<Hypergraph>,
    /// Whether the labels number the steps as the paper does, so that laying the cards is step 1.
    pub numbered: bool,
    pub repetition: Repetition,
}

impl Problem {
    pub fn new(protocol: Protocol, group: Group, graph: Option<Graph>) -> Result<Self, Error> {
        if protocol.inputs() != group.degree() || group.degree() == 0 {
            reject!(
                "the protocol has {} inputs, and the target group is on {} points. Give it one \
                 input for each point, and at least one.",
                protocol.inputs(),
                group.degree()
            );
        }
        Ok(Self {
            numbered: protocol.builtin().is_some(),
            law: None,
            hypergraph: None,
            repetition: Repetition::None,
            protocol,
            group,
            graph,
        })
    }

    pub fn wanted(&self) -> Wanted<'_> {
        self.law.as_deref().map_or(Wanted::Group(&self.group), Wanted::Law)
    }
}
