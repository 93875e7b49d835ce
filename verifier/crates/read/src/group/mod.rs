//! Groups given by generators, and graphs that have them.

mod lists;
mod named;
mod notation;
mod orbitals;
mod projective;
mod search;
#[cfg(test)]
mod tests;

pub use notation::parse_group;
pub use search::graph_of_group;

/// Disjoint cycles, on points that count from 1.
type Generator = Vec<Vec<usize>>;
