//! A job, to and from the form in which shards store it, and the hash of its problem.

use graph_shuffle::{Error, Graph, Group, Perm};
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::job::{ProtocolSource, Recipe, Target};
use base::options::{Detail, Options};
use notation::listing::target::{WrittenTarget, parse_target, write_target};
use read::graph::Input;
use script::Script;
use shuffle::target::TargetLaw;
use store::folder::hex;
use store::shard::v1::{DetailV1, GraphV1, JobV1, TargetV1};

/// A stored `format` that starts so goes on with the target itself, which is thus in the hash.
const LAW: &str = "target ";

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("it has only string keys")
}

pub fn of_stream(recipe: &Recipe, options: &Options, name: &str, arguments: &[String]) -> JobV1 {
    JobV1 {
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
        // A shard is always for a report.
        detail: if options.detail == Detail::FullJoint {
            DetailV1::FullJoint
        } else {
            DetailV1::Report
        },
        name: name.into(),
        arguments: arguments.into(),
        target: None,
    }
}

pub fn of_trials(recipe: &Recipe, options: &Options, target: &Target, points: usize) -> JobV1 {
    let images =
        |group: &Group| group.generators().iter().map(|perm| perm.images().to_vec()).collect();
    let stored = TargetV1 {
        points,
        graph: (target.graph.as_ref().map(GraphV1::from))
            .or(target.hypergraph.as_ref().map(GraphV1::from)),
        generators: target.group.as_ref().map(images),
        format: target.format.clone(),
        directed: target.directed,
        notes: target.notes.clone(),
    };
    // With no generators and no graph, a release that knows only groups refuses the shard.
    let stored = match &target.law {
        Some(law) => TargetV1 {
            generators: None,
            format: format!("{LAW}{}", write_target(&law.family)),
            ..stored
        },
        None => stored,
    };
    JobV1 { target: Some(stored), ..of_stream(recipe, options, &target.name, &target.arguments) }
}

/// The hash of the problem. Paths are left out, since they may differ from machine to machine.
pub fn hash(job: &JobV1, stream: &StreamHash) -> String {
    let protocol = if job.script.is_some() { String::new() } else { job.protocol.clone() };
    let target = job.target.clone().map(|target| TargetV1 { notes: Vec::new(), ..target });
    let anonymous =
        JobV1 { protocol, name: String::new(), arguments: Vec::new(), target, ..job.clone() };
    hex(stream.0.clone().chain_update(json(&anonymous)))
}

pub fn recipe(job: &JobV1) -> Result<Recipe, Error> {
    let source = match &job.script {
        Some(text) => ProtocolSource::Script(Script::compile(&job.protocol, text)?),
        None => ProtocolSource::Builtin(job.protocol.parse()?),
    };
    Recipe::of(source, job.flaw.as_deref(), job.pile_size)
}

pub fn options(job: &JobV1) -> Options {
    let JobV1 { method, trials, seed, alpha, reduce, detail, .. } = *job;
    let detail = match detail {
        DetailV1::Report => Detail::Report,
        DetailV1::FullJoint => Detail::FullJoint,
    };
    Options { method, trials, seed, alpha, reduce, detail, ..Options::default() }
}

/// `None` for a stream.
pub fn target(job: &JobV1) -> Result<Option<Target>, Error> {
    let Some(TargetV1 { points, mut graph, generators, format, directed, notes }) =
        job.target.clone()
    else {
        return Ok(None);
    };
    let hypergraph = graph.take_if(|_| format == super::hypergraph::FORMAT);
    let graph = graph
        .map(|stored| Graph::new(points, stored.arcs)?.with_names(stored.names))
        .transpose()?;
    let group = |lists: Vec<Vec<usize>>| {
        Group::generated(points, &lists.into_iter().map(Perm::new).collect::<Result<Vec<_>, _>>()?)
    };
    let (name, arguments) = (job.name.clone(), job.arguments.clone());
    if let Some(text) = format.strip_prefix(LAW)
        && let WrittenTarget::Family(family) = parse_target(text, points)?
    {
        return Ok(Some(Target {
            name,
            notes,
            arguments,
            ..Target::of_law(TargetLaw::new(family))?
        }));
    }
    Ok(Some(Target {
        name,
        graph,
        hypergraph: hypergraph.map(GraphV1::into_hypergraph).transpose()?,
        group: generators.map(group).transpose()?,
        law: None,
        format,
        directed,
        notes,
        arguments,
    }))
}

/// The hash of every item of a stream, whichever shard it falls to.
#[derive(Clone, Default)]
pub struct StreamHash(Sha256);

impl StreamHash {
    pub fn add(&mut self, item: &Result<Input, Error>) {
        self.0.update(json(&item.as_ref().ok().map(|input| GraphV1::from(&input.graph))));
    }
}
