//! From a listing's steps to a program of the card machine.
//!
//! A turn becomes: turn the cards up; jump to the first arm that fits; and there, or below if none
//! does, turn them down again. So every decision is the machine's, from the visible row.

use graph_shuffle::machine::{Op, Program};
use graph_shuffle::{Error, Perm, Step};
use hashbrown::HashMap;

use super::shuffles::ShuffleKind;
use super::statement::{Arm, Directive, Finish, Instruction, Written};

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

#[derive(Default)]
struct Compiler<'a> {
    steps: Vec<Step>,
    meanings: Vec<Meaning>,
    labels: HashMap<&'a str, usize>,
    gotos: Vec<(usize, &'a str)>,
}

/// The program, and the meaning of each of its steps. Every `goto` must have its label.
pub(super) fn compile(
    cards: usize,
    instructions: &[Instruction],
) -> Result<(Program, Vec<Meaning>), Error> {
    let mut compiler = Compiler::default();
    compiler.block(instructions)?;
    for (at, label) in compiler.gotos {
        compiler.steps[at] = jump(Vec::new(), compiler.labels[label]);
    }
    Ok((Program::new(cards, Vec::new(), compiler.steps)?, compiler.meanings))
}

fn jump(when: Vec<(usize, graph_shuffle::Symbol)>, to: usize) -> Step {
    Op::Jump { when, depth: 0, to }.into()
}

impl<'a> Compiler<'a> {
    fn block(&mut self, instructions: &'a [Instruction]) -> Result<(), Error> {
        for Instruction { written, directive } in instructions {
            let at = self.steps.len();
            match directive {
                Directive::Perm(perm) => {
                    self.add(Step::permute(perm.clone()), written, StepRole::Perm(perm.clone()))
                }
                Directive::Shuffle(shuffle) => {
                    let (step, kind) = shuffle.step()?;
                    self.add(step, written, StepRole::Shuffle(kind));
                }
                Directive::Turn(positions, arms) => self.turn(written, positions, arms)?,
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

    fn turn(
        &mut self,
        written: &Written,
        positions: &[usize],
        arms: &'a [Arm],
    ) -> Result<(), Error> {
        let turn = || Step::turn(positions.iter().copied());
        self.add(turn(), written, StepRole::Turn(positions.into()));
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
