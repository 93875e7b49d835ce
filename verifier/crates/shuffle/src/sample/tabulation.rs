//! Which tables a problem gets, and which cell of each a trial falls in.

use std::collections::BTreeSet;

use graph_shuffle::Perm;
use graph_shuffle::machine::{StabiliserChain, Stream};
use num_traits::ToPrimitive;

use super::ranks::Ranks;
use crate::problem::{Problem, Sources};
use crate::statistics::{MAX_CLASSES, MODULUS, REGIONS, View, Whereabouts};
use crate::target::TargetLaw;
use base::options::Options;
use math::hash::{mix, salt};
use math::stats::ContingencyTable;

/// The largest group whose elements are counted one by one.
const MAX_TABULATED: usize = 1 << 20;

/// The most output slots that are watched.
const MAX_WATCHED: usize = 32;

/// So many trials feed every table. After them the tables take turns, which keeps a trial cheap.
const THOROUGH_TRIALS: u64 = 1 << 16;

/// The trials of one turn: enough for a table to earn its place in the processor's cache.
const TURN: u64 = 16 * Stream::BLOCK;

/// Whether a trial feeds the table that has one turn in `every`.
pub(super) fn is_due(trial: u64, every: usize, phase: usize) -> bool {
    trial < THOROUGH_TRIALS || (trial / TURN) as usize % every == phase
}

pub(super) fn arrangements_are_due(trial: u64) -> bool {
    is_due(trial, 4, 3)
}

pub(super) struct Tabulation<'a> {
    pub chain: &'a StabiliserChain,
    /// A target that is not uniform on the group. The chain then plays no part.
    pub law: Option<&'a TargetLaw>,
    inputs: usize,
    /// The number of the target's outputs, if they are counted one by one.
    pub tabulated: Option<usize>,
    /// For a small group.
    pub ranks: Option<Ranks>,
    pub seed: u64,
    pub cards: usize,
    pub views: Vec<Whereabouts>,
    pub joint_rows: usize,
    /// The slots that the group moves.
    pub moved: Vec<usize>,
    /// A word to hash each input by.
    pub input_words: Vec<u64>,
    /// The class of each input, and of each pair of inputs.
    input_classes: Vec<u8>,
    pair_classes: Vec<u8>,
}

impl<'a> Tabulation<'a> {
    pub fn new(problem: &'a Problem, options: &Options) -> Self {
        let (group, cards) = (&problem.group, problem.protocol.cards());
        let n = group.degree();
        let law = problem.law.as_deref();
        let tabulated = match law {
            Some(law) => law.listed().map(<[_]>::len),
            None => group.order().to_usize().filter(|&order| order <= MAX_TABULATED),
        };

        // Slots that the group moves, orbit by orbit, evenly thinned. Each is paired with the next.
        let moved: Vec<usize> =
            group.orbits().into_iter().filter(|orbit| orbit.len() > 1).flatten().collect();
        let watched = math::split::runs(moved.len(), MAX_WATCHED).into_iter().map(|run| run.start);
        let mut views: Vec<Whereabouts> =
            watched.clone().map(|at| Whereabouts::Place(moved[at])).collect();
        // In a short row a place already tells its region.
        if cards > MODULUS {
            views.extend(watched.clone().map(|index| Whereabouts::Region(moved[index])));
        }
        let neighbours =
            watched.filter_map(|at| Some(Whereabouts::Distance(moved[at], *moved.get(at + 1)?)));
        views.extend(neighbours);

        // Pairs are ordered by their difference, so that pooling neighbours keeps a pattern in it.
        let class = |index: usize, of: usize| (index * of.min(MAX_CLASSES) / of) as u8;
        let pair_class = |pair: usize| class((pair % n + n - pair / n) % n * n + pair / n, n * n);
        Self {
            chain: StabiliserChain::of(group),
            law,
            inputs: n,
            tabulated,
            ranks: if law.is_none() { tabulated.and_then(|n| Ranks::new(group, n)) } else { None },
            seed: options.seed,
            cards,
            views,
            joint_rows: options.detail.joint_rows(cards),
            moved,
            input_words: (0..n).map(salt).collect(),
            input_classes: (0..n).map(|input| class(input, n)).collect(),
            pair_classes: (0..n * n).map(pair_class).collect(),
        }
    }

