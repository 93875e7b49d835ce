//! A target: `derangements:6`, `conjugates:(1 2)(3 4)`, or a shuffle as a listing writes it.

use std::path::Path;

use graph_shuffle::{Error, MAX_VERTICES, Perm};
use itertools::Itertools;

use super::cursor::Cursor;
use super::lines::{lines, with_line_feeds};
use super::positions::Positions;
use super::shuffle::{MAX_IMAGES, shuffle};
use function::listing::WrittenShuffle;
use math::exact::reduced;
use read::complaint::{Parsed, refuse};
use read::source::read_text;
use read::wording::quoted;
use shuffle::target::Family;

const FORMS: &str =
    "Write `derangements:6`, `conjugates:(1 2)(3 4)`, or a list such as `{id: 2/3, (1 2): 1/3}`.";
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
    let (target, notes) =
        parse(&text, points).map_err(|complaint| complaint.in_value(&place, &text))?;
    let argument = if is_file {
        place
    } else {
        lines(&with_line_feeds(spec)).map(|line| line.plain).join(" ")
    };
    Ok(TargetInput { target, argument, notes })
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
    Ok(parse(text, Some(points)).map_err(|complaint| complaint.in_file("the target"))?.0)
}

/// The text without comments, each line where it was.
fn plain_text(text: &str) -> Parsed<String> {
    let mut plain = String::new();
    let mut number = 1;
    for line in lines(&with_line_feeds(text)) {
        if plain.ends_with(')') && line.plain.starts_with('(') {
            refuse!(
                at line.number,
                "this could be a new permutation, or more cycles of the last. Put a comma between two \
                 permutations, and each on one line."
            );
        }
        plain += &"\n".repeat(line.number - std::mem::replace(&mut number, line.number));
        plain += &line.plain;
    }
    Ok(plain)
}

fn parse(text: &str, points: Option<usize>) -> Parsed<(WrittenTarget, Vec<String>)> {
    let text = plain_text(text)?;
    let mut cursor = Cursor::new(&text);
    let mut notes = Vec::new();
    let target = target(&mut cursor, points, &mut notes);
    let line = 1 + text[..text.len() - cursor.rest().len()].matches('\n').count();
    Ok((target.map_err(|complaint| complaint.at(line))?, notes))
}

fn target(
    cursor: &mut Cursor,
    points: Option<usize>,
    notes: &mut Vec<String>,
) -> Parsed<WrittenTarget> {
    let whole = cursor.rest();
    let (target, example) = match cursor.name().map(str::to_lowercase).as_deref() {
        Some(DERANGEMENTS) => (derangements(cursor, points)?, "derangements:6"),
        Some(CONJUGATES) => {
            let example = "conjugates:(1 2)(3 4)";
            cursor.expect(":", example)?;
            let perm = Positions { cards: degree(whole, points)?, example }.perm(cursor)?;
            (WrittenTarget::Family(Family::Conjugates(perm)), example)
        }
        None | Some("shuffle") if cursor.rest().starts_with(['{', '<']) => {
            (list(cursor, degree(whole, points)?, notes)?, "{id: 2/3, (1 2): 1/3}")
        }
        _ if whole.is_empty() => refuse!("there is no target. {FORMS}"),
        _ => refuse!("{} is no target, and no file. {FORMS}", quoted(whole)),
    };
    cursor.end(example).map(|()| target)
}

fn derangements(cursor: &mut Cursor, points: Option<usize>) -> Parsed<WrittenTarget> {
    let stated = if cursor.eat(":") { Some(cursor.integer("derangements:6")?) } else { None };
    let count = match (stated.map(|count| usize::try_from(count).unwrap_or(0)), points) {
        (Some(stated), Some(points)) if stated != points => {
            refuse!(
                "these derangements are of {stated} points, and --points is {points}. Leave one out."
            )
        }
        (Some(count), _) | (None, Some(count)) => count,
        (None, None) => refuse!("the number of points is missing. Write it like `derangements:6`."),
    };
    if !(2..=MAX_VERTICES).contains(&count) {
        refuse!(
            "a derangement needs from 2 to {MAX_VERTICES} points. Give a number between those."
        );
    }
    Ok(WrittenTarget::Family(Family::Derangements(count)))
}

fn list(cursor: &mut Cursor, points: usize, notes: &mut Vec<String>) -> Parsed<WrittenTarget> {
    let outside_cycles = cursor.rest().split(['(', ')']).step_by(2);
    if outside_cycles.flat_map(|text| text.matches(',')).count() >= MAX_IMAGES / points {
        refuse!(
            "the list has more than {} permutations, which is the limit on {points} points. If it is a \
             group, give `--group` its generators.",
            MAX_IMAGES / points
        );
    }
    Ok(match shuffle(cursor, points, &mut { MAX_IMAGES })? {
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

/// The points asked for, or else up to the highest that a cycle names.
fn degree(text: &str, points: Option<usize>) -> Parsed<usize> {
    let highest = |cycle: &str| {
        let numbers = Vec::from_iter(
            cycle.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()),
        );
        match numbers[..] {
            // `(243)` has three points. With ten points or more, reading the cycle refuses it.
            [digits] => digits.bytes().map(|digit| usize::from(digit - b'0')).max(),
            _ => numbers.iter().map(|digits| digits.parse().unwrap_or(usize::MAX)).max(),
        }
    };
    let cycles = text.split('(').skip(1).filter_map(|rest| rest.split(')').next());
    let named = cycles.filter_map(highest).max().unwrap_or(0);
    match points.unwrap_or(named) {
        0 if points.is_none() => {
            refuse!("no point is named. Say how many there are, with --points N.")
        }
        degree if !(1..=MAX_VERTICES).contains(&degree) => {
            refuse!(
                "a target has from 1 to {MAX_VERTICES} points. Number them so, and give --points a number between those."
            )
        }
        degree if degree < named => {
            refuse!("point {named} is past --points {degree}. Pass at least {named}.")
        }
        degree => Ok(degree),
    }
}
