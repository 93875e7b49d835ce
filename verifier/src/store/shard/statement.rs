//! The job as a shard stores it: whole, so that a merge needs no other file.

use graph_shuffle::{Error, Graph, Group, Perm};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::base::options::{Detail, Options};
use crate::base::verdict::Method;
use crate::batch::job::{ProtocolSource, Recipe, Target};
use crate::read::graph::Input;
use crate::read::script::Script;
use crate::store::folder::hex;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Statement {
    protocol: String,
    script: Option<String>,
    flaw: Option<String>,
    pile_size: usize,
    method: Option<Method>,
    trials: Option<u64>,
    seed: u64,
    alpha: f64,
    reduce: bool,
    detail: Detail,
    pub name: String,
    /// The arguments that gave the graph or the stream.
    pub arguments: Vec<String>,
    /// Absent for a stream.
    target: Option<StoredTarget>,
}

#[derive(Clone, Serialize, Deserialize)]
struct StoredTarget {
    points: usize,
    graph: Option<StoredGraph>,
    generators: Option<Vec<Vec<usize>>>,
    format: String,
    directed: bool,
    notes: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
struct StoredGraph {
    names: Vec<String>,
    arcs: Vec<(usize, usize)>,
}

impl From<&Graph> for StoredGraph {
    fn from(graph: &Graph) -> Self {
        Self { names: graph.names().into(), arcs: graph.arcs().into() }
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("it has only string keys")
}

impl Statement {
    pub fn of_stream(recipe: &Recipe, options: &Options, name: &str, arguments: &[String]) -> Self {
        Self {
            protocol: recipe.name(),
            script: match &recipe.source {
                ProtocolSource::Script(script) => Some(script.text().into()),
                ProtocolSource::Builtin(_) => None,
            },
            flaw: recipe.flaw.map(|flaw| flaw.to_string()),
            pile_size: recipe.pile_size,
            method: options.method.filter(|_| options.trials.is_none()),
            trials: options.trials,
            seed: options.seed,
            alpha: options.alpha,
            reduce: options.reduce,
            detail: options.detail,
            name: name.into(),
            arguments: arguments.into(),
            target: None,
        }
    }

    pub fn of_trials(recipe: &Recipe, options: &Options, target: &Target, points: usize) -> Self {
        let images =
            |group: &Group| group.generators().iter().map(|perm| perm.images().to_vec()).collect();
        let stored = StoredTarget {
            points,
            graph: target.graph.as_ref().map(StoredGraph::from),
            generators: target.group.as_ref().map(images),
            format: target.format.clone(),
            directed: target.directed,
            notes: target.notes.clone(),
        };
        Self {
            target: Some(stored),
            ..Self::of_stream(recipe, options, &target.name, &target.arguments)
        }
    }

    /// The hash of the problem. Paths are left out, since they may differ from machine to machine.
    pub fn hash(&self, stream: &StreamHash) -> String {
        let protocol = if self.script.is_some() { String::new() } else { self.protocol.clone() };
        let target = self.target.clone().map(|target| StoredTarget { notes: Vec::new(), ..target });
        let anonymous =
            Self { protocol, name: String::new(), arguments: Vec::new(), target, ..self.clone() };
        hex(stream.0.clone().chain_update(json(&anonymous)))
    }

    pub fn recipe(&self) -> Result<Recipe, Error> {
        let source = match &self.script {
            Some(text) => ProtocolSource::Script(Script::compile(&self.protocol, text)?),
            None => ProtocolSource::Builtin(self.protocol.parse()?),
        };
        Recipe::of(source, self.flaw.as_deref(), self.pile_size)
    }

    pub fn options(&self) -> Options {
        let Self { method, trials, seed, alpha, reduce, detail, .. } = *self;
        Options { method, trials, seed, alpha, threads: None, reduce, detail }
    }

    /// `None` for a stream.
    pub fn target(&self) -> Result<Option<Target>, Error> {
        let Some(StoredTarget { points, graph, generators, format, directed, notes }) =
            self.target.clone()
        else {
            return Ok(None);
        };
        let graph = graph
            .map(|stored| Graph::new(points, stored.arcs)?.with_names(stored.names))
            .transpose()?;
        let group = |lists: Vec<Vec<usize>>| {
            Group::generated(
                points,
                &lists.into_iter().map(Perm::new).collect::<Result<Vec<_>, _>>()?,
            )
        };
        let (name, arguments) = (self.name.clone(), self.arguments.clone());
        Ok(Some(Target {
            name,
            graph,
            group: generators.map(group).transpose()?,
            format,
            directed,
            notes,
            arguments,
        }))
    }
}

/// The hash of every item of a stream, whichever shard it falls to.
#[derive(Clone, Default)]
pub(crate) struct StreamHash(Sha256);

impl StreamHash {
    pub fn add(&mut self, item: &Result<Input, Error>) {
        self.0.update(json(&item.as_ref().ok().map(|input| StoredGraph::from(&input.graph))));
    }
}
