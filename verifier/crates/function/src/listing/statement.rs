//! The steps of a listing, as they were written.

use graph_shuffle::machine::Freedom;
use graph_shuffle::{Perm, Piles};

use super::face::{Face, Faces};
use super::players::PrivateStep;
use super::shuffles::WrittenShuffle;

/// Where something stands in the listing, and its words there.
#[derive(Clone, Debug, PartialEq)]
pub struct Written {
    pub line: usize,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub written: Written,
    pub directive: Directive,
}

/// Positions count from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Directive {
    Perm(Perm),
    Shuffle(WrittenShuffle),
    Turn {
        positions: Vec<usize>,
        shows: Option<Shows>,
        arms: Vec<Arm>,
    },
    /// It follows another sort, or a turn that has `shows` and no arms. It has a pile for each of that turn's.
    Sort(Piles),
    /// With the index of its player.
    Private(usize, PrivateStep),
    Label(String),
    Goto(String),
    Restart,
    Finish(Finish),
}

/// What a turn must show.
#[derive(Clone, Debug, PartialEq)]
pub struct Shows {
    /// One for each position, in the turn's order.
    pub cards: Vec<Face>,
    /// So many positions at a time are a pile.
    pub pile_size: usize,
    pub freedom: Freedom,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub written: Written,
    /// What each turned card must show, if anything.
    pub pattern: Faces,
    pub steps: Vec<Instruction>,
}

impl Instruction {
    /// These steps and those in their arms, in the order of the text.
    pub fn flat(instructions: &[Self]) -> Vec<&Self> {
        let mut all = Vec::new();
        for instruction in instructions {
            all.push(instruction);
            if let Directive::Turn { arms, .. } = &instruction.directive {
                all.extend(arms.iter().flat_map(|arm| Self::flat(&arm.steps)));
            }
        }
        all
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finish {
    /// The positions of each output.
    Result(Vec<Vec<usize>>),
    /// The outputs, unless they are to be read from the trace.
    Announce(Option<Vec<i64>>),
}
