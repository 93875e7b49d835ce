//! Permutation groups, kept as generators and a stabiliser chain.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::chain::{Images, StabiliserChain};
use super::level::Level;
use super::{MAX_POINTS, giant, partition, schreier_sims};
use crate::algebra::Perm;
use crate::algebra::random::Stream;
use crate::error::{Error, bug, refuse};

/// A permutation group. It never lists its elements, so its order may be 100! or more.
#[derive(Clone)]
pub struct Group(Arc<Inner>);

/// Finds the generators from which a group's draws are made.
type Regenerate = Box<dyn Fn() -> Option<Vec<Perm>> + Send + Sync + RefUnwindSafe + UnwindSafe>;

struct Inner {
    degree: usize,
    generators: Vec<Perm>,
    chain: StabiliserChain,
    order: BigUint,
    /// Orders and ranks are the same for every chain, but what a seed draws is not. So draws have a
    /// chain of their own, which is always made in one way, and only if there is a draw.
    for_draws: OnceLock<StabiliserChain>,
    /// Absent if that chain is made from `generators`.
    regenerate: Option<Regenerate>,
    /// The upper bound on the logarithm of the order with which the group was made.
    ln_bound: f64,
}

impl Group {
    /// The group that `generators` generate on the points `0..degree`.
    pub fn generated(degree: usize, generators: &[Perm]) -> Result<Self, Error> {
        check(degree, generators)?;
        let ln_factorial = |n: usize| (2..=n).map(|i| (i as f64).ln()).sum::<f64>();
        let orbits = orbits(degree, generators);
        let mut ln_bound: f64 = orbits.iter().map(|orbit| ln_factorial(orbit.len())).sum();
        let has_odd = generators.iter().any(Perm::is_odd);
        if orbits.len() < degree && !has_odd {
            ln_bound -= 2f64.ln();
        }
        let strong = |images: &[Images]| giant::strong_generators(images, &orbits, has_odd);
        Ok(Self::build(degree, generators, ln_bound, strong))
    }

    /// `strong` may know other generators of the same group, which need no sifting.
    fn build(
        degree: usize,
        generators: &[Perm],
        ln_bound: f64,
        strong: impl FnOnce(&[Images]) -> Option<Vec<Images>>,
    ) -> Self {
        let generators: Vec<Perm> =
            generators.iter().filter(|g| !g.is_identity()).cloned().collect();
        let images: Vec<Images> = generators.iter().map(narrow).collect();
        let chain = StabiliserChain::if_strong(degree, &images, ln_bound)
            .or_else(|| StabiliserChain::if_strong(degree, &strong(&images)?, ln_bound))
            .unwrap_or_else(|| schreier_sims::build(degree, &images, ln_bound));
        let order = chain.radices().product();
        let for_draws = OnceLock::new();
        let regenerate = None;
        Self(Arc::new(Inner { degree, generators, chain, order, for_draws, regenerate, ln_bound }))
    }

    /// Has a new group make its draws from other generators of it, which are found if they are needed.
    pub(crate) fn drawing_by(mut self, regenerate: Regenerate) -> Self {
        Arc::get_mut(&mut self.0).expect("a new group has one owner").regenerate = Some(regenerate);
        self
    }

    /// Generators of which those that fix the first k points generate all that does, for each k.
    pub(crate) fn strong_generators(&self) -> impl Iterator<Item = Perm> {
        self.0.chain.strong.iter().map(|generator| Perm::widened(&generator.images))
    }

    /// For each point that is moved by an element that fixes all before it: where such elements can
    /// send it, in increasing order.
    pub(crate) fn basic_orbits(&self) -> impl Iterator<Item = Vec<usize>> {
        self.0.chain.levels.iter().filter(|level| level.orbit.len() > 1).map(|level| {
            let mut orbit = Vec::from_iter(level.orbit.iter().map(|&point| usize::from(point)));
            orbit.sort_unstable();
            orbit
        })
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// The generators, without the identity.
    pub fn generators(&self) -> &[Perm] {
        &self.0.generators
    }

    /// The exact number of elements.
    pub fn order(&self) -> &BigUint {
        &self.0.order
    }

    /// The orbits, each sorted, by least point.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        orbits(self.degree(), self.generators())
    }

    /// Whether `perm` is an element.
    pub fn contains(&self, perm: &Perm) -> bool {
        perm.degree() == self.degree() && self.0.chain.sifts(&mut narrow(perm))
    }

    /// The index of `perm` among the elements, in lexicographic order of their images.
    /// The identity has rank 0, and a permutation outside the group has none.
    pub fn rank(&self, perm: &Perm) -> Option<BigUint> {
        self.contains(perm).then(|| {
            let images = narrow(perm);
            let digits = self.0.chain.radices().zip(self.0.chain.coordinates(&images));
            digits.fold(BigUint::ZERO, |rank, (radix, digit)| rank * radix + digit)
        })
    }

