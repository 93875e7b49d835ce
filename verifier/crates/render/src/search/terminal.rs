//! The summary that `verify search` prints.

use std::fmt;

use super::sentences;
use crate::listing;
use crate::terminal::{WARNING, check_line, line, verdict_style};
use base::verdict::{FUNCTION_CHECKS, Verdict};
use base::words::{counted, harmless, number};
use batch::search::SearchResult;
use function::search::Conclusion;
use store::search::SearchDocument;

/// The summary, with colours.
pub struct SearchSummary<'a>(pub &'a SearchResult, pub &'a SearchDocument);

/// The verdict that has an answer's colour and exit code.
pub fn tone(report: &SearchResult) -> Verdict {
    match report.finding.conclusion {
        Conclusion::Found(_) => Verdict::Proved,
        Conclusion::Impossible(_) => Verdict::Refuted,
        Conclusion::Unknown { .. } => Verdict::Inconclusive,
    }
}

/// The model and the size of the search, each with its label.
pub(super) fn facts(report: &SearchResult) -> [(&'static str, String); 5] {
    let (job, states) = (&report.job, counted(report.finding.states, "state"));
    let cards = counted(job.question.specification.domain.row(0).len(), "card");
    let limit = number(job.limits.mebibytes);
    [
        ("row", format!("{} ({cards})", job.head.row)),
        ("computes", format!("{}, in committed format, without restarts", job.head.compute)),
        ("shuffles", sentences::shuffles(job.question.class).into()),
        ("runtime", sentences::runtime(&job.question)),
        ("search", format!("{states}, within {limit} MiB, {:.2} s", report.seconds)),
    ]
}

impl fmt::Display for SearchSummary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(report, document) = *self;
        facts(report).iter().try_for_each(|(label, text)| line(f, label, text))?;
        if let Some((proof, proved)) = report.proof.as_ref().zip(document.proof.as_ref()) {
            writeln!(f, "\n{}", proof.listing.wording.text)?;
            line(f, "takes", &listing::sentences::shuffles(proof))?;
            for (check, reason) in FUNCTION_CHECKS.into_iter().zip(proved.reasons.values()) {
                check_line(f, check, proof.check(check), reason)?;
            }
        }
        let (style, partial) =
            (verdict_style(tone(report)), if document.partial { " (partial)" } else { "" });
        writeln!(
            f,
            "\n{style}{}{partial}{style:#}: {}.",
            document.answer,
            harmless(&document.conclusion)
        )?;
        document.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;
        for warning in &document.warnings {
            writeln!(f, "{WARNING}warning:{WARNING:#} {}", harmless(warning))?;
        }
        writeln!(f)?;
        line(f, "repeat", &document.command)
    }
}
