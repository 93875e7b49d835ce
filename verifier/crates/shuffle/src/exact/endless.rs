//! Whether every run ends, for a protocol whose distribution is out of reach or not asked for.
//!
//! Steps decide by the visible row, and no input is ever visible. So the order of the inputs has no
//! bearing on whether a run ends, and a chain in which they are all alike tells. It may have a few
//! rows where the whole chain has n! times as many.

use graph_shuffle::machine::{Card, Halt, Lying, Playable, Program};
use graph_shuffle::{Error, Fault, Protocol};

use super::{loops, rows};
use crate::finding::{Finding, Route};
use crate::problem::Problem;
use crate::single_run;
use base::progress::Control;
use base::repetition::Repetition;
use engine::chain::{Chain, Limits};

struct WithInputsAlike<'a>(&'a Protocol);

impl Playable for WithInputsAlike<'_> {
    type Ending = ();

    fn program(&self) -> &Program {
        self.0.program()
    }

    fn first_row(&self) -> Vec<Lying> {
        with_inputs_alike(&self.0.first_row())
    }

    fn ending(&self, _: Result<&[Lying], Halt>) {}
}

pub(super) fn with_inputs_alike(row: &[Lying]) -> Vec<Lying> {
    let alike = |&lying: &Lying| match lying.card {
        Card::Opaque(_) => Lying { card: Card::Opaque(0), ..lying },
        Card::Marked(_) => lying,
    };
    row.iter().map(alike).collect()
}

/// The refutation of a protocol with runs that never end, if that is quick to find. Trials cannot
/// give it: they may never come to such a run, and a long run may yet end.
pub fn never_ending(problem: &Problem, control: &Control) -> Result<Option<Finding>, Error> {
    if problem.repetition != Repetition::Again {
        return Ok(None);
    }
    let protocol = &problem.protocol;
    let limits = Limits::quick(protocol.cards());
    // A script's error, like an interruption, is left to the trials.
    let Ok(chain) = Chain::of(std::iter::once(WithInputsAlike(protocol)), limits, control) else {
        return Ok(None);
    };
    let Some(course) = chain.course_without_end() else { return Ok(None) };
    let mut draws = chain.draws(&course);
    let run = single_run::play(protocol, |chance, row| draws(chance, &with_inputs_alike(row)))?;
    let finding = loops::refuted_by_endless(rows::confirmed(run, &Err(Fault::GoesRound))?);
    Ok(Some(Finding { route: Route::BesideSampling, ..finding }))
}
