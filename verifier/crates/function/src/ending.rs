//! The first row of a run, and what its last row comes to.

use graph_shuffle::machine::{Halt, Lying, Playable, Program};

use super::listing::{Face, Finish, Listing, StepRole};

/// A listing with one input laid.
#[derive(Clone, Copy)]
pub struct Laid<'a> {
    pub listing: &'a Listing,
    pub input: usize,
}

/// How a run ends. Steps are those of the program.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    PastTheLastStep,
    /// A turn did not show what it must.
    Unexpected(usize),
    /// A player's condition has no value. That is no fault of a protocol, but a listing with no meaning.
    Undefined(usize),
    /// With the cards of each output.
    Result(usize, Vec<Vec<Face>>),
    Announced(usize, Option<Vec<i64>>),
}

/// What a correct run may leave for the trace to settle. Two runs with one trace must agree on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Settled {
    /// After a bare `announce`.
    Outputs(Vec<i64>),
    /// The two numbered cards of each result, in no order.
    Cards(Vec<Vec<Face>>),
}

impl Playable for Laid<'_> {
    type Ending = Outcome;

    fn program(&self) -> &Program {
        &self.listing.program
    }

    fn first_row(&self) -> Vec<Lying> {
        let cards = self.listing.domain().row(self.input).into_iter().map(Face::face_down);
        cards.chain(self.listing.notes.laid(self.input)).collect()
    }

    fn ending(&self, last_row: Result<&[Lying], Halt>) -> Outcome {
        let (step, row) = match last_row {
            Ok(_) => return Outcome::PastTheLastStep,
            Err(Halt::Ended(step, row)) => (step, row),
            Err(other) => unreachable!("a listing cannot halt by {other:?}"),
        };
        let cards =
            |positions: &Vec<usize>| positions.iter().map(|&at| Face::of(row[at])).collect();
        match &self.listing.meanings[step].role {
            StepRole::Finish(Finish::Result(outputs)) => {
                Outcome::Result(step, outputs.iter().map(cards).collect())
            }
            StepRole::Finish(Finish::Announce(values)) => Outcome::Announced(step, values.clone()),
            StepRole::Expect => Outcome::Unexpected(step),
            StepRole::Private(..) => Outcome::Undefined(step),
            _ => unreachable!("no other step ends a run"),
        }
    }
}

impl Laid<'_> {
    /// Condition F2: whether a run that ends so has given outputs that its input may have, as far as one
    /// run can tell.
    pub fn is_right(self, outcome: &Outcome) -> bool {
        self.case(outcome).is_some()
    }

    /// The case that a run is in, if it ends rightly.
    pub fn case(self, outcome: &Outcome) -> Option<usize> {
        let Listing { cases, specification, .. } = self.listing;
        match outcome {
            Outcome::PastTheLastStep | Outcome::Unexpected(_) | Outcome::Undefined(_) => None,
            Outcome::Result(_, cards) => {
                let values = cards.iter().map(|output| specification.decode(output));
                cases.find(self.input, &values.collect::<Option<Vec<_>>>()?)
            }
            Outcome::Announced(_, Some(values)) => cases.find(self.input, values),
            // The reader takes a bare `announce` only where the outputs are not random.
            Outcome::Announced(_, None) => Some(self.input),
        }
    }

    pub fn settled(self, outcome: &Outcome) -> Option<Settled> {
        match outcome {
            Outcome::Announced(_, None) => Some(Settled::Outputs(self.listing.outputs(self.input))),
            Outcome::Result(_, cards) if self.listing.specification.encodings.is_empty() => {
                let mut cards = cards.clone();
                cards.iter_mut().for_each(|pair| pair.sort_unstable());
                Some(Settled::Cards(cards))
            }
            _ => None,
        }
    }
}

impl Listing {
    pub fn laid(&self, input: usize) -> Laid<'_> {
        Laid { listing: self, input }
    }

    /// Whether two right runs can differ in what is [`Settled`].
    pub fn leaves_something_to_settle(&self) -> bool {
        let has_pairs_of_numbers =
            self.specification.encodings.is_empty() && self.has_numbered_cards;
        self.finishes().any(|finish| match finish {
            Finish::Result(_) => has_pairs_of_numbers,
            Finish::Announce(values) => values.is_none() && !self.specification.outputs.is_empty(),
        })
    }
}
