//! What must hold among a listing's steps: each jump has one label, and all endings are of one kind.

use hashbrown::HashMap;

use crate::mistake::{Parsed, refuse};
use crate::syntax::tree::{Action, Document, Step};
use read::wording::{listed, quoted};

pub(super) fn check_labels(document: &Document) -> Parsed<()> {
    let mut line_of = HashMap::new();
    let mut labels = Vec::new();
    for step in document.steps() {
        let Action::Label(name) = step.action else { continue };
        if let Some(earlier) = line_of.insert(name.text, name.span.line) {
            refuse!(at name.span, "line {earlier} has the label {} already. Rename one.", quoted(name.text));
        }
        labels.push(name.text);
    }
    let numbered = numbered_steps(document);
    for step in document.steps() {
        let Action::Goto(name) = step.action else { continue };
        let of_number = name.text.parse().ok().and_then(|number: u64| numbered.get(&number));
        if let (Some(&label), Some(lines)) = (line_of.get(name.text), of_number)
            && !lines.contains(&label)
        {
            refuse!(
                at name.span,
                "this could lead to the label on line {label}, or to the step of that number on line {}. \
                 Give the label a letter for its name.",
                lines[1]
            );
        }
        if !line_of.contains_key(name.text) {
            let others = if labels.is_empty() {
                String::new()
            } else {
                format!(", or go to one of {}", listed(&labels))
            };
            refuse!(
                at name.span,
                "there is no label {}. Add {} where the run should go on{others}.",
                quoted(name.text),
                quoted(&format!("label {}", name.text))
            );
        }
    }
    Ok(())
}

/// For each number of a step, the line of steps before it and its own. A label on either leads to it.
fn numbered_steps(document: &Document) -> HashMap<u64, [usize; 2]> {
    let mut numbered = HashMap::new();
    let mut before = 0;
    for line in &document.lines {
        // An indented `3:` may be an arm.
        if let Some(number) =
            line.number.as_ref().filter(|number| !number.may_be_card || line.indent.is_empty())
        {
            numbered.entry(number.value).or_insert([before, line.span.line]);
        }
        before = line.span.line;
    }
    numbered
}

/// The listing's first ending, if it has one.
pub(super) fn first_ending<'a>(document: &'a Document) -> Parsed<Option<&'a Step<'a>>> {
    let is_result = |step: &Step| matches!(step.action, Action::Result(_));
    let mut endings = document
        .steps()
        .filter(|step| is_result(step) || matches!(step.action, Action::Announce(_)));
    let Some(first) = endings.next() else { return Ok(None) };
    if let Some(other) = endings.find(|other| is_result(other) != is_result(first)) {
        refuse!(
            at other.span,
            "this ending and that of line {} are a `result` and an `announce`. Use `result` throughout \
             for face-down outputs, or `announce` for open ones.",
            first.span.line
        );
    }
    Ok(Some(first))
}
