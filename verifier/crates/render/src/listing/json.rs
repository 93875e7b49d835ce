//! A listing's report as the document that is stored and printed.

use super::{names, sentences, witness};
use base::verdict::{Check, FUNCTION_CHECKS, Status, by_check};
use function::classes::Classes;
use function::finding::{Cause, ListingResult, SignTest, TrialFigures, View, Witness};
use function::sample::TRIALS_NEEDED;
use function::traces::{TraceTable, WholeTrace};
use store::listing::{
    FunctionSection, ListingDocument, ListingFacts, ReadingRow, ReadingSection, SignTestRow,
    TrialsSection, WalkSection, WitnessSection,
};
use store::result::{SCHEMA, Timing};

/// The most inputs and traces in the table from trace to output.
const READ_INPUTS: usize = 64;
const READ_TRACES: usize = 1024;

pub fn document(report: &ListingResult) -> ListingDocument {
    let (listing, cost) = (&report.listing, &report.cost);
    ListingDocument {
        schema: SCHEMA,
        kind: "function",
        protocol: ListingFacts {
            name: listing.name().into(),
            title: listing.wording.title.clone(),
            cards: listing.cards(),
            inputs: listing.domain().len(),
            compute: listing.wording.compute.clone(),
        },
        method: report.method,
        verdict: report.verdict(),
        checks: by_check(&FUNCTION_CHECKS, |check| report.check(check)),
        reasons: by_check(&FUNCTION_CHECKS, |check| sentences::reason(report, check)),
        conclusion: sentences::conclusion(report),
        notes: sentences::notes(report),
        warnings: sentences::warnings(report),
        partial: report.partial,
        function: FunctionSection {
            format: if listing.is_open() { "open" } else { "committed" },
            runtime: report.runtime(),
            expected_shuffles: report.expected_shuffles(),
            uniform: cost.uniform,
            closed: cost.closed,
            leak_bits: cost.leak_bits,
            shuffles: cost.shuffles.iter().map(|&kind| names::shuffle(kind)).collect(),
            reading: reading(report),
        },
        exact: report
            .walk
            .as_ref()
            .map(|walk| WalkSection { rows: walk.rows, states: walk.states }),
        sample: report.sample.as_ref().map(|figures| sample(report, figures)),
        witness: report.witness().map(|(check, found)| witness(report, check, found)),
        command: batch::listing::repeat_command(report),
        version: env!("CARGO_PKG_VERSION"),
        timing: Timing { seconds: report.seconds, simd: None },
    }
}

fn reading(report: &ListingResult) -> Option<ReadingSection> {
    let listing = &report.listing;
    if !listing.is_open() || report.check(Check::Correctness) != Status::Holds {
        return None;
    }
    let table = TraceTable::of(listing, report.shown_inputs(READ_INPUTS), READ_TRACES);
    let row = |trace: &WholeTrace| match &trace.announced[..] {
        [outputs] => Some(ReadingRow {
            trace: trace
                .views
                .iter()
                .map(|own| names::view(listing, own.iter().copied()))
                .collect(),
            outputs: outputs.clone(),
        }),
        // Sampling can miss a fault that this table meets.
        _ => None,
    };
    // Where security is proved, one input of a class gives all the traces of that class.
    let has_every_trace = table.inputs.len() == listing.domain().len()
        || (report.cost.leak_bits == Some(0.0)
            && Classes::of(listing).members.len() <= table.inputs.len());
    let traces = table.traces.iter().map(row).collect::<Option<_>>()?;
    Some(ReadingSection { complete: table.is_complete && has_every_trace, traces })
}

fn sample(report: &ListingResult, figures: &TrialFigures) -> TrialsSection {
    let row = |test: &SignTest| SignTestRow {
        name: match test.view {
            View::Turn => "turn",
            View::TwoTurns => "two turns",
            View::Beginning => "trace so far",
            View::Trace => "trace",
        },
        check: Check::Security,
        line: test.step.map(|step| report.listing.line(step)),
        counts: test.counts,
        p: test.p,
        p_adjusted: test.p_adjusted,
    };
    TrialsSection {
        trials: figures.trials,
        seed: figures.seed,
        alpha: figures.alpha,
        trials_needed: TRIALS_NEEDED,
        correctness_failures: figures.wrong_endings,
        mean_shuffles: figures.mean_shuffles,
        tests: figures.tests.iter().map(row).collect(),
    }
}

fn witness(report: &ListingResult, check: Check, witness: &Witness) -> WitnessSection {
    let (listing, domain) = (&report.listing, report.listing.domain());
    let named = |input| domain.variables.iter().cloned().zip(domain.values(input)).collect();
    WitnessSection {
        check,
        summary: witness::sentence(report, witness),
        line: witness::line(report, witness),
        inputs: witness.inputs().into_iter().map(named).collect(),
        probabilities: match &witness.kind {
            Cause::Leak(odds) => Some(odds.iter().map(|own| own.1.to_string()).collect()),
            _ => None,
        },
        trace: witness.run.trace().into_iter().map(|view| names::view(listing, view)).collect(),
        trace_lines: witness.run.turns().map(|turn| listing.line(turn.step)).collect(),
        command: batch::listing::replay_command(report, &witness.run),
    }
}
