//! A search's report as the document that is stored and printed.

use super::sentences;
use crate::listing;
use batch::search::{SearchResult, word};
use function::search::{Conclusion, Stop};
use store::result::{SCHEMA, Timing};
use store::search::{EffortSection, ModelSection, SearchDocument};

pub fn document(report: &SearchResult) -> SearchDocument {
    let SearchResult { job, finding, proof, .. } = report;
    let is_impossible = matches!(finding.conclusion, Conclusion::Impossible(_));
    SearchDocument {
        schema: SCHEMA,
        kind: "search",
        model: ModelSection {
            row: job.head.row.clone(),
            cards: job.question.specification.domain.row(0).len(),
            compute: job.head.compute.clone(),
            format: "committed",
            restarts: false,
            shuffles: word(job.question.class),
            runtime: word(job.question.runtime),
            most_shuffles: job.question.most_shuffles,
        },
        answer: match finding.conclusion {
            Conclusion::Found(_) => "found",
            Conclusion::Impossible(_) => "impossible",
            Conclusion::Unknown { .. } => "unknown",
        },
        conclusion: sentences::conclusion(report),
        listing: proof.as_ref().map(|own| own.listing.wording.text.clone()),
        expected_shuffles: proof.as_ref().and_then(|own| own.expected_shuffles()),
        least: report.is_least(),
        lower_bound: (!is_impossible).then(|| sentences::lower_bound(report).to_string()),
        notes: sentences::notes(report),
        warnings: job.head.doubts.clone(),
        partial: finding.stop == Some(Stop::Interrupted),
        search: EffortSection {
            states: finding.states,
            stopped_by: finding.stop.map(|stop| match stop {
                Stop::Interrupted => "interrupt",
                Stop::Effort => "effort",
                Stop::Memory => "memory",
                Stop::Exhausted => "reach",
            }),
            effort: job.limits.effort,
            memory_mib: job.limits.mebibytes,
        },
        proof: proof.as_ref().map(listing::json::document),
        command: job.command(),
        version: env!("CARGO_PKG_VERSION"),
        timing: Timing { seconds: report.seconds, simd: None },
    }
}
