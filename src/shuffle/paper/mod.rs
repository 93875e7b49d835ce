//! The paper's three protocols, and the names of all that are built in.

mod cycle;
pub(crate) mod flaw;
mod general;

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, unknown_name};
use crate::graph::Graph;
use crate::graph::matcher::Matcher;
use crate::machine::step::Step;
use crate::shuffle::deck::Deck;
use crate::shuffle::paper::flaw::Flaw;
use crate::shuffle::protocol::Protocol;

/// A protocol for a graph with n vertices and m arcs. The sections are Miyamoto and Shinagawa's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Builtin {
    /// Section 3.2: any graph, with 2(n + m) cards.
    General,
    /// Section 4.1: a directed cycle, with 3n cards.
    Cycle,
    /// Section 4.2: an undirected cycle, with 3n cards.
    Dihedral,
    /// Not from the paper: [`Protocol::for_group`], for the graph's Aut₀.
    AnyGroup,
}

/// What a step is for. Only flaws ask, and a finished [`Protocol`] no longer knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Relabel,
    Flip,
    Final,
    Other,
}

/// A protocol before any flaw.
pub(super) struct Blueprint {
    pub deck: Deck,
    pub steps: Vec<(Purpose, Step)>,
    /// The number of shuffles by the paper's formula, for a protocol of the paper.
    pub shuffles: Option<usize>,
}

impl Blueprint {
    pub(super) fn finish(
        mut self,
        builtin: Builtin,
        flaw: Option<Flaw>,
    ) -> Result<Protocol, Error> {
        if let Some(flaw) = flaw {
            flaw.edit(builtin, &mut self)?;
        }
        let steps = self.steps.into_iter().map(|(_, step)| step).collect();
        let mut protocol = Protocol::new(builtin.name(), self.deck, steps)?;
        protocol.origin = self.shuffles.map(|shuffles| (builtin, shuffles));
        Ok(protocol)
    }
}

impl Builtin {
    /// Each protocol, and what it is for.
    pub const ALL: &[(Self, &str)] = &[
        (Self::General, "any directed multigraph, with 2(n+m) cards (section 3.2)"),
        (Self::Cycle, "a directed cycle, with 3n cards (section 4.1)"),
        (Self::Dihedral, "an undirected cycle, with 3n cards (section 4.2)"),
        (Self::AnyGroup, "any permutation group, by a stabiliser chain and with no graph"),
    ];

    /// The protocol for `graph`, on single input cards.
    pub fn protocol(self, graph: &Graph) -> Result<Protocol, Error> {
        self.variant(graph, 1, None)
    }

    /// The protocol for `graph`, on input piles of `pile_size` cards, and perhaps with a flaw.
    pub fn variant(
        self,
        graph: &Graph,
        pile_size: usize,
        flaw: Option<Flaw>,
    ) -> Result<Protocol, Error> {
        let blueprint = match self {
            Self::General => general::blueprint(Matcher::new(graph), pile_size)?,
            Self::Cycle => cycle::directed(graph, pile_size)?,
            Self::Dihedral => cycle::undirected(graph, pile_size)?,
            Self::AnyGroup => return Protocol::for_group(&graph.automorphisms()?, pile_size, flaw),
        };
        blueprint.finish(self, flaw)
    }

    fn name(self) -> &'static str {
        match self {
            Self::General => "general",
            Self::Cycle => "cycle",
            Self::Dihedral => "dihedral",
            Self::AnyGroup => "any-group",
        }
    }
}

impl fmt::Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Builtin {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let all = Self::ALL.iter().map(|&(builtin, _)| builtin);
        let found = all.clone().find(|builtin| builtin.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown_name("protocol", name, all.map(Self::name)))
    }
}
