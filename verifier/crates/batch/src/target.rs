//! What a protocol should shuffle by, and where that came from.

use std::path::Path;
use std::sync::Arc;

use graph_shuffle::{Builtin, Error, Graph, Group, Hypergraph};
use itertools::Itertools;

use crate::command::flag;
use crate::job::{ProtocolSource, Recipe};
use base::error::reject;
use base::words::clipped;
use notation::listing::target::{WrittenTarget, read_target};
use read::graph::{self, Input};
use read::group::{graph_of_group, parse_group};
use shuffle::result::Source;
use shuffle::target::TargetLaw;

#[derive(Clone, Debug)]
pub struct Target {
    pub name: String,
    pub kind: Kind,
    pub notes: Vec<String>,
    /// The arguments that give it again.
    pub arguments: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// With the format that it was read in.
    Graph {
        graph: Graph,
        format: String,
        directed: bool,
    },
    Hypergraph(Hypergraph),
    /// With a graph that has this group, if the protocol can use one.
    Group(Group, Option<Graph>),
    /// A shuffle that is not uniform on a group.
    Law(Arc<TargetLaw>),
}

impl Kind {
    pub fn graph(&self) -> Option<&Graph> {
        match self {
            Self::Graph { graph, .. } | Self::Group(_, Some(graph)) => Some(graph),
            _ => None,
        }
    }

    pub(crate) fn points(&self) -> usize {
        match self {
            Self::Graph { graph, .. } => graph.vertices(),
            Self::Hypergraph(hypergraph) => hypergraph.points(),
            Self::Group(group, _) => group.degree(),
            Self::Law(law) => law.degree(),
        }
    }

    /// A group that holds every output.
    pub(crate) fn group(&self) -> Result<Group, Error> {
        match self {
            Self::Graph { graph, .. } => graph.automorphisms(),
            Self::Hypergraph(hypergraph) => hypergraph.automorphisms(),
            Self::Group(group, _) => Ok(group.clone()),
            Self::Law(law) => law.enclosing_group(),
        }
    }

    pub(crate) fn source(&self) -> Source {
        match self {
            Self::Graph { format, .. } => Source::Graph(format.clone()),
            Self::Hypergraph(_) => Source::Hypergraph,
            Self::Group(..) => Source::Group,
            Self::Law(_) => Source::Target,
        }
    }

    /// Absent if there is no graph.
    pub(crate) fn is_directed(&self) -> Option<bool> {
        match self {
            Self::Graph { directed, .. } => Some(*directed),
            _ => self.graph().map(|graph| !graph.is_symmetric()),
        }
    }
}

impl Target {
    pub fn of_input(input: Input, arguments: Vec<String>) -> Self {
        let Input { name, graph, format, directed, notes } = input;
        Self {
            name,
            kind: Kind::Graph { graph, format: format.into(), directed },
            notes,
            arguments,
        }
    }

    /// One of several graphs, or one from standard input, which a command can only give inline.
    pub fn of_streamed(input: Input) -> Self {
        let inline = with_names(&input.graph).unwrap_or_else(|| graph::one_line(&input.graph));
        Self::of_input(input, flag("--graph", Some(inline)))
    }

    /// `spec` is a list of edges, `-`, or a path from `base`.
    pub fn of_hypergraph(
        spec: &str,
        base: &Path,
        points: Option<usize>,
        encoding: Option<&str>,
    ) -> Result<Self, Error> {
        let input = read::hypergraph::read(spec, base, points, encoding)?;
        let encoding = encoding.filter(|_| Path::new(&input.argument).is_file());
        let arguments = [
            flag("--hypergraph", Some(&input.argument)),
            flag("--points", points),
            flag("--encoding", encoding),
        ];
        let kind = Kind::Hypergraph(input.hypergraph);
        Ok(Self { name: input.argument, kind, notes: input.notes, arguments: arguments.concat() })
    }

    /// A protocol of the paper needs a graph with this group. A script is given one if there is one.
    pub fn of_group(text: &str, points: Option<usize>, recipe: &Recipe) -> Result<Self, Error> {
        let group = parse_group(text, points)?;
        let graph = match recipe.source {
            ProtocolSource::Builtin(Builtin::AnyGroup) => None,
            ProtocolSource::Builtin(_) => Some(graph_of_group(&group)?),
            ProtocolSource::Script(_) => graph_of_group(&group).ok(),
        };
        let name = text.split_whitespace().join(" ");
        let note = |graph| format!("The graph is {}.", clipped(&spell(graph), 300));
        Ok(Self {
            notes: graph.iter().map(note).collect(),
            kind: Kind::Group(group, graph),
            arguments: [flag("--group", Some(&name)), flag("--points", points)].concat(),
            name,
        })
    }

    /// `spec` is what `--target` takes. A path counts from `base`.
    pub fn of_spec(
        spec: &str,
        base: &Path,
        points: Option<usize>,
        recipe: &Recipe,
    ) -> Result<Self, Error> {
        let input = read_target(spec, base, points)?;
        let name = input.argument;
        let arguments = [flag("--target", Some(&name)), flag("--points", points)].concat();
        let group = match input.target {
            WrittenTarget::Generated(perms) => Group::generated(perms[0].degree(), &perms)?,
            WrittenTarget::Family(family) => {
                let law = TargetLaw::new(family);
                let group = law.enclosing_group()?;
                if group.order() != law.size() || law.shares().is_some() {
                    if matches!(recipe.source, ProtocolSource::Builtin(_)) {
                        reject!(
                            "`{}` shuffles uniformly on a group, and this target is not such a shuffle. Give \
                             `--protocol` a script of your own.",
                            recipe.name()
                        );
                    }
                    let kind = Kind::Law(Arc::new(law));
                    return Ok(Self { name, kind, notes: input.notes, arguments });
                }
                group
            }
        };
        // It is uniform on a group, so every method and every protocol for groups applies.
        let generators = group.generators().iter().map(|perm| format!(", {perm}")).join("");
        let mut target = Self::of_group(&format!("(){generators}"), Some(group.degree()), recipe)?;
        target.notes.extend(input.notes);
        Ok(Self { name, arguments, ..target })
    }
}

/// A graph as an inline list, with its own names.
fn spell(graph: &Graph) -> String {
    graph::inline_list(graph, |vertex| graph.names()[vertex].clone())
}

/// The same in a form that reads back as this graph, unless its names are mere numbers or do not allow that.
fn with_names(graph: &Graph) -> Option<String> {
    if Graph::new(graph.vertices(), []).ok()?.names() == graph.names() {
        return None;
    }
    // Listing the vertices first keeps their order.
    let text = format!("{},{}", graph.names().join(","), spell(graph));
    if text.parse().as_ref() == Ok(graph) { Some(text) } else { None }
}
