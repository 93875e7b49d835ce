//! The summary of a listing as CSV. `docs/functions.md` defines the columns: they may be added to, and
//! never changed.

use crate::csv::{cell, float};
use base::verdict::{Check, method_name};
use function::finding::ListingResult;
use math::exact::to_float;
use store::listing::ListingDocument;

#[rustfmt::skip]
pub const SUMMARY_COLUMNS: [&str; 26] = [
    "protocol", "title", "compute", "inputs", "cards", "method", "verdict", "termination", "correctness",
    "security", "format", "runtime", "expected_shuffles", "expected_shuffles_numerator",
    "expected_shuffles_denominator", "uniform", "closed", "leak_bits", "trials", "seed", "alpha",
    "least_p_adjusted", "partial", "seconds", "version", "command",
];

pub fn summary_row(report: &ListingResult, document: &ListingDocument) -> Vec<String> {
    let ListingDocument { protocol, function, checks, .. } = document;
    let (sample, expected) = (document.sample.as_ref(), report.cost.expected_shuffles.as_ref());
    let tests = sample.into_iter().flat_map(|sample| &sample.tests);
    let row: [String; SUMMARY_COLUMNS.len()] = [
        protocol.name.clone(),
        cell(protocol.title.as_ref()),
        protocol.compute.clone(),
        protocol.inputs.to_string(),
        protocol.cards.to_string(),
        method_name(document.method).into(),
        document.verdict.to_string(),
        checks[&Check::Termination].to_string(),
        checks[&Check::Correctness].to_string(),
        checks[&Check::Security].to_string(),
        function.format.into(),
        cell(function.runtime),
        // A spreadsheet would take `14/3` for a date.
        cell(expected.map(|own| float(to_float(own)))),
        cell(expected.map(|own| own.numer())),
        cell(expected.map(|own| own.denom())),
        cell(function.uniform),
        cell(function.closed),
        cell(function.leak_bits.map(float)),
        cell(sample.map(|sample| sample.trials)),
        cell(sample.map(|sample| sample.seed)),
        cell(sample.map(|sample| float(sample.alpha))),
        cell(tests.map(|test| test.p_adjusted).reduce(f64::min).map(float)),
        document.partial.to_string(),
        format!("{:.3}", document.timing.seconds),
        document.version.into(),
        cell(document.command.as_ref()),
    ];
    row.into()
}
