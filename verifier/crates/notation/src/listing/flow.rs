//! What must hold among a listing's steps: each jump has one label, and all endings are of one kind.

use hashbrown::HashMap;

use function::listing::{Directive, Finish, Instruction};
use read::complaint::{Parsed, refuse};
use read::wording::{listed, quoted};

/// The listing's first ending, if it has one.
pub(super) fn check(instructions: &[Instruction]) -> Parsed<Option<&Finish>> {
    let all = Instruction::flat(instructions);
    let mut labels = HashMap::new();
    let mut names = Vec::new();
    let mut first_finish: Option<(&Finish, usize)> = None;
    for &Instruction { written, directive } in &all {
        if let Directive::Label(name) = directive {
            if let Some(earlier) = labels.insert(name, written.line) {
                refuse!(at written.line, "line {earlier} has the label {} already. Rename one.", quoted(name));
            }
            names.push(name);
        }
        if let Directive::Finish(finish) = directive {
            let (first, line) = *first_finish.get_or_insert((finish, written.line));
            if std::mem::discriminant(first) != std::mem::discriminant(finish) {
                refuse!(
                    at written.line,
                    "this ending and that of line {line} are a `result` and an `announce`. Use `result` \
                     throughout for face-down outputs, or `announce` for open ones."
                );
            }
        }
    }
    for &Instruction { written, directive } in &all {
        if let Directive::Goto(name) = directive
            && !labels.contains_key(name)
        {
            let others = if names.is_empty() {
                String::new()
            } else {
                format!(", or go to one of {}", listed(&names))
            };
            refuse!(
                at written.line,
                "there is no label {}. Add {} where the run should go on{others}.",
                quoted(name),
                quoted(&format!("label {name}"))
            );
        }
    }
    Ok(first_finish.map(|(finish, _)| finish))
}
