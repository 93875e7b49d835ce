//! A job, to and from the form in which shards store it, and the hash of its problem.

use graph_shuffle::{Error, Graph, Group, Hypergraph, Perm};
use itertools::Itertools;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::job::{ProtocolSource, Recipe};
use crate::target::{Kind, Target};
use base::error::reject;
use base::options::{Detail, Options};
use notation::listing::target::{WrittenTarget, parse_target, write_target};
use read::graph::Input;
use script::Script;
use shuffle::target::TargetLaw;
use store::folder::hex;
use store::shard::v1::{DetailV1, FormatV1, GraphV1, JobV1, TargetV1};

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

pub fn of_trials(recipe: &Recipe, options: &Options, target: &Target) -> JobV1 {
    let images = |perm: &Perm| perm.images().to_vec();
    let graph = target.kind.graph().map(GraphV1::from);
    let (format, graph, generators) = match &target.kind {
        Kind::Graph { format, .. } => (FormatV1::Graph(format.clone()), graph, None),
        Kind::Hypergraph(hypergraph) => (FormatV1::Hypergraph, Some(hypergraph.into()), None),
        Kind::Group(group, _) => {
            (FormatV1::Group, graph, Some(group.generators().iter().map(images).collect()))
        }
        // With no generators and no graph, a release that knows only groups refuses the shard.
        Kind::Law(law) => (FormatV1::Law(write_target(&law.family)), None, None),
    };
    let (points, directed) = (target.kind.points(), target.kind.is_directed() == Some(true));
    let stored =
        TargetV1 { points, graph, generators, format, directed, notes: target.notes.clone() };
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
    let Some(TargetV1 { points, graph, generators, format, directed, notes }) = job.target.clone()
    else {
        return Ok(None);
    };
    let restored = |graph: GraphV1| Graph::new(points, graph.arcs)?.with_names(graph.names);
    let kind = match (format, graph, generators) {
        (FormatV1::Graph(format), Some(graph), _) => {
            Kind::Graph { graph: restored(graph)?, format, directed }
        }
        (FormatV1::Hypergraph, Some(GraphV1 { names, arcs }), _) => {
            Kind::Hypergraph(Hypergraph::from_incidences(points, &arcs)?.with_names(names)?)
        }
        (FormatV1::Group, graph, Some(generators)) => {
            let generators: Vec<Perm> = generators.into_iter().map(Perm::new).try_collect()?;
            Kind::Group(Group::generated(points, &generators)?, graph.map(restored).transpose()?)
        }
        (FormatV1::Law(text), ..)
            if let WrittenTarget::Family(family) = parse_target(&text, points)? =>
        {
            Kind::Law(TargetLaw::new(family).into())
        }
        _ => reject!("the shards have a target that this `verify` does not know. Upgrade it."),
    };
    Ok(Some(Target { name: job.name.clone(), kind, notes, arguments: job.arguments.clone() }))
}

/// The hash of every item of a stream, whichever shard it falls to.
#[derive(Clone, Default)]
pub struct StreamHash(Sha256);

impl StreamHash {
    pub fn add(&mut self, item: &Result<Input, Error>) {
        self.0.update(json(&item.as_ref().ok().map(|input| GraphV1::from(&input.graph))));
    }
}
