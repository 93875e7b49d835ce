//! From a problem to a report: choose a method, run it, and describe what was verified.

use std::time::Instant;

use graph_shuffle::Error;
use graph_shuffle::machine::{Op, Playable};

use crate::base::error::bug;
use crate::base::options::Options;
use crate::base::progress::Control;
use crate::base::threads::on_threads;
use crate::base::verdict::{Method, Verdict};
use crate::shuffle::finding::{Finding, GraphFacts, ProtocolFacts, Report, SCHEMA, Timing};
use crate::shuffle::problem::{Problem, Trial};
use crate::shuffle::{exact, sample, symmetry};

pub(crate) fn run(
    problem: &Problem,
    options: &Options,
    control: &Control,
) -> Result<Report, Error> {
    let started = Instant::now();
    let method = options.checked_method()?;
    let finding = on_threads(options.threads, || match method {
        Some(Method::Sample) => sample::run(problem, options, control),
        Some(Method::Exact) => exact::run(problem, options, control),
        Some(Method::Symmetry) => symmetry::run(problem, options),
        None => best_method(problem, options, control),
    })?;
    describe(problem, finding, started.elapsed().as_secs_f64())
}

/// Symmetry if it decides, else enumeration if it takes seconds, else sampling.
fn best_method(problem: &Problem, options: &Options, control: &Control) -> Result<Finding, Error> {
    let obstacle = match symmetry::decide(problem, options)? {
        Ok(finding) => return Ok(chosen(finding, "the protocol has the shape that it needs")),
        Err(obstacle) => obstacle,
    };
    let no_symmetry = format!("symmetry does not apply ({obstacle})");
    Ok(if exact::is_quick(problem)? {
        chosen(exact::run(problem, options, control)?, &no_symmetry)
    } else {
        let why = format!("{no_symmetry}, and enumeration would take too long");
        chosen(sample::run(problem, options, control)?, &why)
    })
}

fn chosen(mut finding: Finding, why: &str) -> Finding {
    finding
        .notes
        .insert(0, format!("The method `{}` was chosen because {why}.", finding.method.name()));
    finding
}

/// Wraps a finding in the facts of its problem.
pub(crate) fn describe(problem: &Problem, finding: Finding, seconds: f64) -> Result<Report, Error> {
    let Problem { protocol, group, graph } = problem;
    let example = protocol.trial(finding.sample.as_ref().map_or(0, |sample| sample.seed), 0)?;
    if finding.verdict == Verdict::Proved
        && !example.ending.as_ref().is_ok_and(|o| group.contains(o))
    {
        return Err(bug("a proved protocol failed a plain run"));
    }
    let (shuffles, shuffles_performed) = count_shuffles(problem, &example);
    let witnessed = finding.witness.as_ref().and_then(|witness| witness.run.clone());
    Ok(Report {
        schema: SCHEMA,
        graph: GraphFacts {
            name: format!("a group on {} points", group.degree()),
            vertices: group.degree(),
            arcs: graph.as_ref().map(|graph| graph.arcs().len()),
            group_order: group.order().to_string(),
            format: None,
            directed: None,
            notes: Vec::new(),
        },
        protocol: ProtocolFacts {
            name: protocol.name().into(),
            cards: protocol.cards(),
            shuffles: protocol.builtin().map_or(shuffles, |(_, stated)| stated),
            shuffles_performed,
            pile_size: protocol.pile_size(),
            flaw: None,
        },
        finding,
        command: None,
        version: env!("CARGO_PKG_VERSION"),
        timing: Timing { seconds },
        problem: problem.clone(),
        run: witnessed.unwrap_or(example),
    })
}

/// All shuffles, and those of two piles or more. Where the protocol branches, those of one run.
fn count_shuffles(problem: &Problem, example: &Trial) -> (usize, usize) {
    let piles = |op: &Op| matches!(op, Op::Shuffle(..)).then(|| op.piles().len());
    let sizes: Vec<usize> = if problem.protocol.program().is_straight() {
        problem.protocol.steps().iter().map(Op::of).filter_map(piles).collect()
    } else {
        example.frames.iter().filter_map(|(step, _)| piles(step.op())).collect()
    };
    (sizes.len(), sizes.iter().filter(|&&piles| piles > 1).count())
}
