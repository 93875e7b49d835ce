//! The CSV files of a shuffle protocol. `docs/reports.md` defines the columns.

use super::cards;
use crate::csv::{self, cell, file, float};
use math::exact::to_float;
use shuffle::problem::Problem;
use shuffle::tables::{Amount, JointTable, OutputRow};
use store::shuffle_result::{SampleSection, ShuffleDocument, Subject};

#[rustfmt::skip]
pub const SUMMARY_COLUMNS: [&str; 26] = [
    "graph", "vertices", "arcs", "group_order", "protocol", "flaw", "pile_size", "cards", "shuffles",
    "shuffles_performed", "method", "verdict", "model", "support", "uniformity", "security", "trials",
    "seed", "alpha", "least_p_adjusted", "distance", "leak_bits", "partial", "seconds", "version", "command",
];

pub fn summary_row(document: &ShuffleDocument) -> Vec<String> {
    let Subject { graph, protocol } = &document.subject;
    let mut row = vec![
        graph.name.clone(),
        graph.vertices.to_string(),
        cell(graph.arcs),
        graph.group_order.clone(),
        protocol.name.clone(),
        cell(protocol.flaw.as_ref()),
        protocol.pile_size.to_string(),
        protocol.cards.to_string(),
        protocol.shuffles.to_string(),
        protocol.shuffles_performed.to_string(),
    ];
    row.extend(csv::judgement(&document.answer));
    let sampling = document.figures.sample.as_ref().map(|sample| {
        let p_values = sample.tests.iter().map(|test| test.p_adjusted);
        csv::sampling(sample.trials, sample.seed, sample.alpha, p_values)
    });
    row.extend(sampling.unwrap_or_default());
    let exact = document.figures.exact.as_ref();
    let distance = exact.and_then(|exact| exact.distance.as_ref());
    row.push(cell(distance.map(|distance| float(to_float(&distance.0)))));
    row.push(cell(exact.and_then(|exact| exact.leak_bits).map(float)));
    row.extend(csv::closing(document));
    row
}

/// A count, or else a probability with its numerator and denominator.
fn amount(amount: &Amount) -> Vec<String> {
    let (count, probability) = match amount {
        Amount::Count(count) => (Some(count), None),
        Amount::Exact(fraction) => (None, Some(fraction)),
    };
    std::iter::once(cell(count)).chain(csv::fraction(probability)).collect()
}

pub(super) fn outputs(problem: &Problem, rows: &[OutputRow]) -> String {
    let row = |row: &OutputRow| {
        [
            vec![cards::output_of_row(problem, row), row.in_group.to_string()],
            amount(&row.amount),
            vec![float(row.expected)],
        ]
        .concat()
    };
    file(
        &["output", "in_group", "count", "probability", "numerator", "denominator", "expected"],
        rows.iter().map(row),
    )
}

pub(super) fn joint(problem: &Problem, table: &JointTable) -> String {
    let mut rows = Vec::new();
    for (seen, outputs) in &table.rows {
        let (view, seen) = (cards::view(table.ordered), cards::seen(seen));
        let start = rows.len();
        rows.extend(outputs.iter().map(|(output, weight)| {
            [vec![view.into(), seen.clone(), cards::output(problem, output)], amount(weight)]
                .concat()
        }));
        // Counts go by the names of their outputs, and probabilities as in outputs.csv.
        if matches!(outputs[..], [(_, Amount::Count(_)), ..]) {
            rows[start..].sort();
        }
    }
    rows.sort_by(|a, b| a[1].cmp(&b[1]));
    file(&["view", "seen", "output", "count", "probability", "numerator", "denominator"], rows)
}

pub(super) fn tests(sample: Option<SampleSection>) -> String {
    let mut rows = Vec::new();
    if let Some(sample) = sample {
        for test in sample.tests {
            let result = if test.p_adjusted <= sample.alpha { "rejects" } else { "passes" };
            rows.push(vec![
                test.name,
                test.check.to_string(),
                float(test.statistic),
                cell(test.df),
                float(test.p),
                float(test.p_adjusted),
                result.into(),
                String::new(),
            ]);
        }
        for test in sample.not_run {
            let cells =
                [&test.name, &test.check.to_string(), "", "", "", "", "not run", &test.reason];
            rows.push(cells.map(String::from).into());
        }
    }
    file(&["name", "check", "statistic", "df", "p", "p_adjusted", "result", "reason"], rows)
}
