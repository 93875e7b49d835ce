//! The command line that repeats a job.

use clap::ValueEnum;

use base::options::{Detail, Options, WorkLimits};
use base::verdict::{Method, method_name};
use read::graph::ReadOptions;

/// The flags that give the graphs at `spec`, read with these options.
pub fn graph_arguments(spec: &str, options: &ReadOptions) -> Vec<String> {
    let mut arguments = flag("--graph", Some(spec));
    arguments.extend(flag("--format", options.format.map(word)));
    if options.directed {
        arguments.push("--directed".into());
    }
    if options.simple {
        arguments.push("--simple".into());
    }
    arguments.extend(flag("--encoding", options.encoding.as_ref()));
    arguments
}

/// The word for a value of a flag.
pub fn word(value: impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is hidden").get_name().into()
}

/// The arguments that give these options. A seed that nothing used is left out, since it would make
/// the command differ from run to run for no reason.
pub fn option_arguments(options: &Options, sampled: bool) -> Vec<String> {
    let method = options.method.filter(|_| options.trials.is_none());
    let mut arguments = flag("--method", method.map(method_name));
    arguments.extend(flag("--trials", options.trials.map(short_count)));
    if sampled {
        arguments.extend(flag("--seed", Some(options.seed)));
    }
    if matches!(method, None | Some(Method::Sample)) {
        arguments.extend(flag_unless("--alpha", options.alpha, Options::DEFAULT_ALPHA));
    }
    if !options.reduce {
        arguments.push("--no-reduce".into());
    }
    arguments.extend(limit_arguments(options.limits));
    if options.detail == Detail::FullJoint {
        arguments.push("--full-joint".into());
    }
    arguments
}

pub(crate) fn limit_arguments(limits: WorkLimits) -> Vec<String> {
    let usual = WorkLimits::default();
    let effort = flag_unless("--effort", limits.effort, usual.effort);
    [effort, flag_unless("--memory", limits.mebibytes, usual.mebibytes)].concat()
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

/// A flag, unless its value is the default.
pub(crate) fn flag_unless<T: PartialEq + ToString>(
    name: &str,
    value: T,
    default: T,
) -> Vec<String> {
    if value == default { Vec::new() } else { flag(name, Some(value)) }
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
