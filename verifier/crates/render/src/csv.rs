//! The CSV files. `docs/reports.md` defines the columns: they may be added to, and never changed.

use crate::shuffle::cards;
use base::verdict::{SHUFFLE_CHECKS, method_name};
use math::exact::to_float;
use shuffle::problem::Problem;
use shuffle::tables::{Amount, JointTable, OutputRow};
use store::result::Document;

#[rustfmt::skip]
pub const SUMMARY_COLUMNS: [&str; 26] = [
    "graph", "vertices", "arcs", "group_order", "protocol", "flaw", "pile_size", "cards", "shuffles",
    "shuffles_performed", "method", "verdict", "model", "support", "uniformity", "security", "trials",
    "seed", "alpha", "least_p_adjusted", "distance", "leak_bits", "partial", "seconds", "version", "command",
];

/// One record. A spreadsheet would run a cell that starts like a formula, so that gets a `'` first.
pub fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    let write = || {
        for cell in cells {
            let cell = cell.as_ref();
            if cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r'])
            {
                writer.write_field(format!("'{cell}"))?;
            } else {
                writer.write_field(cell)?;
            }
        }
        writer.write_record(None::<&str>)
    };
    write().expect("memory takes any record");
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any record")).into_owned()
}

/// Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
pub fn file(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = line(columns);
    text.extend(rows.into_iter().map(line));
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// An empty cell for what was not computed.
pub fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The shortest digits that give the float back, with an exponent where that is shorter.
pub(crate) fn float(value: f64) -> String {
    format!("{value:?}")
}

pub fn summary_row(document: &Document) -> Vec<String> {
    let Document { graph, protocol, .. } = document;
    let (sample, exact) = (document.sample.as_ref(), document.exact.as_ref());
    let least_p =
        sample.and_then(|sample| sample.tests.iter().map(|test| test.p_adjusted).reduce(f64::min));
    let mut row = vec![
        graph.name.clone(),
        graph.vertices.to_string(),
        cell(graph.arcs),
        graph.group_order.clone(),
        protocol.name.clone(),
        cell(protocol.flaw.as_ref()),
    ];
    row.extend(
        [protocol.pile_size, protocol.cards, protocol.shuffles, protocol.shuffles_performed]
            .map(|n| n.to_string()),
    );
    row.extend([method_name(document.method).into(), document.verdict.to_string()]);
    row.extend(SHUFFLE_CHECKS.map(|check| document.checks[&check].to_string()));
    row.extend([
        cell(sample.map(|sample| sample.trials)),
        cell(sample.map(|sample| sample.seed)),
        cell(sample.map(|sample| float(sample.alpha))),
        cell(least_p.map(float)),
        cell(exact.and_then(|exact| exact.distance.as_ref()).map(|d| float(to_float(&d.0)))),
        cell(exact.and_then(|exact| exact.leak_bits).map(float)),
        document.partial.to_string(),
        format!("{:.3}", document.timing.seconds),
        document.version.clone(),
        cell(document.command.as_ref()),
    ]);
    row
}

/// Count, probability, numerator, denominator. A spreadsheet would take `1/4` for a date.
fn amount(amount: &Amount) -> Vec<String> {
    match amount {
        Amount::Count(count) => {
            vec![count.to_string(), String::new(), String::new(), String::new()]
        }
        Amount::Exact(fraction) => vec![
            String::new(),
            float(to_float(fraction)),
            fraction.numer().to_string(),
            fraction.denom().to_string(),
        ],
    }
}

pub(crate) fn outputs(problem: &Problem, rows: &[OutputRow]) -> String {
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

pub(crate) fn joint(problem: &Problem, table: &JointTable) -> String {
    let mut rows = Vec::new();
    for (seen, outputs) in &table.rows {
        let (view, seen) = (cards::view(table.ordered), cards::seen(seen));
        let start = rows.len();
        rows.extend(outputs.iter().map(|(output, own)| {
            [vec![view.into(), seen.clone(), cards::output(problem, output)], amount(own)].concat()
        }));
        // Counts go by the names of their outputs, and probabilities as in outputs.csv.
        if matches!(outputs[..], [(_, Amount::Count(_)), ..]) {
            rows[start..].sort();
        }
    }
    rows.sort_by(|a, b| a[1].cmp(&b[1]));
    file(&["view", "seen", "output", "count", "probability", "numerator", "denominator"], rows)
}

pub(crate) fn tests(document: &Document) -> String {
    let mut rows = Vec::new();
    if let Some(sample) = &document.sample {
        for test in &sample.tests {
            let result = if test.p_adjusted <= sample.alpha { "rejects" } else { "passes" };
            let figures =
                [float(test.statistic), cell(test.df), float(test.p), float(test.p_adjusted)];
            rows.push(
                [
                    &[test.name.clone(), test.check.to_string()][..],
                    &figures,
                    &[result.into(), String::new()],
                ]
                .concat(),
            );
        }
        for test in &sample.not_run {
            let cells =
                [&test.name, &test.check.to_string(), "", "", "", "", "not run", &test.reason];
            rows.push(cells.map(String::from).into());
        }
    }
    file(&["name", "check", "statistic", "df", "p", "p_adjusted", "result", "reason"], rows)
}
