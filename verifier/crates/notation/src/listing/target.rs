//! A target: `derangements:6`, `conjugates:(1 2)(3 4)`, or a shuffle as a listing writes it.

use std::path::Path;

use graph_shuffle::{Error, MAX_VERTICES, Perm};
use itertools::Itertools;

use super::shuffle::{MAX_IMAGES, shuffle};
use crate::mistake::{Mistake, Parsed, Span, refuse};
use crate::positions::Positions;
use crate::syntax::tree::{Cycle, Numbers, Permutation, PermutationSet, Spanned, Target};
use crate::syntax::{Parser, Spelt, with_line_feeds};
use function::listing::WrittenShuffle;
use math::exact::reduced;
use read::source::read_text;
use shuffle::target::Family;

const DERANGEMENTS: &str = "derangements";
const CONJUGATES: &str = "conjugates";

pub enum WrittenTarget {
    Family(Family),
    /// Uniform on the group that these generate.
    Generated(Vec<Perm>),
}

pub struct TargetInput {
    pub target: WrittenTarget,
    /// What gives it again: its text on one line, or its path.
    pub argument: String,
    pub notes: Vec<String>,
}

/// `spec` is a target, or the path from `base` of a file that holds one.
pub fn read_target(spec: &str, base: &Path, points: Option<usize>) -> Result<TargetInput, Error> {
    let path = base.join(spec);
    let is_named = [DERANGEMENTS, CONJUGATES]
        .iter()
        .any(|name| spec.strip_prefix(name).is_some_and(|rest| rest.starts_with(':')));
    let looks_like_a_path =
        spec.contains(['.', '/', '\\']) && !spec.contains(['{', '(', '<', '｛', '（']);
    let is_file = !is_named && !spec.is_empty() && (looks_like_a_path || path.exists());
    let (text, place) = if is_file {
        (read_text(&path)?, path.to_string_lossy().into_owned())
    } else {
        (spec.into(), "--target".into())
    };
    let text = with_line_feeds(&text);
    let input = parse(&text, points).map_err(|mistake| mistake.in_value(&place, &text))?;
    Ok(if is_file { TargetInput { argument: place, ..input } } else { input })
}

/// A family as [`parse_target`] reads it back, given its points.
pub fn write_target(family: &Family) -> String {
    match family {
        Family::Derangements(points) => format!("{DERANGEMENTS}:{points}"),
        Family::Conjugates(perm) => format!("{CONJUGATES}:{perm}"),
        Family::List(list) => {
            let whole: u64 = list.iter().map(|(_, weight)| weight).sum();
            let item = |(perm, weight): &(Perm, u64)| {
                format!("{perm}: {}", reduced((*weight).into(), whole.into()))
            };
            format!("{{{}}}", list.iter().map(item).join(", "))
        }
    }
}

pub fn parse_target(text: &str, points: usize) -> Result<WrittenTarget, Error> {
    Ok(parse(text, Some(points)).map_err(|mistake| mistake.in_file("the target", text))?.target)
}

fn parse(text: &str, points: Option<usize>) -> Parsed<TargetInput> {
    let source = Spelt::new(text);
    let (written, argument) =
        Parser::of_value(&source, "").with_words(|parser| parser.whole(Parser::target))?;
    let mut notes = Vec::new();
    let target = match written {
        Target::Derangements(stated) => derangements(stated, points)?,
        Target::Conjugates(perm) => {
            let positions = Positions::of_cards(degree(std::slice::from_ref(&perm), points)?);
            WrittenTarget::Family(Family::Conjugates(positions.perm(&perm)?))
        }
        Target::Set(set) => list(&set, degree(&set.members, points)?, &mut notes)?,
    };
    Ok(TargetInput { target, argument, notes })
}

fn derangements(stated: Spanned<Option<i64>>, points: Option<usize>) -> Parsed<WrittenTarget> {
    let span = stated.span;
    let count = match (stated.value.map(|count| usize::try_from(count).unwrap_or(0)), points) {
        (Some(stated), Some(points)) if stated != points => {
            refuse!(
                at span,
                "these derangements are of {stated} points, and --points is {points}. Leave one out."
            )
        }
        (Some(count), _) | (None, Some(count)) => count,
        (None, None) => {
            refuse!(at span, "the number of points is missing. Write it like `derangements:6`.")
        }
    };
    if !(2..=MAX_VERTICES).contains(&count) {
        refuse!(
            at span,
            "a derangement needs from 2 to {MAX_VERTICES} points. Give a number between those."
        );
    }
    Ok(WrittenTarget::Family(Family::Derangements(count)))
}

fn list(set: &PermutationSet, points: usize, notes: &mut Vec<String>) -> Parsed<WrittenTarget> {
    if set.members.len() > MAX_IMAGES / points {
        refuse!(
            at set.span,
            "the list has more than {} permutations, which is the limit on {points} points. If it is a \
             group, give `--group` its generators.",
            MAX_IMAGES / points
        );
    }
    Ok(match shuffle(set, Positions::of_cards(points))? {
        WrittenShuffle::List(list) => {
            if let Some(perm) = list.iter().map(|(perm, _)| perm).duplicates().next() {
                notes.push(format!(
                    "The permutation {perm} is listed twice, and its chances are added."
                ));
            }
            WrittenTarget::Family(Family::list(list))
        }
        WrittenShuffle::Generated(generators) => WrittenTarget::Generated(generators),
        WrittenShuffle::Cut(_) | WrittenShuffle::Scramble(_) => unreachable!("those have keywords"),
    })
}

/// The highest point that a permutation names, and where.
fn highest_point(perm: &Permutation) -> Option<(usize, Span)> {
    let value = |digits: &str| digits.parse().unwrap_or(usize::MAX);
    let of_cycle = |cycle: &Cycle| match cycle.points[..] {
        // `(243)` has three points. With ten points or more, reading the cycle refuses it.
        [Numbers { first: digits, last: None, .. }] => {
            digits.matches(char::is_numeric).map(value).max()
        }
        _ => cycle
            .points
            .iter()
            .flat_map(|numbers| numbers.last.into_iter().chain([numbers.first]))
            .map(value)
            .max(),
    };
    let named: Vec<_> = match perm {
        Permutation::Cycles(cycles) => {
            cycles.iter().filter_map(|cycle| Some((of_cycle(cycle)?, cycle.span))).collect()
        }
        Permutation::Arrows(arrows) => {
            arrows.iter().flatten().map(|point| (value(point.text), point.span)).collect()
        }
    };
    named.into_iter().max_by_key(|&(point, _)| point)
}

/// The points asked for, or else up to the highest that is named.
fn degree(perms: &[Permutation], points: Option<usize>) -> Parsed<usize> {
    let highest = perms.iter().filter_map(highest_point).max_by_key(|&(point, _)| point);
    let (named, span) = highest.unzip();
    let named = named.unwrap_or(0);
    let message = match points.unwrap_or(named) {
        0 if points.is_none() => {
            "no point is named. Say how many there are, with --points N.".into()
        }
        degree if !(1..=MAX_VERTICES).contains(&degree) => format!(
            "a target has from 1 to {MAX_VERTICES} points. Number them so, and give --points a number between those."
        ),
        degree if degree < named => {
            format!("point {named} is past --points {degree}. Pass at least {named}.")
        }
        degree => return Ok(degree),
    };
    Err(Mistake { span, message })
}
