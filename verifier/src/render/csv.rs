//! The CSV files. `docs/reports.md` defines the columns: they may be added to, and never changed.

use crate::base::verdict::Check;
use crate::batch::gate::Case;
use crate::shuffle::finding::Report;
use crate::shuffle::tables::{Amount, JointTable, OutputRow};

#[rustfmt::skip]
pub(crate) const SUMMARY_COLUMNS: [&str; 26] = [
    "graph", "vertices", "arcs", "group_order", "protocol", "flaw", "pile_size", "cards", "shuffles",
    "shuffles_performed", "method", "verdict", "model", "support", "uniformity", "security", "trials",
    "seed", "alpha", "least_p_adjusted", "distance", "leak_bits", "partial", "seconds", "version", "command",
];

/// One record. A spreadsheet would run a cell that starts like a formula, so that gets a `'` first.
pub(crate) fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let defuse = |cell: &str| {
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
        format!("{}{cell}", if is_formula { "'" } else { "" })
    };
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer
        .write_record(cells.into_iter().map(|cell| defuse(cell.as_ref())))
        .expect("memory takes any record");
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any record")).into_owned()
}

/// Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
fn file(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = line(columns);
    text.extend(rows.into_iter().map(line));
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// An empty cell for what was not computed.
fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// The shortest digits that give the float back, with an exponent where that is shorter.
fn float(value: f64) -> String {
    format!("{value:?}")
}

pub(crate) fn summary_row(report: &Report) -> Vec<String> {
    let Report { graph, protocol, finding, .. } = report;
    let (sample, exact) = (finding.sample.as_ref(), finding.exact.as_ref());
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
    row.extend([finding.method.name().into(), finding.verdict.to_string()]);
    row.extend(Check::ALL.map(|check| report.check(check).to_string()));
    row.extend([
        cell(sample.map(|sample| sample.trials)),
        cell(sample.map(|sample| sample.seed)),
        cell(sample.map(|sample| float(sample.alpha))),
        cell(least_p.map(float)),
        cell(
            exact
                .and_then(|exact| exact.distance.as_ref()?.parse().ok())
                .map(|d| float(crate::math::exact::to_float(&d))),
        ),
        cell(exact.and_then(|exact| exact.leak_bits).map(float)),
        finding.partial.to_string(),
        format!("{:.3}", report.timing.seconds),
        report.version.into(),
        cell(report.command.as_ref()),
    ]);
    row
}

pub(super) fn summary(report: &Report) -> String {
    file(&SUMMARY_COLUMNS, [summary_row(report)])
}

/// Count, probability, numerator, denominator. A spreadsheet would take `1/4` for a date.
fn amount(amount: &Amount) -> Vec<String> {
    match amount {
        Amount::Count(count) => {
            vec![count.to_string(), String::new(), String::new(), String::new()]
        }
        Amount::Exact { fraction, value } => {
            let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
            vec![String::new(), float(*value), above.into(), below.into()]
        }
    }
}

pub(super) fn outputs(rows: &[OutputRow]) -> String {
    let row = |row: &OutputRow| {
        [
            vec![row.output.clone(), row.in_group.to_string()],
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

pub(super) fn joint(table: &JointTable) -> String {
    let rows = table.rows.iter().map(|row| {
        [vec![table.view.into(), row.seen.clone(), row.output.clone()], amount(&row.amount)]
            .concat()
    });
    file(&["view", "seen", "output", "count", "probability", "numerator", "denominator"], rows)
}

pub(super) fn tests(report: &Report) -> String {
    let mut rows = Vec::new();
    if let Some(sample) = &report.finding.sample {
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

pub(crate) fn gate(cases: &[Case]) -> String {
    let columns = [&["entry", "expected", "result", "problems"][..], &SUMMARY_COLUMNS].concat();
    let row = |case: &Case| {
        let mut row = vec![
            case.name.clone(),
            case.expected.to_string(),
            case.mark.name().into(),
            case.problems.join("; "),
        ];
        row.extend(case.row.iter().cloned());
        row.resize(columns.len(), String::new());
        row
    };
    file(&columns, cases.iter().map(row))
}
