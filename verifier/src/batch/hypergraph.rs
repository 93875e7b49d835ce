//! A hypergraph as the target of a job.

use std::path::Path;

use graph_shuffle::{Error, Hypergraph};

use super::command::flag;
use super::job::Target;
use crate::read::hypergraph;
use crate::store::shard::v1::GraphV1;

/// The format of such a target, in results and in shards.
pub(super) const FORMAT: &str = "hypergraph";

impl Target {
    /// `spec` is a list of edges, `-`, or a path from `base`.
    pub fn of_hypergraph(
        spec: &str,
        base: &Path,
        points: Option<usize>,
        encoding: Option<&str>,
    ) -> Result<Self, Error> {
        let input = hypergraph::read(spec, base, points, encoding)?;
        let encoding = encoding.filter(|_| Path::new(&input.argument).is_file());
        let arguments = [
            flag("--hypergraph", Some(&input.argument)),
            flag("--points", points),
            flag("--encoding", encoding),
        ];
        Ok(Self {
            name: input.argument,
            graph: None,
            hypergraph: Some(input.hypergraph),
            group: None,
            law: None,
            format: FORMAT.into(),
            directed: false,
            notes: input.notes,
            arguments: arguments.concat(),
        })
    }
}

/// A shard has the names of the points, and the arcs of the incidence graph. A release that knows no
/// hypergraphs refuses these, since they leave the points.
impl From<&Hypergraph> for GraphV1 {
    fn from(hypergraph: &Hypergraph) -> Self {
        Self { names: hypergraph.names().into(), arcs: hypergraph.incidence_graph().arcs().into() }
    }
}

impl GraphV1 {
    pub(super) fn into_hypergraph(self) -> Result<Hypergraph, Error> {
        Hypergraph::from_incidences(self.names.len(), &self.arcs)?.with_names(self.names)
    }
}
