//! What is wrong with a text, shown with a mark under the place.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use graph_shuffle::Error;

use read::complaint::Complaint;

/// Of a long line, so many characters are shown before the mark, and so many from there on.
const SHOWN_BEFORE: usize = 60;
const SHOWN_FROM: usize = 60;

/// Some bytes of the text as it was typed, and the line on which they start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub line: usize,
    pub start: usize,
    pub end: usize,
}

/// A cause and its remedy. It has no place if something is missing altogether.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub span: Option<Span>,
    pub message: String,
}

pub type Parsed<T> = Result<T, Mistake>;

/// Returns a [`Mistake`] with a formatted message: `refuse!(at span, "…")` or `refuse!("…")`.
macro_rules! refuse {
    (at $span:expr, $($message:tt)*) => {
        return Err($crate::mistake::Mistake::at($span, format!($($message)*)))
    };
    ($($message:tt)*) => {
        return Err($crate::mistake::Mistake { span: None, message: format!($($message)*) })
    };
}
pub(crate) use refuse;

impl Span {
    /// From the start of this to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    /// Whichever of the two is typed later.
    pub fn or_later(self, other: Self) -> Self {
        if other.start > self.start { other } else { self }
    }
}

impl Mistake {
    pub fn at(span: Span, message: String) -> Self {
        Self { span: Some(span), message }
    }

    pub fn in_file(self, file: &str, typed: &str) -> Error {
        let line = self.span.map(|span| span.line);
        self.marked(line, typed).in_file(file)
    }

    /// The same as [`in_file`](Self::in_file), but a value of one line needs no line number.
    pub fn in_value(self, name: &str, typed: &str) -> Error {
        let line = self.span.map(|span| span.line);
        self.marked(line, typed).in_value(name, typed)
    }

    /// For a message that says by itself which text it is about.
    pub fn on_its_own(self, typed: &str) -> Error {
        Error::new(self.marked(None, typed).message)
    }

    fn marked(self, line: Option<usize>, typed: &str) -> Complaint {
        let message = match self.span {
            Some(span) => format!("{}\n{}", self.message, excerpt(typed, span)),
            None => self.message,
        };
        Complaint { line, message }
    }
}

/// The line on which a span starts, with a mark under it.
fn excerpt(typed: &str, span: Span) -> String {
    let before = typed[..span.start].rsplit('\n').next().unwrap_or_default();
    let onward = typed[span.start..].split('\n').next().unwrap_or_default();
    let first_shown = before.char_indices().nth_back(SHOWN_BEFORE).map(|(offset, _)| offset);
    let first_hidden = onward.char_indices().nth(SHOWN_FROM).map(|(offset, _)| offset);
    let shown_onward = &onward[..first_hidden.unwrap_or(onward.len())];
    let (marked, after) = shown_onward.split_at(shown_onward.len().min(span.end - span.start));

    let mut line = String::from(if first_shown.is_some() { "…" } else { "" });
    line += &printable(&before[first_shown.unwrap_or(0)..]);
    let mark_start = line.len();
    line += &printable(marked);
    let mark = AnnotationKind::Primary.span(mark_start..line.len());
    line += &printable(after);
    line += if first_hidden.is_some() { "…" } else { "" };

    let snippet = Snippet::source(line).line_start(span.line).annotation(mark);
    // The line is short enough by now, even if it is all tabs, and must not be cut a second time.
    let renderer = Renderer::plain().term_width(8 * (SHOWN_BEFORE + SHOWN_FROM));
    renderer.render(&[Group::with_level(Level::ERROR).element(snippet)])
}

/// Without what a terminal would obey. The renderer makes spaces of tabs.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}")
}
