//! In Rhai `1 == "1"` is false, and so is `1 < "2"`. A script would take one branch for ever.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use graph_shuffle::Error;
use rhai::{Array, Dynamic, Engine, FnPtr, ImmutableString, Map, NativeCallContext};

use super::source::SWITCH_ON;
use crate::read::script::current::{Answer, refuse, stop};
use crate::read::script::recorder::Spot;

const CARD: &str =
    "a card is only a spot on the table. To compare what it shows, write `look(card)`.";
const NOTHING: &str = "nothing";

/// Rhai's types. Those that go by one name can be compared.
fn kinds() -> [(TypeId, &'static str); 11] {
    [
        (TypeId::of::<i64>(), "a number"),
        (TypeId::of::<f64>(), "a number"),
        (TypeId::of::<ImmutableString>(), "a string"),
        (TypeId::of::<char>(), "a string"),
        (TypeId::of::<bool>(), "a truth value"),
        (TypeId::of::<Array>(), "an array"),
        (TypeId::of::<Map>(), "a map"),
        (TypeId::of::<FnPtr>(), "a function"),
        (TypeId::of::<Range<i64>>(), "a range"),
        (TypeId::of::<RangeInclusive<i64>>(), "a range"),
        (TypeId::of::<()>(), NOTHING),
    ]
}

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
        Some(mistake) => Err(stop(context.call_position(), format!("switch: {mistake}"))),
        None => Ok(value),
    }
}

fn mismatch(value: &Dynamic, label: &Dynamic) -> Option<Error> {
    let value = value.flatten_clone();
    if let (Ok(values), Ok(labels)) = (value.as_array_ref(), label.as_array_ref()) {
        return values.iter().zip(labels.iter()).find_map(|(value, label)| mismatch(value, label));
    }
    // To a `switch`, even 1 and 1.0 differ.
    let name = |value: &Dynamic| match kinds().iter().find(|kind| kind.0 == value.type_id()) {
        _ if value.is_float() => "a number with a point",
        _ if value.is_char() => "a character",
        kind => kind.map_or("another kind of value", |kind| kind.1),
    };
    match (name(&value), name(label)) {
        _ if value.is::<Spot>() => Some(Error::new(CARD)),
        (NOTHING, _) | (_, NOTHING) | ("a number" | "a number with a point", "a range") => None,
        (value, label) => (value != label).then(|| unlike(value, label)),
    }
}
