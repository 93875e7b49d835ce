//! A search's result as the document that is stored and printed. `docs/search.md` has the keys.

use serde_json::json;

use super::sentences;
use batch::command::word;
use batch::search::SearchResult;
use function::search::{Conclusion, Stop};
use store::result::{Answer, Document, Existence, SearchAnswer};

/// `proof` is the result of the listing that was found.
pub(super) fn document(result: &SearchResult, proof: Option<&Document>) -> Document {
    let SearchResult { job, finding, .. } = result;
    // The protocols that the answer speaks of.
    let model = json!({
        "row": job.head.row,
        "cards": job.question.specification.domain.row(0).len(),
        "compute": job.head.compute,
        "format": "committed",
        "restarts": false,
        "shuffles": word(job.question.class),
        "runtime": word(job.question.runtime),
        "most_shuffles": job.question.most_shuffles,
    });
    let lower_bound = sentences::lower_bound(result).to_string();
    let (existence, lower_bound) = match finding.conclusion {
        Conclusion::Found(_) => (Existence::Found, Some(lower_bound)),
        Conclusion::Impossible(_) => (Existence::Impossible, None),
        Conclusion::Unknown { .. } => (Existence::Unknown, Some(lower_bound)),
    };
    let answer = Answer::Searched(SearchAnswer {
        answer: existence,
        conclusion: sentences::conclusion(result),
        listing: result.proof.as_ref().map(|proof| proof.listing.wording.text.clone()),
        expected_shuffles: result.proof.as_ref().and_then(|proof| proof.expected_shuffles()),
        least: result.is_least(),
        lower_bound,
    });
    let figures = json!({
        "search": {
            "states": finding.states,
            "stopped_by": finding.stop.map(limit),
            "effort": job.limits.effort,
            "memory_mib": result.mebibytes(),
        },
        "proof": proof,
    });
    Document {
        kind: Some("search".into()),
        notes: sentences::notes(result),
        warnings: Some(job.head.doubts.clone()),
        partial: finding.stop == Some(Stop::Interrupted),
        command: Some(job.command()),
        ..Document::new(json!({ "model": model }), answer, figures, result.seconds)
    }
}

/// The value of `stopped_by`.
pub(super) fn limit(stop: Stop) -> &'static str {
    match stop {
        Stop::Interrupted => "interrupt",
        Stop::Effort => "effort",
        Stop::Memory => "memory",
        Stop::Exhausted => "reach",
    }
}