    /// The number of values of each coordinate. Outside a group, those are the places of the first inputs.
    pub fn radices(&self) -> Vec<usize> {
        match self.law {
            Some(_) => vec![self.inputs; self.inputs.min(MAX_WATCHED)],
            None => self.chain.radices().collect(),
        }
    }

    #[inline]
    pub fn count_coordinates(&self, images: &[u16], counts: &mut [Vec<u64>]) {
        let add = |(counts, value): (&mut Vec<u64>, usize)| counts[value] += 1;
        match self.law {
            Some(_) => {
                counts.iter_mut().zip(images.iter().map(|&image| image.into())).for_each(add)
            }
            None => counts.iter_mut().zip(self.chain.coordinates(images)).for_each(add),
        }
    }

    /// The indices of the views that a trial feeds.
    pub fn due_views(&self, trial: u64) -> impl Iterator<Item = usize> + use<> {
        let views = self.views.len();
        (0..views).filter(move |&index| is_due(trial, views, index))
    }

    /// The slots whose places the tables of a trial need.
    pub fn due_slots(&self, trial: u64) -> Vec<usize> {
        if arrangements_are_due(trial) {
            return self.moved.clone();
        }
        let slots = self.due_views(trial).flat_map(|index| match self.views[index] {
            Whereabouts::Place(slot) | Whereabouts::Region(slot) => [slot, slot],
            Whereabouts::Distance(a, b) => [a, b],
        });
        BTreeSet::from_iter(slots).into_iter().collect()
    }

    /// An empty table for a view.
    pub fn table(&self, view: View) -> ContingencyTable {
        let (rows, columns) = view.size(self.cards, self.inputs, self.tabulated);
        ContingencyTable::new(rows, columns)
    }

    /// The row and the column of a trial.
    #[inline(always)]
    pub fn cell(
        &self,
        view: Whereabouts,
        Sources(sources): Sources,
        positions: &[u32],
    ) -> (usize, usize) {
        let input = |slot: usize| usize::from(self.input_classes[usize::from(sources[slot])]);
        match view {
            Whereabouts::Place(slot) => (positions[slot] as usize % MODULUS, input(slot)),
            Whereabouts::Region(slot) => {
                let n = sources.len();
                let region = positions[slot] as usize * REGIONS / self.cards;
                (region, usize::from(sources[slot]) * n.min(REGIONS) / n)
            }
            Whereabouts::Distance(a, b) => {
                let pair = usize::from(sources[a]) * sources.len() + usize::from(sources[b]);
                let distance = self.cards + positions[b] as usize - positions[a] as usize;
                (distance % MODULUS, self.pair_classes[pair].into())
            }
        }
    }

    /// A word for an output of the target: its rank if those are tabulated, and otherwise a hash.
    /// In that case `images` is left with the output's images.
    #[inline]
    pub fn identify(
        &self,
        Sources(sources): Sources,
        images: &mut [u16],
        scratch: &mut [u16],
    ) -> Option<u64> {
        (0..).zip(sources).for_each(|(slot, &input)| images[usize::from(input)] = slot);
        let absorb = |hash: u64, &image: &u16| mix(hash ^ u64::from(image)).wrapping_add(1);
        let hash = || images.iter().fold(self.seed, absorb);
        if let Some(law) = self.law {
            let output = Perm::new(images.iter().map(|&image| image.into())).ok()?;
            return match law.listed() {
                Some(listed) => listed.binary_search(&output).ok().map(|rank| rank as u64),
                None => (law.weight(&output) > 0).then(hash),
            };
        }
        scratch.copy_from_slice(images);
        let digits = self.chain.radices().zip(self.chain.coordinates(images));
        self.chain.sifts(scratch).then(|| match self.tabulated {
            Some(_) => digits.fold(0, |rank, (radix, digit)| rank * radix + digit) as u64,
            None => hash(),
        })
    }
}
