//! Where the closing step lands: the distribution of the output, over all traces.

use std::collections::BTreeMap;

use graph_shuffle::machine::Order;
use graph_shuffle::{Error, Graph, Group, Hypergraph, Perm};
use num_bigint::BigUint;

use super::groups::Groups;
use super::stabiliser;
use crate::problem::Problem;
use crate::shape::{Closer, Closing, Plan, Shape, Stage};
use engine::outcomes::Choices;
use math::exact::{Fraction, log2};

pub(super) enum OutputLaw {
    /// Each output, and how many of some equally likely cases give it, with the outcomes of one.
    Listed(BTreeMap<Perm, (usize, Choices)>),
    /// Uniform on {g and then `first`: g in `group`}.
    Coset { first: Perm, group: Group },
    /// Within such a coset, in a way that depends on the isomorphisms picked. Given the opened
    /// piles, the output is uniform on a coset of `given_piles`.
    Within { first: Perm, group: Group, given_piles: Group },
}

impl OutputLaw {
    /// |O|, if it is known.
    pub fn count(&self) -> Option<BigUint> {
        match self {
            Self::Listed(listed) => Some(listed.len().into()),
            Self::Coset { group, .. } => Some(group.order().clone()),
            Self::Within { .. } => None,
        }
    }

    /// The probability of an output, if it is known.
    pub fn probability(&self, output: &Perm) -> Option<Fraction> {
        match self {
            Self::Listed(listed) => {
                let cases: usize = listed.values().map(|(count, _)| count).sum();
                let giving = listed.get(output).map_or(0, |&(count, _)| count);
                Some(Fraction::new(giving.into(), cases.into()))
            }
            Self::Coset { first, group } => {
                Some(share(group.contains(&output.then(&first.inverse())), group))
            }
            Self::Within { .. } => None,
        }
    }

    /// Conditions 8 and 9: whether every output is known to lie in the target. A coset does exactly
    /// when one element and the generators do.
    pub fn lies_in(&self, target: &Group) -> bool {
        match self {
            Self::Listed(listed) => listed.keys().all(|output| target.contains(output)),
            Self::Coset { first, group } | Self::Within { first, group, .. } => {
                target.contains(first) && group.generators().iter().all(|g| target.contains(g))
            }
        }
    }
}

/// The probability of a permutation under the uniform law on a group or a coset, if it is `within`.
pub(super) fn share(within: bool, group: &Group) -> Fraction {
    if within { Fraction::new_raw(1u8.into(), group.order().clone()) } else { Fraction::default() }
}

/// Each element of `group`, and then `first`.
pub(super) fn coset(group: &Group, first: &Perm) -> impl Iterator<Item = Perm> + use<> {
    let first = first.clone();
    group.elements().map(move |element| element.then(&first))
}

/// The outputs, or the outcomes of a run that aborts. `first` is the output if no shuffle moves anything.
pub(super) fn outputs(
    problem: &Problem,
    shape: &Shape,
    groups: &Groups,
    image: &Group,
    first: Perm,
) -> Result<Result<OutputLaw, Choices>, Error> {
    match &shape.closing {
        Closing::Chain { start } => of_chain(&Plan::new(shape.clone()), groups, *start),
        Closing::Match { matcher, .. } => {
            let group = spelt_group(problem, shape, matcher.graph().vertices())?;
            of_match(shape, groups, group, image, first).map(Ok)
        }
    }
}

