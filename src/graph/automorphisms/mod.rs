//! The automorphisms of a coloured graph, put together from those of its parts.
//!
//! nauty's time grows with the cube of the number of parts that can change places, so it is given
//! only what cannot be taken apart. `docs/symmetry.md` has the argument.

use super::coloured::ColouredGraph;
use super::nauty;
use crate::algebra::chain::StabiliserChain;
use crate::algebra::{MAX_POINTS, Perm};
use crate::error::{Error, bug};

/// nauty is quick on any graph of this many nodes, and gets it whole.
pub(super) const SMALL: usize = 64;

/// A permutation, as each node that it moves with its image.
type Moves = Vec<(usize, usize)>;

#[derive(Default)]
struct Symmetries {
    /// They are strong for the base 0, 1, 2, …, which spares a stabiliser chain all sifting. Only speed
    /// rests on that.
    generators: Vec<Moves>,
    ln_order: f64,
    /// If it was asked for, the nodes in an order that makes isomorphic graphs equal.
    canonical: Vec<usize>,
}

impl ColouredGraph {
    /// Generators of the automorphism group, and the logarithm of its order.
    pub fn automorphisms(&self) -> Result<(Vec<Perm>, f64), Error> {
        let divided = if self.nodes() > SMALL { self.automorphisms_by_parts()? } else { None };
        self.checked(divided.map_or_else(|| nauty::automorphisms(self), Ok)?)
    }

    /// The same by nauty alone.
    pub(super) fn automorphisms_as_a_whole(&self) -> Result<(Vec<Perm>, f64), Error> {
        self.checked(nauty::automorphisms(self)?)
    }

    /// Condition 10: a proof needs every generator to be a true automorphism, so none is taken on trust.
    fn checked(&self, found: (Vec<Perm>, f64)) -> Result<(Vec<Perm>, f64), Error> {
        if !found.0.iter().all(|generator| self.is_kept_by(generator)) {
            return Err(bug("a generator that was found for a graph is no automorphism"));
        }
        Ok(found)
    }

    /// `None` if the graph does not come apart.
    fn automorphisms_by_parts(&self) -> Result<Option<(Vec<Perm>, f64)>, Error> {
        let Some(found) = divide(self, false)? else { return Ok(None) };
        let whole = |moves: &Moves| {
            let mut images = Vec::from_iter(0..self.nodes());
            moves.iter().for_each(|&(node, image)| images[node] = image);
            Perm::new(images)
        };
        let mut generators: Vec<Perm> =
            found.generators.iter().map(whole).collect::<Result<_, _>>()?;
        generators.sort_unstable();
        Ok(Some((generators, found.ln_order)))
    }
}

fn divide(graph: &ColouredGraph, canonical: bool) -> Result<Option<Symmetries>, Error> {
    let graph = graph.simplified();
    let components = graph.components();
    if components.len() > 1 {
        return of_components(&graph, &components, canonical).map(Some);
    }
    let classes = graph.twin_classes();
    (classes.len() < graph.nodes()).then(|| of_twins(&graph, &classes, canonical)).transpose()
}

fn of_part(graph: &ColouredGraph, canonical: bool) -> Result<Symmetries, Error> {
    if graph.nodes() == 1 {
        return Ok(Symmetries { canonical: vec![0], ..Symmetries::default() });
    }
    if let Some(found) = divide(graph, canonical)? {
        return Ok(found);
    }
    let (mut generators, ln_order) = nauty::automorphisms(graph)?;
    if graph.nodes() <= MAX_POINTS {
        let group = StabiliserChain::group_of_order(graph.nodes(), &generators, ln_order)?;
        generators = group.strong_generators().collect();
    }
    let moves = |perm: &Perm| {
        perm.images().iter().copied().enumerate().filter(|(node, image)| node != image).collect()
    };
    let mut found = Symmetries {
        generators: generators.iter().map(moves).collect(),
        ln_order,
        canonical: Vec::new(),
    };
    if canonical {
        found.canonical = nauty::canonical_places(graph)?.inverse().images().into();
    }
    Ok(found)
}

/// Each component has its own automorphisms, and isomorphic components change places.
fn of_components(
    graph: &ColouredGraph,
    components: &[Vec<usize>],
    canonical: bool,
) -> Result<Symmetries, Error> {
    // Components that are isomorphic have the same least colour, so one that is alone with its
    // least colour needs no canonical form.
    let least = |nodes: &[usize]| nodes.iter().map(|&node| graph.colours[node]).min().unwrap_or(0);
    let mut sharing = vec![0; graph.nodes()];
    components.iter().for_each(|nodes| sharing[least(nodes)] += 1);

    let mut found = Symmetries::default();
    let mut forms = Vec::new();
    let mut place = vec![0; graph.nodes()];
    let mut induced = |nodes: &[usize]| {
        nodes.iter().enumerate().for_each(|(at, &node)| place[node] = at);
        graph.induced(nodes, |node| Some(place[node]))
    };
    for nodes in components {
        let compared = canonical || sharing[least(nodes)] > 1;
        let part = of_part(&induced(nodes), compared)?;
        let lift = |moves: &Moves| moves.iter().map(|&(a, b)| (nodes[a], nodes[b])).collect();
        found.generators.extend(part.generators.iter().map(lift));
        found.ln_order += part.ln_order;
        if compared {
            let order = Vec::from_iter(part.canonical.iter().map(|&node| nodes[node]));
            forms.push((induced(&order), order));
        }
    }
    // The sort is stable, so isomorphic components stay in the order of their least nodes.
    forms.sort_by(|a, b| a.0.cmp(&b.0));
    for alike in forms.chunk_by(|a, b| a.0 == b.0) {
        found.permute(alike.iter().map(|(_, order)| &order[..]));
    }
    if canonical {
        found.canonical = forms.into_iter().flat_map(|(_, order)| order).collect();
    }
    Ok(found)
}

/// Twins change places freely, and their classes as the nodes of the collapsed graph do.
fn of_twins(
    graph: &ColouredGraph,
    classes: &[Vec<usize>],
    canonical: bool,
) -> Result<Symmetries, Error> {
    let collapsed = of_part(&graph.collapsed(classes), canonical)?;
    let members = |class: usize| classes[class].iter().copied();
    let lift =
        |moves: &Moves| moves.iter().flat_map(|&(a, b)| members(a).zip(members(b))).collect();
    let mut found = Symmetries {
        generators: collapsed.generators.iter().map(lift).collect(),
        ln_order: collapsed.ln_order,
        canonical: collapsed.canonical.into_iter().flat_map(members).collect(),
    };
    classes.iter().for_each(|class| found.permute(class.chunks(1)));
    Ok(found)
}

impl Symmetries {
    /// Adds every order of some parts, whose nodes correspond one by one.
    fn permute<'a>(&mut self, parts: impl Iterator<Item = &'a [usize]> + Clone) {
        for (count, (part, next)) in (2..).zip(parts.clone().zip(parts.skip(1))) {
            let swaps = part.iter().zip(next).flat_map(|(&a, &b)| [(a, b), (b, a)]);
            self.generators.push(swaps.collect());
            self.ln_order += f64::from(count).ln();
        }
    }
}

#[cfg(test)]
mod tests;
