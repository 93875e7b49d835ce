//! Words that no one family has to itself.

use std::fmt::Display;

use crate::report::Line;
use base::verdict::{Method, method_name};
use base::words::{counted, number, power_of_two, real};
use batch::census::Census;
use math::exact::{Fraction, log2, to_float};

/// A fraction, or its value where the fraction would not fit in a sentence.
pub(crate) fn short(fraction: &Fraction) -> String {
    // Writing out a long fraction takes time, so its size is asked first.
    if fraction.denom().bits() < 80 && fraction.to_string().len() <= 24 {
        return fraction.to_string();
    }
    let value = to_float(fraction);
    if value.is_normal() {
        return format!("about {}", real(value));
    }
    // It is too small for a float.
    format!("about 1 in {}", power_of_two(log2(fraction.denom()) - log2(fraction.numer())))
}

/// `1 bit`, `3/2 bits`: a figure that is written already, with its unit.
pub(crate) fn amount(figure: &str, unit: &str) -> String {
    format!("{figure} {unit}{}", if figure == "1" { "" } else { "s" })
}

/// The line for a method, with each thing that says how far it went.
pub(crate) fn method(method: Method, mut extent: Vec<String>, seconds: f64) -> Line {
    extent.push(format!("{seconds:.2} s"));
    Line::new("method", format!("{}: {}", method_name(method), extent.join(", ")))
}

/// A protocol's name, and its flaw if it has one.
pub fn with_flaw(name: &str, flaw: Option<impl Display>) -> String {
    flaw.map_or(name.into(), |flaw| format!("{name} with the flaw {flaw}"))
}

/// The extent of sampling.
pub(crate) fn sampled(trials: u64, seed: u64, alpha: f64) -> Vec<String> {
    vec![counted(trials, "trial"), format!("seed {seed}"), format!("alpha {alpha}")]
}

/// `12,346 graphs: 12,340 proved, 6 refuted; 1 error`.
pub fn census(census: &Census) -> String {
    let verdicts =
        census.verdicts.iter().map(|(verdict, count)| format!("{} {verdict}", number(count)));
    let mut text = counted(census.graphs, "graph");
    if census.graphs > 0 {
        text += &format!(": {}", verdicts.collect::<Vec<_>>().join(", "));
    }
    if census.error_count > 0 {
        text += &format!("; {}", counted(census.error_count, "error"));
    }
    if census.partial {
        text += " (partial: the stream was not read to its end)";
    }
    text
}

/// Whether a character is a red suit.
pub(crate) fn is_red(character: char) -> bool {
    matches!(character, '♥' | '♦')
}
