//! The steps of a listing, as they were written.

use graph_shuffle::Perm;

use super::face::Faces;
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
    Turn(Vec<usize>, Vec<Arm>),
    Label(String),
    Goto(String),
    Restart,
    Finish(Finish),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub written: Written,
    /// What each turned card must show, if anything.
    pub pattern: Faces,
    pub steps: Vec<Instruction>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finish {
    /// The positions of each output.
    Result(Vec<Vec<usize>>),
    /// The outputs, unless they are to be read from the trace.
    Announce(Option<Vec<i64>>),
}
