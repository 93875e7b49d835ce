//! Prints results, and writes their folders.

use std::ffi::OsStr;
use std::path::Path;

use graph_shuffle::Error;
use indicatif::ProgressBar;

use super::args::OutputFlags;
use super::console::{self, say, tell};
use super::exit::Exit;
use base::options::Options;
use base::verdict::{Method, Verdict, method_name};
use batch::census::{Census, Listed};
use batch::command::{command, option_arguments, short_count};
use batch::job::Recipe;
use render::files;
use render::shuffle::{json, lines, tables};
use render::{Findings, Line, csv, html};
use store::folder::{Folder, PendingFile, slug};
use store::shard::Item;
use store::shuffle_result::ShuffleDocument;

const STREAM_FILES: [&str; 3] = ["report.html", "summary.csv", "results.jsonl"];

pub(crate) fn labelled(label: &str, text: &str) -> String {
    Line::new(label, text).to_string()
}

/// Where results go. The folder is checked before the run starts.
pub(crate) struct Destination {
    json: bool,
    folder: Option<Folder>,
}

/// What a folder of a shuffle protocol's results is named after.
fn subject(name: &str, recipe: &Recipe) -> String {
    let stem =
        |path: &str| slug(Path::new(path).file_name().and_then(OsStr::to_str).unwrap_or(path));
    let flaw = recipe.flaw.map(|flaw| format!("-{}", slug(&flaw.to_string()))).unwrap_or_default();
    format!("{}-{}{flaw}", stem(name), stem(recipe.name().trim_end_matches(".rhai")))
}

impl Destination {
    fn new(
        output: &OutputFlags,
        mut name: String,
        options: &Options,
        files: &[&'static str],
    ) -> Result<Self, Error> {
        if let Some(trials) = options.trials {
            name += &format!("-{}", short_count(trials));
        } else if let Some(method) = options.method {
            name += &format!("-{}", method_name(method));
        }
        let folder = match &output.out {
            _ if output.no_report => None,
            Some(path) => Some(Folder::open(path, files)?),
            None => Some(Folder::fresh(Path::new("reports"), &name, files)?),
        };
        Ok(Self { json: output.json, folder })
    }

    pub fn for_run(
        output: &OutputFlags,
        name: &str,
        recipe: &Recipe,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::new(output, subject(name, recipe), options, render::shuffle::FILES)
    }

    pub fn for_listing(output: &OutputFlags, name: &str, options: &Options) -> Result<Self, Error> {
        Self::new(output, slug(name), options, render::listing::FILES)
    }

    /// The verdict is printed first, and stands whether or not the files can be written.
    pub fn present(self, findings: &dyn Findings) -> Result<Exit, Error> {
        let report = findings.report();
        let text = if self.json { report.document.to_json() } else { report.to_string() };
        let printed = say(text.trim_end());
        if let Some(folder) = &self.folder {
            announce(self.json, folder, "report.html", files::write(folder, findings, &report))?;
        }
        printed.map(|_| report.document.answer.verdict().into())
    }
}

/// Says where the report is and what it leaves out, or why there is none.
pub(crate) fn announce(
    json: bool,
    folder: &Folder,
    page: &str,
    written: Result<Vec<String>, Error>,
) -> Result<(), Error> {
    match written {
        Ok(left_out) => {
            tell(json, &labelled("report", &folder.path().join(page).to_string_lossy()))?;
            for note in &left_out {
                tell(json, &labelled("", note))?;
            }
        }
        Err(error) => console::complain(format!(
            "the verdict stands, but the report was not written: {error}"
        )),
    }
    Ok(())
}

/// A result of a stream, with its lines. They are made on all threads, and written by one.
pub(crate) struct ResultLines {
    listed: Listed,
    printed: String,
    /// For summary.csv and results.jsonl, if there is a report.
    filed: Option<[String; 2]>,
}

impl ResultLines {
    pub fn new(document: ShuffleDocument, output: &OutputFlags) -> Self {
        let printed = if output.json { json::line(&document) } else { lines::brief(&document) };
        let filed = (!output.no_report).then(|| {
            let json = if output.json { printed.clone() } else { json::line(&document) };
            [csv::line(tables::summary_row(&document)), json + "\n"]
        });
        Self { listed: document.into(), printed, filed }
    }
}

/// The results of a stream, as they come.
pub(crate) struct CensusWriter {
    destination: Destination,
    census: Census,
    /// The arguments that give the stream and the protocol.
    arguments: Vec<String>,
    options: Options,
    /// summary.csv and results.jsonl, or why they were given up.
    drafts: Result<Vec<PendingFile>, Error>,
    counter: ProgressBar,
}

impl CensusWriter {
    pub fn new(
        output: &OutputFlags,
        name: &str,
        arguments: &[String],
        recipe: &Recipe,
        options: &Options,
    ) -> Result<Self, Error> {
        let destination = Destination::new(output, subject(name, recipe), options, &STREAM_FILES)?;
        let mut drafts = Vec::new();
        if let Some(folder) = &destination.folder {
            drafts.push(folder.draft("summary.csv", &csv::line(tables::SUMMARY_COLUMNS))?);
            drafts.push(folder.draft("results.jsonl", "")?);
        }
        Ok(Self {
            destination,
            census: Census::default(),
            arguments: [arguments, &recipe.arguments()].concat(),
            options: options.clone(),
            drafts: Ok(drafts),
            counter: console::counter(true),
        })
    }

    /// False if nobody is reading any more.
    pub fn take(&mut self, item: Item<ResultLines>) -> Result<bool, Error> {
        self.counter.inc(1);
        let lines = match item {
            Ok(lines) => lines,
            Err(message) => {
                self.census.add_error(&message);
                self.counter.suspend(|| console::complain(message));
                return Ok(true);
            }
        };
        self.census.add(lines.listed);
        if let (Ok([summary, results]), Some([row, json])) =
            (self.drafts.as_deref_mut(), &lines.filed)
            && let Err(error) = summary.append(row).and_then(|()| results.append(json))
        {
            self.drafts = Err(error);
        }
        say(&lines.printed)
    }

    pub fn finish(self, whole: bool) -> Result<Exit, Error> {
        drop(self.counter);
        let Destination { json, folder } = self.destination;
        // Bound after the folder, so that unfinished drafts are gone when that is removed.
        let drafts = self.drafts;
        let census = Census { partial: !whole, ..self.census };
        let sampled = census.methods.contains_key(method_name(Method::Sample));
        let command = command([self.arguments, option_arguments(&self.options, sampled)].concat());
        tell(json, &format!("\n{}.", render::sentences::census(&census)))?;
        if let Some(folder) = &folder {
            let written = drafts.and_then(|mut drafts| {
                drafts.push(folder.draft("report.html", &html::census(&census, &command)?)?);
                folder.commit(drafts).map(|()| Vec::new())
            });
            announce(json, folder, "report.html", written)?;
        }
        if census.error_count > 0 {
            return Ok(Exit::BadInput);
        }
        let unread = if whole { Verdict::Proved } else { Verdict::Inconclusive };
        Ok(census.worst().unwrap_or(unread).max(unread).into())
    }
}
