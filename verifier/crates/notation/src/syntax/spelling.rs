//! A text without its `#` comments, and in one spelling of each sign.

use std::ops::Range;

use super::latex::Latex;
use read::width::push_narrow;

pub struct Spelt<'a> {
    pub typed: &'a str,
    /// It has the same lines.
    pub(super) plain: String,
    /// Where the two differ, in order.
    changes: Vec<Change>,
    /// Whether each line has LaTeX in it.
    latex_lines: Vec<bool>,
}

struct Change {
    typed: Range<usize>,
    plain: Range<usize>,
}

/// The text with a line feed for each kind of line end. A word processor's count too, since a step
/// after one would otherwise vanish into a comment.
pub fn with_line_feeds(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    text.replace(['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// What makes a suit an emoji, and what has no width.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{fe0e}' | '\u{fe0f}' | '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
}

/// The first line of a text, up to its `#` comment.
pub(super) fn before_comment(text: &str) -> &str {
    text.split(['#', '＃', '\n']).next().unwrap_or(text)
}

fn usual_sign(c: char) -> Option<&'static str> {
    Some(match c {
        '♧' => "♣",
        '♡' | '❤' => "♥",
        '♤' => "♠",
        '♢' => "♦",
        '¬' | '￢' => "!",
        '∧' => "&",
        '∨' | '∣' => "|",
        '⊕' | '⊻' => "^",
        '×' | '·' | '⋅' => "*",
        '≤' | '≦' => "<=",
        '≥' | '≧' => ">=",
        '≠' => "!=",
        '‥' => "..",
        '↦' | '⟼' | '⟹' => "->",
        _ if c.is_whitespace() => " ",
        _ => return None,
    })
}

impl<'a> Spelt<'a> {
    pub fn new(typed: &'a str) -> Self {
        let plain = String::with_capacity(typed.len());
        let mut spelt = Self { typed, plain, changes: Vec::new(), latex_lines: Vec::new() };
        let mut start = 0;
        for line in typed.split('\n') {
            if start > 0 {
                spelt.plain.push('\n');
            }
            let code = before_comment(line);
            spelt.add_code(start, code);
            spelt.note_change(start + code.len()..start + line.len(), spelt.plain.len());
            start += line.len() + 1;
        }
        spelt
    }

    /// Adds a line without its comment, which was typed from `start` on.
    fn add_code(&mut self, start: usize, code: &str) {
        let visible = Vec::from_iter(code.chars().filter(|&c| !is_invisible(c)));
        let mut latex = Latex::of_line(code);
        self.latex_lines.push(latex.is_present);
        let (mut offset, mut visible_index) = (0, 0);
        while let Some(c) = code[offset..].chars().next() {
            let plain_start = self.plain.len();
            let mut length = c.len_utf8();
            if let Some((taken, meant)) = latex.read(&code[..offset], &code[offset..]) {
                length = taken;
                self.plain += &meant;
            } else if let Some(sign) = usual_sign(c) {
                self.plain += sign;
            } else if !is_invisible(c) {
                push_narrow(&mut self.plain, &visible, visible_index);
            }
            self.note_change(start + offset..start + offset + length, plain_start);
            visible_index += code[offset..][..length].matches(|c| !is_invisible(c)).count();
            offset += length;
        }
    }

    /// Notes that the plain text from `plain_start` on stands for what was `typed`, if the two differ.
    fn note_change(&mut self, typed: Range<usize>, plain_start: usize) {
        if self.typed[typed.clone()] != self.plain[plain_start..] {
            self.changes.push(Change { typed, plain: plain_start..self.plain.len() });
        }
    }

    pub(super) fn has_latex(&self, line: usize) -> bool {
        self.latex_lines[line - 1]
    }

    /// Where a part of the plain text was typed.
    pub(super) fn origin(&self, plain: Range<usize>) -> Range<usize> {
        let last_change_before = |offset| {
            self.changes[..self.changes.partition_point(|change| change.plain.start < offset)]
                .last()
        };
        let start = match last_change_before(plain.start + 1) {
            None => plain.start,
            Some(change) if plain.start < change.plain.end => change.typed.start,
            Some(change) => change.typed.end + plain.start - change.plain.end,
        };
        let end = match last_change_before(plain.end) {
            None => plain.end,
            Some(change) => change.typed.end + plain.end.saturating_sub(change.plain.end),
        };
        start..end.max(start)
    }
}
