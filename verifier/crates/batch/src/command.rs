//! The command line that repeats a job.

use clap::ValueEnum;

use base::options::{Detail, Options};
use base::verdict::{Method, method_name};
use read::graph::ReadOptions;

/// The flags that give these options.
pub fn read_arguments(options: &ReadOptions) -> Vec<String> {
    let format = options.format.and_then(|format| format.to_possible_value());
    let switches = [("--directed", options.directed), ("--simple", options.simple)];
    let switches =
        switches.into_iter().filter(|&(_, on)| on).map(|(name, _)| name.into()).collect();
    [
        flag("--format", format.as_ref().map(|value| value.get_name())),
        switches,
        flag("--encoding", options.encoding.as_ref()),
    ]
    .concat()
}

/// The arguments that give these options. A seed that nothing used is left out, since it would make
/// the command differ from run to run for no reason.
pub fn option_arguments(options: &Options, sampled: bool) -> Vec<String> {
    let method = options.method.filter(|_| options.trials.is_none());
    let may_sample = matches!(method, None | Some(Method::Sample));
    let mut arguments = [
        flag("--method", method.map(method_name)),
        flag("--trials", options.trials.map(short_count)),
        flag("--seed", sampled.then_some(options.seed)),
        flag(
            "--alpha",
            Some(options.alpha).filter(|&alpha| may_sample && alpha != Options::DEFAULT_ALPHA),
        ),
    ]
    .concat();
    arguments.extend((!options.reduce).then(|| "--no-reduce".into()));
    arguments.extend((options.detail == Detail::FullJoint).then(|| "--full-joint".into()));
    arguments
}

/// `2e6`, or `12345`.
pub fn short_count(count: u64) -> String {
    let digits = count.to_string();
    let lead = digits.trim_end_matches('0');
    if digits.len() - lead.len() >= 4 {
        format!("{lead}e{}", digits.len() - lead.len())
    } else {
        digits
    }
}

pub fn flag(name: &str, value: Option<impl ToString>) -> Vec<String> {
    match value.map(|value| value.to_string()) {
        Some(value) if value.len() > 1 && value.starts_with('-') => vec![format!("{name}={value}")],
        Some(value) => vec![name.into(), value],
        None => Vec::new(),
    }
}

/// `verify` with these arguments, quoted for a POSIX shell.
pub fn command(arguments: impl IntoIterator<Item = String>) -> String {
    let mut line = String::with_capacity(64) + "verify";
    for word in arguments {
        line.push(' ');
        if !word.is_empty()
            && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:/+".contains(c))
        {
            line += &word;
        } else {
            line.extend(["'", &word.replace('\'', r"'\''"), "'"]);
        }
    }
    line
}
