//! Problems on hypergraphs.

use graph_shuffle::machine::Matcher;
use graph_shuffle::{Hypergraph, Piles};

use super::*;

/// `None` if the flaw is not for this protocol.
pub fn variant(hypergraph: &Hypergraph, flaw: &str, pile_size: usize) -> Option<Problem> {
    let flaw = (!flaw.is_empty()).then(|| flaw.parse().unwrap());
    let protocol = Protocol::for_hypergraph(hypergraph, pile_size, flaw).ok()?;
    let problem = Problem::new(protocol, hypergraph.automorphisms().unwrap(), None).unwrap();
    Some(Problem { hypergraph: Some(hypergraph.clone()), ..problem })
}

pub fn matching(piles: Piles, hypergraph: &Hypergraph) -> Step {
    let matcher = Matcher::of_hypergraph(hypergraph).into();
    Op::Rule(Rule::Match { piles, matcher, inverted: false }).into()
}

fn of_sets(points: usize, sets: &[usize]) -> Hypergraph {
    let edge = |set: &usize| (0..points).filter(|point| set >> point & 1 == 1).collect();
    Hypergraph::new(points, sets.iter().map(edge)).unwrap()
}

/// Every hypergraph on so many points, with repeated edges, but for the order of its edges.
pub fn all(points: usize, most_edges: usize) -> Vec<Hypergraph> {
    let (mut found, mut pending) = (Vec::new(), vec![Vec::new()]);
    while let Some(sets) = pending.pop() {
        found.push(of_sets(points, &sets));
        let further = sets.last().copied().unwrap_or(1)..1 << points;
        let longer = further.map(|set| [&sets[..], &[set]].concat());
        pending.extend(longer.filter(|sets| sets.len() <= most_edges));
    }
    found
}

pub fn random(source: &mut Stream) -> Hypergraph {
    let (points, edges) = (1 + pick(source, 4), 1 + pick(source, 3));
    of_sets(points, &Vec::from_iter((0..edges).map(|_| 1 + pick(source, (1 << points) - 1))))
}

/// Small sound protocols with one or two random edits each, and a line that identifies the case.
pub fn edited(seed: u64, count: u64) -> impl Iterator<Item = (String, Problem)> {
    (0..count).filter_map(move |case| {
        let source = &mut Stream::new(seed, case);
        let sound = variant(&random(source), "", 1 + usize::from(pick(source, 6) == 0))?;
        let context = format!("seed {seed}, case {case}: {:?}", sound.hypergraph);
        with_edits(source, sound, context)
    })
}

/// Deals the cards of a hypergraph in which two edges have traded points, or matches against it.
pub(super) fn wrong_incidence(
    source: &mut Stream,
    hypergraph: &Hypergraph,
    pile_size: usize,
    steps: &mut [Step],
) -> Option<&'static str> {
    let mut arcs = hypergraph.incidence_graph().arcs().to_vec();
    let (one, other) = (pick(source, arcs.len()), pick(source, arcs.len()));
    (arcs[one].1, arcs[other].1) = (arcs[other].1, arcs[one].1);
    let wrong = Hypergraph::from_incidences(hypergraph.points(), &arcs).ok()?;
    let closing =
        steps.iter().position(|step| matches!(Op::of(step), Op::Rule(Rule::Match { .. })))?;
    let dealt = Protocol::for_hypergraph(&wrong, pile_size, None).unwrap();
    if dealt.steps().len() == steps.len() && pick(source, 3) > 0 {
        let upto = closing + pick(source, 2);
        steps[..upto].clone_from_slice(&dealt.steps()[..upto]);
        return Some("a wrong incidence dealt");
    }
    steps[closing] = matching(Op::of(&steps[closing]).piles().to_vec(), &wrong);
    Some("a wrong incidence matched")
}
