//! A listing: what it is to compute, and the program that is to do it.

use std::sync::Arc;

use graph_shuffle::Error;
use graph_shuffle::machine::{Op, Program};

use super::compile::{Meaning, StepRole, compile};
use super::domain::Domain;
use super::expression::Expression;
use super::face::Face;
use super::shuffles::ShuffleSet;
use super::statement::{Finish, Instruction, Written};

/// A protocol that computes a function of secret inputs, in the notation of the papers.
#[derive(Clone, Debug)]
pub struct Listing {
    pub wording: Arc<Wording>,
    pub specification: Arc<Specification>,
    pub program: Program,
    /// One for each step of the program.
    pub meanings: Arc<[Meaning]>,
    pub has_numbered_cards: bool,
}

/// All that is only there to be read.
#[derive(Clone, Debug)]
pub struct Wording {
    pub name: String,
    pub title: Option<String>,
    pub text: String,
    /// The outputs, as they were written.
    pub compute: String,
    /// What may be a slip, though it has a meaning.
    pub doubts: Vec<Written>,
}

#[derive(Clone, Debug)]
pub struct Specification {
    pub domain: Domain,
    /// Each has a value for every input.
    pub outputs: Vec<Expression>,
    /// The cards for each value of a result, all different. Without any, a result is two cards.
    pub encodings: Vec<(i64, Vec<Face>)>,
}

impl Specification {
    pub fn outputs_of(&self, input: usize) -> Option<Vec<i64>> {
        let values = self.domain.values(input);
        self.outputs.iter().map(|output| output.value(&values)).collect()
    }

    /// The value that the cards of a result encode.
    pub fn decode(&self, cards: &[Face]) -> Option<i64> {
        if self.encodings.is_empty() {
            return Face::bit(cards);
        }
        self.encodings.iter().find(|(_, encoding)| encoding == cards).map(|&(value, _)| value)
    }
}

impl Listing {
    pub fn new(
        wording: Wording,
        specification: Specification,
        instructions: &[Instruction],
    ) -> Result<Self, Error> {
        let (program, meanings) = compile(specification.domain.row(0).len(), instructions)?;
        let has_numbered_cards = specification.domain.has_numbered_cards();
        let (wording, specification) = (wording.into(), specification.into());
        Ok(Self { wording, specification, program, meanings: meanings.into(), has_numbered_cards })
    }

    /// The name, for reports.
    pub fn name(&self) -> &str {
        &self.wording.name
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.program.cards()
    }

    pub fn domain(&self) -> &Domain {
        &self.specification.domain
    }

    /// The line of a step of the program. A listing of nothing but labels has no step.
    pub fn line(&self, step: usize) -> usize {
        self.meanings.get(step).map_or(1, |meaning| meaning.written.line)
    }

    /// The shuffle at a step of the program. A group is listed if it has no more than `most` elements.
    pub fn shuffle_set(&self, step: usize, most: u32) -> ShuffleSet {
        ShuffleSet::of(Op::of(&self.program.steps()[step]), self.cards(), most)
    }

    /// The right outputs for an input.
    pub fn outputs(&self, input: usize) -> Vec<i64> {
        self.specification.outputs_of(input).expect("the reader tried every input")
    }

    pub fn finishes(&self) -> impl Iterator<Item = &Finish> {
        self.meanings.iter().filter_map(|meaning| match &meaning.role {
            StepRole::Finish(finish) => Some(finish),
            _ => None,
        })
    }

    /// Whether some step leads back. Without one, every run ends.
    pub(crate) fn may_loop(&self) -> bool {
        self.program.steps().iter().enumerate().any(|(at, step)| match *Op::of(step) {
            Op::Jump { to, .. } => to <= at,
            Op::Restart => true,
            _ => false,
        })
    }

    /// Whether the outputs are announced, and not left face down.
    pub fn is_open(&self) -> bool {
        self.finishes().any(|finish| matches!(finish, Finish::Announce(_)))
    }
}
