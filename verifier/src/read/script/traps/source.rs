//! Two traps that leave no trace once a script is compiled: the labels of a `switch`, of which Rhai
//! keeps only hashes, and digits that a float cannot hold.

use std::sync::{Arc, Mutex};

use rhai::{Engine, Position, Token};

use super::rounding::{as_printed, decimal};

/// The function through which the value of each `switch` is passed, with the labels.
pub(super) const SWITCH_ON: &str = "__switch_on";

/// A token, with all that it encloses if it is an opening bracket.
struct Phrase {
    token: Token,
    position: Position,
    inside: Vec<Phrase>,
}

/// Text to put in before a position.
type Insertions = Vec<(Position, String)>;

/// The text of a valid script with `switch x { 1 => … }` as `switch __switch_on(x, [1]) { 1 => … }`.
/// Every line keeps its number.
pub(crate) fn with_checked_switches(text: &str) -> Result<String, (Position, String)> {
    let mut lines: Vec<Vec<char>> = text.split('\n').map(|line| line.chars().collect()).collect();
    let tokens = tokens(text);
    for (token, position) in &tokens {
        if let Token::FloatConstant(number) = token {
            let (line, column) = place(*position)?;
            check_digits(lines[line].get(column..).unwrap_or_default(), *number.0)
                .map_err(|cause| (*position, cause))?;
        }
    }
    let mut insertions = Insertions::new();
    wrap_switches(&phrases(&mut tokens.into_iter()), &mut insertions);
    insertions.sort_by_key(|(position, _)| (position.line(), position.position()));
    for (position, insertion) in insertions.into_iter().rev() {
        let (line, column) = place(position)?;
        lines[line].splice(column..column, insertion.chars());
    }
    Ok(lines.into_iter().map(String::from_iter).collect::<Vec<_>>().join("\n"))
}

/// The line and the column, from 0. Rhai stops counting at 65,535.
fn place(position: Position) -> Result<(usize, usize), (Position, String)> {
    match (position.line(), position.position()) {
        (Some(line @ 1..65_535), Some(column @ 1..65_535)) => Ok((line - 1, column - 1)),
        _ => Err((position, "the script or this line is too long. Shorten it with a loop.".into())),
    }
}

/// Only the parser can tell where the code within a string begins, so this listens to it.
fn tokens(text: &str) -> Vec<(Token, Position)> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let (mut engine, list) = (Engine::new_raw(), heard.clone());
    #[expect(deprecated, reason = "Rhai marks its internals so")]
    engine.on_parse_token(move |token, position, _| {
        list.lock().expect("nothing panics with the lock").push((token.clone(), position));
        token
    });
    engine.set_max_expr_depths(0, 0).set_optimization_level(rhai::OptimizationLevel::None);
    let _ = engine.compile(text);
    std::mem::take(&mut heard.lock().expect("nothing panics with the lock"))
}

/// `source` starts with the literal that gave this number.
fn check_digits(source: &[char], number: f64) -> Result<(), String> {
    let mut literal = String::new();
    for &next in source.iter().filter(|&&next| next != '_') {
        let is_sign = "+-".contains(next) && (literal.is_empty() || literal.ends_with(['e', 'E']));
        let is_point = next == '.' && !literal.contains(['.', 'e', 'E']);
        if !(next.is_ascii_digit() || "eE".contains(next) || is_sign || is_point) {
            break;
        }
        literal.push(next);
    }
    if decimal(&literal).is_some_and(|meant| Some(meant) == as_printed(number)) {
        return Ok(());
    }
    Err(format!("Rhai would round {literal} to {number:?}. Write it as a string: \"{literal}\"."))
}

/// The tokens up to the next closing bracket.
fn phrases(tokens: &mut impl Iterator<Item = (Token, Position)>) -> Vec<Phrase> {
    use Token::*;
    let mut list = Vec::new();
    while let Some((token, position)) = tokens.next() {
        let inside = match token {
            RightBrace | RightBracket | RightParen => break,
            LeftBrace | MapStart | LeftBracket | QuestionBracket | LeftParen => phrases(tokens),
            _ => Vec::new(),
        };
        list.push(Phrase { token, position, inside });
    }
    list
}

fn wrap_switches(list: &[Phrase], insertions: &mut Insertions) {
    // A `switch` may stand in the value of another, so each body belongs to the latest.
    let mut values = Vec::new();
    for (index, phrase) in list.iter().enumerate() {
        wrap_switches(&phrase.inside, insertions);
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