    /// The element of this [rank](Self::rank), if the rank is below the order.
    pub fn element(&self, rank: &BigUint) -> Option<Perm> {
        if rank >= self.order() {
            return None;
        }
        let mut rest = rank.clone();
        let mut digits = Vec::new();
        for radix in self.0.chain.radices().rev() {
            let (quotient, digit) = rest.div_rem(&radix.into());
            digits.push(digit.to_usize()?);
            rest = quotient;
        }
        Some(self.walk(&self.0.chain, |level, images| {
            let mut choices: Vec<usize> = (0..level.orbit.len()).collect();
            let digit = digits.pop().expect("one digit for each level");
            *choices.select_nth_unstable_by_key(digit, |&at| images[usize::from(level.orbit[at])]).1
        }))
    }

    /// Every element, by rank.
    pub fn elements(&self) -> impl Iterator<Item = Perm> + use<> {
        let group = self.clone();
        (0u64..).map_while(move |rank| group.element(&rank.into()))
    }

    /// The product of one chosen coset representative of each level.
    fn walk(
        &self,
        chain: &StabiliserChain,
        mut choose: impl FnMut(&Level, &[u16]) -> usize,
    ) -> Perm {
        let mut images: Images = (0..self.degree() as u16).collect();
        let mut spare = Vec::new();
        for level in &chain.levels {
            let at = choose(level, &images);
            chain.precede(&mut images, level, at, &mut spare);
        }
        Perm::widened(&images)
    }

    /// A uniform element.
    pub(crate) fn draw(&self, stream: &mut Stream) -> Perm {
        let Inner { degree, generators, for_draws, regenerate, ln_bound, .. } = &*self.0;
        let chain = for_draws.get_or_init(|| {
            let others = regenerate.as_ref().and_then(|regenerate| regenerate());
            let moving = others.as_ref().unwrap_or(generators).iter().filter(|g| !g.is_identity());
            let images = Vec::from_iter(moving.map(narrow));
            let chain = schreier_sims::build(*degree, &images, *ln_bound);
            assert!(chain.radices().eq(self.0.chain.radices()), "two chains of a group disagree");
            chain
        });
        self.walk(chain, |level, _| stream.below(level.orbit.len() as u64) as usize)
    }
}

impl fmt::Debug for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Group");
        fields.field("degree", &self.degree()).field("generators", &self.generators());
        fields.field("order", self.order()).finish()
    }
}

impl StabiliserChain {
    pub fn of(group: &Group) -> &Self {
        &group.0.chain
    }

    /// The least group that has `group` and `perms`. Only those that enlarge it become generators.
    pub fn enlarged<'a>(
        mut group: Group,
        perms: impl IntoIterator<Item = &'a Perm>,
    ) -> Result<Group, Error> {
        for perm in perms {
            if !group.contains(perm) {
                let generators = [group.generators(), std::slice::from_ref(perm)].concat();
                group = Group::generated(group.degree(), &generators)?;
            }
        }
        Ok(group)
    }

    /// The group that `generators` give on the first `degree` points, which they must keep together.
    /// nauty has given the logarithm of its order, and the two must agree.
    pub fn group_of_order(degree: usize, generators: &[Perm], ln: f64) -> Result<Group, Error> {
        let restrict = |perm: &Perm| Perm::new(perm.images().iter().copied().take(degree));
        let generators: Vec<Perm> = generators.iter().map(restrict).collect::<Result<_, _>>()?;
        check(degree, &generators)?;
        let group = Group::build(degree, &generators, ln, |_| None);
        if !group.0.chain.reaches(ln) {
            return Err(bug("nauty and the stabiliser chain disagree on the order of a group"));
        }
        Ok(group)
    }
}

/// Groups are equal when they have the same elements.
impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        self.degree() == other.degree()
            && self.order() == other.order()
            && self.generators().iter().all(|g| other.contains(g))
    }
}

impl Eq for Group {}

fn check(degree: usize, generators: &[Perm]) -> Result<(), Error> {
    if degree > MAX_POINTS {
        refuse!("a group on {degree} points is too large. The limit is {MAX_POINTS} points.");
    }
    if let Some(odd) = generators.iter().find(|g| g.degree() != degree) {
        refuse!(
            "the generator {odd} is on {} points and the group on {degree}. Use one degree.",
            odd.degree()
        );
    }
    Ok(())
}

fn narrow(perm: &Perm) -> Images {
    perm.images().iter().map(|&image| image as u16).collect()
}

fn orbits(degree: usize, generators: &[Perm]) -> Vec<Vec<usize>> {
    let moves = generators.iter().flat_map(|g| g.images().iter().copied().enumerate());
    partition::classes(degree, moves)
}
