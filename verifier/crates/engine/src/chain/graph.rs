//! The nodes and transitions of a chain.

use std::ops::Range;

use graph_shuffle::Shown;
use graph_shuffle::machine::StepRef;

use super::reductions::Reductions;
use super::sites::{Action, Look, Sites};
use crate::spread::Spread;

/// For each of some first rows, the finite Markov chain of its steps and rows.
///
/// A node is a row at a `Site`. The nodes of each first row have consecutive
/// numbers, from the one where its runs start. Only a node where a run has ended has no transition.
pub struct Chain<E> {
    pub(super) sites: Sites,
    pub(super) nodes: Vec<Node>,
    pub(super) transitions: Vec<Transition>,
    /// The first node of each first row.
    pub(super) starts: Vec<u32>,
    /// By node.
    pub(super) endings: Vec<(u32, E)>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub site: u32,
    pub origin: u32,
    /// Where its transitions end. They begin where those of the node before it end.
    pub transitions: u32,
    /// If its step is a look by one player, what that player sees.
    pub private_look: Option<Look>,
}

/// Who is watching: for each step of the program, whether they see what its player sees in private.
#[derive(Clone, Copy)]
pub struct Observer<'a>(pub &'a [bool]);

impl Observer<'_> {
    pub const PUBLIC: Self = Self(&[]);
}

/// The transitions of a node are taken in proportion to their weights.
#[derive(Clone, Copy)]
pub struct Transition {
    pub to: u32,
    /// What the players see on the way, if it can be news to them.
    pub look: Option<Look>,
}

impl<E> Chain<E> {
    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes of the first row with this index.
    pub fn nodes_of(&self, origin: usize) -> Range<u32> {
        self.starts[origin]..self.starts.get(origin + 1).copied().unwrap_or(self.len() as u32)
    }

    /// The index of the first row whose runs come to this node.
    pub fn origin(&self, node: u32) -> usize {
        self.nodes[node as usize].origin as usize
    }

    pub fn transitions(&self, node: u32) -> &[Transition] {
        let first = node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].transitions);
        &self.transitions[first as usize..self.nodes[node as usize].transitions as usize]
    }

    /// The transitions of a node, each with its weight. Only the outcomes of a listed draw differ in
    /// weight, and they do so alike on every row. So their site keeps the weights for all its nodes.
    pub(super) fn weighted(&self, node: u32) -> impl Iterator<Item = (Transition, u128)> {
        let listed = match self.action(node) {
            Action::Draw(Spread::Listed(outcomes)) => &outcomes[..],
            _ => &[],
        };
        let weights = listed.iter().map(|&(_, weight)| weight).chain(std::iter::repeat(1));
        self.transitions(node).iter().copied().zip(weights)
    }

    pub(super) fn total_weight(&self, node: u32) -> u128 {
        self.weighted(node).map(|(_, weight)| weight).sum()
    }

    /// What an observer sees at a node that others do not.
    pub(super) fn private_look(&self, Observer(sees): Observer, node: u32) -> Option<Look> {
        let look = self.nodes[node as usize].private_look?;
        let step = self.step(node)?.index();
        if sees.get(step) == Some(&true) { Some(look) } else { None }
    }

    /// Each node where a run has ended, and how.
    pub fn endings(&self) -> &[(u32, E)] {
        &self.endings
    }

    pub fn ending(&self, node: u32) -> Option<&E> {
        let at = self.endings.binary_search_by_key(&node, |&(ended, _)| ended).ok()?;
        Some(&self.endings[at].1)
    }

    /// The step that a node is about to take.
    pub fn step(&self, node: u32) -> Option<&StepRef> {
        self.sites.get(self.site(node)).step.as_ref()
    }

    /// The visible row of a look.
    pub fn view(&self, look: Look) -> &[Shown] {
        self.sites.view(look)
    }

    pub fn reductions(&self) -> &Reductions {
        &self.sites.reductions
    }

    /// Every step that some run takes, some of them more than once.
    pub fn steps_taken(&self) -> &[StepRef] {
        &self.sites.taken
    }

    pub(super) fn site(&self, node: u32) -> u32 {
        self.nodes[node as usize].site
    }

    pub(super) fn action(&self, node: u32) -> &Action {
        &self.sites.get(self.site(node)).action
    }
}
