//! The subject, the reading and the witness of a listing's report, line by line.

use itertools::Itertools;

use super::audience::Audience;
use super::json::Reading;
use super::{names, run, sentences};
use crate::report::Line;
use crate::sentences::{method, sampled};
use base::words::{clipped, counted};
use batch::listing::replay_command;
use function::finding::{Cause, ListingResult};
use function::run::Run;

/// The most steps of a witness, outputs of an open protocol and traces for each that are shown.
const SHOWN_STEPS: usize = 14;
const SHOWN_OUTPUTS: usize = 8;
const SHOWN_TRACES: usize = 6;

pub(super) fn subject(result: &ListingResult) -> Vec<Line> {
    let mut name = result.listing.name().to_string();
    if let Some(title) = &result.listing.wording.title {
        name += &format!(": {}", clipped(title, 200));
    }
    let mut lines = vec![
        Line::new("protocol", name),
        Line::new("computes", sentences::computes(result)),
        Line::new("cards", sentences::cards(result)),
        Line::new("shuffles", sentences::shuffles(result)),
    ];
    lines.extend(sentences::players(result).map(|players| Line::new("players", players)));
    lines.extend(sentences::private_operations(result).map(|steps| Line::new("in private", steps)));
    if let Some(runtime) = sentences::runtime(result) {
        lines.push(Line::new("runtime", runtime));
    }
    let mut extent = Vec::new();
    if let Some(sample) = &result.sample {
        extent = sampled(sample.trials, sample.seed, sample.alpha);
    } else if let Some(walk) = &result.walk {
        extent.push(counted(walk.rows, "row"));
        extent.extend(walk.states.map(|states| counted(states, "state")));
    }
    lines.push(method(result.method, extent, result.seconds));
    lines
}

/// The traces of each output.
pub(super) fn reading(reading: &Reading) -> Vec<Line> {
    let rows = Vec::from_iter(reading.traces.iter().sorted_by_key(|row| &row.outputs));
    let mut lines = Vec::new();
    for same in rows.chunk_by(|a, b| a.outputs == b.outputs).take(SHOWN_OUTPUTS) {
        let traces = same.iter().take(SHOWN_TRACES).map(|row| row.trace.join(" then ")).join(", ");
        let rest = if same.len() > SHOWN_TRACES || !reading.complete { ", …" } else { "" };
        let label = format!("output {}", names::values(&same[0].outputs));
        let when =
            if traces.is_empty() { "always".into() } else { format!("after {traces}{rest}") };
        lines.push(Line::new(label, clipped(&when, 160)));
    }
    lines
}

pub(super) fn witness(result: &ListingResult) -> Vec<Vec<Line>> {
    let Some((_, witness)) = result.witness() else { return Vec::new() };
    let mut runs = vec![steps(result, "witness", &witness.run)];
    if let Cause::Unsettled(other) = &witness.kind {
        runs.push(steps(result, "and", other));
    }
    runs
}

fn steps(result: &ListingResult, label: &str, run: &Run) -> Vec<Line> {
    let mut steps = run::lines(&result.listing, run, &Audience::AllSeeing);
    if let Some(left_out @ 2..) = steps.len().checked_sub(SHOWN_STEPS) {
        steps.splice(1..=left_out, [format!("… {} …", counted(left_out, "step"))]);
    }
    let mut lines = Line::block(label, steps);
    lines.extend(Line::block("replay", replay_command(result, run)));
    lines
}
