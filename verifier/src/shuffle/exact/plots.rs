//! The tables and plots of an exact distribution.

use std::collections::BTreeMap;

use graph_shuffle::Perm;
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};

use super::distribution::{Distribution, Enumerated, Reduction};
use super::joint::{EndId, FIRST_OUTPUT};
use crate::base::options::Options;
use crate::base::words;
use crate::math::exact::{Fraction, to_float};
use crate::shuffle::problem::Problem;
use crate::shuffle::tables::{
    self, Amount, Bar, Frequencies, HeatMap, JointRow, JointTable, MAX_BARS, MAX_HEAT,
    MAX_OUTPUT_ROWS, OutputRow, Scale, Tables,
};

/// An element of the group, or an output outside it.
pub(crate) struct Column {
    pub output: Perm,
    in_group: bool,
    probability: Fraction,
}

fn amount(probability: &Fraction) -> Amount {
    Amount::Exact { fraction: probability.to_string(), value: to_float(probability) }
}

pub(super) fn tables(problem: &Problem, options: &Options, enumerated: &Enumerated) -> Tables {
    let distribution = &enumerated.distribution;
    let view = if enumerated.reduction == Reduction::None { "trace" } else { "opened cards" };
    let mut tables = Tables::default();
    let possible =
        distribution.outputs().map(|id| (distribution.output(id), distribution.probability(id)));
    if let Some(columns) = output_tables(problem, possible, &mut tables) {
        tables.heat = Some(heat_map(problem, distribution, &columns, view));
    }
    tables.joint = match &distribution.rows {
        None => Err(tables::joint_too_large(options.detail.joint_rows(problem.protocol.cards()))),
        Some(traces) => {
            let name = |id| problem.show(&distribution.output(id));
            let names: Vec<String> = distribution.outputs().map(name).collect();
            let mut rows = Vec::new();
            for (seen, profile) in traces {
                rows.extend(profile.weights.iter().map(|(id, weight)| JointRow {
                    seen: seen.clone(),
                    output: names[(id - FIRST_OUTPUT) as usize].clone(),
                    amount: amount(&Ratio::new(weight.clone(), profile.whole.clone())),
                }));
            }
            Ok(JointTable { view, rows })
        }
    };
    tables
}

/// Lists and plots every element of the group and every other possible output, if they are few.
pub(crate) fn output_tables(
    problem: &Problem,
    possible: impl ExactSizeIterator<Item = (Perm, Fraction)>,
    tables: &mut Tables,
) -> Option<Vec<Column>> {
    let order = problem
        .group
        .order()
        .to_usize()
        .filter(|&order| order.max(possible.len()) <= MAX_OUTPUT_ROWS);
    let Some(order) = order else {
        tables.outputs =
            Err(format!("there are more than {} outputs", words::number(MAX_OUTPUT_ROWS)));
        return None;
    };
    let mut possible: BTreeMap<Perm, Fraction> = possible.collect();
    let element = |output: Perm| {
        let probability = possible.remove(&output).unwrap_or_else(Fraction::zero);
        Column { output, in_group: true, probability }
    };
    let mut columns: Vec<Column> = problem.group.elements().map(element).collect();
    columns.extend(possible.into_iter().map(|(output, probability)| Column {
        output,
        in_group: false,
        probability,
    }));

    let expected = |column: &Column| if column.in_group { 1.0 / order as f64 } else { 0.0 };
    let row = |column: &Column| OutputRow {
        output: problem.show(&column.output),
        in_group: column.in_group,
        amount: amount(&column.probability),
        expected: expected(column),
    };
    tables.outputs = Ok(columns.iter().map(row).collect());

    // A mean, so that runs of unequal length can stand side by side.
    let bar = |run: &std::ops::Range<usize>| {
        let mean = |of: &dyn Fn(&Column) -> f64| {
            columns[run.clone()].iter().map(of).sum::<f64>() / run.len() as f64
        };
        let expected = mean(&expected);
        let label = tables::run_label(run, |at| problem.show(&columns[at].output));
        Bar {
            label,
            value: mean(&|column| to_float(&column.probability)),
            expected,
            band: (expected, expected),
        }
    };
    let mut caption =
        "Exact probabilities. Under a correct protocol, all points lie on the line.".to_string();
    if columns.len() > MAX_BARS {
        caption += &format!(
            " The {} outputs are pooled into {MAX_BARS} runs of neighbours, each shown by its mean.",
            words::number(columns.len())
        );
    }
    let bars = crate::math::split::runs(columns.len(), MAX_BARS).iter().map(bar).collect();
    tables.frequencies =
        Some(Frequencies { x_label: axis_label(&columns), y_label: "probability", bars, caption });
    Some(columns)
}

