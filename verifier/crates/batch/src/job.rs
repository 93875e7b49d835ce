//! A job as the command line, a gate manifest or a shard states it.

use std::path::Path;

use graph_shuffle::{Builtin, Error, Flaw, Protocol};

use super::command::{command, flag, flag_unless, option_arguments};
use crate::target::{Kind, Target};
use base::error::{reject, with_list_hint};
use base::options::Options;
use base::progress::Control;
use base::verdict::Method;
use notation::listing::is_listing;
use notation::outcomes;
use script::Script;
use shuffle::choice;
use shuffle::finding::Finding;
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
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
        let source = ProtocolSource::read(protocol, base);
        if source.is_err() && is_listing(protocol) {
            reject!(
                "`{protocol}` is a listing: it computes a function, and takes no graph or group. Leave that out."
            );
        }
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

    fn protocol(&self, target: &Kind) -> Result<Protocol, Error> {
        let Self { flaw, pile_size, .. } = *self;
        let builtin = match &self.source {
            ProtocolSource::Builtin(builtin) => *builtin,
            ProtocolSource::Script(script) => {
                return script.protocol(target.points(), target.graph(), pile_size);
            }
        };
        match (builtin, target, target.graph()) {
            (Builtin::AnyGroup, ..) => Protocol::for_group(&target.group()?, pile_size, flaw),
            (Builtin::General, Kind::Hypergraph(hypergraph), _) => {
                Protocol::for_hypergraph(hypergraph, pile_size, flaw)
            }
            (_, Kind::Hypergraph(_), _) => {
                reject!("`{builtin}` takes no hypergraph. Use `general` or `any-group`.")
            }
            (_, _, Some(graph)) => builtin.variant(graph, pile_size, flaw),
            _ => reject!(
                "there is no graph to shuffle by. Give `--graph`, `--hypergraph` or `--group`."
            ),
        }
    }

    pub fn problem(&self, target: &Target) -> Result<Problem, Error> {
        self.pose(&target.kind, self.protocol(&target.kind)?)
    }

    fn pose(&self, target: &Kind, protocol: Protocol) -> Result<Problem, Error> {
        let mut problem = Problem::new(protocol, target.group()?, target.graph().cloned())?;
        problem.numbered |= script::numbers_its_steps(&problem.protocol);
        match target {
            Kind::Hypergraph(hypergraph) => problem.hypergraph = Some(hypergraph.clone()),
            Kind::Law(law) => problem.law = Some(law.clone()),
            Kind::Graph { .. } | Kind::Group(..) => {}
        }
        if let ProtocolSource::Script(script) = &self.source {
            problem.repetition = script.repetition();
        }
        Ok(problem)
    }

    pub fn verify(
        &self,
        target: &Target,
        options: &Options,
        control: &Control,
    ) -> Result<ShuffleResult, Error> {
        let started = std::time::Instant::now();
        let protocol = self.protocol(&target.kind)?;
        if options.checked_method()? == Some(Method::Exact) {
            choice::check_reach(&protocol, options.reduce)?;
        }
        let mut result = choice::run(&self.pose(&target.kind, protocol)?, options, control)?;
        result.seconds = started.elapsed().as_secs_f64();
        Ok(self.sign(result, target, options))
    }

    /// Adds to a result what only the job knows: the names, and the commands that repeat it.
    pub fn sign(
        &self,
        mut result: ShuffleResult,
        target: &Target,
        options: &Options,
    ) -> ShuffleResult {
        result.graph.name.clone_from(&target.name);
        result.graph.format = Some(target.kind.source());
        result.graph.directed = target.kind.is_directed();
        result.graph.notes.clone_from(&target.notes);
        result.protocol.flaw = self.flaw.map(|flaw| flaw.to_string());
        let job = [target.arguments.clone(), self.arguments()].concat();
        result.command =
            Some(command(job.iter().cloned().chain(method_arguments(&result.finding, options))));
        if let Some(Witness { run: Some(run), drawn, .. }) = &result.finding.witness {
            let which = match *drawn {
                Some((seed, trial)) => {
                    [flag("--seed", Some(seed)), flag("--trial", Some(trial))].concat()
                }
                None => flag("--outcomes", Some(outcomes::write(run))),
            };
            result.replay = Some(command([vec!["explain".into()], job, which].concat()));
        }
        result
    }

    pub fn arguments(&self) -> Vec<String> {
        let protocol = flag_unless("--protocol", self.name().as_str(), "general");
        [protocol, flag("--flaw", self.flaw), flag_unless("--pile-size", self.pile_size, 1)]
            .concat()
    }
}

fn method_arguments(finding: &Finding, options: &Options) -> Vec<String> {
    let chosen = match &finding.sample {
        Some(sample) => options.clone().trials(sample.trials.max(1)),
        None => Options { method: Some(finding.method), ..options.clone() },
    };
    option_arguments(&chosen, finding.sample.is_some())
}
