//! From a script's values to cards, piles, permutations and weights.

use graph_shuffle::{Colour, Error, Group, Perm, Probability};
use num_integer::Integer;
use rhai::{Array, Dynamic};

use super::kinds::kind;
use super::recorder::Spot;
use super::traps::rounding::probability;
use base::error::reject;
use read::group::parse_group;

/// A card, or an array of cards and of such arrays, flattened.
pub(crate) fn cards(value: &Dynamic) -> Result<Vec<Spot>, Error> {
    let mut spots = Vec::new();
    let mut pending = vec![value.flatten_clone()];
    while let Some(value) = pending.pop() {
        if value.is_array() {
            pending.extend(value.cast::<Array>().into_iter().rev().map(Dynamic::flatten));
        } else {
            let kind = kind(&value);
            let Some(spot) = value.try_cast() else {
                reject!(
                    "a card was expected, and this is {kind}. Cards come from `input`, `red` and `black`."
                );
            };
            spots.push(spot);
        }
    }
    Ok(spots)
}

pub(crate) fn card(value: &Dynamic) -> Result<Spot, Error> {
    match cards(value)?[..] {
        [spot] => Ok(spot),
        ref several => reject!("one card was expected, and these are {}. Pick one.", several.len()),
    }
}

/// An array in which each item is a pile. A single card is a pile of one.
pub(crate) fn piles(value: &Dynamic) -> Result<Vec<Vec<Spot>>, Error> {
    let Some(piles) = value.flatten_clone().try_cast::<Array>() else {
        let kind = kind(value);
        reject!("an array of piles was expected, and this is {kind}. Write `[pile, pile, …]`.");
    };
    piles.iter().map(cards).collect()
}

pub(crate) fn array(spots: impl IntoIterator<Item = Spot>) -> Array {
    spots.into_iter().map(Dynamic::from).collect()
}

pub(crate) fn colour(name: &str) -> Result<Colour, Error> {
    match name {
        "red" => Ok(Colour::Red),
        "black" => Ok(Colour::Black),
        _ => reject!("`{name}` is no colour. Write \"red\" or \"black\"."),
    }
}

/// A group on `degree` piles, from its generators.
pub(crate) fn group(text: &str, degree: usize) -> Result<Group, Error> {
    parse_group(text, Some(degree)).map_err(|_| {
        Error::new(format!("`{text}` is not cycle notation on the piles 1 to {degree}. Write it like \"(1 2)(3 4)\"."))
    })
}

/// One permutation of `degree` piles, in cycle notation.
pub(crate) fn permutation(value: &Dynamic, degree: usize) -> Result<Perm, Error> {
    if let Ok(text) = value.clone().into_immutable_string() {
        match group(&text, degree)?.generators() {
            [] => return Ok(Perm::identity(degree)),
            [perm] => return Ok(perm.clone()),
            _ => {}
        }
    }
    reject!(
        "one permutation was expected. Write it in cycle notation, such as \"(1 2)(3 4)\" or \"()\"."
    )
}

/// An array of `[outcome, probability]`, with integer weights for the probabilities.
pub(crate) fn weighted<T>(
    list: Array,
    outcome: impl Fn(&Dynamic) -> Result<T, Error>,
) -> Result<Vec<(T, u64)>, Error> {
    let mut items = Vec::new();
    for item in list {
        let Some([what, chance]) =
            item.flatten().try_cast::<Array>().and_then(|pair| <[Dynamic; 2]>::try_from(pair).ok())
        else {
            reject!("each item of a weighted list is `[outcome, probability]`. Write it so.");
        };
        items.push((outcome(&what)?, probability(&chance)?));
    }
    let widen = |common: u64, (_, chance): &(T, Probability)| {
        (common / common.gcd(&chance.denominator())).checked_mul(chance.denominator())
    };
    let too_fine = || Error::new("the weights have no common denominator below 2^64. Round them.");
    let common = items.iter().try_fold(1, widen).ok_or_else(too_fine)?;
    let weight = |(what, chance): (T, Probability)| {
        (what, chance.numerator() * (common / chance.denominator()))
    };
    let items: Vec<(T, u64)> = items.into_iter().map(weight).collect();
    let sum: u128 = items.iter().map(|&(_, weight)| u128::from(weight)).sum();
    if sum != u128::from(common) {
        let sum = num_rational::Ratio::new(sum, common.into());
        reject!(
            "the weights sum to {sum}, not to 1. Write a fraction as a string, such as \"1/3\"."
        );
    }
    Ok(items)
}
