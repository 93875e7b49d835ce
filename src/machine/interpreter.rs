//! The reference interpreter, card by card. Every faster way to run a protocol is held against it.

use super::arms::ArmCache;
use super::card::{Lying, Shown};
use super::effect::{Chance, Effect, Halt, Move};
use super::flow::{Point, Program, StepRef, Transfer};
use crate::algebra::random::Stream;
use crate::error::Error;

/// One run, in full.
#[derive(Clone, Debug)]
pub struct Record<E> {
    pub first_row: Vec<Lying>,
    /// Each step taken, with what it did to the row. [`rows`](Self::rows) has the rows themselves.
    pub frames: Vec<(StepRef, RowChange)>,
    /// The outcome of each step that needed a draw.
    pub outcomes: Vec<Vec<u32>>,
    pub ending: E,
}

/// A run may shuffle a few cards of a long row some hundred times, and its rows would take gigabytes.
#[derive(Clone, Debug)]
pub struct RowChange {
    /// Absent if `cards` is the whole row.
    positions: Option<Vec<usize>>,
    cards: Vec<Lying>,
}

impl RowChange {
    fn new(made: &Move, row: &[Lying]) -> Self {
        // A short row is quicker to copy whole.
        let positions = match made {
            _ if row.len() <= 256 => None,
            Move::Stay => Some(Vec::new()),
            Move::Shuffle(piles, _) => Some(piles.concat()),
            Move::Turn(positions) => Some(positions.to_vec()),
            _ => None,
        };
        let cards = |positions: &Vec<usize>| positions.iter().map(|&at| row[at]).collect();
        Self { cards: positions.as_ref().map_or_else(|| row.to_vec(), cards), positions }
    }
}

impl<E> Record<E> {
    /// The row after each step.
    pub fn rows(&self) -> impl Iterator<Item = Vec<Lying>> {
        self.frames.iter().scan(self.first_row.clone(), |row, (_, change)| {
            match &change.positions {
                Some(places) => {
                    places.iter().zip(&change.cards).for_each(|(&at, &card)| row[at] = card)
                }
                None => row.clone_from(&change.cards),
            }
            Some(row.clone())
        })
    }

    /// The visible row at the start, and after each step.
    pub fn trace(&self) -> Vec<Vec<Shown>> {
        let rows = std::iter::once(self.first_row.clone()).chain(self.rows());
        rows.map(|row| Lying::visible(&row)).collect()
    }
}

/// Plays runs of one program, and keeps its memory from each to the next.
#[derive(Debug)]
pub struct Interpreter<'a> {
    program: &'a Program,
    point: Point,
    row: Vec<Lying>,
    cache: ArmCache,
    /// Room for the row before a move, for the visible row, and for the outcome of a draw.
    before: Vec<Lying>,
    view: Vec<Shown>,
    outcome: Vec<u32>,
}

impl<'a> Interpreter<'a> {
    fn new(program: &'a Program) -> Self {
        Self {
            program,
            point: program.start(),
            row: Vec::new(),
            cache: ArmCache::default(),
            before: Vec::new(),
            view: Vec::new(),
            outcome: Vec::new(),
        }
    }

    pub fn for_many_runs(program: &'a Program) -> Self {
        Self { cache: ArmCache::with_room(), ..Self::new(program) }
    }

