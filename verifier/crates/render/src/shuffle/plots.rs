//! What the plots of a result show: their points, labels and captions.

use std::collections::BTreeMap;
use std::ops::Range;

use graph_shuffle::Perm;
use serde_json::Value;

use super::charts::{self, Bar, HeatMap};
use super::statistics::{self, run_label};
use super::{cards, sentences};
use base::words::{number, real};
use math::exact::to_float;
use math::split::runs;
use math::stats::{Pooled, normal_quantile};
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::statistics::{Test, View};
use shuffle::tables::{Amount, Condition, Conditionals, Frequencies, MAX_HEAT, OutputRow};

/// The most bars of a plot. Past it, neighbours are pooled.
const MAX_BARS: usize = 240;

/// How often each output comes.
pub(super) fn frequencies(result: &ShuffleResult) -> Option<Value> {
    let tables = &result.finding.tables;
    match &tables.counts {
        Some(counts) => Some(counted(&result.problem, counts)),
        None => tables.outputs.as_ref().ok().map(|rows| exact(&result.problem, rows)),
    }
}

/// The output against the trace.
pub(super) fn heat(result: &ShuffleResult) -> Option<Value> {
    let tables = &result.finding.tables;
    match (&tables.given, &tables.outputs) {
        (Some(given), Ok(outputs)) => Some(conditional(result, given, outputs)),
        _ => tables.heat.as_ref().map(|table| residuals(result, table)),
    }
}

fn counted(problem: &Problem, frequencies: &Frequencies) -> Value {
    let Frequencies { counts, shares, trials, orbit } = frequencies;
    let runs = runs(counts.len(), MAX_BARS);
    let z = normal_quantile(0.005 / runs.len() as f64);
    let label = |at: usize| match orbit {
        Some(orbit) => cards::input_name(problem, orbit[at]),
        None => cards::output_of_rank(problem, at),
    };
    let bar = |run: &Range<usize>| {
        let even = run.len() as f64 / counts.len() as f64;
        let chance =
            shares.as_ref().map_or(even, |shares| shares[run.clone()].iter().sum::<f64>().min(1.0));
        let expected = *trials as f64 * chance;
        let spread = z * (expected * (1.0 - chance)).sqrt();
        Bar {
            label: run_label(run, label),
            value: counts[run.clone()].iter().sum::<u64>() as f64,
            expected,
            band: ((expected - spread).max(0.0), expected + spread),
        }
    };
    let mut x_label = output_axis(problem, &[]);
    let mut caption = String::from(
        "Under a correct protocol, in about 99 runs of 100, all points lie in the band.",
    );
    if runs.len() < counts.len() {
        let values = number(counts.len());
        caption +=
            &format!(" The {values} values are pooled into {} runs of neighbours.", runs.len());
    }
    if let Some(orbit) = orbit {
        x_label = format!("where input {} goes", cards::input_name(problem, orbit[0]));
        caption += &format!(
            " The {} is too large to tabulate, so this is its first coordinate only.",
            cards::noun(problem)
        );
    }
    charts::frequencies(&Vec::from_iter(runs.iter().map(bar)), &x_label, "trials", &caption)
}

fn exact(problem: &Problem, rows: &[OutputRow]) -> Value {
    let probability = |row: &OutputRow| match &row.amount {
        Amount::Exact(fraction) => to_float(fraction),
        Amount::Count(count) => *count as f64,
    };
    let bar = |run: &Range<usize>| {
        let expected = mean(&rows[run.clone()], |row| row.expected);
        let value = mean(&rows[run.clone()], probability);
        Bar { label: output_label(problem, rows, run), value, expected, band: (expected, expected) }
    };
    let mut caption =
        String::from("Exact probabilities. Under a correct protocol, all points lie on the line.");
    if rows.len() > MAX_BARS {
        caption += &format!(
            " The {} outputs are pooled into {MAX_BARS} runs of neighbours, each shown by its mean.",
            number(rows.len())
        );
    }
    let bars = Vec::from_iter(runs(rows.len(), MAX_BARS).iter().map(bar));
    charts::frequencies(&bars, &output_axis(problem, rows), "probability", &caption)
}

/// A mean, so that runs of unequal length can stand side by side.
fn mean(rows: &[OutputRow], of: impl Fn(&OutputRow) -> f64) -> f64 {
    rows.iter().map(of).sum::<f64>() / rows.len() as f64
}

fn output_label(problem: &Problem, rows: &[OutputRow], run: &Range<usize>) -> String {
    run_label(run, |step| cards::output_of_row(problem, &rows[step]))
}

