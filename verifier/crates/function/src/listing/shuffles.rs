//! The shuffles of a listing, and what the field calls them.

use graph_shuffle::machine::{Chance, Law, Op};
use graph_shuffle::{Error, Group, Perm, Piles, Shuffle, Step};
use hashbrown::HashSet;
use itertools::Itertools;
use num_traits::One;
use pathfinding::directed::bfs::bfs_reach;

use base::memory;
use engine::outcomes;
use engine::spread::Spread;
use math::exact::Fraction;

/// A shuffle (Π, F), as it was written. Permutations are on the whole row.
#[derive(Clone, Debug, PartialEq)]
pub enum WrittenShuffle {
    /// With positive weights. A permutation may stand twice.
    List(Vec<(Perm, u64)>),
    Generated(Vec<Perm>),
    Cut(Piles),
    Scramble(Piles),
}

/// From the easiest to do by hand to the hardest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ShuffleKind {
    RandomCut,
    Bisection,
    PileShifting,
    Scramble,
    /// Any other, by whether its weights are equal and whether its permutations are a group.
    Other {
        uniform: bool,
        closed: bool,
    },
}

impl ShuffleKind {
    pub fn is_uniform(self) -> bool {
        !matches!(self, Self::Other { uniform: false, .. })
    }

    pub fn is_closed(self) -> bool {
        !matches!(self, Self::Other { closed: false, .. })
    }

    /// The kind of a uniform rotation of these piles.
    fn of_cut(piles: &[Vec<usize>]) -> Self {
        match (piles.len(), piles[0].len()) {
            (_, 1) => Self::RandomCut,
            (2, _) => Self::Bisection,
            _ => Self::PileShifting,
        }
    }

    /// The kind of a uniform group of this order, which is a cut if one of `elements` rotates piles.
    fn of_group(order: usize, elements: &[Perm]) -> Self {
        match elements.iter().find_map(|element| piles_of_cut(element, order)) {
            Some(piles) => Self::of_cut(&piles),
            None => Self::Other { uniform: true, closed: true },
        }
    }
}

impl WrittenShuffle {
    /// The machine's step, and its kind.
    pub fn step(&self) -> Result<(Step, ShuffleKind), Error> {
        let step = Step::shuffle(match self {
            Self::Cut(piles) => Shuffle::cut(piles.clone()),
            Self::Scramble(piles) => Shuffle::scramble(piles.clone()),
            Self::List(list) => {
                let (piles, perms) = on_moved_cards(list.iter().map(|(perm, _)| perm))?;
                let weights = list.iter().map(|&(_, weight)| weight);
                Shuffle::weighted(piles, perms.into_iter().zip(weights).collect())
            }
            Self::Generated(generators) => {
                let (piles, perms) = on_moved_cards(generators.iter())?;
                // A stabiliser chain on n points lists up to n²/2 permutations, in tables that double.
                memory::claim(2 * piles.len().pow(3)).map_err(|limit| {
                    limit.refusal(
                        "the listing",
                        "give it fewer `shuffle <…>` lines on so many cards",
                    )
                })?;
                let group = Group::generated(piles.len(), &perms)?;
                Shuffle::group(piles, group)
            }
        });
        let Op::Shuffle(piles, law) = Op::of(&step) else { unreachable!("it was made as one") };
        let kind = match law {
            Law::Scramble(_) if piles.len() > 2 => ShuffleKind::Scramble,
            Law::Group(group) => ShuffleKind::of_group(
                group.order().try_into().unwrap_or(usize::MAX),
                group.generators(),
            ),
            Law::Weighted(list) => kind_of_list(list),
            _ => ShuffleKind::of_cut(piles),
        };
        Ok((step, kind))
    }
}

