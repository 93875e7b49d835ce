//! Generators in cycle notation, as GAP prints them and as people type them.

use graph_shuffle::{Error, Group, MAX_VERTICES, Perm};

use crate::read::complaint::{Parsed, refuse};
use crate::read::wording::quoted;

const FORM: &str = "Write cycles like `(1 2)(3 4 5 6)`, with a comma between generators.";

/// Disjoint cycles, on points that count from 1.
type Generator = Vec<Vec<usize>>;

/// The group that `text` generates on 1 to `points`, or up to the largest point that it names.
pub fn parse_group(text: &str, points: Option<usize>) -> Result<Group, Error> {
    group(text, points).map_err(|complaint| complaint.in_file("--group"))
}

fn group(text: &str, points: Option<usize>) -> Parsed<Group> {
    // GAP ends a line with a backslash where it breaks a number.
    let text = text.replace('\r', "").replace("\\\n", "");
    let text = text.replace('（', "(").replace('）', ")").replace(['，', '、'], ",");
    let text = text.rsplit(":=").next().unwrap_or_default().trim().trim_end_matches([';', '.']);
    let generators = match whole_group(text)? {
        Some(generators) => generators,
        None => generators(text, points)?,
    };
    let largest = generators.iter().flatten().flatten().copied().max().unwrap_or(0);
    let degree = points.unwrap_or(largest);
    if degree < largest {
        refuse!("point {largest} is past --points {degree}. Pass at least {largest}.");
    }
    if !(1..=MAX_VERTICES).contains(&degree) {
        refuse!("the group has {degree} points. Pass --points N, with N from 1 to {MAX_VERTICES}.");
    }
    let perms = generators.iter().map(|cycles| perm(degree, cycles));
    Ok(Group::generated(degree, &perms.collect::<Parsed<Vec<_>>>()?)?)
}

fn perm(degree: usize, cycles: &Generator) -> Parsed<Perm> {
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

/// Generators for `Sym( [ 1 .. 4 ] )` or `AlternatingGroup(4)`, which GAP prints without any.
fn whole_group(text: &str) -> Parsed<Option<Vec<Generator>>> {
    let text = text.to_lowercase().replace(char::is_whitespace, "");
    let Some((name, range)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
        return Ok(None);
    };
    let length = match name {
        "sym" | "symmetricgroup" => 2,
        "alt" | "alternatinggroup" => 3,
        _ => return Ok(None),
    };
    let range = range.trim_matches(['[', ']']);
    let (first, last) = range.split_once("..").unwrap_or(("1", range));
    let (first, last) = (point(first)?, point(last)?);
    let points: Vec<usize> = (first..=last).collect();
    let mut generators = vec![vec![vec![last]]];
    if points.len() >= length {
        // The long cycle of an alternating group must be even.
        let skipped = usize::from(length == 3 && points.len().is_multiple_of(2));
        generators.extend([vec![points[..length].to_vec()], vec![points[skipped..].to_vec()]]);
    }
    Ok(Some(generators))
}

fn generators(text: &str, points: Option<usize>) -> Parsed<Vec<Generator>> {
    let mut rest = unwrapped(text);
    let is_gap_style = rest.len() < text.len() || text.contains(',');
    if text.is_empty() {
        refuse!("there is no generator. {FORM}");
    }
    let (mut written, mut current): (Vec<Vec<Vec<&str>>>, Vec<_>) = Default::default();
    while !rest.is_empty() {
        let cycle = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let Some((cycle, after)) = cycle.filter(|(cycle, _)| !cycle.contains('(')) else {
            refuse!("{} does not start with a whole cycle. {FORM}", quoted(rest));
        };
        let words = cycle.split(|c: char| c.is_whitespace() || c == ',');
        current.push(words.filter(|word| !word.is_empty()).collect());
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || ",;*".contains(c));
        let between = &after[..after.len() - rest.len()];
        if between.contains([',', ';']) {
            written.push(std::mem::take(&mut current));
        } else if between.contains('\n') && !is_gap_style {
            refuse!("a new line could go on with a generator or start one. {FORM}");
        }
    }
    written.push(current);
    let count = points.unwrap_or(written.iter().flatten().flatten().count());
    let is_compact = written.iter().flatten().all(|cycle| cycle.len() <= 1);
    let cycle = |words: &Vec<&str>| cycle(words, is_compact, count);
    written.iter().map(|cycles| cycles.iter().map(cycle).collect()).collect()
}

/// The text inside `Group( … )` and any brackets around the whole list.
fn unwrapped(mut text: &str) -> &str {
    let name = text.split('(').next().unwrap_or_default();
    if ["group", "permutationgroup"].contains(&name.trim().to_lowercase().as_str()) {
        text = inside(&text[name.len()..], ('(', ')')).unwrap_or(text);
    }
    let brackets = [('[', ']'), ('<', '>'), ('⟨', '⟩'), ('{', '}')];
    while let Some(inner) = brackets.into_iter().find_map(|pair| inside(text, pair)) {
        text = inner;
    }
    text
}

fn inside(text: &str, (open, close): (char, char)) -> Option<&str> {
    Some(text.strip_prefix(open)?.strip_suffix(close)?.trim())
}

/// Where no cycle has a separator, `(123)` has three points. Elsewhere `(12)` is the fixed point
/// 12, if that fits the `count` of points.
fn cycle(words: &[&str], is_compact: bool, count: usize) -> Parsed<Vec<usize>> {
    match words {
        [digits] if digits.len() > 1 && digits.bytes().all(|d| (b'1'..=b'9').contains(&d)) => {
            if is_compact {
                return digits.matches(char::is_numeric).map(point).collect();
            }
            match digits.parse() {
                Ok(point) if point <= count.min(MAX_VERTICES) => Ok(vec![point]),
                _ => refuse!(
                    "{} could be one point or several. Put spaces between points, and give fixed \
                     points with --points.",
                    quoted(digits)
                ),
            }
        }
        _ => words.iter().copied().map(point).collect(),
    }
}

fn point(word: &str) -> Parsed<usize> {
    match word.parse() {
        Ok(0) => refuse!("points count from 1. Add 1 to each."),
        Ok(point @ 1..=MAX_VERTICES) => Ok(point),
        _ => refuse!("{} is no point from 1 to {MAX_VERTICES}. {FORM}", quoted(word)),
    }
}
