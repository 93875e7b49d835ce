//! Traps that leave no trace once a script is compiled, and so are found in its text.

mod copies;
mod loops;
mod phrases;
mod switches;

use rhai::{Position, Token};

use super::rounding::{MARK_AS_ROUNDED, as_printed, decimal};
use phrases::Phrase;

pub use loops::repetition;
pub(super) use switches::SWITCH_ON;

/// Where a script is wrong, and why.
type Mistake = (Position, String);

/// The text of a valid script, with calls put in that check it as it runs. Every line keeps its number.
pub(crate) fn guarded(text: &str) -> Result<String, Mistake> {
    let script = phrases::of(text);
    copies::check(&script)?;
    check_for_each(&script, mentions_this(&script))?;

    let mut lines: Vec<Vec<char>> = text.split('\n').map(|line| line.chars().collect()).collect();
    let mut wrappers = Vec::new();
    switches::wrap(&script, &mut wrappers);
    let mut insertions = Vec::new();
    for (position, wrapper) in wrappers {
        insertions.push((place(position)?, wrapper));
    }
    for Phrase { token, position, .. } in phrases::all(&script) {
        let Token::FloatConstant(number) = token else { continue };
        let (line, column) = place(*position)?;
        let literal = float_literal(&lines[line][column..]);
        if decimal(&literal.replace('_', "")) != as_printed(*number.0) {
            insertions.push(((line, column), format!("{MARK_AS_ROUNDED}(")));
            insertions.push(((line, column + literal.len()), ")".into()));
        }
    }
    insertions.sort_by_key(|(place, text)| (*place, text != ")"));
    for ((line, column), insertion) in insertions.into_iter().rev() {
        lines[line].splice(column..column, insertion.chars());
    }
    Ok(lines.into_iter().map(String::from_iter).collect::<Vec<_>>().join("\n"))
}

/// The line and the column, from 0. Rhai stops counting at 65,535.
fn place(position: Position) -> Result<(usize, usize), Mistake> {
    match (position.line(), position.position()) {
        (Some(line @ 1..65_535), Some(column @ 1..65_535)) => Ok((line - 1, column - 1)),
        _ => Err((position, "the script or this line is too long. Shorten it with a loop.".into())),
    }
}

/// The number that `source` starts with, as it is written.
fn float_literal(source: &[char]) -> String {
    let mut literal = String::new();
    for &next in source {
        let is_sign = "+-".contains(next) && (literal.is_empty() || literal.ends_with(['e', 'E']));
        let is_point = next == '.' && !literal.contains(['.', 'e', 'E']);
        if !(next.is_ascii_digit() || "eE_".contains(next) || is_sign || is_point) {
            break;
        }
        literal.push(next);
    }
    literal
}

fn mentions_this(list: &[Phrase]) -> bool {
    phrases::all(list).iter().any(|phrase| phrase.is_name("this"))
}

/// Unlike `map`, `for_each` gives its function the item as `this`, and the index as its parameter.
fn check_for_each(list: &[Phrase], script_has_this: bool) -> Result<(), Mistake> {
    for (index, phrase) in list.iter().enumerate() {
        check_for_each(&phrase.inside, script_has_this)?;
        if !phrase.is_name("for_each") {
            continue;
        }
        let Some(arguments) = list.get(index + 1) else { continue };
        let is_blind = match arguments.inside.first().map(|first| &first.token) {
            Some(Token::Or) | None => false,
            Some(Token::Pipe) => !mentions_this(&arguments.inside),
            Some(_) => !script_has_this,
        };
        if is_blind {
            let why = "`for_each` gives its function the index, and not the item. Write `for item in array { … }`.";
            return Err((phrase.position, why.into()));
        }
    }
    Ok(())
}
