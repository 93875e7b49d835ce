//! Known ways to break the built-in protocols. Each is an edit to the steps.

use std::fmt;
use std::str::FromStr;

use super::{Blueprint, Builtin, Purpose};
use crate::algebra::{Perm, Probability};
use crate::error::{Error, refuse, unknown_name};
use crate::machine::step::Step;
use crate::machine::{Law, Op, Rule};

/// One change to a [`Builtin`] protocol. Some flaws are harmless on some graphs.
///
/// In [`Builtin::AnyGroup`] the first shuffles are the cuts, and the last PSS is that of the pairs,
/// at every level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The first shuffles are left out.
    SkipRelabel,
    /// The last PSS is left out.
    SkipFinal,
    /// The last PSS becomes a random cut of the same piles.
    CutFinal,
    /// The last PSS swaps each pile in turn with any pile, itself included.
    NaiveFinal,
    /// Each first shuffle, independently, does nothing with this probability.
    LazyRelabel(Probability),
    /// The last PSS does nothing with this probability.
    LazyFinal(Probability),
    /// The dihedral protocol's PSS of two piles is left out.
    SkipFlip,
    /// Step 8 of the general protocol uses ψ⁻¹ for ψ, as the paper prints it.
    InverseMatch,
    /// Vertex piles have the input on the left, as the paper's worked example draws them.
    InputLeft,
}

impl Flaw {
    /// Each flaw as it is typed, and what it does.
    pub const FORMS: &[(&str, &str)] = &[
        ("skip-relabel", "the first shuffles are left out"),
        ("skip-final", "the last PSS is left out"),
        ("cut-final", "the last PSS becomes a random cut"),
        ("naive-final", "the last PSS swaps each pile in turn with any pile"),
        ("lazy-relabel:P", "each first shuffle does nothing with probability P"),
        ("lazy-final:P", "the last PSS does nothing with probability P"),
        ("skip-flip", "dihedral: the PSS of two piles is left out"),
        ("inverse-match", "general: step 8 uses ψ⁻¹ for ψ, as the paper prints it"),
        (
            "input-left",
            "general: the input lies left of the red card, as the paper's example draws it",
        ),
    ];

    /// The one protocol that has the step to edit, unless all of them do.
    pub fn only_for(self) -> Option<Builtin> {
        match self {
            Self::SkipFlip => Some(Builtin::Dihedral),
            Self::InverseMatch | Self::InputLeft => Some(Builtin::General),
            _ => None,
        }
    }

    pub(super) fn edit(self, protocol: Builtin, blueprint: &mut Blueprint) -> Result<(), Error> {
        if let Some(only) = self.only_for().filter(|&only| only != protocol) {
            refuse!("`{self}` edits a step that `{protocol}` lacks. Use the `{only}` protocol.");
        }
        let lazy = |idle| move |working| Law::Lazy(idle, Box::new(working));
        match self {
            Self::SkipRelabel => blueprint.leave_out(Purpose::Relabel),
            Self::SkipFinal => blueprint.leave_out(Purpose::Final),
            Self::SkipFlip => blueprint.leave_out(Purpose::Flip),
            Self::CutFinal => blueprint.change_law(Purpose::Final, |_| Law::Cut),
            Self::NaiveFinal => blueprint.change_law(Purpose::Final, |_| Law::Naive),
            Self::LazyRelabel(idle) => blueprint.change_law(Purpose::Relabel, lazy(idle)),
            Self::LazyFinal(idle) => blueprint.change_law(Purpose::Final, lazy(idle)),
            Self::InverseMatch => blueprint.invert_match(),
            Self::InputLeft => blueprint.put_inputs_left()?,
        }
        Ok(())
    }
}

impl Blueprint {
    fn leave_out(&mut self, unwanted: Purpose) {
        self.steps.retain(|&(purpose, _)| purpose != unwanted);
    }

    fn change_law(&mut self, wanted: Purpose, law: impl Fn(Law) -> Law) {
        for (_, step) in self.steps.iter_mut().filter(|(purpose, _)| *purpose == wanted) {
            if let Op::Shuffle(_, old) = &mut step.op {
                *old = law(old.clone());
            }
        }
    }

    fn invert_match(&mut self) {
        for (_, step) in &mut self.steps {
            if let Op::Rule(Rule::Match { inverted, .. }) = &mut step.op {
                *inverted = true;
                let label = step.label().unwrap_or_default().replace("ψ(i)", "ψ⁻¹(i)");
                *step = step.clone().labelled(label);
            }
        }
    }

    /// Just before the last PSS, moves the red card of each vertex pile to its right end.
    fn put_inputs_left(&mut self) -> Result<(), Error> {
        let size = self.deck.pile_size + 1;
        let rotate = |at: usize| match at / size {
            pile if pile < self.deck.inputs => pile * size + (at + size - 1) % size,
            _ => at,
        };
        let step = Step::permute(Perm::new((0..self.deck.check()?).map(rotate))?);
        let before =
            self.steps.iter().take_while(|(purpose, _)| *purpose != Purpose::Final).count();
        self.steps.insert(before, (Purpose::Other, step));
        Ok(())
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SkipRelabel => f.write_str("skip-relabel"),
            Self::SkipFinal => f.write_str("skip-final"),
            Self::CutFinal => f.write_str("cut-final"),
            Self::NaiveFinal => f.write_str("naive-final"),
            Self::LazyRelabel(idle) => write!(f, "lazy-relabel:{idle}"),
            Self::LazyFinal(idle) => write!(f, "lazy-final:{idle}"),
            Self::SkipFlip => f.write_str("skip-flip"),
            Self::InverseMatch => f.write_str("inverse-match"),
            Self::InputLeft => f.write_str("input-left"),
        }
    }
}

impl FromStr for Flaw {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.trim().to_lowercase();
        let (name, parameter) =
            lower.split_once(':').map_or((&*lower, None), |(a, b)| (a, Some(b)));
        Ok(match (name, parameter) {
            ("skip-relabel", None) => Self::SkipRelabel,
            ("skip-final", None) => Self::SkipFinal,
            ("cut-final", None) => Self::CutFinal,
            ("naive-final", None) => Self::NaiveFinal,
            ("lazy-relabel", Some(idle)) => Self::LazyRelabel(idle.parse()?),
            ("lazy-final", Some(idle)) => Self::LazyFinal(idle.parse()?),
            ("lazy-relabel" | "lazy-final", None) => {
                refuse!("`{name}` needs a probability. Write `{name}:0.01`, for example.")
            }
            ("skip-flip", None) => Self::SkipFlip,
            ("inverse-match", None) => Self::InverseMatch,
            ("input-left", None) => Self::InputLeft,
            _ => return Err(unknown_name("flaw", text, Self::FORMS.iter().map(|form| form.0))),
        })
    }
}
