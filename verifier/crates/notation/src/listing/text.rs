//! A whole listing, from its text.

use graph_shuffle::Error;

use super::expression::Expressions;
use super::names::Names;
use super::step::StepReader;
use super::{blocks, flow, head, inputs, notes, players};
use crate::mistake::{Parsed, refuse};
use crate::syntax::tree::{Action, Document, Head, Step};
use crate::syntax::{Parser, Spelt, with_line_feeds};
use function::listing::{Instruction, Listing, Specification, Wording, Written};
use read::complaint::Complaint;
use read::wording::quoted;

/// Reads a listing from its text. `name` is what reports and errors call it.
pub fn from_text(name: &str, text: &str) -> Result<Listing, Error> {
    from_file(name, name, text)
}

/// The same, but errors call it `file`.
pub(super) fn from_file(name: &str, file: &str, text: &str) -> Result<Listing, Error> {
    let text = with_line_feeds(text);
    let source = Spelt::new(&text);
    let mut doubts = Vec::new();
    let document =
        Parser::of_lines(&source).document().map_err(|mistake| mistake.in_file(file, &text))?;
    let (specification, instructions) =
        meaning(&document, &mut doubts).map_err(|mistake| mistake.in_file(file, &text))?;
    let Head { title, compute, .. } = document.head;
    let title = title.map(|title| title.value).filter(|title| !title.is_empty());
    let compute = compute.map(|compute| compute.value.words).unwrap_or_default();
    let wording = Wording { name: name.into(), title, text: text.clone(), compute, doubts };
    Listing::new(wording, specification, &instructions)
        .map_err(|error| Complaint::from(error).in_file(file))
}

fn meaning(
    document: &Document,
    doubts: &mut Vec<Written>,
) -> Parsed<(Specification, Vec<Instruction>)> {
    let head = &document.head;
    inputs::check_form(head)?;
    players::check_names(head)?;
    let names = Names::of(document)?;
    let players = players::players(head, &names, doubts)?;
    let expressions = Expressions::new(&names, &head.lets, &players.all)?;
    let domain = inputs::domain(head, &expressions, &players.all)?;
    let specification = head::specification(head, domain, &expressions, &players, doubts)?;
    if document.lines.is_empty() {
        refuse!(
            "there are no steps. Write them below the head, and end with `result` or `announce`."
        );
    }
    let step_reader = || StepReader::new(head, &specification, &expressions);
    let (instructions, of_steps) = blocks::read(&document.lines, step_reader)?;
    doubts.extend(of_steps);
    flow::check_labels(document)?;
    check_against_ending(head, &specification, flow::first_ending(document)?, doubts)?;
    notes::check(document, &instructions, &specification)?;
    Ok((specification, instructions))
}

/// What the head may say depends on whether the outputs stay face down.
fn check_against_ending(
    head: &Head,
    specification: &Specification,
    ending: Option<&Step>,
    doubts: &mut Vec<Written>,
) -> Parsed<()> {
    let is_committed = ending.is_some_and(|ending| matches!(ending.action, Action::Result(_)));
    if let Some(compute) = &head.compute {
        let check =
            |value| if is_committed { head::lack_of_cards(specification, value) } else { None };
        head::check_outputs(&compute.value, specification, check)?;
    }
    let Some(announcement) = ending.filter(|_| !is_committed) else { return Ok(()) };
    if let Some(player) = head.players.iter().find(|player| !player.gets.is_empty()) {
        refuse!(
            at player.gets[0].span,
            "{} gets an output of a `result`, and line {} announces the outputs to everybody. Leave `gets` \
             out, or end in `result`.",
            quoted(player.name.text),
            announcement.span.line
        );
    }
    if let Some(output) = head.outputs.first() {
        let text = "`output` lines say how a `result` is encoded, and this protocol announces";
        doubts.push(Written { line: output.value.span.line, text: text.into() });
    }
    Ok(())
}
