//! How the card machine holds what the players know: as more face-down cards, past the listing's own.
//!
//! First comes a card that names the input, then a card for each note, and then a *die* for each range that
//! is tossed, with a card for each value. A toss cuts its die and looks at the first card. So a row is still
//! all that a run needs to go on, and `restart`, which lays the first row, makes the players forget.

use std::sync::Arc;

use graph_shuffle::Symbol;
use graph_shuffle::machine::{Card, Halt, Lying, PrivateMove};

use super::domain::Interval;
use super::expression::Expression;
use super::face::Face;
use super::players::PrivateStep;
use super::whole::Specification;

/// The card of a die that has the value 0. Suits are red cards too, with numbers far below any die's.
const ZERO: i64 = 2 * PrivateStep::MAX_TOSSED;

fn is_of_a_die(red_number: u16) -> bool {
    i64::from(red_number) >= ZERO - PrivateStep::MAX_TOSSED
}

/// Where the notes lie.
#[derive(Clone, Debug)]
pub struct Notes {
    /// The number of the listing's own cards.
    pub cards: usize,
    specification: Arc<Specification>,
    dice: Vec<Interval>,
}

/// What a private step came to. Only its player knows.
#[derive(Clone, Debug, PartialEq)]
pub enum Secret {
    Tossed(i64),
    Saw(Vec<Face>),
    /// Whether the cards were rearranged.
    Moved(bool),
}

impl Notes {
    pub(super) fn new(specification: Arc<Specification>, dice: Vec<Interval>) -> Self {
        Self { cards: specification.domain.row(0).len(), specification, dice }
    }

    /// The cards past the listing's own, as a run on this input begins. Without players there are none.
    pub fn laid(&self, input: usize) -> Vec<Lying> {
        let players = &self.specification.players;
        if players.all.is_empty() {
            return Vec::new();
        }
        // The number 0 is left for a note that is not set, and for any card that a chain forgets.
        let mut cards = vec![Card::Opaque(input as u32 + 1)];
        cards.extend(players.notes.iter().map(|_| Card::Opaque(0)));
        let values = self.dice.iter().flat_map(|die| die.values());
        cards.extend(values.map(|value| Card::Marked(Symbol::Red((ZERO + value) as u16))));
        cards.into_iter().map(|card| Lying { card, face_up: false }).collect()
    }

    pub fn position(&self, note: usize) -> usize {
        self.cards + 1 + note
    }

    /// The positions of the die for a range.
    pub fn die(&self, range: Interval) -> Vec<usize> {
        let before = self.dice.iter().take_while(|&&die| die != range);
        let first = self.position(self.specification.players.notes.len())
            + before.map(|die| die.count).sum::<usize>();
        (first..first + range.count).collect()
    }

    /// What a card is worth, be it one of the listing, of a die, or a note. `None` if a note is not set.
    pub fn value(lying: Lying) -> Option<i64> {
        lying.card.symbol().map(Self::value_of)
    }

    pub fn value_of(symbol: Symbol) -> i64 {
        match symbol {
            Symbol::Red(number) if is_of_a_die(number) => i64::from(number) - ZERO,
            _ => Face::of_symbol(symbol).value(),
        }
    }

    /// The card of each note, in a row of the machine.
    pub fn of_row<'a>(&self, row: &'a [Lying]) -> &'a [Lying] {
        let notes = self.specification.players.notes.len();
        row.get(self.position(0)..self.position(notes)).unwrap_or_default()
    }

    /// What the card of a note holds, which is a toss or one card, if the note is set.
    pub fn kept(lying: Lying) -> Option<Secret> {
        Some(match lying.card.symbol()? {
            Symbol::Red(number) if is_of_a_die(number) => Secret::Tossed(Self::value(lying)?),
            _ => Secret::Saw(vec![Face::of(lying)]),
        })
    }

    /// The positions that a condition reads.
    pub fn read_by(&self, condition: &Expression) -> impl Iterator<Item = usize> {
        let inputs = self.specification.domain.variables.len();
        condition.variables().map(move |variable| match variable.checked_sub(inputs) {
            Some(note) => self.position(note),
            None => self.cards,
        })
    }

    /// `None` if the condition divides by 0, or overflows.
    fn holds(&self, condition: Option<&Expression>, row: &[Lying]) -> Option<bool> {
        let Some(condition) = condition else { return Some(true) };
        let domain = &self.specification.domain;
        let inputs = domain.variables.len();
        let mut values = match row[self.cards].card {
            Card::Opaque(input) if condition.variables().any(|variable| variable < inputs) => {
                domain.values(input as usize - 1)
            }
            _ => vec![0; inputs],
        };
        values.resize(inputs + self.specification.players.notes.len(), 0);
        for variable in condition.variables().filter(|&variable| variable >= inputs) {
            let note = row[self.position(variable - inputs)];
            values[variable] = Self::value(note).expect("a note is set before it is used");
        }
        Some(condition.value(&values)? != 0)
    }

    /// What a step came to, by the row after it.
    pub fn secret(&self, step: &PrivateStep, row: &[Lying]) -> Option<Secret> {
        Some(match step {
            PrivateStep::Toss { note, .. } => {
                Secret::Tossed(Self::value(row[self.position(*note)])?)
            }
            PrivateStep::Look { positions, .. } => {
                Secret::Saw(positions.iter().map(|&position| Face::of(row[position])).collect())
            }
            PrivateStep::Perm { condition, .. } => {
                Secret::Moved(self.holds(condition.as_ref(), row)?)
            }
        })
    }
}

/// A private step as the machine makes it. For a toss, the step before it has cut the die.
#[derive(Debug)]
pub(super) struct CompiledStep {
    notes: Arc<Notes>,
    step: PrivateStep,
    /// Its index in the program, which is its ending if its condition has no value.
    index: usize,
    seen: Vec<usize>,
}

impl CompiledStep {
    pub fn new(notes: Arc<Notes>, step: PrivateStep, index: usize) -> Self {
        let seen = match &step {
            PrivateStep::Toss { range, .. } => vec![notes.die(*range)[0]],
            PrivateStep::Look { positions, .. } => positions.clone(),
            PrivateStep::Perm { .. } => Vec::new(),
        };
        Self { notes, step, index, seen }
    }
}

impl PrivateMove for CompiledStep {
    fn make(&self, row: &mut [Lying]) -> Result<(), Halt> {
        match &self.step {
            PrivateStep::Toss { note, range } => {
                let first = self.seen[0];
                row[self.notes.position(*note)] = row[first];
                // Rows that differ only in how a die was left would otherwise be told apart.
                row[first..first + range.count].sort_unstable();
            }
            PrivateStep::Look { positions, notes } => {
                for (&position, &note) in positions.iter().zip(notes) {
                    row[self.notes.position(note)] = row[position];
                }
            }
            PrivateStep::Perm { perm, condition } => {
                match self.notes.holds(condition.as_ref(), row) {
                    Some(true) => perm.apply(&mut row[..self.notes.cards]),
                    Some(false) => {}
                    None => return Err(Halt::Ended(self.index, row.to_vec())),
                }
            }
        }
        Ok(())
    }

    fn seen(&self) -> &[usize] {
        &self.seen
    }
}
