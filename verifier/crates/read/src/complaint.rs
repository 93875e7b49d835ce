//! What is wrong with a file, and where.

use graph_shuffle::Error;

/// The deepest nesting of brackets or elements in any format.
const MAX_DEPTH: usize = 100;

/// The most graphs in a file that is read as a whole.
const MAX_GRAPHS: usize = 20_000;

/// A cause and its remedy. Readers know the line, and only their caller knows the file.
#[derive(Debug)]
pub struct Complaint {
    pub line: Option<usize>,
    pub message: String,
}

pub type Parsed<T> = Result<T, Complaint>;

/// Returns a [`Complaint`] with a formatted message: `refuse!(at line, "…")` or `refuse!("…")`.
#[macro_export]
macro_rules! refuse {
    (at $line:expr, $($message:tt)*) => {
        return Err($crate::complaint::Complaint::new(format!($($message)*)).at($line))
    };
    ($($message:tt)*) => {
        return Err($crate::complaint::Complaint::new(format!($($message)*)))
    };
}
pub use refuse;

impl Complaint {
    pub fn new(message: String) -> Self {
        Self { line: None, message }
    }

    /// Places it on a line, unless it has one.
    pub fn at(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// The same as [`in_file`](Self::in_file), but a value of one line needs no line number.
    pub fn in_value(self, name: &str, value: &str) -> Error {
        let line = if value.contains('\n') { self.line } else { None };
        Self { line, ..self }.in_file(name)
    }

    pub fn in_file(self, file: &str) -> Error {
        match self.line {
            Some(line) => Error::new(format!("{file}, line {line}: {}", self.message)),
            None => Error::new(format!("{file}: {}", self.message)),
        }
    }
}

/// [`Complaint::at`], for the result of a step that does not know its line.
pub trait AtLine {
    fn at(self, line: usize) -> Self;
}

impl<T> AtLine for Parsed<T> {
    fn at(self, line: usize) -> Self {
        self.map_err(|complaint| complaint.at(line))
    }
}

impl From<Error> for Complaint {
    fn from(error: Error) -> Self {
        Self::new(error.to_string())
    }
}

impl From<std::io::Error> for Complaint {
    fn from(error: std::io::Error) -> Self {
        Self::new(format!("cannot be read: {error}. Check the file, and try again."))
    }
}

pub fn check_depth(depth: usize, line: usize) -> Parsed<()> {
    if depth > MAX_DEPTH {
        refuse!(at line, "the file nests more than {MAX_DEPTH} levels deep. Flatten it.");
    }
    Ok(())
}

/// Refuses one more graph if `count` have been read.
pub(crate) fn check_graphs(count: usize) -> Parsed<()> {
    if count >= MAX_GRAPHS {
        refuse!("the file has more than {MAX_GRAPHS} graphs. Split it, or convert it to graph6.");
    }
    Ok(())
}

/// Turns offsets into line numbers, in one pass over the text if they come in order.
pub struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// The line on which `rest`, the end of the text, starts.
    pub fn line_of(&mut self, rest: &str) -> usize {
        self.line_at(self.text.len() - rest.len())
    }

    pub fn line_at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}
