//! Numbers as people read them.

/// `30,240`, or `2.47e52` past fifteen digits.
pub fn number(value: impl ToString) -> String {
    let digits = value.to_string();
    if digits.len() <= 3 {
        return digits;
    }
    if digits.len() > 15 {
        let lead: f64 = format!("{}.{}", &digits[..1], &digits[1..15]).parse().unwrap_or(f64::NAN);
        return format!("{:.2}e{}", lead.min(9.994), digits.len() - 1);
    }
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The number with this base-2 logarithm, rounded.
pub fn power_of_two(log2: f64) -> String {
    match log2 * std::f64::consts::LOG10_2 {
        ..10.0 => number(log2.exp2().round()),
        log10 => format!("{:.2}e{}", 10f64.powf(log10.fract()).min(9.994), log10.floor()),
    }
}

/// `1 trial`, `2,000 trials`.
pub fn counted(value: impl ToString, one: &str) -> String {
    let value = number(value);
    match (&*value, one) {
        ("1", _) => format!("1 {one}"),
        (_, "vertex") => format!("{value} vertices"),
        (_, "entry") => format!("{value} entries"),
        _ => [&value, " ", one, "s"].concat(),
    }
}

/// Three significant digits, with an exponent for small values.
pub fn real(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        ..0.001 => format!("{value:.1e}"),
        size @ ..100.0 => {
            let text = format!("{value:.*}", (2.0 - size.log10().floor()) as usize);
            text.trim_end_matches('0').trim_end_matches('.').into()
        }
        _ if value < 0.0 => format!("-{}", real(-value)),
        _ => number(format!("{value:.0}")),
    }
}

/// A p-value, which underflows near 1e-308.
pub fn p_value(p: f64) -> String {
    if p < 1e-300 { "< 1e-300".into() } else { real(p) }
}

/// `= 0.3`, or `< 1e-300`.
pub fn p_is(p: f64) -> String {
    let value = p_value(p);
    if value.starts_with('<') { value } else { format!("= {value}") }
}

/// A runtime as results and manifests spell it.
pub fn runtime(is_las_vegas: bool) -> &'static str {
    if is_las_vegas { "las-vegas" } else { "finite" }
}

/// Text from a user's file, with nothing that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// `text`, cut to `most` characters with an ellipsis.
pub fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([7u64, 1000, 30_240].map(number), ["7", "1,000", "30,240"]);
        assert_eq!(number(u64::MAX), "1.84e19");
        let reals = [0.0, 1.0, 10.0, 0.012_345, 1.25e-7, 99.97, -1234.6].map(real);
        assert_eq!(reals, ["0", "1", "10", "0.0123", "1.2e-7", "100", "-1,235"]);
        assert_eq!(p_is(0.0), "< 1e-300");
    }
}
