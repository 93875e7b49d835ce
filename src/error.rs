//! The one error type.

/// What could not be done. The message names the cause and the remedy.
///
/// A protocol that runs and misbehaves is no error: see [`Fault`](crate::Fault).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// Who has to do something about an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or a file cannot be used as it is.
    Input,
    /// No graph, protocol or flaw has the name that was given.
    UnknownName,
    /// The job is well formed, and too large for the method.
    OutOfReach,
    /// One of the program's checks on itself failed, so no verdict can be trusted.
    Bug,
}

impl Error {
    /// An error of [input](ErrorKind::Input), as a [branch](crate::Step::branch) may return.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    /// An error of any kind.
    pub fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Returns an [`Error`] of input, with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format!($($message)*)))
    };
}
pub(crate) use refuse;

pub(crate) fn bug(what: &str) -> Error {
    let message = format!("{what}. This is a bug: please report it, with the graph.");
    Error::of_kind(ErrorKind::Bug, message)
}

/// Says that no `thing` is called `typed`, and suggests the nearest known name if one is near.
pub(crate) fn unknown_name<'a>(
    thing: &str,
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let lower = typed.to_lowercase();
    let hint = known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&lower, name), name))
        .filter(|&(likeness, _)| likeness > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, name)| format!(" Did you mean `{name}`?"));
    Error::of_kind(ErrorKind::UnknownName, format!("no {thing} is called `{typed}`.{hint}"))
}
