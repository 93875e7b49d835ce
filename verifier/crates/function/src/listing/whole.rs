//! A listing: what it is to compute, and the program that is to do it.

use std::sync::Arc;

use graph_shuffle::Error;
use graph_shuffle::machine::{Op, Program};
use itertools::Itertools;

use super::cases::Cases;
use super::compile::{Meaning, StepRole, compile};
use super::domain::{Domain, Interval};
use super::expression::Expression;
use super::face::Face;
use super::notes::Notes;
use super::players::{Player, Players, PrivateStep};
use super::shuffles::ShuffleSet;
use super::statement::{Directive, Finish, Instruction, Written};

/// A protocol that computes a function of secret inputs, in the notation of the papers.
#[derive(Clone, Debug)]
pub struct Listing {
    pub wording: Arc<Wording>,
    pub specification: Arc<Specification>,
    pub program: Program,
    /// One for each step of the program.
    pub meanings: Arc<[Meaning]>,
    pub notes: Arc<Notes>,
    pub cases: Arc<Cases>,
    pub has_numbered_cards: bool,
}

/// All that is only there to be read.
#[derive(Clone, Debug)]
pub struct Wording {
    pub name: String,
    pub title: Option<String>,
    pub text: String,
    /// The outputs, as they were written. It is empty if there are none.
    pub compute: String,
    /// What may be a slip, though it has a meaning.
    pub doubts: Vec<Written>,
}

#[derive(Clone, Debug)]
pub struct Specification {
    pub domain: Domain,
    /// Each has a value for every input and every draw of the chances. There are none without `compute`.
    pub outputs: Vec<Expression>,
    /// The cards for each value of a result, all different. Without any, a result is two cards.
    pub encodings: Vec<(i64, Vec<Face>)>,
    /// The names of the uniform values that make the outputs random, and their ranges.
    pub chances: Vec<String>,
    pub chance_ranges: Vec<Interval>,
    pub players: Players,
}

impl Specification {
    /// With results of two cards, no chance and no players.
    pub fn new(domain: Domain, outputs: Vec<Expression>) -> Self {
        let (encodings, chances, chance_ranges, players) = Default::default();
        Self { domain, outputs, encodings, chances, chance_ranges, players }
    }

    pub fn is_random(&self) -> bool {
        !self.chances.is_empty()
    }

    /// The number of equally likely ways to give each chance a value.
    pub fn draws(&self) -> usize {
        Interval::combinations(&self.chance_ranges)
    }

    /// The value of each chance in a draw.
    pub fn drawn(&self, draw: usize) -> Vec<i64> {
        Interval::combination(&self.chance_ranges, draw)
    }

    /// The outputs in the first draw, which is the only one unless they are random.
    pub fn outputs_of(&self, input: usize) -> Option<Vec<i64>> {
        self.outputs_in(input, 0)
    }

    pub fn outputs_in(&self, input: usize, draw: usize) -> Option<Vec<i64>> {
        let mut values = self.domain.values(input);
        values.extend(self.drawn(draw));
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
        let tossed =
            Instruction::flat(instructions).into_iter().filter_map(|step| match step.directive {
                Directive::Private(_, PrivateStep::Toss { range, .. }) => Some(range),
                _ => None,
            });
        let dice = tossed.sorted_by_key(|range| (range.first, range.count)).dedup().collect();
        let specification = Arc::new(specification);
        let notes = Arc::new(Notes::new(specification.clone(), dice));
        let (program, meanings) = compile(&notes, instructions)?;
        let has_numbered_cards = specification.domain.has_numbered_cards();
        let cases = Arc::new(Cases::of(&specification));
        let (wording, meanings) = (wording.into(), meanings.into());
        Ok(Self { wording, specification, program, meanings, notes, cases, has_numbered_cards })
    }

    /// The name, for reports.
    pub fn name(&self) -> &str {
        &self.wording.name
    }

    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.notes.cards
    }

    pub fn domain(&self) -> &Domain {
        &self.specification.domain
    }

    /// The line of a step of the program. A listing of nothing but labels has no step.
    pub fn line(&self, step: usize) -> usize {
        self.meanings.get(step).map_or(1, |meaning| meaning.written.line)
    }

    pub fn op(&self, step: usize) -> &Op {
        Op::of(&self.program.steps()[step])
    }

    /// The shuffle at a step of the program. A group is listed if it has no more than `most` elements.
    pub fn shuffle_set(&self, step: usize, most: u32) -> ShuffleSet {
        ShuffleSet::of(self.op(step), self.cards(), most)
    }

    /// The right outputs for an input. If they are random, these are the first that it may have.
    pub fn outputs(&self, input: usize) -> Vec<i64> {
        self.cases.outputs(self.cases.of_input(input).start).into()
    }

    pub fn players(&self) -> &[Player] {
        &self.specification.players.all
    }

    /// The error for a run that came to a private step whose condition has no value.
    pub fn undefined_condition(&self, step: usize) -> Error {
        let Written { line, text } = &self.meanings[step].written;
        Error::new(format!(
            "{}, line {line}: in some run, the condition of `{text}` divides by 0 or overflows 64 bits. \
             Change it so that it always has a value.",
            self.name()
        ))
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
