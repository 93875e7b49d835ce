//! Rhai keeps only hashes of the labels of a `switch`, and so cannot tell that one has another type.

use rhai::{Position, Token};

use super::phrases::Phrase;

/// The function through which the value of each `switch` is passed, with the labels.
pub(crate) const SWITCH_ON: &str = "__switch_on";

/// Adds the insertions that make `switch x { 1 => … }` into `switch __switch_on(x, [0]) { 1 => … }`.
pub(super) fn wrap(list: &[Phrase], insertions: &mut Vec<(Position, String)>) {
    // A `switch` may stand in the value of another, so each body belongs to the latest.
    let mut values = Vec::new();
    for (index, phrase) in list.iter().enumerate() {
        wrap(&phrase.inside, insertions);
        let has_arms = phrase.inside.iter().any(|inner| inner.token == Token::DoubleArrow);
        if phrase.token == Token::Switch {
            values.extend(list.get(index + 1).map(|value| value.position));
        } else if has_arms && let Some(value) = values.pop() {
            insertions.push((value, format!(" {SWITCH_ON}(")));
            insertions.push((phrase.position, format!(", [{}]) ", labels(&phrase.inside))));
        }
    }
}

/// The labels of these arms, as the items of an array.
fn labels(arms: &[Phrase]) -> String {
    let heads = arms.split_inclusive(|phrase| phrase.token == Token::DoubleArrow);
    let labels = heads.filter_map(|head| {
        let head = head.split_last().filter(|(last, _)| last.token == Token::DoubleArrow)?.1;
        let ends_an_arm = |phrase: &Phrase| matches!(phrase.token, Token::Comma | Token::LeftBrace);
        let head = head.rsplit(ends_an_arm).next()?;
        stand_in(head.split(|phrase| phrase.token == Token::If).next()?)
    });
    labels.filter(|label| !label.is_empty()).collect::<Vec<_>>().join(", ")
}

/// A literal of the same types, on one line.
fn stand_in(literal: &[Phrase]) -> Option<String> {
    let word = |phrase: &Phrase| {
        Some(match &phrase.token {
            Token::IntegerConstant(_) => "0".into(),
            Token::FloatConstant(_) => "0.0".into(),
            Token::StringConstant(_) => "\"\"".into(),
            Token::CharConstant(_) => "' '".into(),
            Token::True | Token::False => "true".into(),
            Token::Unit => "()".into(),
            Token::ExclusiveRange | Token::InclusiveRange => "..".into(),
            Token::Comma | Token::Pipe => ",".into(),
            Token::UnaryMinus | Token::UnaryPlus | Token::Minus => String::new(),
            Token::MapStart => "#{}".into(),
            Token::LeftBracket => format!("[{}]", stand_in(&phrase.inside)?),
            Token::LeftParen => format!("({})", stand_in(&phrase.inside)?),
            _ => return None,
        })
    };
    literal.iter().map(word).collect()
}
