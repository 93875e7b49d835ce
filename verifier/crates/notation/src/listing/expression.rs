//! From a formula to an expression that stands alone, and which names may be used where.

use std::cell::Cell;

use hashbrown::HashSet;

use super::names::{Named, Names};
use crate::mistake::{Parsed, refuse};
use crate::syntax::REMAINDER_HINT;
use crate::syntax::tree::{Formula, Let, Term, Word};
use function::listing::{Expression, Face, Operation, Operator, Player};
use read::wording::{listed, quoted};

/// The most operations of all expressions together, in each of which its `let`s are written out.
const MAX_OPERATIONS: usize = 1 << 25;

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Output,
    Card,
    /// With the index of its player.
    Condition(usize),
}

pub(super) struct Expressions<'a> {
    pub names: &'a Names<'a>,
    lets: &'a [Let<'a>],
    players: &'a [Player],
    operations: Cell<usize>,
}

/// The doubt about a formula, if it has one.
pub(super) fn doubt(formula: &Formula) -> Option<&'static str> {
    let text = "a sum binds tighter than `&`, so `a & b + c` is read as `a & (b + c)`";
    formula.has_sum_among_bits.then_some(text)
}

impl<'a> Expressions<'a> {
    /// Checks each `let` too, even if nothing uses it.
    pub fn new(names: &'a Names, lets: &'a [Let], players: &'a [Player]) -> Parsed<Self> {
        let expressions = Self { names, lets, players, operations: Cell::new(0) };
        for Let { formula, .. } in lets {
            expressions.check_names(formula, false)?;
            if let Some(name) =
                formula.names().find(|name| names.is_given_around(name.text, name.span))
            {
                refuse!(
                    at name.span,
                    "{} is set again below, so this `let` could mean its old value or its new one. Give \
                     the new one another name.",
                    quoted(name.text)
                );
            }
        }
        Ok(expressions)
    }

    pub fn read(&self, formula: &Formula, purpose: Purpose) -> Parsed<Expression> {
        self.check_names(formula, purpose != Purpose::Output)?;
        let lets = self.lets_of(formula, purpose)?;
        let formulas = lets.iter().map(|&index| &self.lets[index].formula).chain([formula]);
        let terms = formulas.flat_map(|formula| &formula.terms);
        let operations = Vec::from_iter(terms.map(|&term| self.operation(term, &lets)));
        self.operations.set(self.operations.get() + operations.len());
        if self.operations.get() > MAX_OPERATIONS {
            refuse!(at formula.span, "the expressions are too long, with their `let`s. Write shorter ones.");
        }
        Ok(Expression(operations))
    }

    /// In a row, C and H are cards. So in what is computed from its inputs they would be a slip for
    /// names, and only other expressions take them for suits.
    fn check_names(&self, formula: &Formula, takes_suit_letters: bool) -> Parsed<()> {
        for (index, term) in formula.terms.iter().enumerate() {
            let Term::Name(name) = *term else { continue };
            match self.names.get(name.text) {
                Some(Named::Let(defined))
                    if self.lets[defined].formula.span.end > name.span.start =>
                {
                    refuse!(
                        at name.span,
                        "{} is used before its `let` on line {} has given it a value. Put each `let` above \
                         its uses.",
                        quoted(name.text),
                        self.lets[defined].name.span.line
                    )
                }
                Some(_) => {}
                None if takes_suit_letters && matches!(name.text, "C" | "H") => {}
                None => return self.unknown(name, formula.terms.get(index + 1)),
            }
        }
        Ok(())
    }

    fn unknown(&self, name: Word, following: Option<&Term>) -> Parsed<()> {
        let Names { inputs, notes, .. } = self.names;
        let hint = match following {
            _ if name.is_suit_letters() => {
                " In a row, C is ♣ and H is ♥. Here, write the suit itself."
            }
            Some(Term::Operation(Operation::Binary(Operator::Remainder))) => REMAINDER_HINT,
            _ => "",
        };
        let what = if self.players.is_empty() { "input" } else { "input, toss or look" };
        let remedy = match listed(inputs.iter().chain(notes)) {
            known if known.is_empty() => "Put it in the row, or say which player knows it".into(),
            known => format!("Use {known}"),
        };
        refuse!(at name.span, "there is no {what} {}. {remedy}.{hint}", quoted(name.text))
    }

    /// The `let`s that a formula needs, in their order. On the way it checks all that they use.
    fn lets_of(&self, formula: &Formula, purpose: Purpose) -> Parsed<Vec<usize>> {
        let mut lets = HashSet::new();
        for written in formula.names() {
            let mut waiting = vec![written];
            while let Some(name) = waiting.pop() {
                match self.names.get(name.text) {
                    Some(Named::Let(index)) if lets.insert(index) => {
                        waiting.extend(self.lets[index].formula.names().rev())
                    }
                    Some(named) => self.check_use(name, named, written, purpose)?,
                    None => {}
                }
            }
        }
        let mut lets = Vec::from_iter(lets);
        lets.sort_unstable();
        Ok(lets)
    }

    /// Refuses a name that may not serve this purpose. It is used where `written` stands.
    fn check_use(&self, name: Word, named: Named, written: Word, purpose: Purpose) -> Parsed<()> {
        let player = |index: usize| quoted(&self.players[index].name);
        let (cause, remedy) = match (named, purpose) {
            (Named::Input(input), Purpose::Condition(user))
                if !self.players[user].knows.contains(&input) =>
            {
                (
                    format!("is an input that {} does not know", player(user)),
                    "Add it after `knows` on that player's line, or let the player look at a card",
                )
            }
            (Named::Note { player: owner, .. }, Purpose::Condition(user)) if owner != user => (
                format!("is known only to {}, and not to {}", player(owner), player(user)),
                "Let each player use their own tosses and looks",
            ),
            (Named::Note { player: owner, .. }, Purpose::Output) => (
                format!("is private to {}, so the outputs cannot depend on it", player(owner)),
                "For outputs that are random, use a `chance`",
            ),
            (Named::Note { player: owner, .. }, Purpose::Card) => (
                format!("is private to {}, and is set only after the row is laid", player(owner)),
                "Lay fixed cards, and let the player rearrange them in private",
            ),
            (Named::Chance(_), Purpose::Card | Purpose::Condition(_)) => (
                "is a `chance`, which only `compute` may use, and nobody knows".into(),
                "Draw it with a shuffle or a toss",
            ),
            _ => return Ok(()),
        };
        let mut subject = quoted(name.text);
        if name.span != written.span {
            subject = format!("{} uses {subject}, which", quoted(written.text));
        }
        refuse!(at written.span, "{subject} {cause}. {remedy}.")
    }

    fn operation(&self, term: Term, lets: &[usize]) -> Operation {
        let name = match term {
            Term::Operation(operation) => return operation,
            Term::Name(name) => name,
        };
        match self.names.get(name.text) {
            Some(Named::Input(index)) => Operation::Variable(index),
            Some(Named::Chance(index) | Named::Note { index, .. }) => {
                Operation::Variable(self.names.inputs.len() + index)
            }
            Some(Named::Let(index)) => Operation::Let(lets.partition_point(|&other| other < index)),
            None if name.text == "C" => Operation::Number(Face::Club.value()),
            None => Operation::Number(Face::Heart.value()),
        }
    }
}
