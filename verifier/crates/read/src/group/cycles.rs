//! From the cycles as they were written to permutations.

use graph_shuffle::{MAX_VERTICES, Perm};

use crate::complaint::{Parsed, refuse};
use crate::wording::quoted;

pub const FORM: &str = "Write cycles like `(1 2)(3 4 5 6)`, with a comma between generators.";

/// Disjoint cycles, on points that count from 1.
pub type Generator = Vec<Vec<usize>>;

/// The words in each cycle of a generator.
pub type WrittenCycles<'a> = Vec<Vec<&'a str>>;

/// The points that the words stand for, in a group that is said to have so many `points`.
pub fn numbered(written: &[WrittenCycles], points: Option<usize>) -> Parsed<Vec<Generator>> {
    let count = points.unwrap_or(written.iter().flatten().flatten().count());
    let is_compact = written.iter().flatten().all(|cycle| cycle.len() <= 1);
    let cycle = |words: &Vec<&str>| cycle(words, is_compact, count);
    written.iter().map(|cycles| cycles.iter().map(cycle).collect()).collect()
}

/// Where no cycle has a separator, `(123)` has three points. Elsewhere `(12)` is the fixed point
/// 12, if that fits the `count` of points.
fn cycle(words: &[&str], is_compact: bool, count: usize) -> Parsed<Vec<usize>> {
    let digits = match words {
        [word] if word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_digit()) => word,
        _ => return words.iter().copied().map(point).collect(),
    };
    if digits.starts_with('0') || (is_compact && !digits.contains('0')) {
        return digits.matches(char::is_numeric).map(point).collect();
    }
    // Beside cycles with separators, `(10)` is no swap of the points 1 and 0.
    let is_round = !is_compact && digits.len() == 2 && digits.ends_with('0');
    match digits.parse() {
        Ok(point) if is_round || point <= count.min(MAX_VERTICES) => Ok(vec![point]),
        _ => refuse!(
            "{} could be one point or several. Put spaces between points, count them from 1, and \
             give fixed points with --points.",
            quoted(digits)
        ),
    }
}

pub fn point(word: &str) -> Parsed<usize> {
    match word.parse() {
        Ok(0) => refuse!("points count from 1. Add 1 to each."),
        Ok(point @ 1..=MAX_VERTICES) if !word.starts_with('0') => Ok(point),
        _ => refuse!("{} is no point from 1 to {MAX_VERTICES}. {FORM}", quoted(word)),
    }
}

pub fn perm(degree: usize, cycles: &Generator) -> Parsed<Perm> {
    let mut images: Vec<usize> = (0..degree).collect();
    let mut seen = vec![false; degree];
    for cycle in cycles {
        for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            if std::mem::replace(&mut seen[point - 1], true) {
                refuse!(
                    "point {point} occurs twice in one generator. Write each as disjoint cycles, \
                     with a comma between generators."
                );
            }
            images[point - 1] = image - 1;
        }
    }
    Ok(Perm::new(images)?)
}
