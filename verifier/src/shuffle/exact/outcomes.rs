//! The outcomes of one shuffle, numbered, each with an integer weight.

use std::f64::consts::LN_2;

use graph_shuffle::__private::Law;
use graph_shuffle::Perm;
use hashbrown::HashMap;
use num_bigint::BigUint;
use statrs::function::factorial::ln_factorial;

/// The most piles of a naive shuffle whose weights are worked out.
const MAX_NAIVE: usize = 9;

pub(crate) fn factorial(n: usize) -> BigUint {
    product(1, n + 1)
}

/// Of the numbers `low..high`. Halving the range keeps the factors of each multiplication alike in size.
fn product(low: usize, high: usize) -> BigUint {
    let middle = low.midpoint(high);
    if high - low <= 16 {
        (low..high).product()
    } else {
        product(low, middle) * product(middle, high)
    }
}

/// Whether every order of the piles can come out.
pub(super) fn reaches_every_order(law: &Law) -> bool {
    match law {
        Law::Scramble(_) | Law::Naive => true,
        Law::Lazy(idle, _) => idle.numerator() < idle.denominator(),
        Law::Cut | Law::Group(_) | Law::Weighted(_) => false,
    }
}

/// The number of orders that can come out.
pub(crate) fn count(law: &Law, piles: usize) -> BigUint {
    match law {
        _ if reaches_every_order(law) => factorial(piles),
        Law::Cut => piles.into(),
        Law::Group(group) => group.order().clone(),
        Law::Weighted(list) => list.len().into(),
        _ => 1u8.into(),
    }
}

/// Its logarithm, which is quick for any number of piles.
pub(super) fn log2_count(law: &Law, piles: usize) -> f64 {
    if reaches_every_order(law) {
        ln_factorial(piles as u64) / LN_2
    } else {
        crate::base::words::log2(&count(law, piles))
    }
}

/// The sum of the weights.
pub(super) fn total_weight(law: &Law, piles: usize) -> BigUint {
    match law {
        Law::Lazy(idle, _) if reaches_every_order(law) => factorial(piles) * idle.denominator(),
        Law::Naive => BigUint::from(piles).pow(piles as u32),
        Law::Weighted(list) => list.iter().map(|&(_, weight)| weight).sum(),
        _ => count(law, piles),
    }
}

/// Whether [`Outcomes`] can be made for it, whatever their number.
pub(super) fn can_be_weighed(law: &Law, piles: usize) -> bool {
    piles <= MAX_NAIVE || !matches!(law, Law::Naive)
}

/// For a law with fewer than 2³² outcomes, or only for the weights of one with fewer than 2⁶⁴.
pub(super) struct Outcomes<'a> {
    law: &'a Law,
    /// The weight of each order of a naive shuffle.
    naive: HashMap<u64, u64>,
}

impl<'a> Outcomes<'a> {
    pub fn new(law: &'a Law, piles: usize) -> Self {
        let naive = if matches!(law, Law::Naive) { naive_weights(piles) } else { HashMap::new() };
        Self { law, naive }
    }

    /// Writes the outcome of this number, and returns its weight.
    #[inline]
    pub fn get(&self, mut index: u32, order: &mut [u32]) -> u128 {
        (0..).zip(order.iter_mut()).for_each(|(pile, place)| *place = pile);
        match self.law {
            law if reaches_every_order(law) => {
                for last in (1..order.len()).rev() {
                    let choices = last as u32 + 1;
                    order.swap(last, last - (index % choices) as usize);
                    index /= choices;
                }
                return self.weight(order);
            }
            Law::Cut => order.rotate_left(index as usize),
            Law::Group(group) => {
                order_of(&group.element(&index.into()).expect("a rank below the order"), order)
            }
            Law::Weighted(list) => {
                let (perm, weight) = &list[index as usize];
                order_of(perm, order);
                return (*weight).into();
            }
            _ => {}
        }
        1
    }

    /// The weight of an order, for a law that reaches every order.
    #[inline]
    pub fn weight(&self, order: &[u32]) -> u128 {
        match self.law {
            Law::Naive => self.naive[&pack(order)].into(),
            Law::Lazy(idle, _) => {
                let working = u128::from(idle.denominator() - idle.numerator());
                if (0..).zip(order).all(|(place, &pile)| place == pile) {
                    working
                        + u128::from(idle.numerator()) * (1..=order.len() as u128).product::<u128>()
                } else {
                    working
                }
            }
            _ => 1,
        }
    }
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
        let outcomes = Outcomes::new(&Law::Naive, 3);
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        assert_eq!(orders.map(|order| outcomes.weight(&order)), [4, 5, 5, 5, 4, 4]);
    }
}
