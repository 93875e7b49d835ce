//! The tables and plot data of a result. Methods fill them in; renderers only draw them.

use std::ops::Range;

/// The most outputs that are listed one by one.
pub(crate) const MAX_OUTPUT_ROWS: usize = 100_000;

/// The most bars of a plot. Past it, neighbours are pooled.
pub(crate) const MAX_BARS: usize = 240;

/// The most rows of a heat map, and its most columns.
pub(crate) const MAX_HEAT: (usize, usize) = (40, 120);

/// A table, or why it was left out.
pub(crate) type Listing<T> = Result<T, String>;

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    pub outputs: Listing<Vec<OutputRow>>,
    pub joint: Listing<JointTable>,
    pub frequencies: Option<Frequencies>,
    /// Output against trace.
    pub heat: Option<HeatMap>,
    /// The table of the test that refuted security, if that is another than `heat`.
    pub fault: Option<HeatMap>,
}

impl Default for Tables {
    fn default() -> Self {
        let absent = "the run ended with no distribution of outputs to list";
        Self {
            outputs: Err(absent.into()),
            joint: Err(absent.into()),
            frequencies: None,
            heat: None,
            fault: None,
        }
    }
}

/// How often something happens: in the trials, or exactly.
#[derive(Clone, Debug)]
pub(crate) enum Amount {
    Count(u64),
    Exact { fraction: String, value: f64 },
}

#[derive(Clone, Debug)]
pub(crate) struct OutputRow {
    /// In cycle notation.
    pub output: String,
    pub in_group: bool,
    pub amount: Amount,
    /// The count or the probability under a correct protocol.
    pub expected: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct JointTable {
    /// What `seen` is: `trace`, or `opened cards` when their order is left out.
    pub view: &'static str,
    pub rows: Vec<JointRow>,
}

#[derive(Clone, Debug)]
pub(crate) struct JointRow {
    pub seen: String,
    pub output: String,
    pub amount: Amount,
}

#[derive(Clone, Debug)]
pub(crate) struct Frequencies {
    pub x_label: String,
    pub y_label: &'static str,
    pub bars: Vec<Bar>,
    /// What the band is, and what was pooled.
    pub caption: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Bar {
    pub label: String,
    pub value: f64,
    pub expected: f64,
    /// Where a correct protocol would put the value. For an exact value, that is `expected` itself.
    pub band: (f64, f64),
}

#[derive(Clone, Debug)]
pub(crate) struct HeatMap {
    pub x_label: String,
    pub y_label: String,
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    /// Row by row.
    pub cells: Vec<Vec<f64>>,
    pub scale: Scale,
    pub caption: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    /// (observed − expected) / √expected.
    Residual,
    /// The probability of the column, given the row.
    Probability,
}

/// The label of a run of items: that of its one item, or of its first and its last.
pub(crate) fn run_label(run: &Range<usize>, label: impl Fn(usize) -> String) -> String {
    match run.len() {
        1 => label(run.start),
        _ => format!("{} to {}", label(run.start), label(run.end - 1)),
    }
}

/// Why the joint table is absent, when it has more rows than `most`.
pub(crate) fn joint_too_large(most: usize) -> String {
    format!(
        "it has more than {} rows; a run with `--full-joint` has it at any size",
        crate::base::words::number(most)
    )
}
