//! A job as the command line, a gate manifest or a shard states it.

use std::path::Path;
use std::sync::Arc;

use graph_shuffle::{Builtin, Error, Flaw, Graph, Group, Hypergraph, Protocol};

use super::command::{command, flag, option_arguments};
use base::error::{reject, with_list_hint};
use base::options::Options;
use base::progress::Control;
use base::verdict::Method;
use notation::listing::is_listing;
use notation::outcomes;
use read::graph::{self, Input};
use script::Script;
use shuffle::choice;
use shuffle::finding::Finding;
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::target::TargetLaw;
use shuffle::witness::Witness;

/// How to make the protocol for a graph.
#[derive(Clone)]
pub struct Recipe {
    pub source: ProtocolSource,
    pub flaw: Option<Flaw>,
    pub pile_size: usize,
}

#[derive(Clone)]
pub enum ProtocolSource {
    Builtin(Builtin),
    Script(Script),
}

/// What the protocol should shuffle by, and where that came from.
#[derive(Clone, Debug)]
pub struct Target {
    pub name: String,
    pub graph: Option<Graph>,
    pub hypergraph: Option<Hypergraph>,
    /// Absent when it is that of the graph or the hypergraph.
    pub group: Option<Group>,
    /// Present when the output should not be uniform on that group.
    pub law: Option<Arc<TargetLaw>>,
    pub format: String,
    pub directed: bool,
    pub notes: Vec<String>,
    /// The arguments that give it again.
    pub arguments: Vec<String>,
}

impl ProtocolSource {
    fn read(protocol: &str, base: &Path) -> Result<Self, Error> {
        let path = base.join(protocol);
        match protocol.parse() {
            Ok(builtin) => Ok(Self::Builtin(builtin)),
            Err(unknown) if !protocol.contains(['.', '/', '\\']) && !path.is_file() => {
                Err(with_list_hint(unknown))
            }
            Err(_) => {
                let text = read::source::read_text(&path)?;
                Ok(Self::Script(Script::compile(&path.to_string_lossy(), &text)?))
            }
        }
    }
}

impl Recipe {
    /// `protocol` is a name, or a script's path from `base`.
    pub fn new(
        protocol: &str,
        flaw: Option<&str>,
        pile_size: usize,
        base: &Path,
    ) -> Result<Self, Error> {
        let source = ProtocolSource::read(protocol, base).map_err(|error| match is_listing(protocol) {
            true => Error::new(format!(
                "`{protocol}` is a listing: it computes a function, and takes no graph or group. Leave that out."
            )),
            false => error,
        });
        Self::of(source?, flaw, pile_size)
    }

    pub fn of(source: ProtocolSource, flaw: Option<&str>, pile_size: usize) -> Result<Self, Error> {
        if pile_size == 0 {
            reject!("an input pile cannot be empty. Give a pile size of at least 1.");
        }
        if flaw.is_some() && matches!(source, ProtocolSource::Script(_)) {
            reject!(
                "a flaw edits a built-in protocol, not a script. Make the change in the script itself."
            );
        }
        let flaw: Option<Flaw> = flaw.map(str::parse).transpose().map_err(with_list_hint)?;
        if let (Some(flaw), ProtocolSource::Builtin(builtin)) = (flaw, &source)
            && let Some(only) = flaw.only_for().filter(|only| only != builtin)
        {
            reject!(
                "`{flaw}` edits a step that `{builtin}` lacks. Use it with `--protocol {only}`."
            );
        }
        Ok(Self { source, flaw, pile_size })
    }

    pub fn name(&self) -> String {
        match &self.source {
            ProtocolSource::Builtin(builtin) => builtin.to_string(),
            ProtocolSource::Script(script) => script.name().into(),
        }
    }

    fn protocol(&self, target: &Target) -> Result<Protocol, Error> {
        let graph = target.graph.as_ref();
        match &self.source {
            ProtocolSource::Builtin(Builtin::AnyGroup) => {
                Protocol::for_group(&target.full_group()?, self.pile_size, self.flaw)
            }
            ProtocolSource::Builtin(builtin) if let Some(hypergraph) = &target.hypergraph => {
                if *builtin != Builtin::General {
                    reject!("`{builtin}` takes no hypergraph. Use `general` or `any-group`.");
                }
                Protocol::for_hypergraph(hypergraph, self.pile_size, self.flaw)
            }
            ProtocolSource::Builtin(builtin) => {
                builtin.variant(graph.ok_or_else(no_target)?, self.pile_size, self.flaw)
            }
            ProtocolSource::Script(script) => {
                let inputs =
                    graph.map(Graph::vertices).or(target.group.as_ref().map(Group::degree));
                let inputs = inputs.or(target.hypergraph.as_ref().map(Hypergraph::points));
                script.protocol(inputs.ok_or_else(no_target)?, graph, self.pile_size)
            }
        }
    }

    pub fn problem(&self, target: &Target) -> Result<Problem, Error> {
        self.pose(target, self.protocol(target)?)
    }

    fn pose(&self, target: &Target, protocol: Protocol) -> Result<Problem, Error> {
        let problem = target.pose(protocol)?;
        Ok(match &self.source {
            ProtocolSource::Script(script) => {
                Problem { repetition: script.repetition(), ..problem }
            }
            _ => problem,
        })
    }

