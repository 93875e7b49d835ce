//! The steps that a player takes in private.

use itertools::Itertools;

use super::expression::{self, Purpose};
use super::names::Named;
use super::step::StepReader;
use crate::mistake::{Parsed, Span, refuse};
use crate::syntax::tree::{PrivateAction, Ranged, Word};
use base::words::number;
use function::listing::PrivateStep;
use read::wording::{counted, quoted};

/// The most values of one toss, and of all the different ranges that are tossed.
const MAX_VALUES: usize = 256;
const MAX_ALL_VALUES: usize = 1024;

impl StepReader<'_> {
    pub(super) fn private(
        &mut self,
        player: usize,
        action: &PrivateAction,
        span: Span,
    ) -> Parsed<PrivateStep> {
        match action {
            PrivateAction::Toss(toss) => self.toss(toss),
            PrivateAction::Look { positions, names } => {
                let positions = self.positions.list(positions.numbers())?;
                self.look(positions, names, span)
            }
            PrivateAction::Perm { perm, condition: None } => {
                Ok(PrivateStep::Perm { perm: self.perm(perm, span)?, condition: None })
            }
            PrivateAction::Perm { perm, condition: Some(formula) } => {
                let perm = self.perm(perm, span)?;
                if let Some(text) = expression::doubt(formula) {
                    self.doubt(span, text);
                }
                let condition = self.expressions.read(formula, Purpose::Condition(player))?;
                Ok(PrivateStep::Perm { perm, condition: Some(condition) })
            }
        }
    }

    fn toss(&mut self, toss: &Ranged) -> Parsed<PrivateStep> {
        const MOST: i64 = PrivateStep::MAX_TOSSED;
        let range = toss.range.value;
        if range.count > MAX_VALUES || range.values().any(|value| !(-MOST..=MOST).contains(&value))
        {
            refuse!(
                at toss.range.span,
                "a toss has at most {MAX_VALUES} values, which lie between -{MOST} and {MOST}. Make several \
                 smaller tosses."
            );
        }
        let is_new = self.tossed_ranges.insert(range);
        if is_new
            && self.tossed_ranges.iter().map(|range| range.count).sum::<usize>() > MAX_ALL_VALUES
        {
            refuse!(
                at toss.range.span,
                "the different ranges of the tosses have more than {} values together, which is the \
                 limit. Let tosses share their ranges.",
                number(MAX_ALL_VALUES)
            );
        }
        Ok(PrivateStep::Toss { note: self.note(toss.name), range })
    }

    fn look(&self, positions: Vec<usize>, names: &[Word], span: Span) -> Parsed<PrivateStep> {
        if !names.is_empty() && names.len() != positions.len() {
            refuse!(
                at span,
                "this looks at {}, and has {}. Give a name for each card, or none.",
                counted(positions.len(), "card"),
                counted(names.len(), "name")
            );
        }
        if let Some((_, twice)) =
            names.iter().tuple_combinations().find(|(one, other)| one.text == other.text)
        {
            refuse!(at twice.span, "{} names two cards. Give each a name of its own.", quoted(twice.text));
        }
        Ok(PrivateStep::Look {
            positions,
            notes: names.iter().map(|&name| self.note(name)).collect(),
        })
    }

    fn note(&self, name: Word) -> usize {
        match self.expressions.names.get(name.text) {
            Some(Named::Note { index, .. }) => index,
            _ => unreachable!("every toss and look was given a name"),
        }
    }
}
