//! What is to be verified, and how.

use graph_shuffle::machine::Record;
use graph_shuffle::{Error, Fault, Graph, Group, Perm, Protocol};

use crate::base::error::reject;
use crate::base::words;

/// One run of a shuffle protocol, which ends with its output or a fault.
pub(crate) type Trial = Record<Result<Perm, Fault>>;

/// For each output slot, the input that ends there: the images of σ⁻¹.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a>(pub &'a [u16]);

/// A protocol, and the group on which its output should be uniform.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub protocol: Protocol,
    pub group: Group,
    /// The graph whose Aut₀ the group is, if there is one.
    pub graph: Option<Graph>,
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
        Ok(Self { protocol, group, graph })
    }

    /// The name of an input, which is that of its vertex.
    pub fn name(&self, input: usize) -> String {
        self.graph.as_ref().map_or_else(|| (input + 1).to_string(), |g| g.names()[input].clone())
    }

    /// An output in cycle notation, on the names of the vertices.
    pub fn show(&self, output: &Perm) -> String {
        words::cycles(output, " ", |point| self.name(point))
    }

    /// The same for the group's element of this rank.
    pub fn show_rank(&self, rank: usize) -> String {
        self.group.element(&rank.into()).map(|output| self.show(&output)).unwrap_or_default()
    }
}
