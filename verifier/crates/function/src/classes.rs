//! The inputs that the players must not be able to tell apart.

use hashbrown::HashMap;

use super::listing::Listing;

/// All inputs are one class if the outputs stay face down, and otherwise those with the same outputs.
pub struct Classes {
    of_input: Vec<u32>,
    /// Each in rising order.
    pub members: Vec<Vec<usize>>,
}

impl Classes {
    pub fn of(listing: &Listing) -> Self {
        let is_open = listing.is_open();
        let mut known = HashMap::new();
        let mut classes = Self { of_input: Vec::new(), members: Vec::new() };
        for input in 0..listing.domain().len() {
            let told = if is_open { listing.outputs(input) } else { Vec::new() };
            let class = *known.entry(told).or_insert_with(|| {
                classes.members.push(Vec::new());
                classes.members.len() - 1
            });
            classes.of_input.push(class as u32);
            classes.members[class].push(input);
        }
        classes
    }

    pub fn class(&self, input: usize) -> usize {
        self.of_input[input] as usize
    }

    /// The inputs in the class of this one, itself included.
    pub fn fellows(&self, input: usize) -> &[usize] {
        &self.members[self.class(input)]
    }
}
