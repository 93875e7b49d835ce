//! The outcomes of one draw, numbered, each with an integer weight.

use std::f64::consts::LN_2;

use graph_shuffle::Perm;
use graph_shuffle::machine::{Chance, Law, Order};
use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use statrs::function::factorial::ln_factorial;

use math::exact::{factorial, log2};

/// The most piles of a naive shuffle whose weights are worked out.
const MAX_NAIVE: usize = 9;

/// The outcomes of the draws of one run, end to end.
pub type Choices = Vec<u32>;

/// Whether every order of the piles can come out.
pub fn reaches_every_order(law: &Law) -> bool {
    matches!(law.working(), Some(Law::Scramble(_) | Law::Naive))
}

/// The number of outcomes of positive probability.
pub fn count(chance: Chance) -> BigUint {
    match chance {
        Chance::Turn(sets) => sets.len().into(),
        Chance::Shuffle(piles, law) => match law {
            Law::Lazy(..) => {
                law.working().map_or(1u8.into(), |law| count(Chance::Shuffle(piles, law)))
            }
            Law::Scramble(_) | Law::Naive => factorial(piles.len()),
            Law::Cut => piles.len().into(),
            Law::Group(group) => group.order().clone(),
            Law::Weighted(list) => list.len().into(),
        },
    }
}

/// Its logarithm, which is quick for any number of piles.
pub fn log2_count(chance: Chance) -> f64 {
    match chance {
        Chance::Shuffle(piles, law) if reaches_every_order(law) => {
            ln_factorial(piles.len() as u64) / LN_2
        }
        _ => log2(&count(chance)),
    }
}

/// The sum of the weights.
pub fn total_weight(chance: Chance) -> BigUint {
    match chance {
        Chance::Turn(sets) => sets.iter().map(|&(_, weight)| weight).sum(),
        Chance::Shuffle(piles, law) => match law {
            Law::Lazy(idle, _) => count(chance) * idle.denominator(),
            Law::Naive => BigUint::from(piles.len()).pow(piles.len() as u32),
            Law::Weighted(list) => list.iter().map(|&(_, weight)| weight).sum(),
            Law::Scramble(_) | Law::Cut | Law::Group(_) => count(chance),
        },
    }
}

/// Whether [`Outcomes`] can be made for it, whatever their number.
pub fn can_be_weighed(chance: Chance) -> bool {
    !matches!(chance, Chance::Shuffle(piles, Law::Naive) if piles.len() > MAX_NAIVE)
}

/// The number of outcomes, if [`Outcomes`] can give each of them.
pub fn listable(chance: Chance) -> Option<u32> {
    if can_be_weighed(chance) { count(chance).to_u32() } else { None }
}

/// For a draw with fewer than 2³² outcomes, or only for the weights of one with fewer than 2⁶⁴.
pub struct Outcomes<'a> {
    chance: Chance<'a>,
    count: u128,
    /// The weight of each order of a naive shuffle.
    naive: HashMap<u64, u64>,
}

impl<'a> Outcomes<'a> {
    pub fn new(chance: Chance<'a>) -> Self {
        let naive = match chance {
            Chance::Shuffle(piles, Law::Naive) => naive_weights(piles.len()),
            _ => HashMap::new(),
        };
        Self { chance, count: count(chance).to_u128().unwrap_or(0), naive }
    }

    /// Writes the outcome of this number, and returns its weight.
    #[inline]
    pub fn get(&self, mut index: u32, order: &mut [u32]) -> u128 {
        let law = match self.chance {
            Chance::Shuffle(_, law) => law,
            Chance::Turn(sets) => {
                order[0] = index;
                return sets[index as usize].1.into();
            }
        };
        (0..).zip(order.iter_mut()).for_each(|(pile, place)| *place = pile);
        match law.working() {
            None | Some(Law::Lazy(..)) => {}
            Some(Law::Scramble(_) | Law::Naive) => {
                for last in (1..order.len()).rev() {
                    let choices = last as u32 + 1;
                    order.swap(last, last - (index % choices) as usize);
                    index /= choices;
                }
            }
            Some(Law::Cut) => order.rotate_left(index as usize),
            Some(Law::Group(group)) => {
                order_of(&group.element(&index.into()).expect("a rank below the order"), order)
            }
            Some(Law::Weighted(list)) => {
                let (perm, weight) = &list[index as usize];
                order_of(perm, order);
                return (*weight).into();
            }
        }
        self.weight(Order(order))
    }

    /// The weight of an order, for any law but a weighted list.
    #[inline]
    pub fn weight(&self, Order(order): Order) -> u128 {
        match self.chance {
            Chance::Shuffle(_, Law::Naive) => self.naive[&pack(order)].into(),
            Chance::Shuffle(_, Law::Lazy(idle, _)) => {
                // Each order has its share of the working shuffles, and the first has the idle ones.
                let is_first = (0..).zip(order).all(|(place, &pile)| place == pile);
                let idle_share =
                    if is_first { u128::from(idle.numerator()) * self.count } else { 0 };
                u128::from(idle.denominator() - idle.numerator()) + idle_share
            }
            _ => 1,
        }
    }
}

/// The outcome that takes each pile `i` to place `perm(i)`.
pub fn order(perm: &Perm) -> Vec<u32> {
    let mut order = vec![0; perm.degree()];
    order_of(perm, &mut order);
    order
}

/// The order in which `perm` leaves the piles.
fn order_of(perm: &Perm, order: &mut [u32]) {
    for (pile, &place) in (0..).zip(perm.images()) {
        order[place] = pile;
    }
}

/// Four bits for each place.
fn pack(order: &[u32]) -> u64 {
    order.iter().rev().fold(0, |word, &pile| word << 4 | u64::from(pile))
}

/// How many sequences of swaps lead to each order.
fn naive_weights(piles: usize) -> HashMap<u64, u64> {
    let start = HashMap::from_iter([(pack(&Vec::from_iter(0..piles as u32)), 1)]);
    (0..piles).fold(start, |before, place| {
        let mut after = HashMap::new();
        for (order, weight) in before {
            for other in 0..piles {
                let difference = (order >> (4 * place) ^ order >> (4 * other)) & 15;
                *after
                    .entry(order ^ difference << (4 * place) ^ difference << (4 * other))
                    .or_default() += weight;
            }
        }
        after
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_naive_shuffle_of_three_has_the_textbook_weights() {
        let piles = graph_shuffle::piles(0, 3, 1);
        let outcomes = Outcomes::new(Chance::Shuffle(&piles, &Law::Naive));
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        assert_eq!(orders.map(|order| outcomes.weight(Order(&order))), [4, 5, 5, 5, 4, 4]);
    }
}