/// A pile for each card that is moved, and the permutations of those piles.
fn on_moved_cards<'a>(
    perms: impl Iterator<Item = &'a Perm> + Clone,
) -> Result<(Piles, Vec<Perm>), Error> {
    let moved = perms.clone().flat_map(Perm::cycles).flatten().sorted().dedup().collect_vec();
    let index = |position: usize| moved.partition_point(|&other| other < position);
    let restricted =
        |perm: &Perm| Perm::new(moved.iter().map(|&point| index(perm.images()[point])));
    let piles = moved.iter().map(|&point| vec![point]).collect();
    Ok((piles, perms.map(restricted).try_collect()?))
}

fn kind_of_list(list: &[(Perm, u64)]) -> ShuffleKind {
    let (perms, weights): (Vec<Perm>, Vec<u64>) = list.iter().cloned().unzip();
    match (weights.iter().all_equal(), generators(&perms).is_some()) {
        (true, true) => ShuffleKind::of_group(perms.len(), &perms),
        (uniform, closed) => ShuffleKind::Other { uniform, closed },
    }
}

/// A few that generate all of these distinct permutations, if those are a group.
///
/// The subgroup is listed, and no stabiliser chain is built, so that the work stops at the length of the
/// list even where it generates a huge group.
pub(crate) fn generators(perms: &[Perm]) -> Option<Vec<Perm>> {
    let identity = Perm::identity(perms[0].degree());
    let mut subgroup = HashSet::<Perm>::from_iter([identity.clone()]);
    let mut chosen = Vec::new();
    for perm in perms {
        if !subgroup.contains(perm) {
            chosen.push(perm.clone());
            let products = |element: &Perm| chosen.iter().map(|by| element.then(by)).collect_vec();
            subgroup = bfs_reach(identity.clone(), products).take(perms.len() + 1).collect();
            if subgroup.len() > perms.len() {
                return None;
            }
        }
    }
    // The subgroup has every permutation of the list, and is no larger.
    Some(chosen)
}

/// The piles that `perm` rotates by one place, if they are `count` many. Its powers are then their cut.
pub(crate) fn piles_of_cut(perm: &Perm, count: usize) -> Option<Piles> {
    let cycles = perm.cycles();
    if cycles.is_empty() || cycles.iter().any(|cycle| cycle.len() != count) {
        return None;
    }
    Some((0..count).map(|pile| cycles.iter().map(|cycle| cycle[pile]).collect()).collect())
}

/// Where the cards of a row go when its `piles` take this order.
pub fn moved_cards(cards: usize, piles: &[Vec<usize>], order: &[u32]) -> Perm {
    let mut images = Vec::from_iter(0..cards);
    for (place, &pile) in piles.iter().zip(order) {
        piles[pile as usize].iter().zip(place).for_each(|(&from, &to)| images[from] = to);
    }
    Perm::new(images).expect("piles share no card")
}

/// A shuffle of the machine as a set of permutations of the row.
pub enum ShuffleSet {
    /// Each with its probability.
    Listed(Vec<(Perm, Fraction)>),
    Generated(Vec<Perm>),
}

impl ShuffleSet {
    /// A group is listed if it has no more than `most` elements.
    pub fn of(op: &Op, cards: usize, most: u32) -> Self {
        let Some(chance) = Chance::of(op) else {
            return Self::Listed(vec![(Perm::identity(cards), Fraction::one())]);
        };
        let perm = |order: &Vec<u32>| moved_cards(cards, op.piles(), order);
        if let Some(generators) = Spread::generators(chance)
            && outcomes::count(chance) > most.into()
        {
            return Self::Generated(generators.iter().map(perm).collect());
        }
        let list = Spread::list(chance, usize::MAX).expect("a list can be listed");
        let whole = outcomes::total_weight(chance);
        let share = |weight: u128| Fraction::new(weight.into(), whole.clone());
        Self::Listed(list.iter().map(|(order, weight)| (perm(order), share(*weight))).collect())
    }
}

/// A permutation as a listing has it.
pub fn spelt(perm: &Perm) -> String {
    if perm.is_identity() { "id".into() } else { perm.to_string() }
}
