//! A coalition whose view is sampled, and the decoys that it must not be able to tell from the truth.

use graph_shuffle::machine::Stream;

use crate::classes::Classes;
use crate::coalition::Coalition;
use crate::listing::Listing;

pub(super) struct Watchers<'a> {
    pub listing: &'a Listing,
    pub coalition: &'a Coalition,
    classes: Classes,
    /// If the outputs are random: for each class, the draws of its cases up to each one.
    draws_so_far: Vec<Vec<usize>>,
}

impl<'a> Watchers<'a> {
    pub fn new(listing: &'a Listing, coalition: &'a Coalition) -> Self {
        let classes = Classes::of_cases(listing, coalition);
        let mut draws_so_far = Vec::new();
        if listing.specification.is_random() {
            for members in &classes.members {
                let mut sum = 0;
                draws_so_far.push(Vec::from_iter(members.iter().map(|&case| {
                    sum += listing.cases.get(case).draws;
                    sum
                })));
            }
        }
        Self { listing, coalition, classes, draws_so_far }
    }

    /// A uniform other input of the same class, if there is one.
    pub fn other_input(&self, input: usize, stream: &mut Stream) -> Option<usize> {
        let fellows = self.classes.fellows(input);
        if fellows.len() == 1 {
            return None;
        }
        let drawn = fellows[stream.below(fellows.len() as u64 - 1) as usize];
        Some(if drawn == input { fellows[fellows.len() - 1] } else { drawn })
    }

    /// A case of the same class, each as likely as in a right run. It may be the same one, since cases
    /// that differ in weight would otherwise not be exchangeable.
    pub fn weighted_decoy(&self, case: usize, stream: &mut Stream) -> usize {
        let so_far = &self.draws_so_far[self.classes.class(case)];
        let drawn = stream.below(so_far[so_far.len() - 1] as u64) as usize;
        self.classes.fellows(case)[so_far.partition_point(|&draws| draws <= drawn)]
    }
}
