//! The shuffles of a listing, and what the field calls them.

use graph_shuffle::machine::{Chance, Law, Op};
use graph_shuffle::{Error, Group, Perm, Piles, Shuffle, Step};
use hashbrown::HashSet;
use num_traits::One;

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

    /// The kind of a uniform rotation of so many piles of so many cards.
    fn of_cut(piles: usize, size: usize) -> Self {
        match (piles, size) {
            (_, 1) => Self::RandomCut,
            (2, _) => Self::Bisection,
            _ => Self::PileShifting,
        }
    }

    /// The kind of a uniform group of this order, which is a cut if one of `elements` rotates piles.
    fn of_group<'a>(order: Option<usize>, elements: impl IntoIterator<Item = &'a Perm>) -> Self {
        let cut = |element: &Perm| {
            let (order, cycles) = (order?, element.cycles());
            let rotates = !cycles.is_empty() && cycles.iter().all(|cycle| cycle.len() == order);
            rotates.then(|| Self::of_cut(order, cycles.len()))
        };
        elements.into_iter().find_map(cut).unwrap_or(Self::Other { uniform: true, closed: true })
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
                let group = Group::generated(piles.len(), &perms)?;
                Shuffle::group(piles, group)
            }
        });
        let Op::Shuffle(piles, law) = Op::of(&step) else { unreachable!("it was made as one") };
        let kind = match law {
            Law::Scramble(_) if piles.len() > 2 => ShuffleKind::Scramble,
            Law::Group(group) => {
                ShuffleKind::of_group(group.order().try_into().ok(), group.generators())
            }
            Law::Weighted(list) => kind_of_list(list),
            _ => ShuffleKind::of_cut(piles.len(), piles[0].len()),
        };
        Ok((step, kind))
    }
}

/// A pile for each card that is moved, and the permutations of those piles.
fn on_moved_cards<'a>(
    perms: impl Iterator<Item = &'a Perm> + Clone,
) -> Result<(Piles, Vec<Perm>), Error> {
    let mut moved = Vec::from_iter(perms.clone().flat_map(Perm::cycles).flatten());
    moved.sort_unstable();
    moved.dedup();
    let restricted = |perm: &Perm| {
        Perm::new(
            moved.iter().map(|&at| moved.partition_point(|&position| position < perm.images()[at])),
        )
    };
    Ok((
        moved.iter().map(|&at| vec![at]).collect(),
        perms.map(restricted).collect::<Result<_, _>>()?,
    ))
}

fn kind_of_list(list: &[(Perm, u64)]) -> ShuffleKind {
    let perms = Vec::from_iter(list.iter().map(|(perm, _)| perm));
    match (list.iter().all(|(_, weight)| *weight == list[0].1), is_group(&perms)) {
        (true, true) => ShuffleKind::of_group(Some(list.len()), perms),
        (uniform, closed) => ShuffleKind::Other { uniform, closed },
    }
}

/// Grows a subgroup within the list, by one generator at a time, until a product leaves the list.
fn is_group(perms: &[&Perm]) -> bool {
    let listed: HashSet<&Perm> = perms.iter().copied().collect();
    let mut reached = vec![Perm::identity(perms[0].degree())];
    let (mut known, mut generators) = (HashSet::<Perm>::from_iter(reached.clone()), Vec::new());
    for &perm in perms {
        if known.contains(perm) {
            continue;
        }
        generators.push(perm);
        let mut at = 0;
        while at < reached.len() {
            for product in
                Vec::from_iter(generators.iter().map(|generator| reached[at].then(generator)))
            {
                if !listed.contains(&product) {
                    return false;
                }
                if known.insert(product.clone()) {
                    reached.push(product);
                }
            }
            at += 1;
        }
    }
    true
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
        match Spread::generators(chance).filter(|_| outcomes::count(chance) > most.into()) {
            Some(generators) => Self::Generated(generators.iter().map(perm).collect()),
            None => {
                let list = Spread::list(chance, usize::MAX).expect("the weights of a list fit");
                let whole = outcomes::total_weight(chance);
                let each = |(order, weight): &(_, u64)| {
                    (perm(order), Fraction::new((*weight).into(), whole.clone()))
                };
                Self::Listed(list.iter().map(each).collect())
            }
        }
    }
}

/// A permutation as a listing has it.
pub fn spelt(perm: &Perm) -> String {
    if perm.is_identity() { "id".into() } else { perm.to_string() }
}
