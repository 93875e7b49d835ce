//! Which tables a problem gets, and which cell of each a trial falls in.

use graph_shuffle::Group;
use num_traits::ToPrimitive;

use crate::Options;
use crate::problem::Problem;
use crate::shape::mix;
use crate::stats::Table;

/// The largest group whose elements are counted one by one.
const MAX_TABULATED: usize = 1 << 20;

/// The most output slots that are watched.
const MAX_WATCHED: usize = 32;

/// Places and distances are told apart up to this modulus. A prime suits every pile size.
pub(super) const MODULUS: usize = 251;

/// The classes of a hashed view, and the most classes of outputs, inputs or pairs of inputs.
pub(super) const HASH_CLASSES: usize = 256;
pub(super) const MAX_CLASSES: usize = 128;

pub(super) struct Layout<'a> {
    pub group: &'a Group,
    /// The group's order, if its elements are counted one by one.
    pub tabulated: Option<usize>,
    /// The images of each element by rank, for a small group. Comparing is quicker than sifting.
    elements: Vec<u16>,
    pub seed: u64,
    pub cards: usize,
    pub views: Vec<View>,
    pub joint_rows: usize,
    /// The class of each input, and of each pair of inputs.
    input_classes: Vec<u8>,
    pair_classes: Vec<u8>,
}

/// Something that the players can work out about the cards that become outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    /// Where a slot's card lay after the last shuffle, modulo [`MODULUS`].
    Place(usize),
    /// The same to within a fraction of the row, for a row longer than the modulus.
    Region(usize),
    /// How far the second slot's card lay from the first's, modulo [`MODULUS`].
    Distance(usize, usize),
}

impl<'a> Layout<'a> {
    pub fn new(problem: &'a Problem, options: &Options) -> Self {
        let (group, cards) = (&problem.group, problem.protocol.cards());
        let n = group.degree();
        let tabulated = group.order().to_usize().filter(|&order| order <= MAX_TABULATED);
        let listed = tabulated.filter(|order| order * n <= 1 << 15).unwrap_or(0);
        let elements = (0..listed).filter_map(|rank| group.element(&rank.into()));
        let elements = elements
            .flat_map(|perm| Vec::from_iter(perm.images().iter().map(|&image| image as u16)));

        // Slots that the group moves, orbit by orbit, evenly thinned. Each is paired with the next.
        let moved: Vec<usize> =
            group.orbits().into_iter().filter(|orbit| orbit.len() > 1).flatten().collect();
        let watched =
            crate::tables::runs(moved.len(), MAX_WATCHED).into_iter().map(|run| run.start);
        let mut views: Vec<View> = watched.clone().map(|at| View::Place(moved[at])).collect();
        views.extend(watched.clone().filter(|_| cards > MODULUS).map(|at| View::Region(moved[at])));
        let neighbours =
            watched.filter_map(|at| Some(View::Distance(moved[at], *moved.get(at + 1)?)));
        views.extend(neighbours);

        // Pairs are ordered by their difference, so that pooling neighbours keeps a pattern in it.
        let class = |index: usize, of: usize| (index * of.min(MAX_CLASSES) / of) as u8;
        let pair_class = |pair: usize| class((pair % n + n - pair / n) % n * n + pair / n, n * n);
        Self {
            group,
            tabulated,
            elements: elements.collect(),
            seed: options.seed,
            cards,
            views,
            joint_rows: options.detail.joint_rows(cards),
            input_classes: (0..n).map(|input| class(input, n)).collect(),
            pair_classes: (0..n * n).map(pair_class).collect(),
        }
    }

    /// An empty table of a hashed view against the output.
    pub fn hashed_table(&self) -> Table {
        Table::new(HASH_CLASSES, self.tabulated.map_or(MAX_CLASSES, |order| order.min(MAX_CLASSES)))
    }

    pub fn view_table(&self, view: View) -> Table {
        let n = self.group.degree();
        match view {
            View::Place(_) | View::Region(_) => {
                Table::new(self.cards.min(MODULUS), n.min(MAX_CLASSES))
            }
            View::Distance(..) => {
                Table::new((2 * self.cards).min(MODULUS), (n * n).min(MAX_CLASSES))
            }
        }
    }

    /// The row and the column of a trial.
    #[inline]
    pub fn cell(&self, view: View, sources: &[u16], places: &[u32]) -> (usize, usize) {
        let input = |slot: usize| usize::from(self.input_classes[usize::from(sources[slot])]);
        match view {
            View::Place(slot) => (places[slot] as usize % MODULUS, input(slot)),
            View::Region(slot) => (places[slot] as usize * MODULUS / self.cards, input(slot)),
            View::Distance(a, b) => {
                let pair = usize::from(sources[a]) * sources.len() + usize::from(sources[b]);
                let distance = self.cards + places[b] as usize - places[a] as usize;
                (distance % MODULUS, self.pair_classes[pair].into())
            }
        }
    }

    /// A word for an output in the group: its rank if the group is tabulated, and otherwise a hash.
    #[inline]
    pub fn identify(&self, images: &[u16], scratch: &mut [u16]) -> Option<u64> {
        let digits = self.group.radices().zip(self.group.coordinates(images));
        let id = match self.tabulated {
            Some(_) => digits.fold(0, |rank, (radix, digit)| rank * radix + digit) as u64,
            None => images
                .iter()
                .fold(self.seed, |hash, &image| mix(hash ^ u64::from(image)).wrapping_add(1)),
        };
        let member = if self.elements.is_empty() {
            scratch.copy_from_slice(images);
            self.group.sifts(scratch)
        } else {
            self.elements[id as usize * images.len()..][..images.len()] == *images
        };
        member.then_some(id)
    }
}
