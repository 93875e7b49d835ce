//! What messages call the types of a script's values.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use rhai::{Array, Dynamic, FnPtr, ImmutableString, Map};

use super::recorder::Spot;

pub(crate) const NOTHING: &str = "nothing";

/// Rhai's types. Those that go by one name can be compared.
pub(crate) fn kinds() -> [(TypeId, &'static str); 11] {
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

pub(crate) fn kind(value: &Dynamic) -> &'static str {
    match kinds().into_iter().find(|kind| kind.0 == value.type_id()) {
        Some((_, name)) => name,
        None if value.is::<Spot>() => "one card",
        None => "another kind of value",
    }
}
