//! The column at which each line of steps stands, and whether a `3:` before it is an arm or its number.

use itertools::Itertools;

use crate::mistake::{Parsed, refuse};
use crate::syntax::tree::{Action, ArmPattern, StepLine};

/// One way to measure the indentation. Where the text leaves a choice, all are tried.
#[derive(Clone, Copy)]
pub(super) struct Measure {
    tab: usize,
    /// Whether a numbered line stands where its text begins. Otherwise it stands where its number does,
    /// or further in by all but the first space after that.
    counts_numbers: bool,
}

pub(super) struct PlacedLine<'a> {
    pub line: &'a StepLine<'a>,
    pub column: usize,
    /// Its pattern, if it is an arm.
    pub pattern: Option<&'a ArmPattern<'a>>,
}

/// The outermost turn whose arms may still follow.
struct OpenTurn {
    /// Where its line starts, and where it stands.
    margin: usize,
    column: usize,
    number: Option<u64>,
}

/// All measures that could differ on these lines, the likeliest first.
pub(super) fn measures(lines: &[StepLine]) -> Vec<Measure> {
    let has_spaces =
        lines.iter().any(|line| line.indent.contains(|c| c != '\t') || line.number.is_some());
    let tabs = if first_with_a_tab(lines).is_some() && has_spaces { &[4, 8, 2][..] } else { &[4] };
    let widths = || lines.iter().map(|line| line.number.as_ref().map(|number| number.width));
    let has_a_column_of_numbers = widths().all(|width| width.is_some()) && !widths().all_equal();
    let ways = if has_a_column_of_numbers { &[false, true][..] } else { &[false] };
    let choices = ways.iter().cartesian_product(tabs);
    choices.map(|(&counts_numbers, &tab)| Measure { tab, counts_numbers }).collect()
}

pub(super) fn first_with_a_tab<'a>(lines: &'a [StepLine]) -> Option<&'a StepLine<'a>> {
    let is_in_gap =
        |line: &StepLine| line.number.as_ref().is_some_and(|number| number.gap.contains('\t'));
    lines.iter().find(|line| line.indent.contains('\t') || is_in_gap(line))
}

impl Measure {
    pub fn place<'a>(self, lines: &'a [StepLine]) -> Parsed<Vec<PlacedLine<'a>>> {
        // For each numbered arm that is still open: where it stands, and where its text begins.
        let mut numbered_arms: Vec<(usize, usize)> = Vec::new();
        let mut open_turn: Option<OpenTurn> = None;
        let mut placed = Vec::new();
        for line in lines {
            let margin = self.advance(0, &line.indent);
            let could_be_arm =
                |value| open_turn.as_ref().is_some_and(|turn| turn.could_have_arm(margin, value));
            let number = line
                .number
                .as_ref()
                .filter(|number| !number.may_be_card || !could_be_arm(number.value));
            let column = match number {
                None => margin,
                Some(number) if self.counts_numbers => {
                    self.advance(margin + number.width, &number.gap)
                }
                Some(number) => self.advance(margin, number.gap.chars().dropping(1).as_str()),
            };
            open_turn.take_if(|turn| column <= turn.column);
            let last_action = line.steps.last().map(|step| &step.action);
            if open_turn.is_none() && matches!(last_action, Some(Action::Turn { .. })) {
                open_turn =
                    Some(OpenTurn { margin, column, number: number.map(|number| number.value) });
            }
            let pattern =
                line.pattern.as_ref().filter(|_| number.is_none_or(|number| !number.may_be_card));
            while numbered_arms.pop_if(|&mut (arm, _)| column <= arm).is_some() {}
            match number {
                Some(number) if pattern.is_some() => {
                    numbered_arms.push((column, self.advance(margin + number.width, &number.gap)));
                }
                // It would be in that arm, though to the eye it is not indented under it.
                None if numbered_arms.last().is_some_and(|&(_, text)| column <= text) => refuse!(
                    at line.span,
                    "which arm this is in depends on whether the steps' numbers count as indentation. Give \
                     it a number too, or leave them out."
                ),
                _ => {}
            }
            placed.push(PlacedLine { line, column, pattern });
        }
        Ok(placed)
    }

    /// The column after some white space.
    fn advance(self, start: usize, white_space: &str) -> usize {
        white_space.chars().fold(start, |column, c| match c {
            '\t' => (column / self.tab + 1) * self.tab,
            '\u{3000}' => column + 2,
            _ => column + 1,
        })
    }
}

impl OpenTurn {
    /// Whether `value:` at this margin is an arm, or one whose indentation was forgotten. It is not
    /// if it counts on from the turn's own number.
    fn could_have_arm(&self, margin: usize, value: u64) -> bool {
        margin > self.margin || self.number.is_none_or(|number| value <= number)
    }
}