    pub fn verify(
        &self,
        target: &Target,
        options: &Options,
        control: &Control,
    ) -> Result<ShuffleResult, Error> {
        let started = std::time::Instant::now();
        let protocol = self.protocol(target)?;
        if options.checked_method()? == Some(Method::Exact) {
            choice::check_reach(&protocol, options.reduce)?;
        }
        let mut report = choice::run(&self.pose(target, protocol)?, options, control)?;
        report.seconds = started.elapsed().as_secs_f64();
        Ok(self.sign(report, target, options))
    }

    /// Adds to a report what only the job knows: the names, and the commands that repeat it.
    pub fn sign(
        &self,
        mut report: ShuffleResult,
        target: &Target,
        options: &Options,
    ) -> ShuffleResult {
        report.graph.name.clone_from(&target.name);
        report.graph.format = Some(target.format.clone());
        report.graph.directed = target.graph.as_ref().map(|_| target.directed);
        report.graph.notes.clone_from(&target.notes);
        report.protocol.flaw = self.flaw.map(|flaw| flaw.to_string());
        let job = [target.arguments.clone(), self.arguments()].concat();
        report.command =
            Some(command(job.iter().cloned().chain(method_arguments(&report.finding, options))));
        if let Some(Witness { run: Some(run), drawn, .. }) = &report.finding.witness {
            let which = match *drawn {
                Some((seed, trial)) => {
                    [flag("--seed", Some(seed)), flag("--trial", Some(trial))].concat()
                }
                None => flag("--outcomes", Some(outcomes::write(run))),
            };
            report.replay = Some(command([vec!["explain".into()], job, which].concat()));
        }
        report
    }

    pub fn arguments(&self) -> Vec<String> {
        let protocol = Some(self.name()).filter(|name| name != "general");
        let pile_size = Some(self.pile_size).filter(|&size| size != 1);
        [flag("--protocol", protocol), flag("--flaw", self.flaw), flag("--pile-size", pile_size)]
            .concat()
    }
}

fn no_target() -> Error {
    Error::new("there is no graph to shuffle by. Give `--graph`, `--hypergraph` or `--group`.")
}

impl Target {
    /// The group that was given, or else that of the graph or the hypergraph.
    fn full_group(&self) -> Result<Group, Error> {
        match &self.group {
            Some(group) => Ok(group.clone()),
            None if let Some(hypergraph) = &self.hypergraph => hypergraph.automorphisms(),
            None => self.graph.as_ref().ok_or_else(no_target)?.automorphisms(),
        }
    }

    fn pose(&self, protocol: Protocol) -> Result<Problem, Error> {
        let problem = Problem::new(protocol, self.full_group()?, self.graph.clone())?;
        Ok(Problem {
            law: self.law.clone(),
            numbered: problem.numbered || script::numbers_its_steps(&problem.protocol),
            hypergraph: self.hypergraph.clone(),
            ..problem
        })
    }

    pub fn of_input(input: Input, arguments: Vec<String>) -> Self {
        let Input { name, graph, format, directed, notes } = input;
        Self {
            name,
            graph: Some(graph),
            hypergraph: None,
            group: None,
            law: None,
            format: format.into(),
            directed,
            notes,
            arguments,
        }
    }

    /// One of several graphs, or one from standard input, which a command can only give inline.
    pub fn of_streamed(input: Input) -> Self {
        let graph = &input.graph;
        let numbered =
            Graph::new(graph.vertices(), []).is_ok_and(|own| own.names() == graph.names());
        // Listing the vertices first keeps their order.
        let with_names =
            (!numbered).then(|| format!("{},{}", graph.names().join(","), spell(graph)));
        let with_names = with_names.filter(|text| text.parse().as_ref() == Ok(graph));
        let arguments = flag("--graph", with_names.or_else(|| Some(graph::one_line(graph))));
        Self::of_input(input, arguments)
    }

    /// A protocol of the paper needs a graph with this group. A script is given one if there is one.
    pub fn of_group(text: &str, points: Option<usize>, recipe: &Recipe) -> Result<Self, Error> {
        let group = read::group::parse_group(text, points)?;
        let graph = match recipe.source {
            ProtocolSource::Builtin(Builtin::AnyGroup) => None,
            ProtocolSource::Builtin(_) => Some(read::group::graph_of_group(&group)?),
            ProtocolSource::Script(_) => read::group::graph_of_group(&group).ok(),
        };
        let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let spelt = graph
            .as_ref()
            .map(|graph| format!("The graph is {}.", base::words::clipped(&spell(graph), 300)));
        Ok(Self {
            directed: graph.as_ref().is_some_and(|graph| !graph.is_symmetric()),
            graph,
            hypergraph: None,
            group: Some(group),
            law: None,
            format: "group".into(),
            notes: Vec::from_iter(spelt),
            arguments: [flag("--group", Some(&name)), flag("--points", points)].concat(),
            name,
        })
    }
}

/// A graph as an inline list, with its own names.
fn spell(graph: &Graph) -> String {
    graph::inline_list(graph, |vertex| graph.names()[vertex].clone())
}

fn method_arguments(finding: &Finding, options: &Options) -> Vec<String> {
    let chosen = match &finding.sample {
        Some(sample) => options.clone().trials(sample.trials.max(1)),
        None => Options { method: Some(finding.method), ..options.clone() },
    };
    option_arguments(&chosen, finding.sample.is_some())
}
