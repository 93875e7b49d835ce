//! Errors of each kind.

use std::fmt::Display;

use graph_shuffle::{Error, ErrorKind};

/// Returns an [`Error`] of input, with a formatted message.
#[macro_export]
macro_rules! reject {
    ($($message:tt)*) => {
        return Err(graph_shuffle::Error::new(format!($($message)*)))
    };
}
pub use reject;

/// A guard of soundness has failed, or something else that no input should bring about.
pub fn bug(what: &str) -> Error {
    let message = format!("{what}. This is a bug: please report it, with the command.");
    Error::of_kind(ErrorKind::Bug, message)
}

pub fn out_of_reach(message: impl Into<String>) -> Error {
    Error::of_kind(ErrorKind::OutOfReach, message)
}

/// The same error, of the same kind, after the name of what it is about.
pub fn about(subject: impl Display, error: &Error) -> Error {
    Error::of_kind(error.kind(), format!("{subject}: {error}"))
}

/// Adds, to the library's error on an unknown name, the command that shows the known ones.
pub fn with_list_hint(error: Error) -> Error {
    match error.kind() {
        kind @ ErrorKind::UnknownName => {
            Error::of_kind(kind, format!("{error} `verify list` shows the names."))
        }
        _ => error,
    }
}
