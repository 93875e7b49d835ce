//! Runs the measurements, and keeps the table of targets.

use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

const CHILD: &str = "GRAPH_SHUFFLE_BENCH_CHILD";
const PEAK: &str = "VmHWM:";

pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

/// A figure that a filter left out, or that the system does not give, is NaN.
pub struct Measured {
    pub seconds: f64,
    pub mebibytes: f64,
}

pub struct Lab {
    criterion: Criterion,
    table: Vec<String>,
    missed: bool,
}

pub fn is_child() -> bool {
    std::env::var_os(CHILD).is_some()
}

/// Runs the `verify` command, and then prints the peak memory as Linux reports it.
pub fn be_verify() -> ExitCode {
    let exit = graph_shuffle_verifier::command_line();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    eprintln!("{}", status.lines().find(|line| line.starts_with(PEAK)).unwrap_or_default());
    exit
}

/// One run of `verify`, which must prove or pass.
pub fn run(arguments: &str) -> Measured {
    // The last value may be a path with spaces in it.
    let words = arguments
        .trim_start_matches("--")
        .split(" --")
        .map(|flag| format!("--{}", flag.replacen(' ', "=", 1)));
    run_words(&Vec::from_iter(words), arguments.contains("--flaw").into())
}

/// The same with these arguments, which must give this exit code.
pub fn run_words(words: &[String], code: i32) -> Measured {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut command = Command::new(std::env::current_exe().expect("this program's path"));
    command.env(CHILD, "1").current_dir(&folder).args(words).stdout(Stdio::null());
    let started = Instant::now();
    let output = command.output().expect("a child process");
    let seconds = started.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "verify {words:?}: {errors}");
    let kibibytes =
        errors.split_once(PEAK).and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    Measured { seconds, mebibytes: kibibytes.unwrap_or(f64::NAN) / 1024.0 }
}

/// Repeats `work` for at least a third of a second.
fn seconds_each(work: &mut dyn FnMut()) -> f64 {
    let started = Instant::now();
    let mut done = 0u64;
    while started.elapsed() < Duration::from_millis(333) {
        let batch = done / 8 + 1;
        (0..batch).for_each(|_| work());
        done += batch;
    }
    started.elapsed().as_secs_f64() / done as f64
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    match values.len() {
        0 => f64::NAN,
        len => values[(len - 1) / 2].midpoint(values[len / 2]),
    }
}

impl Lab {
    pub fn new() -> Self {
        let criterion =
            Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
        Self {
            criterion: criterion.measurement_time(Duration::from_secs(1)).configure_from_args(),
            table: Vec::new(),
            missed: false,
        }
    }

    /// Has criterion time `work`, and times each baseline right after each sample, so that a machine
    /// whose speed drifts slows both alike. Returns the median seconds, and the median ratio of the
    /// work to each baseline.
    pub fn time<const N: usize>(
        &mut self,
        name: &str,
        mut work: impl FnMut(),
        mut baselines: [&mut dyn FnMut(); N],
    ) -> (f64, [f64; N]) {
        let (group, name) = name.split_once('/').expect("a group and a name");
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            bencher.iter_custom(|repetitions| {
                let started = Instant::now();
                (0..repetitions).for_each(|_| work());
                let elapsed = started.elapsed();
                let seconds = elapsed.as_secs_f64() / repetitions as f64;
                samples.push((
                    seconds,
                    baselines.each_mut().map(|baseline| seconds / seconds_each(baseline)),
                ));
                elapsed
            });
        });
        group.finish();
        // The earlier ones are the warm-up.
        let samples = &samples[samples.len().saturating_sub(10)..];
        (
            median(samples.iter().map(|sample| sample.0)),
            std::array::from_fn(|at| median(samples.iter().map(|sample| sample.1[at]))),
        )
    }

    /// The same for a run of `verify`.
    pub fn verify<const N: usize>(
        &mut self,
        name: &str,
        arguments: &str,
        baselines: [&mut dyn FnMut(); N],
    ) -> (Measured, [f64; N]) {
        let mut mebibytes = f64::NAN;
        let (seconds, ratios) =
            self.time(name, || mebibytes = run(arguments).mebibytes.max(mebibytes), baselines);
        (Measured { seconds, mebibytes }, ratios)
    }

    pub fn judge(&mut self, what: &str, figure: f64, target: Target) {
        if figure.is_nan() {
            return;
        }
        let (met, demand) = match target {
            Target::AtMost(most) => (figure <= most, format!("at most {most}")),
            Target::AtLeast(least) => (figure >= least, format!("at least {least}")),
            Target::None => (true, String::new()),
        };
        self.missed |= !met;
        self.table.push(format!(
            "{what:<50} {figure:>9.3}  {demand}{}",
            if met { "" } else { "  MISSED" }
        ));
    }

    /// Prints the table. A missed target is a failure.
    pub fn finish(self) -> ExitCode {
        self.criterion.final_summary();
        println!("\n{}", self.table.join("\n"));
        ExitCode::from(u8::from(self.missed))
    }
}
