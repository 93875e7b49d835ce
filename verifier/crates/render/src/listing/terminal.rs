//! The summary that `verify` prints for a listing.

use std::fmt;

use itertools::Itertools;

use super::{names, run, sentences};
use crate::terminal::{WARNING, check_line, line, verdict_line};
use base::verdict::FUNCTION_CHECKS;
use base::words::{clipped, counted, harmless};
use function::finding::{Cause, ListingResult};
use function::run::Run;
use store::listing::{ListingDocument, ReadingSection};

/// The most steps of a witness, outputs of an open protocol and traces for each that are shown.
const SHOWN_STEPS: usize = 14;
const SHOWN_OUTPUTS: usize = 8;
const SHOWN_TRACES: usize = 6;

/// The summary, with colours.
pub struct ListingSummary<'a>(pub &'a ListingResult, pub &'a ListingDocument);

impl fmt::Display for ListingSummary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(report, document) = *self;
        let title = document.protocol.title.as_ref().map(|own| format!(": {}", clipped(own, 200)));
        line(f, "protocol", &format!("{}{}", document.protocol.name, title.unwrap_or_default()))?;
        line(f, "computes", &sentences::computes(report))?;
        line(f, "cards", &sentences::cards(report))?;
        line(f, "shuffles", &sentences::shuffles(report))?;
        sentences::runtime(report).iter().try_for_each(|runtime| line(f, "runtime", runtime))?;
        line(f, "method", &sentences::method(report))?;
        writeln!(f)?;
        for (check, reason) in FUNCTION_CHECKS.into_iter().zip(document.reasons.values()) {
            check_line(f, check, report.check(check), reason)?;
        }
        verdict_line(f, document.verdict, document.partial, &document.conclusion)?;
        document.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;
        for warning in &document.warnings {
            writeln!(f, "{WARNING}warning:{WARNING:#} {}", harmless(warning))?;
        }
        document.function.reading.iter().try_for_each(|own| show_reading(f, own))?;
        if let Some((_, witness)) = report.witness() {
            show_run(f, report, "witness", &witness.run)?;
            if let Cause::Unsettled(other) = &witness.kind {
                show_run(f, report, "and", other)?;
            }
        } else if document.command.is_some() {
            writeln!(f)?;
        }
        document.command.iter().try_for_each(|command| line(f, "repeat", command))
    }
}

/// The traces of each output.
fn show_reading(f: &mut fmt::Formatter<'_>, reading: &ReadingSection) -> fmt::Result {
    let rows = Vec::from_iter(reading.traces.iter().sorted_by_key(|row| &row.outputs));
    rows.first().iter().try_for_each(|_| writeln!(f))?;
    for same in rows.chunk_by(|a, b| a.outputs == b.outputs).take(SHOWN_OUTPUTS) {
        let traces = same.iter().take(SHOWN_TRACES).map(|row| row.trace.join(" then ")).join(", ");
        let rest = if same.len() > SHOWN_TRACES || !reading.complete { ", …" } else { "" };
        let label = format!("output {}", names::values(&same[0].outputs));
        let when =
            if traces.is_empty() { "always".into() } else { format!("after {traces}{rest}") };
        line(f, &label, &clipped(&when, 160))?;
    }
    Ok(())
}

fn show_run(
    f: &mut fmt::Formatter<'_>,
    report: &ListingResult,
    label: &str,
    run: &Run,
) -> fmt::Result {
    let mut lines = run::lines(&report.listing, run, true);
    if let Some(left_out @ 2..) = lines.len().checked_sub(SHOWN_STEPS) {
        lines.splice(1..=left_out, [format!("… {} …", counted(left_out, "step"))]);
    }
    writeln!(f)?;
    for (at, text) in lines.iter().enumerate() {
        line(f, if at == 0 { label } else { "" }, text)?;
    }
    batch::listing::replay_command(report, run)
        .iter()
        .try_for_each(|command| line(f, "replay", command))
}
