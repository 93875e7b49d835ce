//! The writer for the terminal, with colours.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::report::{CheckRow, Line, Report};
use base::verdict::{Status, Verdict};
use base::words::harmless;

pub(crate) const DIM: Style = Style::new().dimmed();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const BOLD: Style = Style::new().bold();

pub fn verdict_style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Proved | Verdict::Passed => AnsiColor::Green.on_default().bold(),
        Verdict::Inconclusive => AnsiColor::Yellow.on_default().bold(),
        Verdict::Refuted => AnsiColor::Red.on_default().bold(),
    }
}

fn status_style(status: Status) -> Style {
    match status {
        Status::Holds => AnsiColor::Green.on_default(),
        Status::Fails => AnsiColor::Red.on_default().bold(),
        Status::Untested => AnsiColor::Yellow.on_default(),
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{DIM}{:<11}{DIM:#} {}", self.label, harmless(&self.text))
    }
}

impl Display for CheckRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, status, reason } = self;
        let (style, gap) = (status_style(*status), 9 - status.to_string().len());
        let line = format!("{name:<11} {style}{status}{style:#}{:gap$} {}", "", harmless(reason));
        f.write_str(line.trim_end())
    }
}

/// After a blank line, unless there is nothing to write.
fn paragraph(f: &mut fmt::Formatter<'_>, lines: &[impl Display]) -> fmt::Result {
    if !lines.is_empty() {
        writeln!(f)?;
    }
    lines.iter().try_for_each(|line| writeln!(f, "{line}"))
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { document, checks, .. } = self;
        for line in &self.subject {
            writeln!(f, "{line}")?;
        }
        if let Some((text, cost)) = &self.found {
            write!(f, "\n{text}\n{cost}")?;
        }
        paragraph(f, checks)?;

        let (answer, style) = (document.answer.word(), verdict_style(document.answer.verdict()));
        let partial = if document.partial { " (partial)" } else { "" };
        let conclusion = harmless(document.answer.conclusion());
        writeln!(f, "\n{style}{answer}{partial}{style:#}: {conclusion}.")?;
        for note in &document.notes {
            writeln!(f, "{}", harmless(note))?;
        }
        for warning in document.warnings.iter().flatten() {
            writeln!(f, "{WARNING}warning:{WARNING:#} {}", harmless(warning))?;
        }

        paragraph(f, &self.details)?;
        for run in &self.witness {
            paragraph(f, run)?;
        }
        if let Some(command) = &document.command {
            // It stands right under a witness's own command.
            if self.witness.iter().all(Vec::is_empty) {
                writeln!(f)?;
            }
            writeln!(f, "{}", Line::new("repeat", command))?;
        }
        Ok(())
    }
}