fn output_axis(problem: &Problem, rows: &[OutputRow]) -> String {
    let outside = if rows.iter().all(|row| row.in_group) {
        ""
    } else {
        &format!("; those outside the {} last", cards::noun(problem))
    };
    format!("output, in lexicographic order{outside}")
}

/// The probability of each output, given each of some traces.
fn conditional(result: &ShuffleResult, given: &Conditionals, outputs: &[OutputRow]) -> Value {
    let name = |condition: &Condition| match condition {
        Condition::Trace(seen) => cards::seen(seen),
        Condition::Share(share) => format!("{}% of runs", real(100.0 * share)),
        Condition::Unshuffled => "unshuffled".into(),
        Condition::Telling => "a trace that tells".into(),
        Condition::Seed(seed) => format!("seed {seed}"),
    };
    let mut rows = Vec::from_iter(given.rows.iter().map(|(condition, row)| (name(condition), row)));
    let (y_label, remark) = match given.rows.first() {
        Some((Condition::Trace(_), _)) => {
            rows.sort_by(|a, b| a.0.cmp(&b.0));
            (cards::view(result.finding.tables.joint.as_ref().is_ok_and(|joint| joint.ordered)), "")
        }
        Some((Condition::Share(_), _))
            if matches!(given.rows[..], [_, (Condition::Telling, _)]) =>
        {
            (
                "traces",
                " The first row is all traces together, and the second is a shortest one that differs.",
            )
        }
        Some((Condition::Share(_), _)) => {
            ("traces", " Traces with equal probabilities share a row.")
        }
        Some((Condition::Unshuffled, _)) => {
            ("trace", " The row is the trace of the run in which no shuffle moves anything.")
        }
        _ => (
            "trace of one run",
            " The rows are the traces of a few random runs; the proof covers all.",
        ),
    };
    let equal = if result.problem.wanted().is_uniform() {
        "all cells are equal"
    } else {
        "each row is the target"
    };
    let mut caption = format!(
        "The exact probability of each output, given what was seen. Under a correct and secure \
         protocol {equal}.{remark}"
    );
    if given.in_all > rows.len() {
        caption +=
            &format!(" These are the {} likeliest of {} rows.", rows.len(), number(given.in_all));
    }
    let runs = runs(outputs.len(), MAX_HEAT.1);
    if runs.len() < outputs.len() {
        caption +=
            &format!(" The outputs are pooled into {} runs, each shown by its mean.", runs.len());
    }
    let cells = |given: &BTreeMap<Perm, f64>| {
        let chance = |row: &OutputRow| {
            *row.output.as_ref().and_then(|output| given.get(output)).unwrap_or(&0.0)
        };
        runs.iter().map(|run| mean(&outputs[run.clone()], chance)).collect()
    };
    charts::heat_map(&HeatMap {
        x_label: output_axis(&result.problem, outputs),
        y_label: y_label.into(),
        columns: runs.iter().map(|run| output_label(&result.problem, outputs, run)).collect(),
        cells: rows.iter().map(|(_, given)| cells(given)).collect(),
        rows: rows.into_iter().map(|(name, _)| name).collect(),
        has_residuals: false,
        caption,
    })
}

/// The table of a test of independence.
pub(super) fn residuals(result: &ShuffleResult, &(view, ref pooled): &(View, Pooled)) -> Value {
    let (problem, figures) = (&result.problem, sentences::sampled(result));
    let (seen, secret) = statistics::axes(problem, view);
    let row = |row| (0..pooled.columns.len()).map(|column| pooled.residual(row, column)).collect();
    let row_label = |run| statistics::row_label(problem, view, run);
    let column_label = |run| statistics::column_label(problem, figures, view, run);
    charts::heat_map(&HeatMap {
        x_label: secret.into(),
        y_label: seen,
        columns: pooled.columns.iter().map(|pool| column_label(&pool.members)).collect(),
        rows: pooled.rows.iter().map(|pool| row_label(&pool.members)).collect(),
        cells: (0..pooled.rows.len()).map(row).collect(),
        has_residuals: true,
        caption: format!(
            "The table of the test “{}”, pooled into classes{}. Each cell is (observed − expected) / \
             √expected. Without a leak they are noise, and nearly all lie within ±3.",
            statistics::name(problem, Test::Independence(view)),
            if matches!(view, View::Hashed(_)) { " by a hash of what was seen" } else { "" }
        ),
    })
}
