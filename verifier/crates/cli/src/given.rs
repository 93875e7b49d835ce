//! The protocol and the graphs that the flags give.

use std::path::Path;

use graph_shuffle::Error;

use super::args::SubjectFlags;
use base::error::reject;
use batch::command::graph_arguments;
use batch::job::Recipe;
use batch::target::Target;
use read::graph::{self, Inputs, ReadOptions};

/// What `--graph`, `--hypergraph` or `--group` gave.
pub(crate) enum Given {
    One(Target),
    Many { inputs: Inputs, name: String, arguments: Vec<String> },
}

pub(crate) fn read(subject: &SubjectFlags) -> Result<(Recipe, Given), Error> {
    let here = Path::new("");
    let recipe = Recipe::new(subject.protocol(), subject.flaw.as_deref(), subject.pile_size, here)?;
    if let Some(spec) = &subject.graph {
        return Ok((recipe, graphs(spec, &subject.read_options())?));
    }
    let target = if let Some(spec) = &subject.target {
        Target::of_spec(spec, here, subject.points, &recipe)?
    } else if let Some(spec) = &subject.hypergraph {
        Target::of_hypergraph(spec, here, subject.points, subject.encoding.as_deref())?
    } else {
        Target::of_group(subject.group.as_deref().unwrap_or_default(), subject.points, &recipe)?
    };
    Ok((recipe, Given::One(target)))
}

fn graphs(spec: &str, options: &ReadOptions) -> Result<Given, Error> {
    let arguments = graph_arguments(spec, options);
    let mut inputs = graph::read(spec, options)?;
    let Some(first) = inputs.next() else { reject!("`{spec}` holds no graph. Check the input.") };
    if let Some(second) = inputs.next() {
        let inputs = Box::new([first, second].into_iter().chain(inputs));
        let name = if spec == "-" { "census" } else { spec };
        return Ok(Given::Many { inputs, name: name.into(), arguments });
    }
    let is_pipe =
        spec == "-" || std::fs::metadata(spec).is_ok_and(|file| !file.is_file() && !file.is_dir());
    if is_pipe {
        return Ok(Given::One(Target::of_streamed(first?)));
    }
    Ok(Given::One(Target::of_input(first?, arguments)))
}
