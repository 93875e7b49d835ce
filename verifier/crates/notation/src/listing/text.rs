//! A whole listing, from its text.

use graph_shuffle::Error;

use super::blocks::{self, StepLine};
use super::cursor::Cursor;
use super::head::{self, Head};
use super::{flow, lines, step};
use function::listing::{Finish, Listing, Wording, Written};
use read::complaint::{Parsed, refuse};

/// The most steps and arms. Each is at most three steps of the machine.
const MAX_STEPS: usize = 20_000;

/// Reads a listing from its text. `name` is what reports and errors call it.
pub fn from_text(name: &str, text: &str) -> Result<Listing, Error> {
    parse(name, text).map_err(|complaint| complaint.in_file(name))
}

pub(super) fn parse(name: &str, text: &str) -> Parsed<Listing> {
    let text = lines::with_line_feeds(text);
    let (heading, lines) = sort_lines(&text)?;
    let mut doubts = Vec::new();
    let specification = heading.specification(&mut doubts)?;
    if lines.is_empty() {
        refuse!(
            "there are no steps. Write them below the head, and end with `result` or `announce`."
        );
    }
    let (instructions, more_doubts) = blocks::read(&lines, &specification)?;
    doubts.extend(more_doubts);
    let finish = flow::check(&instructions)?;
    let compute = heading.compute.expect("a specification has outputs");
    head::check_outputs(&specification, matches!(finish, Some(Finish::Result(_))))
        .map_err(|complaint| complaint.at(compute.line))?;
    if let (Some(Finish::Announce(_)), Some(output)) = (finish, heading.outputs.first()) {
        let text = "`output` lines say how a `result` is encoded, and this protocol announces";
        doubts.push(Written { line: output.line, text: text.into() });
    }
    let title = heading.title.map(|title| title.text).filter(|title| !title.is_empty());
    let wording = Wording { name: name.into(), title, text, compute: compute.text, doubts };
    Ok(Listing::new(wording, specification, &instructions)?)
}

/// The keyword of the head that a text begins with, and the rest.
fn of_the_head(text: &str) -> Option<(&'static str, &str)> {
    let mut cursor = Cursor::new(text);
    let word = cursor.name()?;
    let keyword = head::KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word))?;
    cursor.eat(":");
    Some((keyword, cursor.rest()))
}

/// Parts the head from the steps.
fn sort_lines(text: &str) -> Parsed<(Head, Vec<StepLine>)> {
    let mut heading = Head::default();
    let mut step_lines = Vec::new();
    let mut count = 0;
    for line in lines::lines(text) {
        let number = line.number;
        let head = of_the_head(&line.plain);
        if let Some(("title", _)) = head {
            let title = String::from_iter(line.typed.chars().skip("title".len()));
            let text = title.trim_start_matches([':', '：']).trim().into();
            heading.add("title", Written { line: number, text })?;
            continue;
        }
        let is_arm = head.is_none() && !step::begins_a_step(&line.plain);
        let arm = line.plain.split_once(':').filter(|(before, _)| is_arm && !before.contains('{'));
        let mut steps = Vec::new();
        for piece in arm.map_or(&*line.plain, |(_, rest)| rest).split(';').map(str::trim) {
            if arm.is_none()
                && let Some((keyword, rest)) = of_the_head(piece)
            {
                heading.add(keyword, Written { line: number, text: rest.into() })?;
            } else if !piece.is_empty() {
                steps.push(piece.to_string());
            }
        }
        count += steps.len() + usize::from(arm.is_some());
        if count > MAX_STEPS {
            refuse!(
                at number,
                "there are more than {MAX_STEPS} steps and arms, which is the limit. Let arms that go \
                 on alike join again."
            );
        }
        if arm.is_some() || !steps.is_empty() {
            let pattern = arm.map(|(pattern, _)| pattern.trim().into());
            step_lines.push(StepLine { number, indent: line.indent, pattern, steps });
        }
    }
    Ok((heading, step_lines))
}
