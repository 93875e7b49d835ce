//! Numbers, as spreadsheets and programs write them.

use unicode_normalization::UnicodeNormalization;

/// The value of `2`, `2.0`, `2,0`, `2e+00` or `２`.
pub fn number(cell: &str) -> Option<f64> {
    let plain = || cell.nfkc().map(|c| if c == ',' { '.' } else { c }).collect::<String>();
    cell.parse().or_else(|_| plain().parse()).ok().filter(|value: &f64| value.is_finite())
}

pub fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}

pub fn whole(cell: &str) -> Option<i64> {
    number(cell).filter(|value| value.fract() == 0.0 && value.abs() < 1e15).map(|v| v as i64)
}

/// The value of a cell of a matrix.
pub fn entry(cell: &str) -> Option<f64> {
    match cell {
        "" => Some(0.0),
        _ if cell.eq_ignore_ascii_case("false") => Some(0.0),
        _ if cell.eq_ignore_ascii_case("true") => Some(1.0),
        _ => number(cell),
    }
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, …, as an index of rows is.
pub(crate) fn is_count<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let mut numbers = cells.into_iter().map(whole);
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    (first + 1..).zip(numbers).all(|(due, number)| number == Some(due))
}
