//! How the named graphs are built.

use super::{Graph, MAX_VERTICES, check_vertices};
use crate::error::{Error, refuse};

type Built = Result<Graph, Error>;

/// The pairs (i, i + step) on `len` vertices, numbered from `first`.
pub fn ring(first: usize, len: usize, step: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..len).map(move |i| (first + i, first + (i + step) % len))
}

/// The simple graph in which `a < b` are joined when `joined(a, b)`.
pub fn joined_if(vertices: usize, joined: impl Fn(usize, usize) -> bool) -> Built {
    check_vertices(vertices)?;
    let pairs = (0..vertices).flat_map(|b| (0..b).map(move |a| (a, b)));
    Graph::undirected(vertices, pairs.filter(|&(a, b)| joined(a, b)))
}

pub fn paper_example() -> Built {
    "1->2, 1->3, 2->1, 2->3, 3->4, 3->5".parse()
}

/// The paper prints the arc 6 → 4 for 6 → 3, which would leave no symmetry.
pub fn paper_cyclic() -> Built {
    "1--2, 3->4->5->6->3, 1->3, 1->5, 2->4, 2->6".parse()
}

pub fn wheel(vertices: usize) -> Built {
    if vertices < 4 {
        refuse!("a wheel has a hub and a rim of 3 or more. Choose N of at least 4.");
    }
    Graph::undirected(vertices, ring(1, vertices - 1, 1).chain((1..vertices).map(|v| (0, v))))
}

pub fn grid(rows: usize, columns: usize) -> Built {
    joined_if(rows * columns, |a, b| b == a + columns || (b == a + 1 && b % columns != 0))
}

pub fn hypercube(dimension: usize) -> Built {
    let most = MAX_VERTICES.ilog2() as usize;
    if dimension > most {
        refuse!("the limit is {MAX_VERTICES} vertices. Choose a dimension of at most {most}.");
    }
    joined_if(1 << dimension, |a, b| (a ^ b).is_power_of_two())
}

pub fn paley(p: usize) -> Built {
    let is_prime = |n: usize| n > 2 && (2..n).all(|d| !n.is_multiple_of(d));
    if !is_prime(p) {
        let next = (p..).find(|&n| is_prime(n)).unwrap_or(13);
        refuse!("{p} is not an odd prime. Choose one, such as {next}.");
    }
    Graph::new(p, (1..=p / 2).flat_map(|root| ring(0, p, root * root % p)))
}

pub fn circulant(vertices: usize, steps: &[usize]) -> Built {
    if let Some(step) = steps.iter().find(|&&step| step >= vertices) {
        refuse!("the step {step} is not below N = {vertices}. Choose steps from 1 to N - 1.");
    }
    joined_if(vertices, |a, b| steps.contains(&(b - a)) || steps.contains(&(vertices + a - b)))
}

/// An outer cycle, an inner star polygon, and spokes.
pub fn generalised_petersen(n: usize, step: usize) -> Built {
    let spokes = (0..n).map(|i| (i, n + i));
    Graph::undirected(2 * n, ring(0, n, 1).chain(ring(n, n, step)).chain(spokes))
}

/// A Hamiltonian cycle with chords, in Lederberg–Coxeter–Frucht notation.
pub fn lcf(n: usize, chords: &[isize]) -> Built {
    let across = |v: usize| (v + n).wrapping_add_signed(chords[v % chords.len()]) % n;
    joined_if(n, |a, b| b == a + 1 || b - a == n - 1 || across(a) == b)
}

/// A pentagonal antiprism with a cap on each end.
pub fn icosahedron() -> Built {
    let caps = (0..10).map(|v| (v, 10 + v % 2));
    Graph::undirected(12, ring(0, 10, 1).chain(ring(0, 10, 2)).chain(caps))
}

/// The Cayley graph of Z₄ × Z₄ for ±(1,0), ±(0,1) and ±(1,1).
pub fn shrikhande() -> Built {
    joined_if(16, |a, b| {
        let difference = ((b / 4 + 4 - a / 4) % 4, (b + 4 - a % 4) % 4);
        matches!(difference, (1 | 3, 0) | (0, 1 | 3) | (1, 1) | (3, 3))
    })
}

/// The 4-cube with its long diagonals.
pub fn clebsch() -> Built {
    joined_if(16, |a, b| matches!((a ^ b).count_ones(), 1 | 4))
}

/// The three heptagons {7/1}, {7/2} and {7/3}, and seven hubs that join them.
pub fn coxeter() -> Built {
    let heptagons = (0..3).flat_map(|k| ring(7 * k, 7, k + 1));
    Graph::undirected(28, heptagons.chain((0..21).map(|v| (v, 21 + v % 7))))
}

/// Vertex j of pentagon h is joined to vertex hi + j of pentagram i.
pub fn hoffman_singleton() -> Built {
    let rings = (0..5).flat_map(|k| ring(5 * k, 5, 1).chain(ring(25 + 5 * k, 5, 2)));
    let across = (0..125).map(|t| {
        let (h, i, j) = (t / 25, t / 5 % 5, t % 5);
        (5 * h + j, 25 + 5 * i + (h * i + j) % 5)
    });
    Graph::undirected(50, rings.chain(across))
}

/// One vertex, the 22 points of the Steiner system S(3,6,22), and its 77 blocks. The blocks are
/// the words of weight 7 through one coordinate of the binary Golay code.
pub fn higman_sims() -> Built {
    const GOLAY_POLYNOMIAL: u32 = 0xC75;
    let encode = |message: u32| {
        let bits = (0..12).filter(|bit| message >> bit & 1 == 1);
        bits.fold(0, |word, bit| word ^ GOLAY_POLYNOMIAL << bit)
    };
    let blocks: Vec<u32> = (0..1 << 12)
        .map(encode)
        .filter(|word| word.count_ones() == 7 && word & 1 == 1)
        .map(|word| word >> 1)
        .collect();
    joined_if(100, |a, b| match (a, b) {
        (0, _) => b <= 22,
        (_, ..=22) => false,
        (..=22, _) => blocks[b - 23] >> (a - 1) & 1 == 1,
        _ => blocks[a - 23] & blocks[b - 23] == 0,
    })
}
