//! The coordinates of the plots, in percent of the plot's area, so that they fit any width.

use serde_json::{Value, json};

use base::words::{clipped, real};
use shuffle::tables::CostPoint;

/// The most labels along an axis, and their most characters.
const TICKS: usize = 8;
const LABEL: usize = 16;

/// The most characters of a label in a key.
const KEY_LABEL: usize = 400;

/// The most cells that each get a tooltip.
const TOOLTIPS: usize = 400;

pub(super) struct Bar {
    pub label: String,
    pub value: f64,
    pub expected: f64,
    /// Where a correct protocol would put the value. For an exact value, that is `expected` itself.
    pub band: (f64, f64),
}

pub(super) struct HeatMap {
    pub x_label: String,
    pub y_label: String,
    pub columns: Vec<String>,
    pub rows: Vec<String>,
    /// Row by row.
    pub cells: Vec<Vec<f64>>,
    /// Whether a cell is (observed − expected) / √expected, or the probability of its column given its row.
    pub has_residuals: bool,
    pub caption: String,
}

fn percent(share: f64) -> f64 {
    (share * 10_000.0).round() / 100.0
}

/// Evenly spread ticks, each at the middle of its item, and a key to them. Labels that are too long
/// for the margin would all look alike if cut, so then each tick has a number, and the key its label.
fn ticks(labels: &[String], most: usize) -> (Vec<(f64, String)>, Vec<[String; 2]>) {
    let every = labels.len().div_ceil(most).max(1);
    let place = |at: usize| percent((at as f64 + 0.5) / labels.len() as f64);
    let fits = |label: &str| label.chars().count() <= LABEL;
    // Of a pooled run, the first member is enough to place it.
    let short = |at: usize| match &*labels[at] {
        label if fits(label) => label,
        label => label.split(" to ").next().unwrap_or(label),
    };
    let ticked = (0..labels.len()).step_by(every);
    if ticked.clone().map(short).all(fits) {
        return (ticked.map(|at| (place(at), short(at).into())).collect(), Vec::new());
    }
    let number = |at: usize| format!("#{}", at + 1);
    let key = ticked.clone().map(|at| [number(at), clipped(&labels[at], KEY_LABEL)]);
    (ticked.map(|at| (place(at), number(at))).collect(), key.collect())
}

pub(super) fn frequencies(bars: &[Bar], x_label: &str, y_label: &str, caption: &str) -> Value {
    let values = || bars.iter().flat_map(|bar| [bar.value, bar.band.0, bar.band.1]);
    let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
    let spread =
        if most - least > most * 1e-9 { most - least } else { most.max(f64::MIN_POSITIVE) };
    let magnitude = 10f64.powf((spread / 4.0).log10().floor());
    let step =
        [1.0, 2.0, 5.0].into_iter().find(|nice| nice * magnitude >= spread / 4.0).unwrap_or(10.0)
            * magnitude;
    let (low, high) =
        (((least - 0.1 * spread) / step).floor().max(0.0), ((most + 0.1 * spread) / step).ceil());
    let y = |value: f64| percent((high - value / step) / (high - low));
    let decimals = (-step.log10().floor()).max(0.0) as usize;
    let tick = |value: f64| if decimals == 0 { real(value) } else { format!("{value:.decimals$}") };
    let width = 1.0 / bars.len() as f64;
    let point = |(at, bar): (usize, &Bar)| {
        let slack = 1e-12 * bar.expected;
        json!({
            "left": percent(at as f64 * width),
            "x": percent((at as f64 + 0.5) * width),
            "right": percent((at + 1) as f64 * width),
            "y": y(bar.value),
            "expected": y(bar.expected),
            "top": y(bar.band.1),
            "height": percent((bar.band.1 - bar.band.0) / step / (high - low)),
            "off": bar.value < bar.band.0 - slack || bar.value > bar.band.1 + slack,
            "title": format!("{}: {}", clipped(&bar.label, 80), real(bar.value)),
        })
    };
    let (x_ticks, x_key) = ticks(&Vec::from_iter(bars.iter().map(|bar| bar.label.clone())), TICKS);
    json!({
        "x_label": x_label,
        "y_label": y_label,
        "caption": caption,
        "width": percent(width) + 0.02,
        "radius": if bars.len() > 48 { 2.2 } else { 4.0 },
        "points": Vec::from_iter(bars.iter().enumerate().map(point)),
        "x_ticks": x_ticks,
        "x_key": x_key,
        "y_ticks": Vec::from_iter((low as u64..=high as u64).map(|n| n as f64 * step).map(|value| (y(value), tick(value)))),
    })
}

