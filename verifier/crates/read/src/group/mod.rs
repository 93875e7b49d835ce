//! Groups given by generators, and graphs that have them.

mod cycles;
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
