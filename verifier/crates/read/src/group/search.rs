//! A graph whose Aut₀ is a given group.
//!
//! A graph that the group preserves has one multiplicity on each orbital. So its Aut₀ contains the
//! group's 2-closure, the permutations that keep every orbital, and equals it if the multiplicities
//! all differ. Few orbitals are needed: the search adds one for each unwanted automorphism, and then
//! takes away every arc that it can.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat_n;

use graph_shuffle::machine::{ColouredGraph, StabiliserChain, coloured_automorphisms};
use graph_shuffle::{Error, Graph, Group, Perm};

use super::orbitals::Orbitals;
use base::error::bug;

/// The multiplicity of each orbital that has arcs.
type Choice = BTreeMap<usize, usize>;

/// A graph on the group's points whose Aut₀ is exactly the group, with no orbital to spare.
pub fn graph_of_group(group: &Group) -> Result<Graph, Error> {
    let orbitals = Orbitals::new(group);
    let (choice, closure) = separate(&orbitals)?;
    if !closure.iter().all(|perm| group.contains(perm)) {
        return Err(not_closed(group, &closure)?);
    }
    let choice = thin(&orbitals, choice)?;
    let arcs = arcs(&orbitals, &choice).flat_map(|(arc, count)| repeat_n(arc, count));
    let graph = Graph::new(group.degree(), arcs)?;
    if graph.automorphisms()? != *group {
        return Err(Error::new("the graph has another group. This is a bug: please report it."));
    }
    Ok(graph)
}

/// A choice whose Aut₀ is the 2-closure, and generators of that.
///
/// An orbital first gets single arcs. If it must be chosen again it gets a multiplicity of its own,
/// and then no automorphism moves it, so the search ends.
fn separate(orbitals: &Orbitals) -> Result<(Choice, Vec<Perm>), Error> {
    let mut choice = Choice::new();
    let mut unused_counts = 2..;
    loop {
        let mut generators = automorphisms(orbitals, &choice)?;
        if keep_all(orbitals, &generators) {
            return Ok((choice, generators));
        }
        // With no arc, both ways give the swaps of neighbours, and nauty takes seconds over them.
        if !choice.is_empty() {
            generators = steering_automorphisms(orbitals, &choice)?;
        }
        let mut changed = BTreeSet::new();
        for perm in &generators {
            // An earlier change in this round may have dealt with it.
            if orbitals.moved_by(perm).any(|orbital| changed.contains(&orbital)) {
                continue;
            }
            let cost = |orbital: &usize| {
                (orbitals.pairs(*orbital).len(), choice.contains_key(orbital), *orbital)
            };
            if let Some(cheapest) = orbitals.moved_by(perm).min_by_key(cost) {
                let unique_count = choice.get(&cheapest).and_then(|_| unused_counts.next());
                choice.insert(cheapest, unique_count.unwrap_or(1));
                changed.insert(cheapest);
            }
        }
        if changed.is_empty() {
            return Err(bug("two searches for the automorphisms of a graph disagree"));
        }
    }
}

fn keep_all(orbitals: &Orbitals, perms: &[Perm]) -> bool {
    perms.iter().all(|perm| orbitals.moved_by(perm).next().is_none())
}

/// Lowers multiplicities for as long as the group stays the same.
fn thin(orbitals: &Orbitals, mut choice: Choice) -> Result<Choice, Error> {
    let is_exact =
        |choice: &Choice| Ok::<_, Error>(keep_all(orbitals, &automorphisms(orbitals, choice)?));
    let mut order: Vec<usize> = choice.keys().copied().collect();
    order.sort_by_key(|&orbital| Reverse((orbitals.pairs(orbital).len(), orbital)));

    loop {
        let before = choice.clone();
        for &orbital in &order {
            for count in 0..choice[&orbital] {
                let mut trial = choice.clone();
                trial.insert(orbital, count);
                if is_exact(&trial)? {
                    choice = trial;
                    break;
                }
            }
        }
        if choice == before {
            return Ok(choice);
        }
    }
}

fn arcs(orbitals: &Orbitals, choice: &Choice) -> impl Iterator<Item = ((usize, usize), usize)> {
    let chosen = choice.iter().filter(|&(_, &count)| count > 0);
    chosen
        .flat_map(|(&orbital, &count)| orbitals.pairs(orbital).iter().map(move |&arc| (arc, count)))
}

/// Generators of Aut₀, without the stabiliser chain that [`Graph::automorphisms`] would build.
fn automorphisms(orbitals: &Orbitals, choice: &Choice) -> Result<Vec<Perm>, Error> {
    let mut arcs = Vec::from_iter(arcs(orbitals, choice));
    arcs.sort_unstable();
    Ok(ColouredGraph::of_multigraph(orbitals.degree(), arcs.into_iter()).automorphisms()?.0)
}

/// The generators of Aut₀ by which the next orbitals are chosen. Others would lead to another graph,
/// and the graph is part of a shard's problem.
///
/// An arc is a node coloured by its multiplicity, joined to its target and to its source's exit.
fn steering_automorphisms(orbitals: &Orbitals, choice: &Choice) -> Result<Vec<Perm>, Error> {
    let n = orbitals.degree();
    let mut colours: Vec<usize> = repeat_n(0, n).chain(repeat_n(1, n)).collect();
    let mut edges: Vec<_> = (0..n).map(|point| (point, n + point)).collect();
    for ((source, target), count) in arcs(orbitals, choice) {
        edges.extend([(n + source, colours.len()), (target, colours.len())]);
        colours.push(1 + count);
    }
    let (generators, _) = coloured_automorphisms(&colours, &edges)?;
    generators.iter().map(|perm| Perm::new(perm.images()[..n].iter().copied())).collect()
}

/// Names the closure by the group's own generators, and as many more as it takes.
fn not_closed(group: &Group, closure: &[Perm]) -> Result<Error, Error> {
    let larger = StabiliserChain::enlarged(group.clone(), closure)?;
    let generators: Vec<String> = larger.generators().iter().map(Perm::to_string).collect();
    Ok(Error::new(format!(
        "no graph shuffle on these {} points has this group of order {}, because it is not \
         2-closed. Use `--protocol any-group`, which needs no graph. The smallest larger group \
         that has one is its 2-closure, of order {}: --group '{}'.",
        group.degree(),
        group.order(),
        larger.order(),
        generators.join(",")
    )))
}
