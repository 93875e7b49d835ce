//! The arguments as they were meant, though typed with a Japanese keyboard in full width.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};
use graph_shuffle::Builtin;

use notation::listing::published_names;
use read::width::narrow;

/// Narrows the names of flags and subcommands, and each value that cannot be a path or hold names.
/// The readers of graphs and groups narrow their own values.
pub(crate) fn narrowed(
    command: &Command,
    arguments: impl IntoIterator<Item = OsString>,
) -> Vec<OsString> {
    let commands = || command.get_subcommands().chain([command]);
    let flag = |name: &str| {
        commands().flat_map(Command::get_arguments).find(|flag| flag.get_long() == Some(name))
    };
    let mut arguments = arguments.into_iter();
    let mut meant = Vec::from_iter(arguments.next());
    let mut awaited: Option<&Arg> = None;
    while let Some(argument) = arguments.next() {
        let (owner, Some(text)) = (awaited.take(), argument.to_str()) else {
            meant.push(argument);
            continue;
        };
        // The shell does not split at a full-width space, so a value may come with its flag.
        let (head, value) = match text.split_once(['=', '＝', '\u{3000}']) {
            Some((head, value)) => (narrow(head), Some(value)),
            None => (narrow(text), None),
        };
        let named = head.strip_prefix("--").and_then(flag);
        let is_word = ["--help", "--version", "-h", "-V"].contains(&head.as_str())
            || (meant.len() == 1 && command.find_subcommand(&head).is_some());
        meant.push(match (named, value, owner) {
            _ if text == "--" => {
                meant.extend([argument].into_iter().chain(arguments));
                break;
            }
            (_, _, Some(owner)) if named.is_none() => value_for(owner, text).into(),
            (Some(flag), Some(value), _) => format!("{head}={}", value_for(flag, value)).into(),
            (Some(flag), None, _) => {
                if flag.get_action().takes_values() {
                    awaited = Some(flag);
                }
                head.into()
            }
            (None, None, _) if is_word => head.into(),
            _ => argument,
        });
    }
    meant
}

fn value_for(flag: &Arg, value: &str) -> String {
    let plain = narrow(value);
    let is_kept = match flag.get_long() {
        // A script or a listing is a path, and a protocol that comes with the program is a word.
        Some("protocol") => {
            plain.parse::<Builtin>().is_err()
                && !published_names().chain(["-"]).any(|name| name == plain)
        }
        Some("group") => true,
        _ => matches!(
            flag.get_value_hint(),
            ValueHint::AnyPath | ValueHint::FilePath | ValueHint::DirPath
        ),
    };
    if is_kept { value.into() } else { plain }
}
