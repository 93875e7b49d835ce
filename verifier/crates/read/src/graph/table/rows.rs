//! From lines to rows of cells: separators, quotes and stray space.

use super::lines::{Lines, check_size};
use crate::complaint::{LineCounter, Parsed, refuse};
use crate::wording::quoted;

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// As it was written, if it has quotes.
    pub raw: String,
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

    /// How far its cells reach, without NetworkX's `{'weight': 1}` or a `#remark` after an edge.
    pub fn width(&self) -> usize {
        let is_tail = |cell: &String| {
            cell.starts_with(['{', '#']) && self.raw.is_empty() || cell.starts_with('{')
        };
        let end = self.cells.iter().skip(2).position(is_tail).map_or(self.cells.len(), |at| at + 2);
        self.cells[..end].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The note that this row was skipped as `what`.
    pub fn skipped(&self, what: &str) -> String {
        skipped(self.line, &self.filled().collect::<Vec<_>>().join(" "), what)
    }
}

pub fn skipped(line: usize, text: &str, what: &str) -> String {
    format!("Skipped line {line}, {}, as {what}.", quoted(text))
}

/// The vertices that a line names.
pub struct NamedLine<'a> {
    pub line: usize,
    /// At least one.
    pub names: Vec<&'a str>,
    /// The line as it was written, or nothing if that has no quotes.
    pub raw: &'a str,
    /// Whether it has fewer cells than an edge has, so that a separator may have gone wrong.
    pub is_short: bool,
}

impl NamedLine<'_> {
    /// Whether the name is in double quotes, which vouch for it however odd it is.
    pub fn quotes(&self, name: &str) -> bool {
        let written = name.replace('"', "\"\"");
        let is_enclosed = |(at, _)| {
            self.raw[..at].trim_end().ends_with('"')
                && self.raw[at + written.len()..].trim_start().starts_with('"')
        };
        self.raw.match_indices(&written).any(is_enclosed)
    }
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
        let mut rows = Vec::new();
        let mut record = csv::StringRecord::new();
        let mut counter = LineCounter::new(text.as_bytes());
        let mut start = 0;
        while reader.read_record(&mut record).map_err(std::io::Error::from)? {
            let end = reader.position().byte() as usize;
            let raw = text.get(start..end).unwrap_or_default().trim_start_matches('\n');
            let cells = record.iter().map(|cell| cell.trim().to_owned()).collect();
            let line = lines.offset + counter.line_at(end - raw.len());
            let raw = if raw.contains('"') { raw.into() } else { String::new() };
            rows.push(Row { line, cells, raw });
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
