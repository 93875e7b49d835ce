//! Groups that go by a name, on the points that GAP, Sage and Magma give them.

use super::{Generator, lists, projective};
use crate::complaint::{Parsed, refuse};
use crate::cycles::point_of_group as point;
use crate::nested::{self, Term, items};
use crate::wording::quoted;

const ELEVEN: &str = "(1 2 3 4 5 6 7 8 9 10 11)";
const QUARTIC: &str = "(3 7 11 8)(4 10 5 6)";
const QUINTIC: &str = "(1 4 5 9 3)(2 8 10 7 6)(12 15 16 20 14)(13 19 21 18 17)";
const M23: &str = "(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23),\
                   (3 17 10 7 9)(4 13 14 19 5)(8 18 11 12 23)(15 20 22 21 16)";

/// The generators of `Sym( [ 1 .. 4 ] )`, `MathieuGroup(11)` or `A5`, if `terms` are such a name.
pub fn generators(terms: &[Term]) -> Parsed<Option<Vec<Generator>>> {
    match terms {
        [name, arguments] if let Some(arguments) = arguments.inside("([") => {
            let name = name.text.to_lowercase();
            let family = name.trim_end_matches("group").trim_end_matches("permutation");
            match (family, &items(arguments)[..]) {
                ("sym" | "symmetric", [domain]) => Ok(Some(symmetric(&points(domain)?))),
                ("alt" | "alternating", [domain]) => Ok(Some(alternating(&points(domain)?))),
                ("psl" | "pgl", [[dimension], [field]]) => {
                    projective::generators(family == "psl", dimension.text, field.text).map(Some)
                }
                ("dihedral", [[filter], [order]]) if filter.text == "IsPermGroup" => {
                    dihedral_of_order(point(order.text)?).map(Some)
                }
                (_, [[filter], [size]]) if filter.text == "IsPermGroup" => {
                    by_size(family, size.text)
                }
                (_, [[size]]) => by_size(family, size.text),
                _ => Ok(None),
            }
        }
        [name] if let Some((letter, size)) = name.text.split_at_checked(1) => {
            let size = size.trim_start_matches('_');
            if size.parse::<usize>().is_ok() { by_size(letter, size) } else { Ok(None) }
        }
        _ => Ok(None),
    }
}

/// The generators of a group as Sage prints it: `Symmetric group of order 4! as a permutation group`.
pub(crate) fn described(text: &str) -> Parsed<Option<Vec<Generator>>> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let Some(words) = words.strip_suffix(&["as", "a", "permutation", "group"]) else {
        return Ok(None);
    };
    match *words {
        ["Symmetric", "group", "of", "order", n] if let Some(n) = n.strip_suffix('!') => {
            by_size("S", n)
        }
        ["Alternating", "group", "of", "order", n] if let Some(n) = n.strip_suffix("!/2") => {
            by_size("A", n)
        }
        ["Cyclic", "group", "of", "order", n] => by_size("C", n),
        ["Dihedral", "group", "of", "order", order] => dihedral_of_order(point(order)?).map(Some),
        ["Mathieu", "group", "of", "degree", n, "and", "order", _] => by_size("M", n),
        _ => refuse!(
            "{} does not say how it acts. Give its generators: `G.gens()` prints them.",
            quoted(text)
        ),
    }
}

fn by_size(family: &str, size: &str) -> Parsed<Option<Vec<Generator>>> {
    let all = || point(size).map(|n| Vec::from_iter(1..=n));
    Ok(Some(match family {
        "S" => symmetric(&all()?),
        "A" => alternating(&all()?),
        "C" | "Z" | "cyclic" => vec![vec![all()?]],
        "M" | "mathieu" => mathieu(point(size)?)?,
        "D" | "dihedral" => match point(size)? {
            // No group has an odd order and is dihedral, so this counts the points.
            n if n % 2 == 1 => dihedral_of_order(2 * n)?,
            n => refuse!(
                "this dihedral group has order {n} in GAP, and {} in Sage and Magma. Write \
                 `DihedralGroup(IsPermGroup, ORDER)`.",
                2 * n
            ),
        },
        _ => return Ok(None),
    }))
}

