//! Equal piles in a ring, as a cut leaves them.

pub(crate) struct Ring<T> {
    /// The cards of all the piles twice over, so that each rotation is a slice.
    twice: Vec<T>,
    piles: usize,
}

impl<T: Clone + PartialEq> Ring<T> {
    pub fn of(piles: impl ExactSizeIterator<Item: IntoIterator<Item = T>>) -> Self {
        let count = piles.len();
        let mut twice = Vec::from_iter(piles.flatten());
        twice.extend_from_within(..);
        Self { twice, piles: count }
    }

    /// The cards, with this pile first.
    pub fn rotated(&self, first: usize) -> &[T] {
        let cards = self.twice.len() / 2;
        &self.twice[first * (cards / self.piles)..][..cards]
    }

    /// The number of its distinct rotations, which is the least rotation that leaves it as it is.
    pub fn period(&self) -> usize {
        let mut divisors = (1..self.piles).filter(|&shift| self.piles.is_multiple_of(shift));
        divisors.find(|&shift| self.rotated(shift) == self.rotated(0)).unwrap_or(self.piles)
    }
}
