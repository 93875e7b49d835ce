//! A corpus, and the running of its cases.

use std::path::Path;

use graph_shuffle::Error;

use crate::manifest::{self, Entry, Manifest};
use base::error::reject;
use base::options::{Detail, Options};
use base::progress::Control;
use base::verdict::Method;
use batch::command::graph_arguments;
use batch::job::Recipe;
use batch::listing::ListingJob;
use batch::target::Target;
use read::graph::{self, ReadOptions, is_in_catalogue, is_inline_graph};

use crate::case::Case;
use render::{Findings, Report};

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

    /// Runs each case and hands it to `take`, with its findings and their report if it has any. After
    /// an interruption the rest come without.
    pub fn run(
        &self,
        detail: Detail,
        control: &Control,
        mut take: impl FnMut(Case, Option<(&dyn Findings, &Report)>),
    ) {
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
            let case = Case::new(number, &names[number - 1], entry, method);
            if control.interrupted() {
                take(case, None);
                continue;
            }
            match self.verify(entry, &options, control) {
                // Part of a run shows nothing about what was expected.
                _ if control.interrupted() => take(case, None),
                Err(error) => take(case.with_error(&error), None),
                Ok(findings) => {
                    let report = findings.report();
                    take(case.with_report(&report, entry, method), Some((&*findings, &report)));
                }
            }
        }
    }

    fn verify(
        &self,
        entry: &Entry,
        options: &Options,
        control: &Control,
    ) -> Result<Box<dyn Findings>, Error> {
        if let Some(listing) = entry.listing() {
            let job = ListingJob::new(listing, self.folder, entry.encoding.as_deref())?;
            return Ok(Box::new(job.verify(options, control)?));
        }
        let protocol = entry.protocol.as_deref().unwrap_or("general");
        let pile_size = entry.pile_size.unwrap_or(1);
        let recipe = Recipe::new(protocol, entry.flaw.as_deref(), pile_size, self.folder)?;
        let target = if let Some(text) = &entry.graph {
            self.graph(entry, text)?
        } else if let Some(spec) = &entry.target {
            Target::of_spec(spec, self.folder, entry.points, &recipe)?
        } else if let Some(spec) = &entry.hypergraph {
            if spec == "-" {
                reject!("a corpus cannot read standard input. Give the hypergraph a file.");
            }
            Target::of_hypergraph(spec, self.folder, entry.points, entry.encoding.as_deref())?
        } else {
            Target::of_group(entry.group.as_deref().unwrap_or_default(), entry.points, &recipe)?
        };
        Ok(Box::new(recipe.verify(&target, options, control)?))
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
        let (Some(input), None) = (inputs.next(), inputs.next()) else {
            reject!("{spec} does not hold exactly one graph. Give each graph a file and an entry.");
        };
        Ok(Target::of_input(input?, graph_arguments(&spec, &options)))
    }
}
