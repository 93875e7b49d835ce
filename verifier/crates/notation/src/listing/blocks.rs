//! Which steps stand in which arm, by their indentation, and which turn a sort follows.

use std::iter::Peekable;
use std::slice::Iter;

use graph_shuffle::Piles;
use graph_shuffle::machine::Freedom;

use super::cards;
use super::layout::{self, PlacedLine};
use super::step::StepReader;
use crate::mistake::{Mistake, Parsed, Span, refuse};
use crate::syntax::tree::{ArmPattern, StepLine};
use base::words::clipped;
use function::listing::{Arm, Directive, Instruction, Written};
use read::complaint::check_depth;
use read::wording::counted;

struct Reader<'a> {
    lines: Peekable<Iter<'a, PlacedLine<'a>>>,
    steps: StepReader<'a>,
}

/// The steps, and the doubts about them.
pub(super) fn read<'a>(
    lines: &[StepLine],
    step_reader: impl Fn() -> StepReader<'a>,
) -> Parsed<(Vec<Instruction>, Vec<Written>)> {
    let with_measure = |measure: layout::Measure| {
        let placed = measure.place(lines)?;
        let mut reader = Reader { lines: placed.iter().peekable(), steps: step_reader() };
        let mut instructions = Vec::new();
        while let Some(column) = reader.next_column() {
            reader.block(&mut instructions, column, 0)?;
        }
        Ok((instructions, reader.steps.doubts))
    };
    // The width of the writer's tabs is not known. It need not be, if only one reading makes sense.
    let mut readings = layout::measures(lines).into_iter().map(with_measure);
    let mut chosen = readings.next().expect("there is a measure");
    for other in readings.flatten() {
        if chosen.as_ref().is_ok_and(|chosen| *chosen != other) {
            return Err(unclear_indentation(lines));
        }
        chosen = Ok(other);
    }
    chosen
}

fn unclear_indentation(lines: &[StepLine]) -> Mistake {
    let (line, message) = match layout::first_with_a_tab(lines) {
        Some(line) => (line, "how wide a tab is. Indent with tabs alone, or with spaces alone"),
        None => (&lines[0], "whether the steps' numbers count as indentation. Leave them out"),
    };
    Mistake::at(line.span, format!("which arm a step is in depends on {message}."))
}

