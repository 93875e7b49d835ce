//! The outcomes of one shuffle that fit what the players saw of it.

use graph_shuffle::Symbol;
use graph_shuffle::machine::{Chance, Law};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::draws::{Draw, Sight};
use engine::outcomes::{self, Outcomes};
use math::exact::factorial;

/// The most outcomes of a shuffle that are tried one by one.
const MAX_TRIED: u32 = 1 << 13;

/// What lies on a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Face {
    /// The top card of the input with this number.
    Input(u32),
    /// Another card of an input pile.
    Below,
    Helping(Symbol),
    /// A helping card of which track has been lost.
    Unknown,
}

/// Rows, each with a face for each track, and weights in proportion to their probabilities.
pub(super) type Rows = IndexMap<Vec<Face>, BigUint, DefaultHashBuilder>;

/// Collects the rows to which a shuffle can lead.
pub(super) struct Fitting<'a> {
    draw: &'a Draw,
    pub rows: Rows,
    most_rows: usize,
    /// In cards looked at.
    work_left: &'a mut usize,
}

/// The rows or the work are more than was allowed.
pub(super) struct TooMany;

impl<'a> Fitting<'a> {
    pub fn new(draw: &'a Draw, most_rows: usize, work_left: &'a mut usize) -> Self {
        Self { draw, rows: Rows::default(), most_rows, work_left }
    }

    /// Whether the weights are true. Those of a long naive shuffle are not known, only that every order can come.
    pub fn is_weighed(draw: &Draw) -> bool {
        !matches!(draw.law, Law::Naive) || few_outcomes(draw).is_some()
    }

    pub fn add(&mut self, row: &[Face], weight: &BigUint) -> Result<(), TooMany> {
        let draw = self.draw;
        let chance = Chance::Shuffle(&draw.piles, &draw.law);
        let is_weighed_naive = matches!(draw.law, Law::Naive) && Self::is_weighed(draw);
        if is_weighed_naive || !outcomes::reaches_every_order(&draw.law) {
            let (count, outcomes) = (few_outcomes(draw).ok_or(TooMany)?, Outcomes::new(chance));
            let mut order = chance.first_outcome();
            for index in 0..count {
                let share = outcomes.get(index, &mut order);
                self.add_if_fitting(row, &order, weight * share)?;
            }
            return Ok(());
        }
        let Law::Lazy(idle, _) = draw.law else { return self.add_every_order(row, weight.clone()) };
        // With these weights each working order has the share of one, and the idle shuffle that of all.
        self.add_every_order(row, weight * (idle.denominator() - idle.numerator()))?;
        let idle_weight = weight * idle.numerator() * outcomes::count(chance);
        self.add_if_fitting(row, &chance.first_outcome(), idle_weight)
    }

    fn spend(&mut self, work: usize) -> Result<(), TooMany> {
        *self.work_left = self.work_left.checked_sub(work).ok_or(TooMany)?;
        Ok(())
    }

    fn fits(&self, row: &[Face], pile: usize, place: usize) -> bool {
        let Draw { piles, was_face_up, sights, .. } = self.draw;
        let mut cards = itertools::izip!(&piles[pile], &was_face_up[pile], &sights[place]);
        cards.all(|(&track, &was_face_up, &Sight { face_up, symbol })| {
            let shows = |symbol| row[track] == Face::Helping(symbol) || row[track] == Face::Unknown;
            was_face_up == face_up && symbol.is_none_or(shows)
        })
    }

    fn add_if_fitting(
        &mut self,
        row: &[Face],
        order: &[u32],
        weight: BigUint,
    ) -> Result<(), TooMany> {
        self.spend(order.len())?;
        let fits = |(place, &pile): (usize, &u32)| self.fits(row, pile as usize, place);
        if weight == BigUint::ZERO || !order.iter().enumerate().all(fits) {
            return Ok(());
        }
        self.spend(row.len())?;
        let (mut after, piles) = (row.to_vec(), &self.draw.piles);
        for (place, &pile) in order.iter().enumerate() {
            for (card, &from) in piles[pile as usize].iter().enumerate() {
                let seen = self.draw.sights[place][card].symbol;
                after[piles[place][card]] = seen.map_or(row[from], Face::Helping);
            }
        }
        *self.rows.entry(after).or_default() += weight;
        if self.rows.len() > self.most_rows { Err(TooMany) } else { Ok(()) }
    }

    /// For a uniform order. Piles that are alike are tried once, with the weight of all their orders.
    fn add_every_order(&mut self, row: &[Face], weight: BigUint) -> Result<(), TooMany> {
        let Draw { piles, was_face_up, sights, .. } = self.draw;
        let mut alike: IndexMap<_, Vec<u32>> = IndexMap::new();
        for (pile, tracks) in piles.iter().enumerate() {
            let faces = tracks.iter().map(|&track| row[track]).collect_vec();
            alike.entry((faces, &was_face_up[pile])).or_default().push(pile as u32);
        }
        let kinds = alike.into_values().collect_vec();
        let weight = kinds.iter().fold(weight, |weight, kind| weight * factorial(kind.len()));

        self.spend(piles.len() * kinds.len())?;
        let fitting = |place| {
            kinds.iter().positions(|kind| self.fits(row, kind[0] as usize, place)).collect_vec()
        };
        let mut places = (0..sights.len()).map(|place| (place, fitting(place))).collect_vec();
        // A place that few piles fit comes first, so that a dead end shows early.
        places.sort_by_key(|(_, fitting)| fitting.len());
        // If nothing at all is excluded, the rows need not be listed to know that they are too many.
        if places[0].1.len() == kinds.len() && factorial(kinds.len()) > self.most_rows.into() {
            return Err(TooMany);
        }

        // A search in depth. `tried` has, for each place so far, how many of its kinds have been tried.
        let (mut used, mut order) = (vec![0; kinds.len()], vec![0; places.len()]);
        let mut tried = vec![0];
        while let Some(&next) = tried.last() {
            self.spend(1)?;
            let depth = tried.len() - 1;
            let (place, fitting) = &places[depth];
            if next > 0 {
                used[fitting[next - 1]] -= 1;
            }
            let is_left = |&index: &usize| used[fitting[index]] < kinds[fitting[index]].len();
            let Some(index) = (next..fitting.len()).find(is_left) else {
                tried.pop();
                continue;
            };
            let kind = fitting[index];
            order[*place] = kinds[kind][used[kind]];
            used[kind] += 1;
            tried[depth] = index + 1;
            if tried.len() < places.len() {
                tried.push(0);
            } else {
                self.add_if_fitting(row, &order, weight.clone())?;
            }
        }
        Ok(())
    }
}

/// The number of outcomes, if they can be tried one by one.
fn few_outcomes(draw: &Draw) -> Option<u32> {
    let count = outcomes::count(Chance::Shuffle(&draw.piles, &draw.law));
    count.to_u32().filter(|&count| count <= MAX_TRIED)
}

pub(super) fn only(row: Vec<Face>) -> Rows {
    Rows::from_iter([(row, BigUint::one())])
}
