//! A hypergraph as the target of a job.

use std::path::Path;

use graph_shuffle::Error;

use super::command::flag;
use super::job::Target;
use read::hypergraph;

/// The format of such a target, in results and in shards.
pub(crate) const FORMAT: &str = "hypergraph";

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