pub(super) fn heat_map(map: &HeatMap) -> Value {
    let (rows, columns) = (map.rows.len(), map.columns.len());
    let residuals = map.has_residuals;
    // The scale of residuals starts at 8, so that noise looks as faint as it is.
    let floor = if residuals { 8.0 } else { f64::MIN_POSITIVE };
    let strongest = map.cells.iter().flatten().fold(floor, |most, value| value.abs().max(most));
    // Names that cannot be told apart in the margin are numbered there, and given below.
    let keyed = !residuals && map.rows.iter().any(|name| name.chars().count() > LABEL);
    let numbers = Vec::from_iter((1..=rows).map(|number| format!("#{number}")));
    let cell = |row: usize, column: usize| {
        let value = map.cells[row][column];
        let title = (rows * columns <= TOOLTIPS).then(|| {
            let row_name = clipped(&map.rows[row], 60);
            format!("{row_name}; {}: {}", clipped(&map.columns[column], 60), real(value))
        });
        let (x, y) = (column as f64 / columns as f64, row as f64 / rows as f64);
        let (y, height) = if value < 0.0 {
            (y + 0.3 / rows as f64, 0.4 / rows as f64)
        } else {
            (y, 1.0 / rows as f64)
        };
        let strength = (value.abs() / strongest).powf(if residuals { 0.7 } else { 1.0 });
        let text = (columns <= 8 && rows <= 16).then(|| real(value));
        json!({
            "x": percent(x), "y": percent(y), "height": percent(height), "less": value < 0.0,
            "strength": (strength * if text.is_some() { 55.0 } else { 100.0 }).round() / 100.0,
            "title": title, "text": text,
            "middle": [percent(x + 0.5 / columns as f64), percent((row as f64 + 0.5) / rows as f64)],
        })
    };
    let height = (rows * 24).clamp(48, 380);
    let (x_ticks, x_key) = ticks(&map.columns, TICKS);
    let (y_ticks, y_key) = ticks(if keyed { &numbers } else { &map.rows }, height / 20);
    let mut chart = json!({
        "x_label": map.x_label,
        "y_label": map.y_label,
        "caption": map.caption,
        "residuals": residuals,
        "strongest": strongest,
        "width": percent(1.0 / columns as f64),
        "height": height,
        "x_ticks": x_ticks,
        "x_key": x_key,
        "y_ticks": y_ticks,
        "y_key": y_key,
        "key": keyed.then(|| Vec::from_iter(map.rows.iter().map(|name| clipped(name, KEY_LABEL)))),
    });
    // `json!` would copy them.
    chart["cells"] = (0..rows * columns).map(|at| cell(at / columns, at % columns)).collect();
    chart
}

/// The leak and the distance against the chance of an idle shuffle, on logarithmic axes. Each that
/// is not 0 throughout gets a plot.
pub(super) fn cost(points: &[CostPoint]) -> Vec<Value> {
    let leak = curve("leak, in bits", points, |point| point.leak_bits);
    leak.into_iter().chain(curve("distance from uniform", points, |point| point.distance)).collect()
}

fn curve(y_label: &str, points: &[CostPoint], value: fn(&CostPoint) -> f64) -> Option<Value> {
    let points = Vec::from_iter(points.iter().filter(|point| value(point) > 0.0));
    let logs = || points.iter().map(|point| value(point).log10());
    let (left, low) =
        (points.first()?.idle.log10().floor(), logs().fold(f64::MAX, f64::min).floor());
    let high = logs().fold(f64::MIN, f64::max).ceil().max(low + 1.0);
    let (x, y) =
        (|log: f64| percent(1.0 - log / left), |log: f64| percent((high - log) / (high - low)));
    // Powers of ten, from the top down.
    let decades = |low: f64, high: f64| {
        let every = ((high - low) as usize).div_ceil(TICKS).max(1);
        (low as i32..=high as i32).rev().step_by(every).map(|power| match power {
            -2..=2 => (f64::from(power), real(10f64.powi(power))),
            _ => (f64::from(power), format!("1e{power}")),
        })
    };
    let point = |point: &&CostPoint| {
        let title = format!("P = {}: {}", real(point.idle), real(value(point)));
        json!({ "x": x(point.idle.log10()), "y": y(value(point).log10()), "is_actual": point.is_actual, "title": title })
    };
    Some(json!({
        "y_label": y_label,
        "points": Vec::from_iter(points.iter().map(point)),
        "x_ticks": Vec::from_iter(decades(left, 0.0).map(|(log, text)| (x(log), text))),
        "y_ticks": Vec::from_iter(decades(low, high).map(|(log, text)| (y(log), text))),
    }))
}