impl Reader<'_> {
    fn next_column(&mut self) -> Option<usize> {
        self.lines.peek().map(|line| line.column)
    }

    /// Adds the lines that start at one column, with all that is indented under them.
    fn block(&mut self, block: &mut Vec<Instruction>, column: usize, depth: usize) -> Parsed<()> {
        while let Some(placed) = self.lines.next_if(|placed| placed.column >= column) {
            if let Some(pattern) = placed.pattern {
                let may_be_number =
                    placed.line.number.as_ref().is_some_and(|number| number.may_be_card);
                let hint = " If this is the number of a step, write it like `3.`, or give the turn before \
                            it a lower number.";
                refuse!(
                    at pattern.span,
                    "this arm is under no turn. Indent it under its `turn`, as far as the other arms, \
                     with no step between.{}",
                    if may_be_number { hint } else { "" }
                );
            }
            if placed.column > column {
                refuse!(
                    at placed.line.span,
                    "this step is indented, and is in no arm. Indent it further than its arm, as far as \
                     that arm's other steps, or line it up with the `turn` to come after the arms."
                );
            }
            self.line(block, placed, depth)?;
        }
        Ok(())
    }

    /// Adds the steps of a line, with the arms of a turn that ends it.
    fn line(
        &mut self,
        block: &mut Vec<Instruction>,
        placed: &PlacedLine,
        depth: usize,
    ) -> Parsed<()> {
        let PlacedLine { line, column, .. } = *placed;
        check_depth(depth, line.span.line)
            .map_err(|complaint| Mistake::at(line.span, complaint.message))?;
        for step in &line.steps {
            let directive = self.steps.read(step)?;
            if let Directive::Sort(piles) = &directive {
                self.check_sort(piles, block.last(), step.span)?;
            }
            block.push(Instruction { written: written(step.span, &step.words), directive });
        }
        match block.last_mut().map(|last| &mut last.directive) {
            _ if line.steps.is_empty() => {}
            Some(Directive::Turn { positions, arms, .. }) => {
                *arms = self.arms(positions.len(), column, depth)?
            }
            // Some people indent what a label leads to, and it can mean nothing else.
            Some(Directive::Label(_)) => self.under(block, column, depth)?,
            _ => {}
        }
        Ok(())
    }

    /// Adds the steps that are indented past a column.
    fn under(&mut self, block: &mut Vec<Instruction>, column: usize, depth: usize) -> Parsed<()> {
        let deeper = self.next_column().filter(|&start| start > column);
        deeper.map_or(Ok(()), |start| self.block(block, start, depth + 1))
    }

    fn arms(&mut self, turned: usize, above: usize, depth: usize) -> Parsed<Vec<Arm>> {
        let mut arms = Vec::new();
        let Some(column) = self.next_column().filter(|&start| start > above) else {
            return Ok(arms);
        };
        while let Some(placed @ PlacedLine { pattern: Some(arm), .. }) =
            self.lines.next_if(|placed| placed.column == column && placed.pattern.is_some())
        {
            let pattern = cards::pattern(arm, turned)?;
            self.doubt_wildcards(arm, &arms)?;
            let mut steps = Vec::new();
            self.line(&mut steps, placed, depth + 1)?;
            self.under(&mut steps, column, depth)?;
            arms.push(Arm { written: written(arm.span, &arm.words), pattern, steps });
        }
        Ok(arms)
    }

    /// A Windows code page has no suits, and an editor that saves in one puts `?` for each.
    fn doubt_wildcards(&mut self, arm: &ArmPattern, earlier: &[Arm]) -> Parsed<()> {
        const REMEDY: &str = "If its suits were lost in saving, write C and H, or save it as UTF-8";
        let has_only_wildcards = |words: &str| words.chars().all(|c| "? ,".contains(c));
        if !has_only_wildcards(&arm.words) {
            return Ok(());
        }
        if earlier.iter().any(|arm| has_only_wildcards(&arm.written.text)) {
            refuse!(at arm.span, "this is a second arm with nothing but `?`. {REMEDY}.");
        }
        self.steps.doubt(
            arm.span,
            format!("this arm has nothing but `?`, and so is an `else`. {REMEDY}"),
        );
        Ok(())
    }

    /// A sort reads the cards of the turn `before` it, so every way to it must come from there.
    fn check_sort(
        &mut self,
        piles: &Piles,
        before: Option<&Instruction>,
        span: Span,
    ) -> Parsed<()> {
        let turned = match before.map(|before| &before.directive) {
            Some(Directive::Sort(earlier)) => earlier.len(),
            Some(Directive::Turn { shows: Some(shows), arms, .. }) if arms.is_empty() => {
                if shows.freedom == Freedom::AsWritten {
                    let text = "this sort moves nothing, since its turn has no `in any order` or `in any rotation`";
                    self.steps.doubt(span, text);
                }
                shows.cards.len() / shows.pile_size
            }
            _ => refuse!(
                at span,
                "this sort has no turn to go by. Put it right after another sort, or after a turn that has \
                 no arms and says what it shows, as in `turn 1..3 shows 1 2 3 in any order`."
            ),
        };
        if piles.len() != turned {
            refuse!(
                at span,
                "this sort has {}, and its turn has {turned}. Give a pile for each card or pile that was \
                 turned, with `|` between them.",
                counted(piles.len(), "pile")
            );
        }
        Ok(())
    }
}

fn written(span: Span, words: &str) -> Written {
    Written { line: span.line, text: clipped(words, 120) }
}
