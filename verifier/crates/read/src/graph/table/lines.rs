//! The lines of a table that have content, and the sign that divides them.

use crate::complaint::{AtLine, Parsed, refuse};
use crate::wording::quoted;

/// By preference. A comma may also be a decimal mark.
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

/// The most cells of a table: twice those of the largest matrix.
const MAX_CELLS: usize = 1 << 21;

/// A text whose comments are blanked, so that its lines keep their numbers.
pub struct Lines {
    pub text: String,
    /// How many lines of the file come before the text.
    pub offset: usize,
    pub comments: usize,
}

impl Lines {
    pub fn new(text: &str) -> Parsed<Self> {
        check_size(text.split(is_gap).filter(|word| !word.is_empty()).count())?;
        let (mut kept, mut comments, mut in_quotes) = (String::new(), 0, false);
        for (number, line) in (1..).zip(text.replace(['\u{FEFF}', '\u{200B}'], "").lines()) {
            if !in_quotes && is_comment(line) {
                check_comment(line.trim()).at(number)?;
                comments += 1;
            } else if in_quotes || !line.chars().all(|c| is_gap(c) || "-=".contains(c)) {
                kept.push_str(without_remark(line, &mut in_quotes));
            }
            kept.push('\n');
        }
        Ok(Self { text: kept, offset: 0, comments })
    }

    /// The lines with content, each with its number.
    pub fn untrimmed(&self) -> impl Iterator<Item = (usize, &str)> {
        (self.offset + 1..).zip(self.text.lines()).filter(|(_, line)| !line.trim().is_empty())
    }

    /// The same, without the space around them.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        self.untrimmed().map(|(number, line)| (number, line.trim()))
    }

    /// The runs of lines that no blank line or comment divides.
    pub fn paragraphs(&self) -> impl Iterator<Item = Self> {
        let mut lines = self.untrimmed().peekable();
        std::iter::from_fn(move || {
            let offset = lines.peek()?.0 - 1;
            let mut text = String::new();
            let mut due = offset + 1;
            while let Some((_, line)) = lines.next_if(|&(number, _)| number == due) {
                text.extend([line, "\n"]);
                due += 1;
            }
            Some(Self { text, offset, comments: 0 })
        })
    }

    /// The sign that divides the most lines, if that is half of those with several words.
    pub fn separator(&self) -> char {
        let (mut divided, mut several) = ([0; SEPARATORS.len()], 0);
        for (_, line) in self.iter() {
            // Quoted text and NetworkX's `{'weight': 1, …}` say nothing about separators.
            let line = line.split_once(" {").map_or(line, |(start, _)| start);
            let bare = line.split('"').step_by(2).collect::<Vec<_>>().join("x");
            let bare = bare.replace(",\t", ",").replace(";\t", ";");
            let bare = bare.replace("\t,", ",").replace("\t;", ";");
            several += usize::from(bare.contains(is_gap));
            for (count, sign) in divided.iter_mut().zip(SEPARATORS) {
                *count += usize::from(bare.contains(sign));
            }
        }
        let best = SEPARATORS.into_iter().zip(divided).rev().max_by_key(|&(_, count)| count);
        best.filter(|&(_, count)| count > 0 && 2 * count >= several).map_or(' ', |(sign, _)| sign)
    }
}

/// Excel's `sep=;` and the fence of a Markdown block count too.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let first_cell = line.split(is_gap).next().unwrap_or(line);
    ["#", "%", "//", "sep=", "```"].iter().any(|mark| line.starts_with(mark))
        && !is_missing_value(first_cell)
}

/// NetworkX writes a name like `#red` as it is, and skipping its lines would lose edges.
fn check_comment(line: &str) -> Parsed<()> {
    let is_tag = |word: &str| {
        word.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    let mut words = line.split(is_gap).filter(|word| !word.is_empty());
    if words.next().is_some_and(is_tag) && (words.next().is_some_and(is_tag) || line.ends_with('}'))
    {
        refuse!(
            "{} could be a comment or an edge. Put a space after the `#` of a comment, and a name \
             with `#` in double quotes.",
            quoted(line)
        );
    }
    Ok(())
}

/// What spreadsheets and pandas write where they have no value.
pub(crate) fn is_missing_value(cell: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "NaN", "N/A", "n/a"].contains(&cell)
}

/// Whether `c` may stand between two names.
pub(crate) fn is_gap(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(&c)
}

/// The line up to a ` # remark`.
fn without_remark<'a>(line: &'a str, in_quotes: &mut bool) -> &'a str {
    for (at, mark) in line.match_indices(['"', '#']) {
        let (before, after) = (&line[..at], &line[at + 1..]);
        if mark == "\"" {
            *in_quotes = !*in_quotes;
        } else if !*in_quotes
            && before.ends_with(char::is_whitespace)
            && (after.is_empty() || after.starts_with(' '))
        {
            return before;
        }
    }
    line
}

pub fn check_size(cells: usize) -> Parsed<()> {
    if cells > MAX_CELLS {
        refuse!("the table has more than {MAX_CELLS} cells. Choose a smaller graph.");
    }
    Ok(())
}