pub fn symmetric(points: &[usize]) -> Vec<Generator> {
    vec![vec![points.to_vec()], vec![points.iter().copied().take(2).collect()]]
}

fn alternating(points: &[usize]) -> Vec<Generator> {
    if points.len() < 3 {
        return vec![points.iter().map(|&point| vec![point]).collect()];
    }
    // The long cycle must be even.
    let skipped = usize::from(points.len().is_multiple_of(2));
    vec![vec![points[..3].to_vec()], vec![points[skipped..].to_vec()]]
}

fn dihedral_of_order(order: usize) -> Parsed<Vec<Generator>> {
    let n = order / 2;
    Ok(match order {
        // These two have no polygon to act on.
        2 => vec![vec![vec![1, 2]]],
        4 => vec![vec![vec![1, 2]], vec![vec![3, 4]]],
        _ if order % 2 == 1 => {
            refuse!("no dihedral group has order {order}. Give twice its points.")
        }
        _ => vec![vec![(1..=n).collect()], (1..=n / 2).map(|i| vec![i, n + 1 - i]).collect()],
    })
}

/// The Mathieu groups have many conjugates. These are the ones that GAP gives, and Sage through it.
fn mathieu(degree: usize) -> Parsed<Vec<Generator>> {
    let text = match degree {
        9 => "(1 4 9 8)(2 5 3 6),(1 6 5 2)(3 7 9 8)".into(),
        10 => "(1 9 6 7 5)(2 10 3 8 4),(1 10 7 8)(2 9 4 6)".into(),
        11 => format!("{ELEVEN},{QUARTIC}"),
        12 => format!("{ELEVEN},{QUARTIC},(1 12)(2 11)(3 6)(4 8)(5 9)(7 10)"),
        21 => format!("{QUINTIC},(1 21 5 12 20)(2 16 3 4 17)(6 18 7 19 15)(8 13 9 14 11)"),
        22 => format!(
            "{ELEVEN}(12 13 14 15 16 17 18 19 20 21 22),{QUINTIC},\
             (1 21)(2 10 8 6)(3 13 4 17)(5 19 9 18)(11 22)(12 14 16 20)"
        ),
        23 => M23.into(),
        24 => format!(
            "{M23},(1 24)(2 23)(3 12)(4 16)(5 18)(6 10)(7 20)(8 14)(9 21)(11 17)(13 22)(15 19)"
        ),
        _ => refuse!("no Mathieu group has degree {degree}. Choose from 9 to 12 and 21 to 24."),
    };
    lists::numbered(&lists::generators(&nested::value(&text)?)?, None)
}

/// The points of `4`, `[ 1, 3, 4 ]`, `[ 2 .. 5 ]` or `[ 2, 4 .. 8 ]`.
fn points(domain: &[Term]) -> Parsed<Vec<usize>> {
    let listed = match domain {
        [size] if size.word().is_some() => return Ok((1..=point(size.text)?).collect()),
        [list] => list.inside("[{").unwrap_or(domain),
        _ => domain,
    };
    let words: Vec<&str> =
        listed.iter().map(|term| term.text).filter(|&word| word != ",").collect();
    let (first, second, last) = match words[..] {
        [first, "..", last] => (point(first)?, point(first)? + 1, point(last)?),
        [first, second, "..", last] => (point(first)?, point(second)?, point(last)?),
        _ => return words.into_iter().map(point).collect(),
    };
    let step = first.abs_diff(second);
    let is_on_the_way = first == last || (first < second) == (first < last);
    if step == 0 || !is_on_the_way || !first.abs_diff(last).is_multiple_of(step) {
        refuse!("the range from {first} does not reach {last}. List its points, like `[1, 3, 5]`.");
    }
    Ok((first.min(last)..=first.max(last)).step_by(step).collect())
}
