//! Standard output and error, and the progress bar.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use graph_shuffle::Error;
use indicatif::{ProgressBar, ProgressStyle};

use base::progress::{Control, Progress, Unit};

pub(crate) static CONTROL: Control = Control::new();

/// Prints a line on standard output. False if nobody is reading any more.
pub(crate) fn say(text: &str) -> Result<bool, Error> {
    // The choice reads the environment and asks the system, and a census says a line for each graph.
    static COLOURS: LazyLock<ColorChoice> =
        LazyLock::new(|| AutoStream::choice(&std::io::stdout()));
    // Taking colours out is slow, and a line of JSON has none.
    let colours = if text.contains('\x1b') { *COLOURS } else { ColorChoice::AlwaysAnsi };
    let mut out = AutoStream::new(std::io::stdout().lock(), colours);
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        // After a hang-up there is no terminal, and the report must still be written.
        Err(error) if error.kind() == ErrorKind::BrokenPipe || CONTROL.interrupted() => Ok(false),
        Err(error) => Err(Error::new(format!(
            "cannot write to standard output: {error}. Send it somewhere else."
        ))),
    }
}

/// Prints a line for people: on standard output, unless that is kept for JSON.
pub(crate) fn tell(json: bool, text: &str) -> Result<(), Error> {
    if json {
        let _ = writeln!(anstream::stderr(), "{text}");
        return Ok(());
    }
    say(text).map(drop)
}

pub(crate) fn complain(error: impl ToString) {
    let style = AnsiColor::Red.on_default().bold();
    let lines = Vec::from_iter(error.to_string().lines().map(base::words::harmless));
    let _ = writeln!(anstream::stderr(), "{style}error:{style:#} {}", lines.join("\n"));
}

/// Does `work`, with a progress bar if it takes a while and standard error is a terminal.
pub(crate) fn with_progress<T>(work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (finished, waiting) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let bar = ProgressBar::no_length();
            while waiting.recv_timeout(Duration::from_millis(150)) == Err(RecvTimeoutError::Timeout)
            {
                show(&bar, CONTROL.progress());
            }
            bar.finish_and_clear();
        });
        let _ends_the_bar = finished;
        work()
    })
}

fn show(bar: &ProgressBar, progress: Progress) {
    let (template, done, total) = match progress {
        Progress::NotBegun => return,
        Progress::Share { done, total } => {
            ("{bar:40} {percent:>3}%  {elapsed} gone, {eta} left", done.min(total), total)
        }
        Progress::Count(done, Unit::Rows) => ("{human_pos} rows of cards  {elapsed} gone", done, 0),
        Progress::Count(done, Unit::Operations) => {
            ("{human_pos} operations on fractions  {elapsed} gone", done, 0)
        }
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
    bar.update(|state| {
        state.set_len(total);
        state.set_pos(done);
    });
}

/// Counts graphs on standard error, when that is a terminal and the results go elsewhere.
pub(crate) fn counter(results_are_shown: bool) -> ProgressBar {
    if results_are_shown && std::io::stdout().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{human_pos} graphs in {elapsed}")
        .expect("the template is valid");
    ProgressBar::no_length().with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}
