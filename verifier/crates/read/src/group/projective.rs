//! PSL(2, p) and PGL(2, p), on the projective line as GAP numbers it.

use graph_shuffle::{MAX_VERTICES, Perm};

use super::Generator;
use crate::complaint::{Parsed, refuse};

/// The generators of `PSL(dimension, field)`, or of `PGL` unless it is `special`.
///
/// Point 1 is ∞, point 2 is 0, and point 3 + k is zᵏ, for the least primitive root z.
pub fn generators(special: bool, dimension: &str, field: &str) -> Parsed<Vec<Generator>> {
    let is_prime =
        |p: &usize| (2..MAX_VERTICES).contains(p) && (2..*p).all(|d| !p.is_multiple_of(d));
    let p = field.parse().unwrap_or(0);
    if dimension != "2" || !is_prime(&p) {
        refuse!(
            "only PSL(2, p) and PGL(2, p) are known by name, for a prime p below {MAX_VERTICES}. \
             Give the generators of any other: GAP's `GeneratorsOfGroup` prints them."
        );
    }
    let powers = |z: usize| {
        let next = move |&power: &usize| Some(power * z % p).filter(|&next| next != 1);
        Vec::from_iter(std::iter::successors(Some(1), next))
    };
    let units = (1..p).map(powers).find(|all| all.len() == p - 1).expect("a prime has a root");
    // Here p stands for ∞.
    let line = [&[p, 0][..], &units].concat();
    let point = Perm::new(line.iter().copied())?.inverse();
    let scale = units[if special { 2 } else { 1 } % units.len()];
    let maps: [&dyn Fn(usize) -> usize; 3] = [
        &|x| if x == p { p } else { (x + 1) % p },
        &|x| if x == p { p } else { x * scale % p },
        // x ↦ −1/x, which exchanges 0 and ∞.
        &|x| (1..p).find(|y| x * y % p == p - 1).unwrap_or(p - x),
    ];
    let generator = |map: &dyn Fn(usize) -> usize| {
        let perm = Perm::new(line.iter().map(|&x| point.images()[map(x)]))?;
        let from_one = |cycle: Vec<usize>| cycle.into_iter().map(|point| point + 1).collect();
        Ok(perm.cycles().into_iter().map(from_one).collect())
    };
    maps.into_iter().map(generator).collect()
}
