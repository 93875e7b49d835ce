//! Shard format 1, as it was released. Nothing here may change, not even the order of the fields:
//! the hash of a problem is taken over this JSON, and shards of one run must agree on it.

use serde::{Deserialize, Serialize};

use base::verdict::Method;
use graph_shuffle::{Graph, Hypergraph};

#[derive(Serialize, Deserialize)]
pub struct HeaderV1 {
    pub format: String,
    pub version: u32,
    pub shard: ShareV1,
    pub job: JobV1,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ShareV1 {
    pub index: u64,
    pub count: u64,
}

/// The job, whole, so that a merge needs no other file.
#[derive(Clone, Serialize, Deserialize)]
pub struct JobV1 {
    pub protocol: String,
    pub script: Option<String>,
    pub flaw: Option<String>,
    pub pile_size: usize,
    pub method: Option<Method>,
    pub trials: Option<u64>,
    pub seed: u64,
    pub alpha: f64,
    pub reduce: bool,
    pub detail: DetailV1,
    pub name: String,
    /// The arguments that gave the graph or the stream.
    pub arguments: Vec<String>,
    /// Absent for a stream.
    pub target: Option<TargetV1>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DetailV1 {
    Report,
    FullJoint,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TargetV1 {
    pub points: usize,
    pub graph: Option<GraphV1>,
    pub generators: Option<Vec<Vec<usize>>>,
    pub format: FormatV1,
    pub directed: bool,
    pub notes: Vec<String>,
}

/// What kind of target it is. The file has this as one string.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum FormatV1 {
    /// A graph that was read in this format.
    Graph(String),
    Hypergraph,
    Group,
    /// Any other shuffle, as `--target` takes it. It stands here so that it is in the hash.
    Law(String),
}

impl From<String> for FormatV1 {
    fn from(text: String) -> Self {
        match text.as_str() {
            "hypergraph" => Self::Hypergraph,
            "group" => Self::Group,
            _ if let Some(law) = text.strip_prefix("target ") => Self::Law(law.into()),
            _ => Self::Graph(text),
        }
    }
}

impl From<FormatV1> for String {
    fn from(format: FormatV1) -> Self {
        match format {
            FormatV1::Graph(format) => format,
            FormatV1::Hypergraph => "hypergraph".into(),
            FormatV1::Group => "group".into(),
            FormatV1::Law(law) => format!("target {law}"),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct GraphV1 {
    pub names: Vec<String>,
    pub arcs: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct TallyV1 {
    pub trials: u64,
    pub broken: OccurrencesV1,
    pub outside: OccurrencesV1,
    pub outputs: Vec<u64>,
    pub coordinates: Vec<Vec<u64>>,
    pub odd: u64,
    pub output_repeats: RepeatsV1,
    pub agreeing_neighbours: u64,
    pub opened: HashedV1,
    pub traces: HashedV1,
    pub places: Vec<TableV1>,
    pub joint: Option<JointV1>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct OccurrencesV1 {
    pub count: u64,
    pub first: Option<u64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RepeatsV1 {
    pub halvings: u32,
    /// Each as (fingerprint, trial, output), sorted.
    pub sightings: Vec<(u64, u64, u64)>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct HashedV1 {
    pub table: TableV1,
    pub repeats: RepeatsV1,
}

#[derive(Serialize, Deserialize)]
pub(super) struct TableV1 {
    pub columns: usize,
    pub counts: Vec<u64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct JointV1 {
    pub most: usize,
    /// By the hash of the opened piles and the output, sorted.
    pub cells: Vec<((u64, u64), OccurrencesV1)>,
}

/// A body line of a stream. A result also has finished lines of text and CSV, which are not read.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ItemV1 {
    Result { json: String },
    Error(String),
}

#[derive(Serialize, Deserialize)]
pub(super) struct TrailerV1 {
    /// The hash of the problem, which all shards of a run share.
    pub problem: String,
    /// The hash of the lines before this one, and then of `problem`.
    pub sha256: String,
}

impl From<&Graph> for GraphV1 {
    fn from(graph: &Graph) -> Self {
        Self { names: graph.names().into(), arcs: graph.arcs().into() }
    }
}

/// A shard has the names of the points, and the arcs of the incidence graph. A release that knows no
/// hypergraphs refuses these, since they leave the points.
impl From<&Hypergraph> for GraphV1 {
    fn from(hypergraph: &Hypergraph) -> Self {
        Self { names: hypergraph.names().into(), arcs: hypergraph.incidence_graph().arcs().into() }
    }
}
