//! One run of a listing on the reference interpreter, kept in the listing's own steps.

use std::cell::{Cell, RefCell};

use graph_shuffle::machine::{Chance, Lying, Move, Order, Playable, Program, StepRef};
use graph_shuffle::{Error, Perm};

use super::ending::{Laid, Outcome};
use super::listing::{Face, Faces, Secret, StepRole, moved_cards};

/// The most moves of the machine in one run.
pub const MAX_MOVES: usize = Program::MAX_STEPS;

/// The machine's `Record` has every step of the program and always an ending. This has only the steps that
/// the listing shows, and may stop anywhere.
#[derive(Clone, Debug)]
pub struct Run {
    pub input: usize,
    pub moments: Vec<Moment>,
    /// Absent if the run was broken off.
    pub outcome: Option<Outcome>,
    /// Whether that was for its number of moves.
    pub met_the_limit: bool,
}

/// A step that was taken.
#[derive(Clone, Debug)]
pub struct Moment {
    /// Its index in the program.
    pub step: usize,
    /// The row after it. After a turn the cards still lie face up.
    pub row: Vec<Lying>,
    /// For a shuffle, the permutation of the cards that came out.
    pub drawn: Option<Perm>,
    /// For a private step, what it came to.
    pub secret: Option<Secret>,
    /// The rest of the machine's row, which holds the players' notes.
    pub notes: Vec<Lying>,
}

/// Where to break a run off.
#[derive(Clone, Copy)]
pub enum Until {
    /// Before the turn or private step that comes after this many.
    TurnsAndPrivateSteps(usize),
    /// After this many steps of the listing.
    Steps(usize),
}

impl Moment {
    pub fn is_turn(&self) -> bool {
        self.row.iter().any(|lying| lying.face_up)
    }

    pub fn view(&self) -> Faces {
        self.row.iter().map(|lying| Face::seen(lying.shown())).collect()
    }
}

impl Run {
    pub fn turns(&self) -> impl DoubleEndedIterator<Item = &Moment> {
        self.moments.iter().filter(|moment| moment.is_turn())
    }

    /// The visible row at each turn.
    pub fn trace(&self) -> Vec<Faces> {
        self.turns().map(Moment::view).collect()
    }
}

impl Laid<'_> {
    /// Plays until the run ends, `draw` gives no outcome for the row at hand, or it is broken off.
    pub fn play_out(
        self,
        until: Until,
        mut draw: impl FnMut(Chance, &[Lying]) -> Option<Vec<u32>>,
    ) -> Result<Run, Error> {
        let row = RefCell::new(self.first_row());
        let has_run_dry = Cell::new(false);
        let mut moments = Vec::new();
        let (mut moves, mut counted, mut quiet) = (0, 0, 0);
        let drawing = |chance: Chance| {
            let outcome = draw(chance, &row.borrow());
            has_run_dry.set(outcome.is_none());
            outcome.unwrap_or_else(|| chance.first_outcome())
        };
        let watch = |step: &StepRef, made: &Move, after: &[Lying]| {
            let role = &self.listing.meanings[step.index()].role;
            let is_turn = matches!(role, StepRole::Turn(_));
            let is_counted = is_turn || matches!(role, StepRole::Private(..));
            let is_one_too_many =
                is_counted && matches!(until, Until::TurnsAndPrivateSteps(most) if counted == most);
            if has_run_dry.get() || is_one_too_many {
                return false;
            }
            after.clone_into(&mut row.borrow_mut());
            let drawn = match made {
                Move::Shuffle(piles, Order(order)) if matches!(role, StepRole::Shuffle(_)) => {
                    Some(moved_cards(self.listing.cards(), piles, order))
                }
                _ => None,
            };
            // A run that takes a step twice with none of those and no draw between shows nothing more.
            quiet = if is_counted || matches!(made, Move::Shuffle(..)) { 0 } else { quiet + 1 };
            moves += 1;
            counted += usize::from(is_counted);
            if !matches!(role, StepRole::Joint | StepRole::Expect) {
                // The machine turns cards down only after their sorts, and the listing before them.
                let shown = |lying: &Lying| Lying { face_up: lying.face_up && is_turn, ..*lying };
                let (cards, notes) = after.split_at(self.listing.cards());
                let (row, notes) = (cards.iter().map(shown).collect(), notes.to_vec());
                let secret = match role {
                    StepRole::Private(_, private) => self.listing.notes.secret(private, after),
                    _ => None,
                };
                moments.push(Moment { step: step.index(), row, drawn, secret, notes });
            }
            let is_enough = matches!(until, Until::Steps(most) if moments.len() >= most);
            !is_enough && moves < MAX_MOVES && quiet <= self.listing.meanings.len()
        };
        let outcome = self.play_while(drawing, watch)?;
        let met_the_limit = outcome.is_none() && moves >= MAX_MOVES;
        Ok(Run { input: self.input, moments, outcome, met_the_limit })
    }
}
