//! What an observer must not be able to tell apart.

use std::hash::Hash;

use hashbrown::HashMap;

use super::coalition::Coalition;
use super::listing::Listing;

/// A partition of the inputs, or of the cases. Without `chance` those are the same.
pub struct Classes {
    of_member: Vec<u32>,
    /// Each in rising order.
    pub members: Vec<Vec<usize>>,
}

impl Classes {
    /// The inputs that must give the trace one distribution. They are all one class if the outputs stay
    /// face down, and otherwise those whose outputs have one distribution.
    pub fn of(listing: &Listing) -> Self {
        let is_open = listing.is_open();
        let told = |input: usize| {
            let cases = listing.cases.of_input(input).map(|case| listing.cases.get(case));
            Vec::from_iter(cases.filter(|_| is_open).map(|case| (case.outputs, case.draws)))
        };
        Self::by((0..listing.domain().len()).map(told))
    }

    /// The cases that agree on all that a coalition may learn.
    pub fn of_cases(listing: &Listing, coalition: &Coalition) -> Self {
        let (known, told) = (coalition.known(listing), coalition.told(listing));
        let may_learn = |case: usize| {
            let outputs = listing.cases.outputs(case);
            let mut values = Vec::from_iter(told.iter().map(|&output| outputs[output]));
            if !known.is_empty() {
                let inputs = listing.domain().values(listing.cases.get(case).input);
                values.extend(known.iter().map(|&variable| inputs[variable]));
            }
            values
        };
        Self::by((0..listing.cases.len()).map(may_learn))
    }

    fn by(keys: impl Iterator<Item: Hash + Eq>) -> Self {
        let mut known = HashMap::new();
        let mut classes = Self { of_member: Vec::new(), members: Vec::new() };
        for (member, key) in keys.enumerate() {
            let class = *known.entry(key).or_insert_with(|| {
                classes.members.push(Vec::new());
                classes.members.len() - 1
            });
            classes.of_member.push(class as u32);
            classes.members[class].push(member);
        }
        classes
    }

    pub fn class(&self, member: usize) -> usize {
        self.of_member[member] as usize
    }

    /// The members of this one's class, itself included.
    pub fn fellows(&self, member: usize) -> &[usize] {
        &self.members[self.class(member)]
    }
}