    /// Plays one run, and returns its last row, or why it stopped early.
    ///
    /// `draw` writes the outcome of each chance. `watch` sees each step, its move, and the row after
    /// it. If it says false, the run is broken off, and the result is `None`.
    pub fn run(
        &mut self,
        first_row: &[Lying],
        mut draw: impl FnMut(Chance, &mut Vec<u32>),
        mut watch: impl FnMut(&StepRef, &Move, &[Lying]) -> bool,
    ) -> Result<Option<Result<&[Lying], Halt>>, Error> {
        let Self { program, point, row, cache, before, view, outcome } = self;
        first_row.clone_into(row);
        point.rewind(cache);
        while let Some(step) = point.reach(cache)? {
            let mut transfer = Transfer::Next;
            let made = match program.decide(
                step.op(),
                || Lying::visible_into(row, view),
                &mut transfer,
                cache,
            )? {
                Effect::Certain(certain) => certain,
                Effect::Random(chance) => {
                    draw(chance, outcome);
                    chance.resolve(outcome)
                }
            };
            let mut halt = made.apply_via(row, before).err();
            if matches!(halt, Some(Halt::Restarted)) {
                halt = None;
                first_row.clone_into(row);
            }
            let goes_on = watch(step, &made, row);
            if halt.is_some() || !goes_on {
                return Ok(halt.map(Err));
            }
            point.pass();
            point.go(transfer)?;
        }
        Ok(Some(Ok(row)))
    }
}

/// A program, with what its family adds. The machine takes a first row and gives a last one; the
/// family lays the one and reads the other.
pub trait Playable {
    type Ending;

    fn program(&self) -> &Program;

    fn first_row(&self) -> Vec<Lying>;

    /// Reads the last row, or why the run stopped early.
    fn ending(&self, last_row: Result<&[Lying], Halt>) -> Self::Ending;

    /// Plays one run. `draw` is the source of all its chance, and `watch` sees each step, its move,
    /// and the row after it.
    fn play(
        &self,
        draw: impl FnMut(Chance) -> Vec<u32>,
        mut watch: impl FnMut(&StepRef, &Move, &[Lying]),
    ) -> Result<Self::Ending, Error> {
        let ending = self.play_while(draw, |step, made, row| {
            watch(step, made, row);
            true
        });
        Ok(ending?.expect("the run was not broken off"))
    }

    /// The same, but the run is broken off, with no ending, once `watch` says false.
    fn play_while(
        &self,
        mut draw: impl FnMut(Chance) -> Vec<u32>,
        watch: impl FnMut(&StepRef, &Move, &[Lying]) -> bool,
    ) -> Result<Option<Self::Ending>, Error> {
        let mut interpreter = Interpreter::new(self.program());
        let draw = |chance: Chance, outcome: &mut Vec<u32>| *outcome = draw(chance);
        Ok(interpreter.run(&self.first_row(), draw, watch)?.map(|last_row| self.ending(last_row)))
    }

    /// Plays one run, and keeps every row.
    fn record(&self, draw: impl FnMut(Chance) -> Vec<u32>) -> Result<Record<Self::Ending>, Error> {
        self.record_until(draw, |_, _| None)
    }

    /// The same, but the run is broken off once `stop` gives it an ending, after some step and row.
    fn record_until(
        &self,
        mut draw: impl FnMut(Chance) -> Vec<u32>,
        mut stop: impl FnMut(&StepRef, &[Lying]) -> Option<Self::Ending>,
    ) -> Result<Record<Self::Ending>, Error> {
        let (mut frames, mut outcomes, mut stopped) = (Vec::new(), Vec::new(), None);
        let ending = self.play_while(
            |chance| outcomes.push_mut(draw(chance)).clone(),
            |step, made, row| {
                frames.push((step.clone(), RowChange::new(made, row)));
                stopped = stop(step, row);
                stopped.is_none()
            },
        )?;
        let ending = ending.or(stopped).expect("a run ends, or is stopped");
        Ok(Record { first_row: self.first_row(), frames, outcomes, ending })
    }

    /// The trial of this number, counted from 0, among those that `seed` gives.
    fn trial(&self, seed: u64, trial: u64) -> Result<Record<Self::Ending>, Error> {
        let mut stream = Stream::new(seed, trial / Stream::BLOCK);
        for _earlier in 0..trial % Stream::BLOCK {
            self.play(|chance| chance.draw(&mut stream), |_, _, _| ())?;
        }
        self.record(|chance| chance.draw(&mut stream))
    }
}
