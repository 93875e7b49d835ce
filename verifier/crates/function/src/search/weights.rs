//! Shuffles whose weights are solved for, so that the turn after them is secure.
//!
//! What that turn shows depends only on how likely each card is to be brought under it. So security is
//! a linear equation in one weight for each position. These shuffles are a sample of their class: they
//! find protocols, and never take part in a proof that there is none.

use graph_shuffle::Perm;
use itertools::Itertools;
use num_integer::Integer;

use super::deck::Deck;
use super::groups::ShuffleGroup;
use super::orbits::Support;
use super::state::{Term, by_input};

/// The most positions that one solution draws from, the most that its weights sum to, and the most
/// permutations of a uniform list.
const MOST_SOURCES: usize = 4;
const MOST_WEIGHT: i128 = 64;
const MOST_LISTED: u32 = 4;
/// The most shuffles that are tried for one solution.
const MOST_TRIED: usize = 720;

/// A shuffle, and the position to turn after it.
pub(super) type WeightedShuffle = (Vec<(Perm, u32)>, usize);

/// Positions with weights, such that a card drawn from them tells nothing.
type Mixture = Vec<(usize, u32)>;

/// What the card at each position of an exact state would tell.
pub(super) struct Biases {
    /// For each position, input and face, the weight less that of the first input.
    excess: Vec<Vec<i64>>,
    /// For each position, a bit for each face that the first input can have there.
    faces: Vec<u16>,
    /// The answers of `can_turn` so far.
    known: Vec<Option<bool>>,
}

fn members(set: u16) -> impl Iterator<Item = usize> + Clone {
    (0..16).filter(move |at| set >> at & 1 == 1)
}

impl Biases {
    pub fn of(deck: &Deck, state: &[Term]) -> Self {
        let kinds = deck.faces.len();
        let inputs = by_input(state).count();
        let mut excess = vec![vec![0; inputs * kinds]; deck.cards];
        for (input, rows) in by_input(state).enumerate() {
            for term in rows {
                for (weights, &face) in excess.iter_mut().zip(deck.row(term.row())) {
                    weights[input * kinds + usize::from(face)] += i64::from(term.weight());
                }
            }
        }
        let possible =
            |weights: &Vec<i64>| (0..kinds).map(|face| u16::from(weights[face] > 0) << face).sum();
        let faces = excess.iter().map(possible).collect();
        for weights in &mut excess {
            (0..weights.len()).rev().for_each(|at| weights[at] -= weights[at % kinds]);
        }
        Self { excess, faces, known: vec![None; 1 << deck.cards] }
    }

    /// Whether a card drawn uniformly from this set of positions may be turned, and can show two faces.
    /// A uniform group brings such a card to each position of an orbit.
    pub fn can_turn(&mut self, orbit: u16) -> bool {
        *self.known[usize::from(orbit)].get_or_insert_with(|| {
            let sum =
                |cell: usize| members(orbit).map(|member| self.excess[member][cell]).sum::<i64>();
            members(orbit).fold(0, |faces, at| faces | self.faces[at]).count_ones() > 1
                && (0..self.excess[0].len()).all(|cell| sum(cell) == 0)
        })
    }

    pub fn can_turn_after(&mut self, group: &ShuffleGroup) -> bool {
        group.position_orbits.iter().any(|&orbit| self.can_turn(orbit))
    }

    /// The solutions with the fewest positions. All others are sums of such.
    pub fn mixtures(&self) -> Vec<Mixture> {
        let sets = (1..=MOST_SOURCES).flat_map(|size| (0..self.excess.len()).combinations(size));
        sets.filter_map(|sources| self.solve(&sources)).collect()
    }

    /// The sets of three positions from which a uniform card tells nothing. A uniform list needs them
    /// even where they are sums of smaller solutions, since it cannot have one permutation twice.
    pub fn even_triples(&mut self) -> Vec<Mixture> {
        let triples = (0..self.excess.len()).combinations(3);
        let even = triples.filter(|triple| self.can_turn(triple.iter().map(|at| 1 << at).sum()));
        even.map(|triple| triple.into_iter().map(|at| (at, 1)).collect()).collect()
    }