/// Condition 8: a chain compares symbols only with each other, so no relabelling changes what it
/// does. What is left is the flip and the pile that it starts from, and each case is played.
fn of_chain(
    plan: &Plan,
    groups: &Groups,
    start: usize,
) -> Result<Result<OutputLaw, Choices>, Error> {
    let mut closer = Closer::new(plan);
    let inputs = plan.inputs();
    let moves_start = |stage: &Stage| {
        let places = stage.places().filter(|places| places.contains(&start));
        // The stage of an idle shuffle has places, and no pool.
        places.is_some_and(|places| groups.pools.iter().any(|(_, pool)| *pool == places))
    };
    let starting = plan.shape.stages.iter().position(moves_start);
    let turns = |stage: Option<usize>| stage.map_or(1, |stage| plan.spans[stage].len());
    let (mut labelling, mut pile_at) = (plan.unshuffled(), plan.unmoved());
    let mut listed = BTreeMap::new();
    // Rotations bring each pile to the start once. A PSS and a cut both do so with equal chances.
    let turn = |orders: &mut [u32], stage: Option<usize>| {
        if let Some(stage) = stage {
            orders[plan.spans[stage].clone()].rotate_left(1);
        }
    };
    for _ in 0..turns(groups.flip) {
        plan.lay(&mut labelling);
        for _ in 0..turns(starting) {
            plan.seat(&labelling.orders, &mut pile_at);
            if !closer.close(&labelling.registers, Order(&pile_at))? {
                return Ok(Err(labelling.orders));
            }
            let output = Perm::new(closer.chosen.iter().map(|&pile| inputs[pile as usize].into()))?
                .inverse();
            listed.entry(output).or_insert_with(|| (0, labelling.orders.clone())).0 += 1;
            turn(&mut labelling.orders, starting);
        }
        turn(&mut labelling.orders, groups.flip);
    }
    Ok(Ok(OutputLaw::Listed(listed)))
}

/// Condition 9: the piles spell the same graph on the inputs in every run, so any two outputs
/// differ by one of its automorphisms, whichever isomorphisms the match picks.
fn of_match(
    shape: &Shape,
    groups: &Groups,
    group: Group,
    image: &Group,
    first: Perm,
) -> Result<OutputLaw, Error> {
    // Each trace leaves a coset of H, so with H = Aut₀(G₀) every trace leaves the whole coset.
    if *image == group {
        return Ok(OutputLaw::Coset { first, group });
    }
    // Otherwise U decides: the image of the stabiliser of the piles without their order.
    let unordered = stabiliser::of(shape, &groups.blind_to_order(shape))?;
    let ln_relabellings = log2(&groups.relabelling_order) * std::f64::consts::LN_2;
    // The number of sets of piles that can be opened is a whole number, so it is 1 or at least 2.
    let one_set = ln_relabellings - unordered.ln_reduced_order < 0.1;
    Ok(if one_set || unordered.image == group {
        OutputLaw::Coset { first, group: unordered.image }
    } else {
        OutputLaw::Within { first, group, given_piles: unordered.image }
    })
}

/// Aut₀(G₀), as it acts on the inputs. G₀ has so many vertices.
fn spelt_group(problem: &Problem, shape: &Shape, vertices: usize) -> Result<Group, Error> {
    let spelt = spelt_arcs(shape, vertices);
    let inputs = shape.slots.len();
    match &problem.graph {
        // Condition 14: the match has taken G₀, so it is an incidence graph whose points are the inputs.
        _ if vertices > inputs => Hypergraph::from_incidences(inputs, &spelt)?.automorphisms(),
        Some(graph) if graph.arcs() == spelt => Ok(problem.group.clone()),
        _ => Graph::new(inputs, spelt)?.automorphisms(),
    }
}

/// The sorted arcs that the unshuffled piles show, with each vertex named after its input. The match
/// has taken these piles without aborting, so they name each of the vertices 1 to n once. The edges of
/// a hypergraph have no input, and keep their numbers.
fn spelt_arcs(shape: &Shape, vertices: usize) -> Vec<(usize, usize)> {
    let numbers = |place: usize| {
        let symbols =
            shape.piles[place].origins.iter().filter_map(|&origin| shape.cards[origin].symbol());
        symbols.map(|symbol| usize::from(symbol.number()))
    };
    let mut input_named = Vec::from_iter([0].into_iter().chain(0..vertices));
    for (place, pile) in shape.piles.iter().enumerate() {
        if let Some(((input, _), name)) = pile.input.zip(numbers(place).next()) {
            input_named[name] = input;
        }
    }
    let mut arcs = Vec::with_capacity(shape.piles.len());
    for place in 0..shape.piles.len() {
        let mut ends = numbers(place).map(|number| input_named[number]);
        if let Some(source) = ends.next() {
            arcs.extend(ends.map(|target| (source, target)));
        }
    }
    arcs.sort_unstable();
    arcs
}
