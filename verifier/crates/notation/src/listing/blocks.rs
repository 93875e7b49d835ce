//! Which steps stand in which arm, by their indentation.

use std::iter::Peekable;
use std::slice::Iter;

use super::cards;
use super::lines::column;
use super::step::StepReader;
use base::words::clipped;
use function::listing::{Arm, Directive, Faces, Instruction, Specification, Written};
use read::complaint::{Parsed, check_depth, refuse};
use read::wording::{counted, quoted};

/// A line of steps, which may begin with the pattern of an arm.
pub(super) struct StepLine {
    pub number: usize,
    pub indent: String,
    pub pattern: Option<String>,
    pub steps: Vec<String>,
}

struct Reader<'a> {
    lines: Peekable<Iter<'a, StepLine>>,
    tab: usize,
    steps: StepReader<'a>,
}

/// The steps, and the doubts about them.
pub(super) fn read(
    lines: &[StepLine],
    specification: &Specification,
) -> Parsed<(Vec<Instruction>, Vec<Written>)> {
    let with_tab = |tab| {
        let steps = StepReader::new(specification);
        let mut reader = Reader { lines: lines.iter().peekable(), tab, steps };
        let mut instructions = Vec::new();
        while let Some(column) = reader.next_column() {
            instructions.extend(reader.block(column, 0)?);
        }
        Ok((instructions, reader.steps.doubts))
    };
    let tabbed = lines.iter().find(|line| line.indent.contains('\t'));
    let has_spaces = lines.iter().any(|line| line.indent.contains(|c| c != '\t'));
    let (Some(tabbed), true) = (tabbed, has_spaces) else { return with_tab(4) };
    // The width of the writer's tabs is not known. It need not be, if only one reading makes sense.
    let readings = [4, 8, 2].map(with_tab);
    let mut sound = readings.iter().flatten();
    if sound.next().is_some_and(|first| sound.any(|other| other != first)) {
        refuse!(
            at tabbed.number,
            "which arm a step is in depends on how wide a tab is. Indent with tabs alone, or with spaces alone."
        );
    }
    readings.into_iter().reduce(Result::or).expect("there are three")
}

impl<'a> Reader<'a> {
    fn next_column(&mut self) -> Option<usize> {
        self.lines.peek().map(|line| column(&line.indent, self.tab))
    }

    /// Lines that start at one column, with all that is indented under them.
    fn block(&mut self, column: usize, depth: usize) -> Parsed<Vec<Instruction>> {
        let mut instructions = Vec::new();
        while let Some(start) = self.next_column().filter(|&start| start >= column) {
            let line = self.lines.next().expect("it has a column");
            if line.pattern.is_some() {
                refuse!(
                    at line.number,
                    "this arm is under no turn. Indent it under its `turn`, as far as the other arms, \
                     with no step between."
                );
            }
            if start > column {
                refuse!(
                    at line.number,
                    "this step is indented, and is in no arm. Indent it further than its arm, as far as \
                     that arm's other steps, or line it up with the `turn` to come after the arms."
                );
            }
            instructions.extend(self.line(line, column, depth)?);
        }
        Ok(instructions)
    }

    /// The steps of a line, with the arms of a turn that ends it.
    fn line(&mut self, line: &StepLine, column: usize, depth: usize) -> Parsed<Vec<Instruction>> {
        check_depth(depth, line.number)?;
        let mut instructions = Vec::new();
        for text in &line.steps {
            let directive = self
                .steps
                .read(line.number, text)
                .map_err(|complaint| complaint.at(line.number))?;
            instructions.push(Instruction { written: written(line, text), directive });
        }
        match instructions.last_mut().map(|last| &mut last.directive) {
            Some(Directive::Turn { positions, arms, .. }) => {
                *arms = self.arms(positions.len(), column, depth)?
            }
            // Some people indent what a label leads to, and it can mean nothing else.
            Some(Directive::Label(_)) => instructions.extend(self.under(column, depth)?),
            _ => {}
        }
        Ok(instructions)
    }

    /// The steps that are indented past a column.
    fn under(&mut self, column: usize, depth: usize) -> Parsed<Vec<Instruction>> {
        let deeper = self.next_column().filter(|&start| start > column);
        deeper.map_or(Ok(Vec::new()), |start| self.block(start, depth + 1))
    }

    fn arms(&mut self, turned: usize, above: usize, depth: usize) -> Parsed<Vec<Arm>> {
        let mut arms = Vec::new();
        let Some(column) = self.next_column().filter(|&start| start > above) else {
            return Ok(arms);
        };
        while self.next_column() == Some(column)
            && let Some(line @ StepLine { pattern: Some(text), .. }) =
                self.lines.next_if(|line| line.pattern.is_some())
        {
            let pattern = pattern(text, turned).map_err(|complaint| complaint.at(line.number))?;
            if text.chars().all(|c| "? ,".contains(c)) {
                self.doubt_wildcards(line, &arms)?;
            }
            let mut steps = self.line(line, column, depth + 1)?;
            steps.extend(self.under(column, depth)?);
            arms.push(Arm { written: written(line, text), pattern, steps });
        }
        Ok(arms)
    }

    /// A Windows code page has no suits, and an editor that saves in one puts `?` for each.
    fn doubt_wildcards(&mut self, line: &StepLine, earlier: &[Arm]) -> Parsed<()> {
        const REMEDY: &str = "If its suits were lost in saving, write C and H, or save it as UTF-8";
        if earlier.iter().any(|arm| arm.written.text.chars().all(|c| "? ,".contains(c))) {
            refuse!(at line.number, "this is a second arm with nothing but `?`. {REMEDY}.");
        }
        let text = format!("this arm has nothing but `?`, and so is an `else`. {REMEDY}");
        self.steps.doubts.push(Written { line: line.number, text });
        Ok(())
    }
}

fn written(line: &StepLine, text: &str) -> Written {
    Written { line: line.number, text: clipped(text, 120) }
}

fn pattern(text: &str, turned: usize) -> Parsed<Faces> {
    if text.eq_ignore_ascii_case("else") {
        return Ok(vec![None; turned]);
    }
    let pattern = cards::pattern(text)?;
    if pattern.len() != turned {
        refuse!(
            "the arm {} has {}, and its turn shows {turned}. Give a card or `?` for each turned card, in \
             the turn's order, with spaces between numbers.",
            quoted(text),
            counted(pattern.len(), "card")
        );
    }
    Ok(pattern)
}