    /// The weights on these positions, if they are fixed up to a factor, and positive.
    ///
    /// This finds the null space by fraction-free elimination, one equation at a time.
    fn solve(&self, sources: &[usize]) -> Option<Mixture> {
        let unit = |at: usize| std::array::from_fn(|axis| i128::from(axis == at));
        let mut basis: Vec<[i128; MOST_SOURCES]> = (0..sources.len()).map(unit).collect();
        for cell in 0..self.excess[0].len() {
            let excess = |&at: &usize| i128::from(self.excess[at][cell]);
            let error = |weights: &[i128; MOST_SOURCES]| -> i128 {
                sources
                    .iter()
                    .map(excess)
                    .zip(weights)
                    .map(|(excess, weight)| excess * weight)
                    .sum()
            };
            let Some(at) = basis.iter().position(|vector| error(vector) != 0) else { continue };
            let pivot = basis.swap_remove(at);
            for vector in &mut basis {
                let (of_vector, of_pivot) = (error(vector), error(&pivot));
                *vector = std::array::from_fn(|column| {
                    vector[column] * of_pivot - pivot[column] * of_vector
                });
                let divisor = vector.iter().fold(0, |divisor, weight| weight.gcd(&divisor));
                *vector = vector.map(|weight| weight / divisor);
            }
            // Weights this large would be dropped in the end, and could overflow before that.
            if basis.is_empty() || basis.as_flattened().iter().any(|weight| weight.abs() >> 40 > 0)
            {
                return None;
            }
        }
        let [only] = basis[..] else { return None };
        let weights = only[..sources.len()].iter().map(|weight| weight * only[0].signum());
        if weights.clone().any(|weight| weight <= 0) || weights.clone().sum::<i128>() > MOST_WEIGHT
        {
            return None;
        }
        Some(sources.iter().copied().zip(weights.map(|weight| weight as u32)).collect())
    }

    /// For each orbit of a group that equal weights do not serve, weights that do.
    pub fn weigh_group(
        &mut self,
        mixtures: &[Mixture],
        group: &ShuffleGroup,
    ) -> Vec<WeightedShuffle> {
        let weighted = |&orbit: &u16| {
            if orbit.count_ones() < 2 || self.can_turn(orbit) {
                return None;
            }
            let mut weights = [0; 16];
            let within = mixtures
                .iter()
                .filter(|mixture| mixture.iter().all(|(at, _)| orbit >> at & 1 == 1));
            within.flatten().for_each(|&(at, weight)| weights[at] += weight);
            if members(orbit).any(|member| weights[member] == 0) {
                return None;
            }
            let turned = orbit.trailing_zeros() as usize;
            let weighted = |perm: &Perm| (perm.clone(), weights[perm.inverse().images()[turned]]);
            Some((group.few_elements()?.iter().map(weighted).collect(), turned))
        };
        group.position_orbits.iter().filter_map(weighted).collect()
    }
}

/// Lists that need not be groups, from `perms`. Each brings the cards of one mixture under the turn, by a
/// permutation with that card's weight, or if `is_uniform` by as many permutations.
pub(super) fn weigh_lists(
    deck: &Deck,
    state: &[Term],
    mixtures: &[Mixture],
    perms: &[Perm],
    is_uniform: bool,
) -> Vec<WeightedShuffle> {
    let support = Support::of(deck, state);
    let fits =
        |perm: &&Perm| support.rows.iter().all(|&row| !support.clashes(row, deck.moved(row, perm)));
    let image =
        |perm| state.iter().map(|term| term.moved(deck, perm)).sorted_unstable().collect_vec();
    let images = Vec::from_iter(perms.iter().filter(fits).map(|perm| (image(perm), perm)));
    // Two cards that may each be turned may be mixed with any weights, of which equal ones are tried.
    let singles = mixtures.iter().filter(|mixture| mixture.len() == 1);
    let pairs = singles.tuple_combinations().map(|(one, other)| vec![one[0], other[0]]);
    let mut weighted = Vec::new();
    for mixture in mixtures.iter().filter(|mixture| mixture.len() > 1).cloned().chain(pairs) {
        if is_uniform && mixture.iter().map(|(_, weight)| weight).sum::<u32>() > MOST_LISTED {
            continue;
        }
        let turned = mixture[0].0;
        let ways = |&(source, weight): &(usize, u32)| {
            let (count, weight) = if is_uniform { (weight as usize, 1) } else { (1, weight) };
            let mut uses = hashbrown::HashMap::new();
            let bringing = images.iter().filter(|(image, perm)| {
                perm.images()[source] == turned
                    && *uses.entry(image).and_modify(|uses| *uses += 1).or_insert(1) <= count
            });
            let sets = bringing.map(|&(_, perm)| (perm, weight)).combinations(count);
            // Up to rearrangement one permutation is the identity, which comes first in `perms`.
            let sets = sets.take_while(|set| source != turned || set[0].0.is_identity());
            sets.take(MOST_TRIED).collect_vec()
        };
        let lists = mixture.iter().map(ways).multi_cartesian_product().take(MOST_TRIED);
        let owned = |&(perm, weight): &(&Perm, u32)| (perm.clone(), weight);
        weighted.extend(lists.map(|list| (list.iter().flatten().map(owned).collect(), turned)));
    }
    weighted
}
