//! The largest statistical distance between the views of two cases that must look alike.

use hashbrown::HashMap;
use itertools::{EitherOrBoth, Itertools};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::classes::Classes;
use crate::listing::Listing;
use engine::budget::{Budget, Limit, Stop};
use math::exact::{Fraction, reduced};

/// The most masses that are kept.
const MAX_MASSES: usize = 1 << 22;

/// The views that the cases of a class do not all make equally likely. No other adds to a distance.
#[derive(Default)]
pub(super) struct UnevenViews {
    /// For each, the probability that a mass of 1 stands for, with a uniform input.
    units: Vec<Fraction>,
    /// For each case, its views by their rising numbers, each with its mass.
    of_case: HashMap<usize, Vec<(usize, BigUint)>>,
    masses: usize,
}

/// A case's draws, and its masses in one unit for all views.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distribution {
    draws: usize,
    masses: Vec<(usize, BigUint)>,
}

impl UnevenViews {
    /// Takes in the cases of one class, from a state that has this probability and this `whole` mass.
    pub fn add(&mut self, probability: &Fraction, whole: &BigUint, masses: &[(usize, BigUint)]) {
        self.masses += masses.len();
        if self.masses <= MAX_MASSES {
            for (case, mass) in masses {
                self.of_case.entry(*case).or_default().push((self.units.len(), mass.clone()));
            }
            self.units.push(probability / whole);
        }
    }

    pub fn largest_distance(
        mut self,
        listing: &Listing,
        classes: &Classes,
        budget: &mut Budget,
    ) -> Result<Fraction, Stop> {
        if self.masses > MAX_MASSES {
            return Err(Stop::Beyond(Limit::Arithmetic));
        }
        let denominators = self.units.iter().map(Fraction::denom).sorted().dedup();
        let common =
            denominators.fold(BigUint::one(), |common, denominator| common.lcm(denominator));
        budget.spend(self.masses, common.bits())?;
        let units =
            Vec::from_iter(self.units.iter().map(|unit| unit.numer() * (&common / unit.denom())));
        // A case has the probability of its draws among those of all the inputs.
        let all_draws = listing.domain().len() * listing.specification.draws();
        let scale = reduced(all_draws.into(), common * 2u8);

        let mut largest = Fraction::zero();
        for members in &classes.members {
            let distributions = members.iter().map(|case| {
                let mut masses = self.of_case.remove(case).unwrap_or_default();
                masses.iter_mut().for_each(|(view, mass)| *mass *= &units[*view]);
                Distribution { draws: listing.cases.get(*case).draws, masses }
            });
            let distinct = Vec::from_iter(distributions.sorted_unstable().dedup());
            for (one, other) in distinct.iter().tuple_combinations() {
                budget.spend(4 + one.masses.len() + other.masses.len(), scale.denom().bits())?;
                largest = largest.max(one.difference(other) * &scale);
                if largest.is_one() {
                    return Ok(largest);
                }
            }
        }
        Ok(largest)
    }
}

impl Distribution {
    /// The sum over the views of how far apart the two masses are, for each draw.
    fn difference(&self, other: &Self) -> Fraction {
        let mut sum = BigUint::ZERO;
        for view in self.masses.iter().merge_join_by(&other.masses, |a, b| a.0.cmp(&b.0)) {
            sum += match view {
                EitherOrBoth::Left((_, mass)) => mass * other.draws,
                EitherOrBoth::Right((_, mass)) => mass * self.draws,
                EitherOrBoth::Both((_, left), (_, right)) => {
                    let (left, right) = (left * other.draws, right * self.draws);
                    if left < right { right - left } else { left - right }
                }
            };
        }
        Fraction::new_raw(sum, (self.draws * other.draws).into())
    }
}
