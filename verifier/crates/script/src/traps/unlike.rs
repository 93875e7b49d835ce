//! In Rhai `1 == "1"` is false, and so is `1 < "2"`. A script would take one branch for ever.

use graph_shuffle::Error;
use rhai::{Array, Dynamic, Engine, NativeCallContext};

use super::source::SWITCH_ON;
use crate::current::{Answer, refuse, stop};
use crate::kinds::{NOTHING, kind, kinds};
use crate::recorder::Spot;
use base::error::about;

const CARD: &str =
    "a card is only a spot on the table. To compare what it shows, write `look(card)`.";

fn unlike(left: &str, right: &str) -> Error {
    Error::new(format!(
        "{left} is compared with {right}, and the answer would always be the same. Give both one type: `look` gives a number, and `is_red` gives true or false."
    ))
}

pub(super) fn register(engine: &mut Engine) {
    for operator in ["==", "!=", "<", "<=", ">", ">="] {
        for (left, left_name) in kinds() {
            for (right, right_name) in kinds() {
                // `found == ()` is how a script asks whether there is a value.
                let asks_for_nothing =
                    matches!(operator, "==" | "!=") && [left_name, right_name].contains(&NOTHING);
                if left_name != right_name && !asks_for_nothing {
                    engine.register_raw_fn(operator, [left, right], move |context, _| {
                        refuse::<bool>(&context, unlike(left_name, right_name))
                    });
                }
            }
        }
        let card = |context: NativeCallContext| refuse::<bool>(&context, Error::new(CARD));
        engine.register_fn(operator, move |c: NativeCallContext, _: Spot, _: Dynamic| card(c));
        engine.register_fn(operator, move |c: NativeCallContext, _: Dynamic, _: Spot| card(c));
    }
    for (operator, answer) in [("==", false), ("!=", true)] {
        engine.register_fn(operator, move |_: Spot, (): ()| answer);
        engine.register_fn(operator, move |(): (), _: Spot| answer);
    }
    engine.register_fn(SWITCH_ON, switch_on);
}

/// Passes on the value of a `switch`, if it has the type of each label.
fn switch_on(context: NativeCallContext, value: Dynamic, labels: Array) -> Answer<Dynamic> {
    match labels.iter().find_map(|label| mismatch(&value, label)) {
        Some(mistake) => Err(stop(context.call_position(), about("switch", &mistake))),
        None => Ok(value),
    }
}

fn mismatch(value: &Dynamic, label: &Dynamic) -> Option<Error> {
    let value = value.flatten_clone();
    if let (Ok(values), Ok(labels)) = (value.as_array_ref(), label.as_array_ref()) {
        return values.iter().zip(labels.iter()).find_map(|(value, label)| mismatch(value, label));
    }
    // To a `switch`, even 1 and 1.0 differ.
    let name = |value: &Dynamic| match kind(value) {
        _ if value.is_float() => "a number with a point",
        _ if value.is_char() => "a character",
        name => name,
    };
    match (name(&value), name(label)) {
        _ if value.is::<Spot>() => Some(Error::new(CARD)),
        (NOTHING, _) | (_, NOTHING) | ("a number" | "a number with a point", "a range") => None,
        (value, label) => (value != label).then(|| unlike(value, label)),
    }
}
