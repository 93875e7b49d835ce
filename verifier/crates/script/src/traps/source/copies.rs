//! Rhai copies arrays where Python and JavaScript share them. So `for pile in piles { pile.push(card) }`
//! changes nothing, and the sign of that is a change to a copy that is never used again.

use rhai::{Position, Token};

use super::Mistake;
use super::phrases::{self, Phrase};

/// The methods that are called for nothing but the change that they make.
#[rustfmt::skip]
const CHANGES: [&str; 13] = [
    "push", "append", "insert", "set", "splice", "pad", "clear", "truncate", "chop", "reverse", "sort",
    "sort_by", "dedup",
];

/// Those that also give something back, which a statement of their own throws away.
const REMOVALS: [&str; 5] = ["pop", "shift", "remove", "retain", "drain"];

pub(super) fn check(list: &[Phrase]) -> Result<(), Mistake> {
    for (index, phrase) in list.iter().enumerate() {
        check(&phrase.inside)?;
        let Some((names, scope)) = copies(&list[index..]) else { continue };
        for name in names {
            let Token::Identifier(name) = &name.token else { continue };
            if let Some(position) = lost_change(name, scope) {
                let why = format!(
                    "`{name}` is a copy, so this change is lost. Change the original, as in `piles[i].push(card)`, or return the copy."
                );
                return Err((position, why));
            }
        }
    }
    Ok(())
}

/// If these phrases begin by naming copies: the names, and the code that can use them.
fn copies(list: &[Phrase]) -> Option<(&[Phrase], &[Phrase])> {
    let next = |token: Token| list.iter().position(|phrase| phrase.token == token);
    let body = || Some(&list[next(Token::LeftBrace)?].inside[..]);
    match Vec::from_iter(list.iter().take(5).map(|phrase| &phrase.token))[..] {
        [Token::For, Token::LeftParen, ..] => Some((list[1].inside.get(..1)?, body()?)),
        [Token::For, ..] => Some((list.get(1..2)?, body()?)),
        [Token::Fn, _, Token::LeftParen, ..] => Some((&list[2].inside, body()?)),
        [
            Token::Let,
            _,
            Token::Equals,
            Token::Identifier(_),
            Token::LeftBracket | Token::SemiColon,
        ] => Some((&list[1..2], &list[next(Token::SemiColon)?..])),
        _ => None,
    }
}

/// Where `name` is changed, if nothing can read it after that.
fn lost_change(name: &str, scope: &[Phrase]) -> Option<Position> {
    let mut uses = Vec::new();
    find_uses(name, scope, &mut uses);
    // In a loop or a closure, a use that is written earlier can come later.
    let goes_back = phrases::all(scope).iter().any(|phrase| {
        use Token::*;
        matches!(phrase.token, For | While | Loop | Do | Pipe | Or)
    });
    let last = uses.last()?;
    let is_lost =
        if goes_back { uses.iter().all(|mention| is_change(mention)) } else { is_change(last) };
    is_lost.then_some(last[0].position)
}

/// Each mention of `name`, with the phrases that follow it.
fn find_uses<'a>(name: &str, list: &'a [Phrase], uses: &mut Vec<&'a [Phrase]>) {
    for (index, phrase) in list.iter().enumerate() {
        if phrase.is_name(name) {
            // Within an expression its value is used, and the mention alone is no change.
            let starts = index.checked_sub(1).is_none_or(|before| {
                matches!(list[before].token, Token::SemiColon | Token::LeftBrace)
            });
            uses.push(if starts { &list[index..] } else { &list[index..=index] });
        }
        find_uses(name, &phrase.inside, uses);
    }
}

fn is_change(statement: &[Phrase]) -> bool {
    let indices =
        statement[1..].iter().take_while(|phrase| phrase.token == Token::LeftBracket).count();
    let is_one_of = |method: &Phrase, names: &[&str]| names.iter().any(|name| method.is_name(name));
    match &statement[1 + indices..] {
        [dot, method, rest @ ..] if dot.token == Token::Period => {
            let is_statement = rest.get(1).is_some_and(|end| end.token == Token::SemiColon);
            is_one_of(method, &CHANGES) || is_statement && is_one_of(method, &REMOVALS)
        }
        [sign, ..] => sign.token == Token::PlusAssign || indices > 0 && sign.token == Token::Equals,
        [] => false,
    }
}
