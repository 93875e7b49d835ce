//! Seeded random choices.

use graph_shuffle::machine::Stream;

pub struct Dice(Stream);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Stream::new(seed, 0))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// So many of the choices, in a random order.
    pub fn several<T: Clone>(&mut self, count: usize, choices: &[T]) -> Vec<T> {
        let mut left = choices.to_vec();
        (0..count).map(|_| left.remove(self.below(left.len()))).collect()
    }

    pub fn distinct<const N: usize>(&mut self, positions: &[usize]) -> [usize; N] {
        self.several(N, positions).try_into().unwrap()
    }
}
