//! Permutations, and shuffles as lists of them.

use itertools::Itertools;

use super::words::{piles, positions};
use super::{Card, Fraction, one_in};

/// Where each card goes.
pub type Permutation = Vec<usize>;
pub type Shuffle = Vec<(Permutation, Fraction)>;

pub fn permuted(row: &[Card], permutation: &Permutation) -> Vec<Card> {
    let mut moved = row.to_vec();
    for (&card, &target) in row.iter().zip(permutation) {
        moved[target] = card;
    }
    moved
}

/// `(1 2)(3 4)` or `id`.
pub fn read_cycles(text: &str, cards: usize) -> Permutation {
    let mut permutation = Vec::from_iter(0..cards);
    for cycle in text.replace("id", "").split(['(', ')']).map(positions) {
        for (index, &position) in cycle.iter().enumerate() {
            permutation[position] = cycle[(index + 1) % cycle.len()];
        }
    }
    permutation
}

/// Lays the pile `order[k]` where the pile k was.
pub fn move_piles(piles: &[Vec<usize>], order: &[usize], cards: usize) -> Permutation {
    assert_eq!(piles.len(), order.len());
    let mut permutation = Vec::from_iter(0..cards);
    for (target, &source) in piles.iter().zip(order) {
        for (&from, &to) in piles[source].iter().zip_eq(target) {
            permutation[from] = to;
        }
    }
    permutation
}

/// The orders of so many piles that a cut can leave. The pile k comes first in the order k.
pub fn rotations(count: usize) -> Vec<Vec<usize>> {
    (0..count).map(|first| (first..count).chain(0..first).collect()).collect()
}

pub fn read_cut(text: &str, cards: usize) -> Shuffle {
    let piles = piles(text);
    uniform(rotations(piles.len()).iter().map(|order| move_piles(&piles, order, cards)).collect())
}

pub fn read_scramble(text: &str, cards: usize) -> Shuffle {
    let piles = piles(text);
    let orders = (0..piles.len()).permutations(piles.len());
    uniform(orders.map(|order| move_piles(&piles, &order, cards)).collect())
}

/// A list in braces, with or without weights, or generators in angle brackets.
pub fn read_shuffle(text: &str, cards: usize) -> Shuffle {
    let items = text.trim_matches(['{', '}', '<', '>']).split(',');
    if text.contains(':') {
        let weighted = items.map(|item| item.split_once(':').unwrap());
        return weighted
            .map(|(cycles, share)| (read_cycles(cycles, cards), weight(share)))
            .collect();
    }
    let listed = Vec::from_iter(items.map(|cycles| read_cycles(cycles, cards)));
    if text.starts_with('<') { uniform(group(&listed)) } else { uniform(listed) }
}

fn uniform(permutations: Vec<Permutation>) -> Shuffle {
    let share = one_in(permutations.len());
    permutations.into_iter().map(|permutation| (permutation, share.clone())).collect()
}

fn group(generators: &[Permutation]) -> Vec<Permutation> {
    let mut elements = vec![Vec::from_iter(0..generators[0].len())];
    let mut done = 0;
    while done < elements.len() {
        for generator in generators {
            let product = Vec::from_iter(elements[done].iter().map(|&image| generator[image]));
            if !elements.contains(&product) {
                elements.push(product);
            }
        }
        done += 1;
    }
    elements
}

fn weight(text: &str) -> Fraction {
    match text.trim().strip_prefix("0.") {
        Some(digits) => format!("{digits}/1{}", "0".repeat(digits.len())).parse().unwrap(),
        None => text.trim().parse().unwrap(),
    }
}
