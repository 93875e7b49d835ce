//! A shuffle as a set: `{id, (1 2)}`, `{id: 1/3, (1 2): 2/3}` or `<(1 2 3), (1 2)>`.

use graph_shuffle::{Perm, Probability};
use num_traits::{One, ToPrimitive};

use super::cursor::Cursor;
use super::positions::Positions;
use function::listing::WrittenShuffle;
use math::exact::Fraction;
use read::complaint::{Parsed, refuse};

const EXAMPLE: &str = "shuffle {id: 1/3, (1 2)(3 4): 2/3}";

/// The most that a listing's permutations may hold, as their number times the cards.
pub(super) const MAX_IMAGES: usize = 1 << 23;

/// Takes the room for one more permutation from what is `left`.
pub(super) fn take_room(left: &mut usize, cards: usize) -> Parsed<()> {
    let Some(rest) = left.checked_sub(cards) else {
        refuse!(
            "the listing has more than {} permutations, which is the limit for its row. Write a \
             group by its generators, as in `shuffle <(1 2 3), (1 2)>`.",
            MAX_IMAGES / cards
        );
    };
    *left = rest;
    Ok(())
}

pub(super) fn shuffle(
    cursor: &mut Cursor,
    cards: usize,
    room: &mut usize,
) -> Parsed<WrittenShuffle> {
    let is_group = cursor.eat("<");
    if !is_group && !cursor.eat("{") {
        return Err(cursor.expected("a list in `{ }` or generators in `< >`", EXAMPLE));
    }
    let (mut perms, mut weights) = (Vec::new(), Vec::new());
    while perms.is_empty() || cursor.eat(",") {
        take_room(room, cards)?;
        perms.push(Positions { cards, example: EXAMPLE }.perm(cursor)?);
        if !is_group && cursor.eat(":") {
            let weight = cursor.run(|c| !",}".contains(c)).unwrap_or_default();
            weights.push(weight.trim().parse::<Probability>()?);
        }
    }
    if is_group {
        cursor.expect(">", "shuffle <(1 2 3), (1 2)>")?;
        return Ok(WrittenShuffle::Generated(perms));
    }
    cursor.expect("}", EXAMPLE)?;
    Ok(WrittenShuffle::List(weighed(perms, &weights)?))
}

/// Each permutation that can come out, with a whole number for its weight.
fn weighed(perms: Vec<Perm>, weights: &[Probability]) -> Parsed<Vec<(Perm, u64)>> {
    if weights.is_empty() {
        return Ok(perms.into_iter().map(|perm| (perm, 1)).collect());
    }
    if weights.len() < perms.len() {
        refuse!("only some permutations have a weight. Give one to each, or to none.");
    }
    let whole = weights.iter().try_fold(1u64, |whole, weight| {
        num_integer::lcm(u128::from(whole), weight.denominator().into()).to_u64()
    });
    let Some(whole) = whole.filter(|&whole| whole < u64::MAX) else {
        refuse!("the weights have no common denominator below 2^64. Use simpler fractions.");
    };
    let part = |weight: &Probability| weight.numerator() * (whole / weight.denominator());
    let parts = Vec::from_iter(weights.iter().map(part));
    let sum = Fraction::new(parts.iter().sum(), whole.into());
    if !sum.is_one() {
        refuse!("the weights sum to {sum}. Make them sum to exactly 1, and write a third as 1/3.");
    }
    Ok(perms.into_iter().zip(parts).filter(|&(_, weight)| weight > 0).collect())
}
