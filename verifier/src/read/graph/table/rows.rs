//! From text to rows of cells: comments, separators, quotes and stray space.

use unicode_normalization::UnicodeNormalization;

use crate::read::complaint::{LineCounter, Parsed, refuse};
use crate::read::wording::quoted;

/// By preference. A comma may also be a decimal mark.
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

/// The most cells of a table: twice those of the largest matrix.
const MAX_CELLS: usize = 1 << 21;

/// A text whose comments are blanked, so that its lines keep their numbers.
pub struct Lines {
    text: String,
    pub comments: usize,
}

impl Lines {
    pub fn new(text: &str) -> Parsed<Self> {
        check_size(text.split(is_gap).filter(|word| !word.is_empty()).count())?;
        let (mut kept, mut comments, mut in_quotes) = (String::new(), 0, false);
        for line in text.replace(['\u{FEFF}', '\u{200B}'], "").lines() {
            if !in_quotes && is_comment(line) {
                comments += 1;
            } else if in_quotes || !line.chars().all(|c| is_gap(c) || "-=".contains(c)) {
                kept.push_str(without_remark(line, &mut in_quotes));
            }
            kept.push('\n');
        }
        Ok(Self { text: kept, comments })
    }

    /// The lines with content, trimmed, each with its number.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
    }

    /// The sign that divides the most lines, if that is half of those with several words.
    fn separator(&self) -> char {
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

/// What spreadsheets and pandas write where they have no value.
pub fn is_missing_value(cell: &str) -> bool {
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "NaN", "N/A", "n/a"].contains(&cell)
}

/// Whether `c` may stand between two names.
pub fn is_gap(c: char) -> bool {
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

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// Whether it has quotes, which vouch for odd names.
    pub has_quotes: bool,
}

impl Row {
    /// A cell, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// The note that this row was skipped as `what`.
    pub fn skipped(&self, what: &str) -> String {
        skipped(self.line, &self.filled().collect::<Vec<_>>().join(" "), what)
    }
}

pub fn skipped(line: usize, text: &str, what: &str) -> String {
    format!("Skipped line {line}, {}, as {what}.", quoted(text))
}

/// A row, and what it has in the columns of the source and the target.
pub struct EdgeRow<'a> {
    pub row: &'a Row,
    pub names: Vec<&'a str>,
}

/// The rows with content, without the empty columns at either side.
pub struct Table {
    pub rows: Vec<Row>,
    /// A space stands for any run of white space.
    pub separator: char,
}

impl Table {
    pub fn new(lines: &Lines) -> Parsed<Self> {
        let separator = lines.separator();
        let text = tidy(&lines.text, separator)?;
        check_size(text.matches(separator).count())?;
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(separator as u8)
            .from_reader(text.as_bytes());
        let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
        let (mut counter, mut start) = (LineCounter::new(text.as_bytes()), 0);
        while reader.read_record(&mut record).map_err(std::io::Error::from)? {
            let end = reader.position().byte() as usize;
            let raw = text.get(start..end).unwrap_or_default().trim_start_matches('\n');
            let cells = record.iter().map(|cell| cell.trim().to_owned()).collect();
            let line = counter.line_at(end - raw.len());
            rows.push(Row { line, cells, has_quotes: raw.contains('"') });
            start = end;
        }
        rows.retain(|row| row.filled().next().is_some());
        let is_filled = |cell: &String| !cell.is_empty();
        let left = rows.iter().filter_map(|row| row.cells.iter().position(is_filled)).min();
        let right = rows.iter().filter_map(|row| row.cells.iter().rposition(is_filled)).max();
        let Some((left, right)) = left.zip(right) else {
            refuse!("every cell is empty, so there is no graph. Check what wrote the file.");
        };
        for row in &mut rows {
            row.cells.truncate(right + 1);
            row.cells.drain(..left);
        }
        Ok(Self { rows, separator })
    }
}

fn check_size(cells: usize) -> Parsed<()> {
    if cells > MAX_CELLS {
        refuse!("the table has more than {MAX_CELLS} cells. Choose a smaller graph.");
    }
    Ok(())
}

/// Strict CSV: no space around separators, where it would hide a quote or make an empty cell.
fn tidy(text: &str, separator: char) -> Parsed<String> {
    let mut tidy = String::with_capacity(text.len());
    let (mut line, mut open_quote) = (1, None);
    for c in text.chars() {
        let is_space = c.is_whitespace() && c != '\n' && (separator == ' ' || c != separator);
        if open_quote.is_some() || !is_space {
            tidy.push(c);
        } else if !tidy.is_empty() && !tidy.ends_with([separator, '\n']) {
            tidy.push(' ');
        }
        if c == '"' {
            open_quote = open_quote.xor(Some(line));
        }
        line += usize::from(c == '\n');
    }
    if let Some(line) = open_quote {
        refuse!(at line, "a quote is never closed. Add the missing `\"`.");
    }
    Ok(if separator == ' ' { tidy.replace(" \n", "\n") } else { tidy })
}

/// The value of a number as spreadsheets and NumPy write them: `2`, `2.0`, `2,0`, `2e+00`, `２`.
pub fn number(cell: &str) -> Option<f64> {
    let plain = || cell.nfkc().map(|c| if c == ',' { '.' } else { c }).collect::<String>();
    cell.parse().or_else(|_| plain().parse()).ok().filter(|value: &f64| value.is_finite())
}

pub fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}
