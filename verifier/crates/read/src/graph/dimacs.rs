//! DIMACS: `p edge N M`, then `e U V` for each edge or `a U V` for each arc.

use super::draft::{Draft, Link};
use crate::complaint::{AtLine, Parsed, refuse};
use crate::wording::{counted, ignored, quoted};

const FORM: &str = "Write `p edge VERTICES EDGES` once, and then `e U V` for each edge.";

/// Whether the text starts with a problem line, or with edge lines that have lost theirs.
pub(crate) fn recognises(text: &str) -> bool {
    let numbers = |words: &[&str]| words.iter().all(|w| w.bytes().all(|b| b.is_ascii_digit()));
    let is_edge =
        |(_, kind, words): (_, char, Vec<&str>)| kind == 'e' && words.len() == 2 && numbers(&words);
    let is_problem = |(_, kind, words): (_, char, Vec<&str>)| {
        kind == 'p' && words.len() == 3 && !numbers(&words[..1]) && numbers(&words[1..])
    };
    lines(text).take(3).any(is_problem) || (lines(text).any(is_edge) && lines(text).all(is_edge))
}

/// The number, the letter and the further words of each line that is no comment.
fn lines(text: &str) -> impl Iterator<Item = (usize, char, Vec<&str>)> {
    (1..).zip(text.lines()).filter_map(|(number, line)| {
        let mut words = line.split_whitespace();
        let kind = match words.next()?.as_bytes() {
            [b'c' | b'C' | b'#' | b'%', ..] => return None,
            [letter] => char::from(letter.to_ascii_lowercase()),
            _ => '?',
        };
        Some((number, kind, words.take(4).collect()))
    })
}

pub fn parse(text: &str) -> Parsed<Draft> {
    let mut lines = lines(text);
    let Some((start, kind, words)) = lines.next() else { refuse!("there is no `p` line. {FORM}") };
    let ('p', &[_, vertices, promised]) = (kind, &words[..]) else {
        refuse!(at start, "the `p` line must come first, with nothing but `c` lines above. {FORM}");
    };
    let mut draft = Draft::numbered("DIMACS", number(vertices).at(start)?).at(start)?;
    let promised = number(promised).at(start)?;
    let (mut found, mut weights, mut colours) = (0, false, false);
    for (line, kind, words) in lines {
        match (kind, &words[..]) {
            ('e' | 'a', [from, to, rest @ ..]) => {
                let link = if kind == 'a' { Link::Arc } else { Link::Pair };
                join(&mut draft, link, from, to).at(line)?;
                weights |= !rest.is_empty();
                found += 1;
            }
            ('n' | 'v' | 'd' | 'x', _) => colours = true,
            _ => refuse!(at line, "this is no whole line of DIMACS. {FORM}"),
        }
    }
    if found != promised {
        refuse!(
            at start,
            "the `p` line promises {}, and the file has {found}. Check that it is not cut off, or \
             mend the count.",
            counted(promised, "edge")
        );
    }
    if weights {
        draft.note(ignored("the numbers after the ends of edges"));
    }
    if colours {
        draft.note(ignored("the lines that describe vertices"));
    }
    Ok(draft)
}

fn join(draft: &mut Draft, link: Link, from: &str, to: &str) -> Parsed<()> {
    let vertices = draft.vertices();
    let vertex = |word| match number(word)? {
        vertex if (1..=vertices).contains(&vertex) => Ok(vertex - 1),
        vertex => refuse!("there is no vertex {vertex}. Number them from 1 to {vertices}."),
    };
    draft.link(link, vertex(from)?, vertex(to)?, 1)
}

fn number(word: &str) -> Parsed<usize> {
    word.parse().or_else(|_| refuse!("{} is no whole number in range. {FORM}", quoted(word)))
}
