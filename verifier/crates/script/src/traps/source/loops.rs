//! How a script can start again, as far as its text tells.

use rhai::Token;

use super::phrases::{self, Phrase};
use base::repetition::Repetition;

pub fn repetition(text: &str) -> Repetition {
    let script = phrases::of(text);
    // A script may have a function of its own by that name.
    if has(&script, &|one, next| one.is_name("again") && next.token == Token::LeftParen)
        && !has(&script, &|one, next| one.token == Token::Fn && next.is_name("again"))
    {
        return Repetition::Again;
    }
    let loops = has(&script, &|one, _| matches!(one.token, Token::Loop | Token::While | Token::Do));
    let looks = has(&script, &|one, _| one.is_name("look") || one.is_name("is_red"));
    if loops && looks { Repetition::LoopOnLooks } else { Repetition::None }
}

/// Whether two neighbouring phrases fit, however deep.
fn has(list: &[Phrase], fit: &dyn Fn(&Phrase, &Phrase) -> bool) -> bool {
    list.windows(2).any(|two| fit(&two[0], &two[1]))
        || list.iter().any(|phrase| has(&phrase.inside, fit))
}
