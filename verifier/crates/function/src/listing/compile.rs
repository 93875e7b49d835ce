//! From a listing's steps to a program of the card machine.
//!
//! A turn becomes: turn the cards up; jump to the first arm that fits; and there, or below if none
//! does, turn them down again. So every decision is the machine's, from the visible row.
//!
//! What a turn `shows` is checked, and its sorts are made, while its cards still lie face up. Those sorts
//! are one step, since the first may move the very cards that the next has to read.

use std::sync::Arc;

use graph_shuffle::machine::{Op, Pattern, Program, Rule};
use graph_shuffle::{Error, Perm, Piles, Step};
use hashbrown::HashMap;
use itertools::Itertools;

use super::notes::{CompiledStep, Notes};
use super::players::PrivateStep;
use super::shuffles::ShuffleKind;
use super::statement::{Arm, Directive, Finish, Instruction, Shows, Written};

/// What a step of the program is in the listing.
#[derive(Clone, Debug)]
pub struct Meaning {
    pub written: Written,
    pub role: StepRole,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StepRole {
    Perm(Perm),
    Shuffle(ShuffleKind),
    /// The cards at these positions go face up.
    Turn(Vec<usize>),
    /// The run ends wrongly unless they are what the turn `shows`.
    Expect,
    /// All the sorts after one turn. Its cards are turned down by the next step.
    Sort,
    /// With the index of its player. The cut of a toss's die is a joint before it.
    Private(usize, PrivateStep),
    /// An arm begins.
    Arm,
    Goto,
    Restart,
    Finish(Finish),
    /// A step that only the machine needs.
    Joint,
}

impl Meaning {
    pub fn shuffle(&self) -> Option<ShuffleKind> {
        match self.role {
            StepRole::Shuffle(kind) => Some(kind),
            _ => None,
        }
    }
}

struct Compiler<'a> {
    notes: &'a Arc<Notes>,
    /// The length of the machine's row, with the notes.
    width: usize,
    steps: Vec<Step>,
    meanings: Vec<Meaning>,
    labels: HashMap<&'a str, usize>,
    gotos: Vec<(usize, &'a str)>,
}

/// The program, and the meaning of each of its steps. Every `goto` must have its label.
pub(super) fn compile(
    notes: &Arc<Notes>,
    instructions: &[Instruction],
) -> Result<(Program, Vec<Meaning>), Error> {
    let width = notes.cards + notes.laid(0).len();
    let (steps, meanings, labels, gotos) = Default::default();
    let mut compiler = Compiler { notes, width, steps, meanings, labels, gotos };
    compiler.block(instructions)?;
    for (at, label) in compiler.gotos {
        compiler.steps[at] = jump(Vec::new(), compiler.labels[label]);
    }
    Ok((Program::new(width, Vec::new(), compiler.steps)?, compiler.meanings))
}

fn jump(when: Vec<(usize, graph_shuffle::Symbol)>, to: usize) -> Step {
    Op::Jump { when, depth: 0, to }.into()
}

fn leading_sorts(instructions: &[Instruction]) -> Vec<(&Written, &Piles)> {
    let sorts = instructions.iter().map_while(|instruction| match &instruction.directive {
        Directive::Sort(piles) => Some((&instruction.written, piles)),
        _ => None,
    });
    sorts.collect()
}

impl<'a> Compiler<'a> {
    fn block(&mut self, instructions: &'a [Instruction]) -> Result<(), Error> {
        for (index, Instruction { written, directive }) in instructions.iter().enumerate() {
            let at = self.steps.len();
            match directive {
                Directive::Perm(perm) => {
                    let images = perm.images().iter().copied().chain(perm.degree()..self.width);
                    self.add(
                        Step::permute(Perm::new(images)?),
                        written,
                        StepRole::Perm(perm.clone()),
                    )
                }
                Directive::Shuffle(shuffle) => {
                    let (step, kind) = shuffle.step()?;
                    self.add(step, written, StepRole::Shuffle(kind));
                }
                Directive::Turn { positions, shows, arms } => {
                    let turn = Step::turn(positions.iter().copied());
                    self.add(turn, written, StepRole::Turn(positions.clone()));
                    let pattern =
                        shows.as_ref().map(|shows| self.expect(written, positions, shows));
                    let sorts = leading_sorts(&instructions[index + 1..]);
                    match pattern {
                        Some(pattern) if !sorts.is_empty() => self.sort(pattern, &sorts),
                        _ => self.arms(written, positions, arms)?,
                    }
                }
                // It was compiled with its turn.
                Directive::Sort(_) => {}
                Directive::Private(player, step) => self.private(written, *player, step),
                Directive::Label(name) => _ = self.labels.insert(name, at),
                Directive::Goto(name) => {
                    self.gotos.push((at, name));
                    self.add(jump(Vec::new(), at), written, StepRole::Goto);
                }
                Directive::Restart => self.add(Op::Restart.into(), written, StepRole::Restart),
                Directive::Finish(finish) => {
                    self.add(Op::End(at).into(), written, StepRole::Finish(finish.clone()))
                }
            }
        }
        Ok(())
    }