fn axis_label(columns: &[Column]) -> String {
    let outside = if columns.iter().all(|column| column.in_group) {
        ""
    } else {
        "; those outside the group last"
    };
    format!("output, in lexicographic order{outside}")
}

/// One row for each trace if they are few, and otherwise for each way that a trace can leave the output.
fn heat_map(
    problem: &Problem,
    distribution: &Distribution,
    columns: &[Column],
    view: &str,
) -> HeatMap {
    let given = |weights: &[(EndId, BigUint)]| {
        let sum: BigUint = weights.iter().map(|(_, weight)| weight).sum();
        let chance = |weight: &BigUint| to_float(&Ratio::new_raw(weight.clone(), sum.clone()));
        weights.iter().map(|(id, weight)| (distribution.output(*id), chance(weight))).collect()
    };
    if let Some(traces) = distribution.rows.as_ref().filter(|traces| traces.len() <= MAX_HEAT.0) {
        let rows = traces.iter().map(|(name, profile)| (name.clone(), given(&profile.weights)));
        return conditional_heat_map(problem, columns, rows.collect(), view, "");
    }
    let mut kinds: Vec<_> =
        distribution.kinds.iter().map(|kind| (&kind.sum * &kind.scale, kind)).collect();
    kinds.sort_by(|a, b| b.0.cmp(&a.0));
    let rows = kinds.iter().take(MAX_HEAT.0).map(|(mass, kind)| {
        let share = to_float(&Ratio::new_raw(mass.clone(), distribution.whole.clone()));
        (format!("{}% of runs", words::real(100.0 * share)), given(&kind.weights))
    });
    let mut remark = " Traces with equal probabilities share a row.".to_string();
    if kinds.len() > MAX_HEAT.0 {
        remark += &format!(
            " These are the {} likeliest of {} rows.",
            MAX_HEAT.0,
            words::number(kinds.len())
        );
    }
    conditional_heat_map(problem, columns, rows.collect(), "traces", &remark)
}

/// The probability of each output, given each of some traces.
pub(crate) fn conditional_heat_map(
    problem: &Problem,
    columns: &[Column],
    rows: Vec<(String, BTreeMap<Perm, f64>)>,
    y_label: &str,
    remark: &str,
) -> HeatMap {
    let runs = crate::math::split::runs(columns.len(), MAX_HEAT.1);
    let mean = |given: &BTreeMap<Perm, f64>, run: &[Column]| {
        run.iter().filter_map(|column| given.get(&column.output)).fold(0.0, |sum, p| sum + p)
            / run.len() as f64
    };
    let mut caption = format!(
        "The exact probability of each output, given what was seen. Under a correct and secure \
         protocol all cells are equal.{remark}"
    );
    if runs.len() < columns.len() {
        caption +=
            &format!(" The outputs are pooled into {} runs, each shown by its mean.", runs.len());
    }
    HeatMap {
        x_label: axis_label(columns),
        y_label: y_label.into(),
        columns: runs
            .iter()
            .map(|run| tables::run_label(run, |at| problem.show(&columns[at].output)))
            .collect(),
        cells: rows
            .iter()
            .map(|(_, given)| runs.iter().map(|run| mean(given, &columns[run.clone()])).collect())
            .collect(),
        rows: rows.into_iter().map(|(name, _)| name).collect(),
        scale: Scale::Probability,
        caption,
    }
}
