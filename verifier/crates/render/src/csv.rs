//! The writer for CSV. The columns of a file may be added to, and never changed.

use base::verdict::method_name;
use math::exact::{Fraction, to_float};
use store::result::{Document, Judgement};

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

/// A value, a numerator and a denominator. A spreadsheet would take `14/3` for a date.
pub(crate) fn fraction(fraction: Option<&Fraction>) -> [String; 3] {
    let Some(fraction) = fraction else { return Default::default() };
    [float(to_float(fraction)), fraction.numer().to_string(), fraction.denom().to_string()]
}

/// The columns `method` and `verdict` of a summary, and one for each check.
pub(crate) fn judgement(judgement: &Judgement) -> Vec<String> {
    let mut cells = vec![method_name(judgement.method).into(), judgement.verdict.to_string()];
    cells.extend(judgement.checks.values().map(ToString::to_string));
    cells
}

/// The columns `trials`, `seed`, `alpha` and `least_p_adjusted`, for a run that sampled.
pub(crate) fn sampling(
    trials: u64,
    seed: u64,
    alpha: f64,
    p_values: impl Iterator<Item = f64>,
) -> [String; 4] {
    [trials.to_string(), seed.to_string(), float(alpha), cell(p_values.reduce(f64::min).map(float))]
}

/// The columns that end every summary: `partial`, `seconds`, `version` and `command`.
pub(crate) fn closing<S, A, F>(document: &Document<S, A, F>) -> [String; 4] {
    let Document { partial, timing, version, command, .. } = document;
    [partial.to_string(), format!("{:.3}", timing.seconds), version.clone(), cell(command.as_ref())]
}
