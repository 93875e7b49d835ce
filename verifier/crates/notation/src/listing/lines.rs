//! The lines of a listing, without comments, and in one spelling of each sign.

use read::width::narrow;

pub(super) struct Line {
    pub number: usize,
    /// The white space before it.
    pub indent: String,
    /// The line as it was typed, for a title.
    pub typed: String,
    pub plain: String,
}

/// The text with a line feed for each kind of line end. A word processor's count too, since a step
/// after one would otherwise vanish into a comment.
pub(super) fn with_line_feeds(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    text.replace(['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// The lines that say something.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let line = line.split(['#', '＃']).next().unwrap_or(line).replace(is_invisible, "");
        let typed = line.trim_start();
        let indent = line[..line.len() - typed.len()].into();
        let (typed, plain) = (typed.trim_end().into(), plain(typed.trim_end()));
        (!plain.is_empty()).then_some(Line { number, indent, typed, plain })
    })
}

/// What makes a suit an emoji, and what has no width.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{fe0e}' | '\u{fe0f}' | '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
}

pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in narrow(text).chars() {
        match c {
            '♧' => plain.push('♣'),
            '♡' | '❤' => plain.push('♥'),
            '¬' | '￢' => plain.push('!'),
            '∧' => plain.push('&'),
            '∨' | '∣' => plain.push('|'),
            '⊕' | '⊻' => plain.push('^'),
            '×' | '·' | '⋅' => plain.push('*'),
            '≤' | '≦' => plain.push_str("<="),
            '≥' | '≧' => plain.push_str(">="),
            '≠' => plain.push_str("!="),
            '‥' => plain.push_str(".."),
            _ if c.is_whitespace() => plain.push(' '),
            _ => plain.push(c),
        }
    }
    plain
}

/// The column at which a line starts, if tabs stop at every `tab`-th.
pub(super) fn column(indent: &str, tab: usize) -> usize {
    indent.chars().fold(0, |column, c| match c {
        '\t' => (column / tab + 1) * tab,
        '\u{3000}' => column + 2,
        _ => column + 1,
    })
}
