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

/// The known name that `typed` is most likely a slip for, if any is near. Letter case is ignored.
pub fn nearest_name<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let rated = known.into_iter().map(|name| {
        let lower = name.to_lowercase();
        // Jaro–Winkler suits long names, and misses one wrong letter in a short one such as `cut`.
        let is_one_edit = strsim::osa_distance(&typed, &lower) <= 1;
        (is_one_edit, strsim::jaro_winkler(&typed, &lower), name)
    });
    let near = rated.filter(|&(is_one_edit, likeness, _)| is_one_edit || likeness > 0.8);
    // The name settles a tie, so that the order of `known` plays no part.
    let nearest = near.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(b.2.cmp(a.2)));
    nearest.map(|(_, _, name)| name)
}

/// Says that no `thing` is called `typed`, and suggests the nearest known name if one is near.
pub fn unknown_name<'a>(
    thing: &str,
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let hint = nearest_name(typed, known).map(|name| format!(" Did you mean `{name}`?"));
    let message = format!("no {thing} is called `{typed}`.{}", hint.unwrap_or_default());
    Error::of_kind(ErrorKind::UnknownName, message)
}
