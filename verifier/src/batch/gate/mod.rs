//! The gate: a corpus of graphs and protocols, checked against what its manifest expects.

mod manifest;

use std::path::Path;

use graph_shuffle::{Error, ErrorKind};
use serde::Serialize;

use crate::base::error::reject;
use crate::base::options::{Detail, Options};
use crate::base::progress::Control;
use crate::base::verdict::{Method, Status, Verdict};
use crate::batch::command::flag;
use crate::batch::job::{Recipe, Target};
use crate::read::graph::{self, ReadOptions, is_in_catalogue, is_inline_graph};
use crate::shuffle::report::Report;
use manifest::{Entry, Manifest};

/// How a case went, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Ok,
    Inconclusive,
    /// Something differs from what was expected.
    Failed,
    /// The entry could not be run.
    Error,
    /// The same, because of a bug. Reports call it an error too.
    #[serde(rename = "error")]
    Bug,
}

/// One entry, by one method.
#[derive(Debug, Serialize)]
pub(crate) struct Case {
    pub number: usize,
    pub name: String,
    pub method: &'static str,
    pub expected: Verdict,
    pub mark: Mark,
    /// Each way in which it went wrong.
    pub problems: Vec<String>,
    pub verdict: Option<Verdict>,
    pub seconds: f64,
    /// The folder of its report, from the gate's own.
    pub link: Option<String>,
    #[serde(skip)]
    pub row: Vec<String>,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["ok", "inconclusive", "failed", "error", "error"][self as usize]
    }
}

pub(crate) struct Corpus<'a> {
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
            let methods = entry
                .methods
                .iter()
                .copied()
                .map(Some)
                .chain(entry.methods.is_empty().then_some(None));
            methods.map(move |method| (number, entry, method))
        })
    }

    /// Runs each case and hands it to `take`, with its report if it has one, until an interruption.
    pub fn run(
        &self,
        detail: Detail,
        control: &Control,
        mut take: impl FnMut(Case, Option<&Report>),
    ) {
        let may_sample = |method: Option<Method>| matches!(method, None | Some(Method::Sample));
        let sampled = self.cases().filter(|case| may_sample(case.2)).count().max(1);
        for (number, entry, method) in self.cases() {
            let options = Options {
                method,
                trials: entry
                    .trials
                    .or(self.manifest.trials)
                    .filter(|_| method == Some(Method::Sample)),
                seed: self.manifest.seed,
                alpha: self.manifest.alpha / sampled as f64,
                detail,
                ..Options::default()
            };
            let result = self.verify(entry, &options, control);
            if control.interrupted() {
                return;
            }
            let (mark, problems) = match &result {
                Ok(report) => compare(entry, method, report),
                Err(error) if error.kind() == ErrorKind::Bug => {
                    (Mark::Bug, vec![error.to_string()])
                }
                Err(error) => (Mark::Error, vec![error.to_string()]),
            };
            let report = result.as_ref().ok();
            let case = Case {
                number,
                name: entry.name(),
                method: report.map(Report::method).or(method).map_or("default", Method::name),
                expected: entry.verdict,
                mark,
                problems,
                verdict: report.map(Report::verdict),
                seconds: report.map_or(0.0, |report| report.seconds),
                link: None,
                row: report
                    .map(|report| {
                        crate::render::csv::summary_row(&crate::render::json::document(report))
                    })
                    .unwrap_or_default(),
            };
            take(case, report);
        }
    }

    fn verify(&self, entry: &Entry, options: &Options, control: &Control) -> Result<Report, Error> {
        let protocol = entry.protocol.as_deref().unwrap_or("general");
        let recipe = Recipe::new(
            protocol,
            entry.flaw.as_deref(),
            entry.pile_size.unwrap_or(1),
            self.folder,
        )?;
        let target = match (&entry.graph, &entry.group) {
            (Some(graph), _) => self.graph(entry, graph)?,
            (None, group) => {
                Target::of_group(group.as_deref().unwrap_or_default(), entry.points, &recipe)?
            }
        };
        recipe.verify(&target, options, control)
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
                [flag("--graph", Some(spec)), crate::batch::command::read_arguments(&options)]
                    .concat(),
            )),
            _ => Err(Error::new(format!(
                "{spec} does not hold exactly one graph. Give each graph a file and an entry."
            ))),
        }
    }
}

fn compare(entry: &Entry, method: Option<Method>, report: &Report) -> (Mark, Vec<String>) {
    let mut problems = Vec::new();
    let mut expect = |what: &str, expected: Option<String>, found: String| {
        problems.extend(
            expected
                .filter(|expected| *expected != found)
                .map(|expected| format!("{what} is {found}, not {expected}")),
        );
    };
    expect("the group's order", entry.group_order.clone(), report.graph.group_order.clone());
    expect(
        "the number of cards",
        entry.cards.map(|n| n.to_string()),
        report.protocol.cards.to_string(),
    );
    expect(
        "the number of shuffles",
        entry.shuffles.map(|n| n.to_string()),
        report.protocol.shuffles.to_string(),
    );
    let mut mark = if problems.is_empty() { Mark::Ok } else { Mark::Failed };
    let as_expected = match (entry.verdict, report.verdict()) {
        (Verdict::Proved, Verdict::Passed) => method == Some(Method::Sample),
        (Verdict::Passed, Verdict::Proved) => true,
        (expected, found) => expected == found,
    };
    if as_expected {
        for check in entry.fails.iter().filter(|&&check| report.check(check) != Status::Fails) {
            problems.push(format!("{check} should fail, and does not"));
            mark = Mark::Failed;
        }
    } else {
        problems.push(format!(
            "expected {}, found {}: {}",
            entry.verdict,
            report.verdict(),
            crate::render::json::document(report).conclusion
        ));
        mark = mark.max(if report.verdict() == Verdict::Inconclusive {
            Mark::Inconclusive
        } else {
            Mark::Failed
        });
    }
    (mark, problems)
}
