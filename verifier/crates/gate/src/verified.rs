//! The report on an entry of either family, held against what the entry expects.

use super::manifest::Entry;
use base::verdict::{Check, Method, Status, Verdict};
use base::words;
use function::finding::ListingResult;
use shuffle::result::ShuffleResult;

pub enum Verified {
    Shuffle(Box<ShuffleResult>),
    Listing(Box<ListingResult>),
}

pub enum Mismatch {
    /// What the manifest has for a figure, and what was found.
    Figure(Figure, String, String),
    Verdict,
    DoesNotFail(Check),
}

#[derive(Clone, Copy)]
pub enum Figure {
    GroupOrder,
    Cards,
    Shuffles,
    ExpectedShuffles,
    Runtime,
}

impl Verified {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Shuffle(report) => report.verdict(),
            Self::Listing(report) => report.verdict(),
        }
    }

    fn check(&self, check: Check) -> Status {
        match self {
            Self::Shuffle(report) => report.check(check),
            Self::Listing(report) => report.check(check),
        }
    }

    /// Each figure, with what the entry expects of it and what was found.
    fn figures(
        &self,
        entry: &Entry,
        method: Option<Method>,
    ) -> Vec<(Figure, Option<String>, String)> {
        let text = |number: usize| number.to_string();
        let cards = |found: usize| (Figure::Cards, entry.cards.map(text), text(found));
        let of_runs = |shuffles: Option<String>, runtime: Option<&str>| {
            let or_unknown = |found: Option<&str>| found.unwrap_or("not known").to_string();
            [
                (
                    Figure::ExpectedShuffles,
                    entry.expected_shuffles.clone(),
                    or_unknown(shuffles.as_deref()),
                ),
                (Figure::Runtime, entry.runtime.clone(), or_unknown(runtime)),
            ]
        };
        match self {
            Self::Shuffle(report) => {
                let mut figures = vec![
                    (
                        Figure::GroupOrder,
                        entry.group_order.clone(),
                        report.graph.group_order.clone(),
                    ),
                    cards(report.protocol.cards),
                    (Figure::Shuffles, entry.shuffles.map(text), text(report.protocol.shuffles)),
                ];
                // A run that asks for no method must give them, or they would go unchecked.
                if matches!(method, None | Some(Method::Exact)) {
                    let exact = report.finding.exact.as_ref();
                    let shuffles = exact.and_then(|own| own.expected_shuffles.as_ref());
                    let runtime = exact.and_then(|own| own.is_las_vegas).map(words::runtime);
                    figures.extend(of_runs(shuffles.map(ToString::to_string), runtime));
                }
                figures
            }
            Self::Listing(report) if report.method == Method::Sample => {
                vec![cards(report.listing.cards())]
            }
            Self::Listing(report) => {
                let figures = of_runs(report.expected_shuffles(), report.runtime());
                std::iter::once(cards(report.listing.cards())).chain(figures).collect()
            }
        }
    }

    pub(super) fn compare(&self, entry: &Entry, method: Option<Method>) -> Vec<Mismatch> {
        let differs = |(figure, expected, found): (_, Option<String>, String)| {
            Some(Mismatch::Figure(figure, expected.filter(|expected| *expected != found)?, found))
        };
        let mut mismatches =
            Vec::from_iter(self.figures(entry, method).into_iter().filter_map(differs));
        let as_expected = match (entry.verdict, self.verdict()) {
            (Verdict::Proved, Verdict::Passed) => method == Some(Method::Sample),
            (Verdict::Passed, Verdict::Proved) => true,
            (expected, found) => expected == found,
        };
        if as_expected {
            let sound = entry.fails.iter().filter(|&&check| self.check(check) != Status::Fails);
            mismatches.extend(sound.copied().map(Mismatch::DoesNotFail));
        } else {
            mismatches.push(Mismatch::Verdict);
        }
        mismatches
    }
}

impl<'a> From<&'a Verified> for render::rendered::Rendered<'a> {
    fn from(verified: &'a Verified) -> Self {
        match verified {
            Verified::Shuffle(report) => (&**report).into(),
            Verified::Listing(report) => (&**report).into(),
        }
    }
}
