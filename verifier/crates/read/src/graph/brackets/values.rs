//! The names and numbers in brackets.

use crate::complaint::{AtLine, Parsed, refuse};
use crate::graph::draft::Draft;
use crate::graph::numbers::whole;
use crate::nested::{Syntax, Term, items};
use crate::wording::quoted;

pub(crate) const BRACKETS: &str = "([{";

pub(crate) const FORM: &str =
    "Write edges like `[(1, 2), (2, 3)]`, or neighbours like `{1: [2], 2: [3]}`.";

/// The name in `a`, `'a b'`, `-1`, `np.int64(1)` or `(0, 1)`, which is a vertex of a grid.
pub fn name(cell: &[Term]) -> Option<String> {
    match cell {
        // JSON spells `東` as `\u6771`.
        [Term { syntax: Syntax::Quoted(inside), text, .. }] => {
            Some(serde_json::from_str(text).unwrap_or_else(|_| (*inside).into()))
        }
        // An array of floats has the vertex 2 as `2.`
        [Term { syntax: Syntax::Word(word), .. }] => match whole(word) {
            Some(number) if word.contains('.') => Some(number.to_string()),
            _ => (!["None", "nan", "NA"].contains(word)).then(|| (*word).into()),
        },
        [minus, number] if minus.is("-") && number.word().is_some() => {
            Some(format!("-{}", name(&cell[1..])?))
        }
        [kind, value] if kind.text.starts_with("np.") && kind.text != "np.array" => {
            name(value.inside("(")?)
        }
        [tuple] => {
            let parts: Option<Vec<String>> =
                items(tuple.inside("(")?).into_iter().map(name).collect();
            Some(format!("({})", parts?.join(", ")))
        }
        _ => None,
    }
}

/// The vertex that a cell names. The cell is not empty.
pub fn vertex(draft: &mut Draft, cell: &[Term]) -> Parsed<usize> {
    let Some(name) = name(cell) else { return unexpected(cell, "a vertex") };
    draft.vertex(&name).at(cell[0].line)
}

pub(crate) fn unexpected<T>(cell: &[Term], wanted: &str) -> Parsed<T> {
    let text = String::from_iter(cell.iter().take(24).flat_map(|term| [term.space, term.text]));
    refuse!(
        at cell.first().map_or(1, |term| term.line),
        "{} is not {wanted}. {FORM} Other JSON has no reader: export it as GraphML.",
        quoted(text.trim())
    )
}

/// What the terms hold, if they are one pair of brackets.
pub(crate) fn unwrapped<'t, 'a>(terms: &'t [Term<'a>]) -> Option<&'t [Term<'a>]> {
    if let [only] = terms { only.inside(BRACKETS) } else { None }
}

/// The cells of a list, which commas divide, or else spaces.
pub fn cells<'t, 'a>(terms: &'t [Term<'a>]) -> Vec<&'t [Term<'a>]> {
    if terms.iter().any(|term| term.is(",")) {
        terms.split(|term| term.is(",")).filter(|cell| !cell.is_empty()).collect()
    } else {
        terms.chunk_by(|_, next| next.space.is_empty()).collect()
    }
}
