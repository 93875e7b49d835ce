//! The protocol and the graphs that the flags give.

use std::path::Path;

use graph_shuffle::Error;

use super::args::SubjectFlags;
use batch::command::{flag, read_arguments};
use batch::job::Recipe;
use batch::target::Target;
use read::graph::{self, Inputs};

/// What `--graph`, `--hypergraph` or `--group` gave.
pub(crate) enum Given {
    One(Target),
    Many { inputs: Inputs, name: String, arguments: Vec<String> },
}

pub(crate) fn read(subject: &SubjectFlags) -> Result<(Recipe, Given), Error> {
    let recipe =
        Recipe::new(subject.protocol(), subject.flaw.as_deref(), subject.pile_size, Path::new(""))?;
    if let Some(spec) = &subject.target {
        let target = Target::of_spec(spec, Path::new(""), subject.points, &recipe)?;
        return Ok((recipe, Given::One(target)));
    }
    if let Some(spec) = &subject.hypergraph {
        let encoding = subject.read_options().encoding;
        let target =
            Target::of_hypergraph(spec, Path::new(""), subject.points, encoding.as_deref())?;
        return Ok((recipe, Given::One(target)));
    }
    let Some(spec) = &subject.graph else {
        let target = Target::of_group(
            subject.group.as_deref().unwrap_or_default(),
            subject.points,
            &recipe,
        )?;
        return Ok((recipe, Given::One(target)));
    };
    let options = subject.read_options();
    let arguments = [flag("--graph", Some(spec)), read_arguments(&options)].concat();
    let mut inputs = graph::read(spec, &options)?;
    let first = inputs
        .next()
        .ok_or_else(|| Error::new(format!("`{spec}` holds no graph. Check the input.")))?;
    let is_pipe =
        spec == "-" || std::fs::metadata(spec).is_ok_and(|file| !file.is_file() && !file.is_dir());
    let given = match inputs.next() {
        None if is_pipe => Given::One(Target::of_streamed(first?)),
        None => Given::One(Target::of_input(first?, arguments)),
        Some(second) => {
            let name = if spec == "-" { "census".into() } else { spec.clone() };
            Given::Many {
                inputs: Box::new([first, second].into_iter().chain(inputs)),
                name,
                arguments,
            }
        }
    };
    Ok((recipe, given))
}
