//! The command line: flags in, printed results and an exit code out.

mod args;
mod console;
mod exit;
mod gate;
mod given;
mod list;
mod listing;
mod memory;
mod present;
mod saving;
mod search;
mod search_flags;
mod shards;
mod signals;
mod typed;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use graph_shuffle::Error;

use args::{Cli, Command, ExplainFlags, OutputFlags, RunFlags, SubjectFlags};
use base::error::{bug, reject};
use base::options::{Detail, Options, WorkLimits};
use base::simd::SimdLevel;
use base::threads::{default_threads, on_threads};
use base::verdict::Method;
use base::words::clipped;
use batch::census;
use console::{CONTROL, say};
use exit::Exit;
use given::{Given, read};
use notation::outcomes;
use present::{CensusWriter, Destination, ResultLines};
use read::graph;
use render::sentences::with_flaw;
use shards::ShardJob;
use shuffle::single_run;

/// Runs the `verify` command with the program's arguments.
pub fn main() -> ExitCode {
    #[cfg(unix)]
    memory::restart_if_reserving_counts();
    let cli = Cli::parse_from(typed::narrowed(&Cli::command(), std::env::args_os()));
    signals::catch();
    exit_as_a_bug_on_panic();
    memory::watch();
    let exit = match cli.command {
        None => verify(&cli.subject, &cli.run, &cli.output),
        Some(Command::Explain { subject, run }) if subject.is_listing() => {
            listing::explain(&subject, &run)
        }
        Some(Command::Explain { subject, run }) => explain(&subject, &run),
        Some(Command::Search { flags, output }) => {
            pooled(flags.threads, || search::run(&flags, &output))
        }
        Some(Command::List) => list::text().and_then(|text| say(&text)).map(|_| Exit::Sound),
        Some(Command::Gate { dir, threads, output }) => {
            pooled(threads, || gate::run(&dir, &output))
        }
        Some(Command::Merge { dirs, expect, output }) => {
            shards::merge(&dirs, expect.as_deref(), &output)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "verify", &mut script);
            say(String::from_utf8_lossy(&script).trim_end()).map(|_| Exit::Sound)
        }
    };
    let exit = exit.unwrap_or_else(|error| {
        console::complain(&error);
        Exit::from(&error)
    });
    ExitCode::from(if CONTROL.interrupted() { Exit::Interrupted } else { exit }.code())
}

/// A release build does not unwind, so unfinished files are removed here.
fn exit_as_a_bug_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        console::complain(bug("the program has failed"));
        store::litter::sweep_and_exit(Exit::Bug.code());
    }));
}

fn pooled(
    threads: Option<usize>,
    job: impl FnOnce() -> Result<Exit, Error> + Send,
) -> Result<Exit, Error> {
    Options { threads, ..Options::default() }.checked_method()?;
    on_threads(Some(threads.unwrap_or_else(default_threads)), job)
}

fn verify(subject: &SubjectFlags, run: &RunFlags, output: &OutputFlags) -> Result<Exit, Error> {
    let detail = match (output.no_report, run.full_joint) {
        (true, _) => Detail::Summary,
        (false, false) => Detail::Report,
        (false, true) => Detail::FullJoint,
    };
    let defaults = Options::default();
    let seed = run.seed.unwrap_or(defaults.seed);
    let options = Options {
        method: run.method,
        trials: run.trials,
        seed,
        alpha: run.alpha,
        simd: run.simd.map(SimdLevel::checked).transpose()?,
        reduce: !run.no_reduce,
        limits: WorkLimits {
            effort: run.effort.unwrap_or(defaults.limits.effort),
            mebibytes: run.memory.unwrap_or(defaults.limits.mebibytes),
        },
        detail,
        ..defaults
    };
    let is_sampled = options.checked_method()? == Some(Method::Sample);
    if (run.effort.is_some() || run.memory.is_some()) && (is_sampled || !subject.is_listing()) {
        reject!(
            "`--effort` and `--memory` are for the exact method on a listing, and for `verify search`. Leave them out."
        );
    }
    pooled(run.threads, || {
        if subject.is_listing() {
            return listing::verify(subject, run, output, &options);
        }
        let (recipe, given) = read(subject)?;
        if let Some(path) = &run.save_graph {
            save_graph(&given, path, output.json)?;
        }
        if let Some((share, folder)) = run.shard.zip(output.out.as_deref()) {
            let options = options.seed(run.seed.unwrap_or(0));
            return ShardJob { recipe, options, share, folder }.run(given, run, output.json);
        }
        match given {
            Given::One(target) => {
                let destination = Destination::for_run(output, &target.name, &recipe, &options)?;
                let result = console::with_progress(|| recipe.verify(&target, &options, &CONTROL))?;
                destination.present(&result)
            }
            Given::Many { inputs, name, arguments } => {
                let mut stream = CensusWriter::new(output, &name, &arguments, &recipe, &options)?;
                signals::stop_between_graphs();
                let lines =
                    |report: &_| ResultLines::new(render::shuffle::json::document(report), output);
                let whole = census::run(inputs, &recipe, &options, &CONTROL, lines, |item| {
                    stream.take(item)
                })?;
                stream.finish(whole)
            }
        }
    })
}

fn save_graph(given: &Given, path: &Path, json: bool) -> Result<(), Error> {
    let graph = match given {
        Given::One(target) => target.kind.graph(),
        Given::Many { .. } => None,
    };
    let Some(graph) = graph else {
        reject!(
            "`--save-graph` needs exactly one graph, and there are several or none. Leave it out."
        );
    };
    saving::save(path, &graph::write_graph(graph, path)?, "--save-graph", json)
}

fn explain(subject: &SubjectFlags, flags: &ExplainFlags) -> Result<Exit, Error> {
    let (recipe, Given::One(target)) = read(subject)? else {
        reject!("`explain` shows a run on one graph, and there are several. Give it one.");
    };
    let problem = recipe.problem(&target)?;
    let (seed, trial) = (flags.seed.unwrap_or_else(|| Options::default().seed), flags.trial);
    let (run, which) = match &flags.outcomes {
        Some(text) => (outcomes::play(&problem, text)?, format!("outcomes {}", clipped(text, 200))),
        None => (
            single_run::trial(&problem.protocol, seed, trial)?,
            format!("seed {seed}, trial {trial}"),
        ),
    };
    let title = format!("{} on {}: {which}", with_flaw(&recipe.name(), recipe.flaw), target.name);
    let text = render::shuffle::explain::text(&title, &target.notes, &problem, &run, flags.hidden);
    say(text.trim_end())?;
    Ok(Exit::Sound)
}
