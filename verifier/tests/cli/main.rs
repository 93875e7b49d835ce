//! The `verify` command, as users run it.

mod browser;
mod cycles;
mod gate;
mod groups;
mod inputs;
mod lazy;
mod leaks;
mod listings;
mod loops;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod methods;
mod notation;
mod private;
mod released;
mod reports;
mod search;
mod shards;
mod signals;
mod simd;
mod snapshots;
mod states;
mod streams;
mod targets;
mod trees;
mod usage;
mod wider;
mod witnesses;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// An empty working folder.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures")
}

/// The path of each published listing, and of each in the gate's corpus.
fn listing_files() -> Vec<PathBuf> {
    let folders = [fixtures().join("listings"), fixtures().join("../verifier/listings")];
    let paths = folders
        .iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "cards")).collect()
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The visible files of a folder, sorted.
    fn list(&self, name: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(name)).into_iter().flatten();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.retain(|name| !name.starts_with('.'));
        names.sort();
        names
    }

    /// A shell command line, in which `verify` is the program under test.
    fn command(&self, line: &str) -> Command {
        let programs = Path::new(env!("CARGO_BIN_EXE_verify")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.0).env("FIXTURES", fixtures());
        command.env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()));
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    fn feed(&self, line: &str, input: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
        std::thread::spawn(move || stdin.write_all(input.as_bytes()));
        Ran::of(child)
    }
}

impl Ran {
    fn of(child: std::process::Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code(), out, err }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn says(self, text: &str) -> Self {
        assert!(
            self.out.contains(text) || self.err.contains(text),
            "no `{text}` in\n{}\n{}",
            self.out,
            self.err
        );
        self
    }

    /// Each line of standard output, without its timing.
    fn lines(&self) -> Vec<Value> {
        self.out.lines().map(untimed).collect()
    }

    #[track_caller]
    fn json(&self) -> Value {
        let [only] = <[Value; 1]>::try_from(self.lines()).unwrap();
        only
    }
}

fn untimed(line: &str) -> Value {
    let mut value: Value =
        serde_json::from_str(line).unwrap_or_else(|_| panic!("not JSON: {line}"));
    assert!(value.as_object_mut().unwrap().remove("timing").unwrap()["seconds"].is_f64());
    value
}

/// The result of `verify` with these arguments, and its exit code.
#[track_caller]
fn result(arguments: &str, code: i32) -> Value {
    Desk::new().run(&format!("verify {arguments} --json --no-report")).exits(code).json()
}

/// A desk with this script as `s.rhai`.
fn scripted(text: &str) -> Desk {
    let desk = Desk::new();
    desk.write("s.rhai", text);
    desk
}

/// The rows of a CSV file, each by column name.
fn table(text: &str) -> Vec<std::collections::BTreeMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}
