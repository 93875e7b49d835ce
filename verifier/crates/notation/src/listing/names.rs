//! What each name of a listing stands for.

use hashbrown::{HashMap, HashSet};

use super::players::player_named;
use crate::mistake::{Parsed, Span, refuse};
use crate::syntax::check_has_no_bar;
use crate::syntax::tree::{Document, Formula, Head, RowItem, Word};
use read::wording::quoted;

const MAX_INPUTS: usize = 64;
const MAX_NOTES: usize = 256;

/// Each with its index among those of its kind.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Named {
    Input(usize),
    Let(usize),
    Chance(usize),
    /// A toss or a look. Its player may set it more than once.
    Note {
        index: usize,
        player: usize,
    },
}

#[derive(Default)]
pub(super) struct Names<'a> {
    /// With where each is first given.
    known: HashMap<&'a str, (Named, Span)>,
    /// Where a toss or a look is last given, if that is not the first time.
    given_again: HashMap<&'a str, Span>,
    pub inputs: Vec<String>,
    pub notes: Vec<String>,
}

impl Named {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Input(_) => "an input",
            Self::Let(_) => "a `let`",
            Self::Chance(_) => "a `chance`",
            Self::Note { .. } => "a toss or a look",
        }
    }
}

impl<'a> Names<'a> {
    pub fn of(document: &Document<'a>) -> Parsed<Self> {
        let head = &document.head;
        let mut names = Self::default();
        for (index, definition) in head.lets.iter().enumerate() {
            names.add(definition.name, Named::Let(index))?;
        }
        for (index, chance) in head.chances.iter().enumerate() {
            names.add(chance.name, Named::Chance(index))?;
        }
        for (player, notes) in document.steps().filter_map(|step| step.action.notes()) {
            let player = player_named(head, player)?;
            notes.iter().try_for_each(|&note| names.add_note(head, note, player))?;
        }
        names.add_inputs(head)?;
        Ok(names)
    }

    pub fn get(&self, name: &str) -> Option<Named> {
        self.known.get(name).map(|&(named, _)| named)
    }

    /// Whether a name is given both before a place and after it, as a toss or a look may be.
    pub fn is_given_around(&self, name: &str, place: Span) -> bool {
        let is_given_after =
            self.given_again.get(name).is_some_and(|last| last.start > place.start);
        is_given_after && self.known[name].1.start < place.start
    }

    /// The index of an input that the head names.
    pub fn input(&self, name: Word) -> usize {
        match self.get(name.text) {
            Some(Named::Input(index)) => index,
            _ => unreachable!("every input of the head was added"),
        }
    }

    fn add(&mut self, name: Word<'a>, named: Named) -> Parsed<()> {
        let Some((other, other_span)) = self.known.insert(name.text, (named, name.span)) else {
            return Ok(());
        };
        let (earlier, line) = if other_span.start < name.span.start {
            (other, other_span.line)
        } else {
            (named, name.span.line)
        };
        refuse!(
            at name.span.or_later(other_span),
            "{} is the name of {} on line {line} already. Give each thing a name of its own.",
            quoted(name.text),
            earlier.kind()
        )
    }

    fn add_note(&mut self, head: &Head, name: Word<'a>, player: usize) -> Parsed<()> {
        if matches!(self.get(name.text), Some(Named::Note { player: owner, .. }) if owner == player)
        {
            self.given_again.insert(name.text, name.span);
            return Ok(());
        }
        if let Some(namesake) = head.players.iter().find(|other| other.name.text == name.text) {
            refuse!(
                at name.span,
                "{} is the name of the player on line {}. Give this value another name.",
                quoted(name.text),
                namesake.name.span.line
            );
        }
        if self.notes.len() == MAX_NOTES {
            refuse!(
                at name.span,
                "tosses and looks have more than {MAX_NOTES} names, which is the limit. Let a player use \
                 a name again once its value is no longer needed."
            );
        }
        self.add(name, Named::Note { index: self.notes.len(), player })?;
        self.notes.push(name.text.into());
        Ok(())
    }

    /// Those of the `input` lines come first, then those of the row, and then those that are only known.
    fn add_inputs(&mut self, head: &Head<'a>) -> Parsed<()> {
        if let Some(first) = head.input_table.first() {
            return first.values.value.iter().try_for_each(|&(name, _)| self.add_input(name));
        }
        for ranged in &head.input_ranges {
            if let Some((Named::Input(_), earlier)) = self.known.get(ranged.name.text) {
                let (name, line) = (quoted(ranged.name.text), earlier.line);
                refuse!(at ranged.name.span, "{name} has a range on line {line} already. Give it one.");
            }
            self.add_input(ranged.name)?;
        }
        let mut lets_seen = HashSet::new();
        for item in head.rows.iter().flat_map(|row| &row.value) {
            match &item.value {
                RowItem::Cards(_) => {}
                RowItem::Bit { name, .. } | RowItem::Hot(name) => self.add_bare_input(*name)?,
                RowItem::Computed(formula) => self.add_inputs_of(formula, head, &mut lets_seen)?,
            }
        }
        let mut known = head.players.iter().flat_map(|player| &player.knows);
        known.try_for_each(|&name| self.add_bare_input(name))
    }

    /// For a name that stands where nothing but an input may.
    fn add_bare_input(&mut self, name: Word<'a>) -> Parsed<()> {
        let text = quoted(name.text);
        match self.get(name.text) {
            Some(Named::Let(_)) => refuse!(
                at name.span,
                "{text} is a `let`, and only an input may stand here. In a row, write a card that \
                 depends on it like `[if(a, ♥, ♣)]`."
            ),
            Some(Named::Chance(_)) => refuse!(
                at name.span,
                "{text} is a `chance`, which only `compute` may use, and nobody holds or knows. Draw it \
                 with a shuffle or a toss, or give the input another name."
            ),
            _ => self.add_input(name),
        }
    }

    /// Any name that a card depends on, even through a `let`, is an input unless it is something else.
    fn add_inputs_of(
        &mut self,
        formula: &Formula<'a>,
        head: &Head<'a>,
        lets_seen: &mut HashSet<usize>,
    ) -> Parsed<()> {
        let mut waiting = Vec::from_iter(formula.names().rev());
        while let Some(name) = waiting.pop() {
            match self.get(name.text) {
                Some(Named::Let(index)) if lets_seen.insert(index) => {
                    waiting.extend(head.lets[index].formula.names().rev())
                }
                None if !name.is_suit_letters() => {
                    check_has_no_bar(name, None)?;
                    if name.text.contains(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)) {
                        refuse!(at name.span, "an expression has no powers. Write `a²` as `a * a`.");
                    }
                    self.add_input(name)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_input(&mut self, name: Word<'a>) -> Parsed<()> {
        if matches!(self.get(name.text), Some(Named::Input(_))) {
            return Ok(());
        }
        if self.inputs.len() == MAX_INPUTS {
            refuse!(at name.span, "there are more than {MAX_INPUTS} names, which is the limit. Use fewer.");
        }
        self.add(name, Named::Input(self.inputs.len()))?;
        self.inputs.push(name.text.into());
        Ok(())
    }
}
