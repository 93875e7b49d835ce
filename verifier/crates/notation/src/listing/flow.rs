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
    for step in document.steps() {
        if let Action::Goto(name) = step.action
            && !line_of.contains_key(name.text)
        {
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
