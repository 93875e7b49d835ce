//! A corpus, and how each of its cases went.

use std::path::Path;

use graph_shuffle::{Error, ErrorKind};
use serde::Serialize;

use crate::manifest::{self, Entry, Manifest};
use base::error::reject;
use base::options::{Detail, Options};
use base::progress::Control;
use base::verdict::{Method, Verdict};
use batch::command::flag;
use batch::job::{Recipe, Target};
use batch::listing::ListingJob;
use read::graph::{self, ReadOptions, is_in_catalogue, is_inline_graph};

use crate::verified::{Mismatch, Verified};

/// How a case went, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    Ok,
    Inconclusive,
    /// The gate was interrupted before the case was finished.
    Interrupted,
    /// Something differs from what was expected.
    Failed,
    /// The entry could not be run.
    Error,
    /// The same, because of a bug. Reports call it an error too.
    #[serde(rename = "error")]
    Bug,
}

/// One entry, by one method.
pub struct Case {
    pub number: usize,
    pub name: String,
    /// Absent for the default choice.
    pub method: Option<Method>,
    pub expected: Verdict,
    /// The report, and each way in which it is not as expected. Absent after an interruption.
    pub result: Option<Result<(Verified, Vec<Mismatch>), Error>>,
}

impl Case {
    pub fn mark(&self) -> Mark {
        let Some(result) = &self.result else { return Mark::Interrupted };
        match result {
            Err(error) if error.kind() == ErrorKind::Bug => Mark::Bug,
            Err(_) => Mark::Error,
            Ok((report, mismatches)) => match mismatches[..] {
                [] => Mark::Ok,
                [Mismatch::Verdict] if report.verdict() == Verdict::Inconclusive => {
                    Mark::Inconclusive
                }
                _ => Mark::Failed,
            },
        }
    }
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["ok", "inconclusive", "interrupted", "failed", "error", "error"][self as usize]
    }
}

pub struct Corpus<'a> {
    folder: &'a Path,
    manifest: Manifest,
}

impl<'a> Corpus<'a> {
    /// `place` is a manifest, or a folder that has one.
    pub fn open(place: &'a Path) -> Result<Self, Error> {
        let (folder, path) = match place.parent().filter(|_| place.is_file()) {
            Some(parent) => (parent, place.into()),
            None => (place, place.join(manifest::FILE)),
        };
        if !path.is_file() {
            reject!(
                "there is no corpus at {}. Name a folder that has a {}.",
                place.display(),
                manifest::FILE
            );
        }
        Ok(Self { folder, manifest: Manifest::read(&path)? })
    }

    fn cases(&self) -> impl Iterator<Item = (usize, &Entry, Option<Method>)> {
        (1..).zip(&self.manifest.entries).flat_map(|(number, entry)| {
            entry.runs().into_iter().map(move |method| (number, entry, method))
        })
    }

    /// Runs each case and hands it to `take`. After an interruption the rest come without results.
    pub fn run(&self, detail: Detail, control: &Control, mut take: impl FnMut(Case)) {
        let may_sample = |method: Option<Method>| matches!(method, None | Some(Method::Sample));
        let sampled = self.cases().filter(|case| may_sample(case.2)).count().max(1);
        let names = self.manifest.names();
        for (number, entry, method) in self.cases() {
            let options = Options {
                method,
                default_trials: entry.trials.or(self.manifest.trials),
                seed: self.manifest.seed,
                alpha: self.manifest.alpha / sampled as f64,
                detail,
                ..Options::default()
            };
            let result = (!control.interrupted()).then(|| self.verify(entry, &options, control));
            let compared = |report: Verified| {
                let mismatches = report.compare(entry, method);
                (report, mismatches)
            };
            let result = result.filter(|_| !control.interrupted()).map(|own| own.map(compared));
            take(Case {
                number,
                name: names[number - 1].clone(),
                method,
                expected: entry.verdict,
                result,
            });
        }
    }

    fn verify(
        &self,
        entry: &Entry,
        options: &Options,
        control: &Control,
    ) -> Result<Verified, Error> {
        if let Some(listing) = entry.listing() {
            let job = ListingJob::new(listing, self.folder, entry.encoding.as_deref())?;
            return Ok(Verified::Listing(job.verify(options, control)?.into()));
        }
        let protocol = entry.protocol.as_deref().unwrap_or("general");
        let recipe = Recipe::new(
            protocol,
            entry.flaw.as_deref(),
            entry.pile_size.unwrap_or(1),
            self.folder,
        )?;
        let target = match (&entry.graph, &entry.group) {
            (Some(graph), _) => self.graph(entry, graph)?,
            _ if let Some(spec) = &entry.target => {
                Target::of_spec(spec, self.folder, entry.points, &recipe)?
            }
            _ if let Some(spec) = &entry.hypergraph => {
                if spec == "-" {
                    reject!("a corpus cannot read standard input. Give the hypergraph a file.");
                }
                Target::of_hypergraph(spec, self.folder, entry.points, entry.encoding.as_deref())?
            }
            (None, group) => {
                Target::of_group(group.as_deref().unwrap_or_default(), entry.points, &recipe)?
            }
        };
        Ok(Verified::Shuffle(recipe.verify(&target, options, control)?.into()))
    }

    /// A path counts from the corpus, wherever the gate is run.
    fn graph(&self, entry: &Entry, text: &str) -> Result<Target, Error> {
        let options = ReadOptions {
            format: entry.format,
            directed: entry.directed,
            simple: entry.simple,
            encoding: entry.encoding.clone(),
        };
        let path = self.folder.join(text);
        let is_path =
            path.is_file() || text == "-" || (text.contains(['.', '/']) && !is_inline_graph(text));
        let (mut inputs, spec) = if is_path && !is_in_catalogue(text) {
            (graph::read_file(&path, &options)?, path.to_string_lossy())
        } else {
            (graph::read(text, &options)?, text.into())
        };
        match (inputs.next(), inputs.next()) {
            (Some(input), None) => Ok(Target::of_input(
                input?,
                [flag("--graph", Some(spec)), batch::command::read_arguments(&options)].concat(),
            )),
            _ => Err(Error::new(format!(
                "{spec} does not hold exactly one graph. Give each graph a file and an entry."
            ))),
        }
    }
}