    fn expect(&mut self, written: &Written, positions: &[usize], shows: &Shows) -> Arc<Pattern> {
        let symbols = Vec::from_iter(shows.cards.iter().map(|face| face.symbol()));
        let pattern = Arc::new(Pattern {
            piles: positions.chunks(shows.pile_size).map(Vec::from).collect(),
            shows: symbols.chunks(shows.pile_size).map(Vec::from).collect(),
            freedom: shows.freedom,
        });
        let rule = Rule::Expect(pattern.clone(), self.steps.len());
        self.add(Op::Rule(rule).into(), written, StepRole::Expect);
        pattern
    }

    fn sort(&mut self, pattern: Arc<Pattern>, sorts: &[(&Written, &Piles)]) {
        let text = sorts.iter().map(|(written, _)| &written.text).join("; ");
        let written = Written { line: sorts[0].0.line, text };
        let piles = sorts.iter().map(|&(_, piles)| piles.clone()).collect();
        self.add(Op::Rule(Rule::Couple(pattern, piles)).into(), &written, StepRole::Sort);
        self.add(Op::Rule(Rule::Cover).into(), &written, StepRole::Joint);
    }

    fn private(&mut self, written: &Written, player: usize, step: &PrivateStep) {
        if let PrivateStep::Toss { range, .. } = step {
            let die = self.notes.die(*range).into_iter().map(|position| vec![position]);
            self.add(Op::Toss(die.collect()).into(), written, StepRole::Joint);
        }
        let compiled = CompiledStep::new(self.notes.clone(), step.clone(), self.steps.len());
        let role = StepRole::Private(player, step.clone());
        self.add(Op::Private(Arc::new(compiled)).into(), written, role);
    }

    /// Goes on from a turn whose cards lie face up.
    fn arms(
        &mut self,
        written: &Written,
        positions: &[usize],
        arms: &'a [Arm],
    ) -> Result<(), Error> {
        let turn = || Step::turn(positions.iter().copied());
        let tests = Vec::from_iter(arms.iter().map(|arm| self.jump_to_come(&arm.written)));
        self.add(turn(), written, StepRole::Joint);
        let mut exits = Vec::new();
        for (arm, test) in arms.iter().zip(tests) {
            exits.push(self.jump_to_come(written));
            let shown = positions.iter().zip(&arm.pattern);
            let when = shown.filter_map(|(&at, face)| Some((at, face.as_ref()?.symbol())));
            self.steps[test] = jump(when.collect(), self.steps.len());
            self.add(turn(), &arm.written, StepRole::Arm);
            self.block(&arm.steps)?;
        }
        let below = self.steps.len();
        exits.into_iter().for_each(|exit| self.steps[exit] = jump(Vec::new(), below));
        Ok(())
    }

    /// Keeps a place for a jump whose target is not yet known.
    fn jump_to_come(&mut self, written: &Written) -> usize {
        self.add(jump(Vec::new(), 0), written, StepRole::Joint);
        self.steps.len() - 1
    }

    fn add(&mut self, step: Step, written: &Written, role: StepRole) {
        self.steps.push(step);
        self.meanings.push(Meaning { written: written.clone(), role });
    }
}
