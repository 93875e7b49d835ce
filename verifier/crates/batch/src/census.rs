//! Many graphs in one run: in parallel, in input order, in flat memory.

use std::collections::BTreeMap;
use std::iter::once;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use graph_shuffle::{Error, ErrorKind};
use rayon::prelude::*;
use serde::Serialize;

use crate::job::Recipe;
use crate::target::Target;
use base::error::{about, bug};
use base::options::{Detail, Options};
use base::progress::Control;
use base::verdict::{Method, Verdict, method_name};
use read::graph::{Input, Inputs};
use shuffle::result::{GraphFacts, ShuffleResult};
use store::result::Judgement;
use store::shard::Item;
use store::shuffle_result::ShuffleDocument;

/// The most graphs in flight.
const BATCH: usize = 256;

/// The most results that the summary page lists, of each kind.
const LISTED: usize = 200;

/// Verifies each input, and has `keep` take what is wanted from its result, in parallel. Hands that
/// to `take`, in order, for as long as it returns true. Says whether the stream was read to its end.
pub fn run<T: Send>(
    inputs: Inputs,
    recipe: &Recipe,
    options: &Options,
    control: &Control,
    keep: impl Fn(&ShuffleResult) -> T + Sync,
    mut take: impl FnMut(Item<T>) -> Result<bool, Error>,
) -> Result<bool, Error> {
    let options = Options { detail: Detail::Summary, threads: None, ..options.clone() };
    let verify = |input: Result<Input, Error>| {
        let target = Target::of_streamed(input?);
        recipe.verify(&target, &options, control).map_err(|error| about(&target.name, &error))
    };
    // The reader has a thread of its own, so that a slow pipe holds up neither results nor Ctrl-C.
    // It is given room for a batch at a time: a bounded channel would wake it for each graph.
    let ((sender, receiver), (grant, granted)) = (channel(), channel());
    let reader = std::thread::spawn(move || {
        let room = once(BATCH).chain(granted).flat_map(|count| 0..count);
        room.zip(inputs).try_for_each(|(_, input)| sender.send(input).ok())
    });
    while !control.interrupted() {
        let first = match receiver.recv_timeout(Duration::from_millis(100)) {
            Ok(input) => input,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => {
                return reader.join().map(|_| true).map_err(|_| bug("the reader failed"));
            }
        };
        let batch = Vec::from_iter(once(first).chain(receiver.try_iter()));
        // It fails once the reader has come to the end.
        let _ = grant.send(batch.len());
        // A graph that an interruption cut short has no item, and those after it are dropped.
        let item = |input| {
            if control.interrupted() {
                return None;
            }
            match verify(input) {
                Ok(result) if result.finding.partial => None,
                Ok(result) => Some(Ok(Ok(keep(&result)))),
                // After a bug no other result can be trusted, so it ends the stream.
                Err(error) if error.kind() == ErrorKind::Bug => Some(Err(error)),
                Err(error) => Some(Ok(Err(error.to_string()))),
            }
        };
        let items: Vec<_> = batch.into_par_iter().with_max_len(4).map(item).collect();
        for item in items.into_iter().map_while(|item| item) {
            if !take(item?)? {
                return Ok(false);
            }
        }
    }
    Ok(false)
}

/// The totals of a stream.
#[derive(Debug, Default, Serialize)]
pub struct Census {
    pub graphs: u64,
    pub verdicts: BTreeMap<Verdict, u64>,
    pub methods: BTreeMap<&'static str, u64>,
    /// The graphs by the number of digits of their group's order, and then by that order.
    #[serde(skip)]
    pub orders: BTreeMap<(usize, String), u64>,
    pub error_count: u64,
    /// The first few of each.
    pub errors: Vec<String>,
    pub faulty: Vec<Listed>,
    pub sound: Vec<Listed>,
    pub partial: bool,
}

/// A result, as the summary page lists it.
#[derive(Debug, Serialize)]
pub struct Listed {
    graph: GraphFacts,
    verdict: Verdict,
    method: Method,
    conclusion: String,
}

impl From<ShuffleDocument> for Listed {
    fn from(document: ShuffleDocument) -> Self {
        let Judgement { verdict, method, conclusion, .. } = document.answer;
        Self { graph: document.subject.graph, verdict, method, conclusion }
    }
}

impl Census {
    pub fn add_error(&mut self, message: &str) {
        self.error_count += 1;
        if self.errors.len() < LISTED {
            self.errors.push(message.into());
        }
    }

    pub fn add(&mut self, result: Listed) {
        let Listed { ref graph, verdict, method, .. } = result;
        self.graphs += 1;
        *self.verdicts.entry(verdict).or_default() += 1;
        *self.methods.entry(method_name(method)).or_default() += 1;
        *self.orders.entry((graph.group_order.len(), graph.group_order.clone())).or_default() += 1;
        let list = if verdict > Verdict::Passed { &mut self.faulty } else { &mut self.sound };
        if list.len() < LISTED {
            list.push(result);
        }
    }

    pub fn worst(&self) -> Option<Verdict> {
        self.verdicts.keys().copied().max()
    }
}
