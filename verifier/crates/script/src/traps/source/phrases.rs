//! A script's tokens, nested by their brackets.

use std::sync::{Arc, Mutex};

use rhai::{Engine, Position, Token};

/// A token, with all that it encloses if it is an opening bracket.
pub(super) struct Phrase {
    pub token: Token,
    pub position: Position,
    pub inside: Vec<Phrase>,
}

impl Phrase {
    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.token, Token::Identifier(word) | Token::Reserved(word) if word.as_str() == name)
    }
}

/// The phrases of a valid script.
pub(super) fn of(text: &str) -> Vec<Phrase> {
    nested(&mut tokens(text).into_iter())
}

/// Every phrase, however deep.
pub(super) fn all(list: &[Phrase]) -> Vec<&Phrase> {
    list.iter().flat_map(|phrase| std::iter::once(phrase).chain(all(&phrase.inside))).collect()
}

/// Only the parser can tell where the code within a string begins, so this listens to it.
fn tokens(text: &str) -> Vec<(Token, Position)> {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let mut engine = Engine::new_raw();
    let list = heard.clone();
    #[expect(deprecated, reason = "Rhai marks its internals so")]
    engine.on_parse_token(move |token, position, _| {
        list.lock().expect("nothing panics with the lock").push((token.clone(), position));
        token
    });
    engine.set_max_expr_depths(0, 0).set_optimization_level(rhai::OptimizationLevel::None);
    let _ = engine.compile(text);
    std::mem::take(&mut heard.lock().expect("nothing panics with the lock"))
}

/// The tokens up to the next closing bracket.
fn nested(tokens: &mut impl Iterator<Item = (Token, Position)>) -> Vec<Phrase> {
    use Token::*;
    let mut list = Vec::new();
    while let Some((token, position)) = tokens.next() {
        let inside = match token {
            RightBrace | RightBracket | RightParen => break,
            LeftBrace | MapStart | LeftBracket | QuestionBracket | LeftParen => nested(tokens),
            _ => Vec::new(),
        };
        list.push(Phrase { token, position, inside });
    }
    list
}
