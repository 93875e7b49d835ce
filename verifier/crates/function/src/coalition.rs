//! Players who pool what they see.

use itertools::Itertools;

use crate::listing::{Listing, PrivateStep, StepRole};

/// The indices of its players, in rising order. The onlookers are the coalition with none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coalition(pub Vec<usize>);

impl Coalition {
    /// All that a listing must stand, with the smallest first.
    pub fn all(listing: &Listing) -> Vec<Self> {
        let players = &listing.specification.players;
        let sizes = 0..=players.largest_coalition.min(players.all.len());
        sizes.flat_map(|size| (0..players.all.len()).combinations(size)).map(Self).collect()
    }

    pub fn is_onlookers(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a step adds to its view: a turn, or a toss or a look by one of its players.
    pub fn sees(&self, listing: &Listing, step: usize) -> bool {
        match &listing.meanings[step].role {
            StepRole::Turn(_) => true,
            StepRole::Private(player, PrivateStep::Toss { .. } | PrivateStep::Look { .. }) => {
                self.0.contains(player)
            }
            _ => false,
        }
    }

    /// That, for each step of the program.
    pub fn sight(&self, listing: &Listing) -> Vec<bool> {
        (0..listing.meanings.len()).map(|step| self.sees(listing, step)).collect()
    }

    /// The indices of the input variables that it knows.
    pub fn known(&self, listing: &Listing) -> Vec<usize> {
        let each = self.0.iter().flat_map(|&player| &listing.players()[player].knows);
        each.copied().sorted().dedup().collect()
    }

    /// The indices of the outputs that it is handed, or that are open.
    pub fn told(&self, listing: &Listing) -> Vec<usize> {
        if listing.is_open() {
            return (0..listing.specification.outputs.len()).collect();
        }
        let each = self.0.iter().flat_map(|&player| &listing.players()[player].gets);
        each.copied().sorted().dedup().collect()
    }
}
