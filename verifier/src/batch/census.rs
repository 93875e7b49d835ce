//! Many graphs in one run: in parallel, in input order, in flat memory.

use std::collections::BTreeMap;
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::time::Duration;

use graph_shuffle::{Error, ErrorKind};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::base::error::{about, bug};
use crate::base::options::{Detail, Options};
use crate::base::progress::Control;
use crate::base::verdict::Verdict;
use crate::batch::job::{Recipe, Target};
use crate::read::graph::{Input, Inputs};
use crate::render::{csv, terminal};
use crate::shuffle::report::Report;

/// The most graphs in flight.
const BATCH: usize = 256;

/// The most results that the summary page lists, of each kind.
const LISTED: usize = 200;

/// What became of one item of a stream. It is part of the shard format.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Item {
    Result(Box<Digest>),
    Error(String),
}

/// All that is kept of a report.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Digest {
    pub name: String,
    pub verdict: Verdict,
    pub vertices: usize,
    pub group_order: String,
    pub method: String,
    pub conclusion: String,
    pub json: String,
    pub line: String,
    pub csv: String,
}

impl From<&Report> for Digest {
    fn from(report: &Report) -> Self {
        let document = &crate::render::json::document(report);
        Self {
            name: report.graph.name.clone(),
            verdict: report.verdict(),
            vertices: report.graph.vertices,
            group_order: report.graph.group_order.clone(),
            method: report.method().name().into(),
            conclusion: document.conclusion.clone(),
            json: document.to_json(),
            line: terminal::brief(document),
            csv: csv::line(csv::summary_row(document)),
        }
    }
}

/// Verifies each input and hands the entries to `take`, in order, for as long as it returns true.
/// Says whether the stream was read to its end.
pub(crate) fn run(
    inputs: Inputs,
    recipe: &Recipe,
    options: &Options,
    control: &Control,
    mut take: impl FnMut(Item) -> Result<bool, Error>,
) -> Result<bool, Error> {
    let options = Options { detail: Detail::Summary, threads: None, ..options.clone() };
    let verify = |input: Result<Input, Error>| {
        let target = Target::of_streamed(input?);
        recipe.verify(&target, &options, control).map_err(|error| about(&target.name, &error))
    };
    // The reader has a thread of its own, so that a slow pipe holds up neither results nor Ctrl-C.
    let (sender, receiver) = sync_channel(BATCH);
    let reader = std::thread::spawn(move || {
        inputs.into_iter().try_for_each(|input| sender.send(input).ok())
    });
    while !control.interrupted() {
        let first = match receiver.recv_timeout(Duration::from_millis(100)) {
            Ok(input) => input,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => {
                return reader.join().map(|_| true).map_err(|_| bug("the reader failed"));
            }
        };
        let batch: Vec<_> =
            std::iter::once(first).chain(receiver.try_iter().take(BATCH - 1)).collect();
        let entry = |input| match (!control.interrupted()).then(|| verify(input))? {
            Ok(report) => {
                (!report.finding.partial).then(|| Ok(Item::Result(Box::new(Digest::from(&report)))))
            }
            // After a bug no other result can be trusted, so it ends the stream.
            Err(error) if error.kind() == ErrorKind::Bug => Some(Err(error)),
            Err(error) => Some(Ok(Item::Error(error.to_string()))),
        };
        let entries: Vec<_> = batch.into_par_iter().with_max_len(4).map(entry).collect();
        for entry in entries.into_iter().map_while(|entry| entry) {
            if !take(entry?)? {
                return Ok(false);
            }
        }
    }
    Ok(false)
}

/// The totals of a stream.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Census {
    pub command: String,
    pub graphs: u64,
    pub verdicts: BTreeMap<Verdict, u64>,
    pub methods: BTreeMap<String, u64>,
    /// The graphs by the number of digits of their group's order, and then by that order.
    #[serde(skip)]
    pub orders: BTreeMap<(usize, String), u64>,
    pub error_count: u64,
    /// The first few of each.
    pub errors: Vec<String>,
    pub faulty: Vec<Digest>,
    pub sound: Vec<Digest>,
    pub partial: bool,
}

impl Census {
    pub fn add(&mut self, entry: &Item) {
        match entry {
            Item::Error(message) => {
                self.error_count += 1;
                self.errors.extend((self.errors.len() < LISTED).then(|| message.clone()));
            }
            Item::Result(digest) => {
                self.graphs += 1;
                *self.verdicts.entry(digest.verdict).or_default() += 1;
                *self.methods.entry(digest.method.clone()).or_default() += 1;
                *self
                    .orders
                    .entry((digest.group_order.len(), digest.group_order.clone()))
                    .or_default() += 1;
                let list = if digest.verdict > Verdict::Passed {
                    &mut self.faulty
                } else {
                    &mut self.sound
                };
                list.extend(
                    (list.len() < LISTED)
                        .then(|| Digest { json: String::new(), ..(**digest).clone() }),
                );
            }
        }
    }

    pub fn worst(&self) -> Option<Verdict> {
        self.verdicts.keys().copied().max()
    }

    /// `12,346 graphs: 12,340 proved, 6 refuted; 1 error`.
    pub fn sentence(&self) -> String {
        use crate::base::words::{counted, number};
        let verdicts =
            self.verdicts.iter().map(|(verdict, count)| format!("{} {verdict}", number(count)));
        let mut text = counted(self.graphs, "graph");
        if self.graphs > 0 {
            text += &format!(": {}", verdicts.collect::<Vec<_>>().join(", "));
        }
        if self.error_count > 0 {
            text += &format!("; {}", counted(self.error_count, "error"));
        }
        if self.partial {
            text += " (partial: the stream was not read to its end)";
        }
        text
    }
}
