//! The proof by symmetry on hypergraphs, against exact mode and against brute force.

use std::collections::BTreeSet;

use graph_shuffle::Symbol::{Black, Red};
use graph_shuffle::{Fault, Hypergraph, Perm, Shuffle, piles};
use rayon::prelude::*;

use super::*;
use crate::testing::hypergraphs::{all, edited, random, variant};

/// Every permutation of the points that keeps the list of edges, but for its order.
fn brute_force(hypergraph: &Hypergraph) -> BTreeSet<Perm> {
    let n = hypergraph.points();
    let digits = |code: usize| (0..n as u32).map(move |place| code / n.pow(place) % n);
    let image = |perm: &Perm| {
        let edge = |edge: &Vec<usize>| edge.iter().map(|&point| 1 << perm.images()[point]).sum();
        let mut edges: Vec<u32> = hypergraph.edges().iter().map(edge).collect();
        edges.sort_unstable();
        edges
    };
    let perms = (0..n.pow(n as u32)).filter_map(|code| Perm::new(digits(code)).ok());
    perms.filter(|perm| image(perm) == image(&Perm::identity(n))).collect()
}

#[test]
fn it_proves_every_small_hypergraph_with_the_group_that_brute_force_finds() {
    let hypergraphs = [all(1, 4), all(2, 4), all(3, 4), all(4, 4), all(5, 2)].concat();
    // There are C(2ⁿ − 1 + m, m) lists of at most m edges on n points.
    assert_eq!(hypergraphs.len(), 5 + 35 + 330 + 3876 + 528);
    hypergraphs.par_iter().for_each(|hypergraph| {
        let (problem, context) = (variant(hypergraph, "", 1).unwrap(), format!("{hypergraph:?}"));
        assert_eq!(checked(&problem, &context), Verdict::Proved);
        let evidence = by_symmetry(&problem, &Options::default()).unwrap().symmetry.unwrap();
        assert_eq!(
            BTreeSet::from_iter(evidence.image.elements()),
            brute_force(hypergraph),
            "{context}"
        );
    });
}

#[test]
fn slow_it_agrees_with_exact_mode_under_each_flaw() {
    let random = (0..150).map(|case| random(&mut Stream::new(7, case)));
    let mut seen = BTreeSet::new();
    for (index, hypergraph) in [all(2, 3), all(3, 3)].concat().into_iter().chain(random).enumerate()
    {
        let piles = hypergraph.points() + hypergraph.incidence_graph().arcs().len();
        for flaw in testing::FLAWS {
            // Exact mode plays these order by order.
            let is_small = piles <= 6 || !["input-left", "lazy-final:0.1"].contains(&flaw);
            let problem = variant(&hypergraph, flaw, 1 + usize::from(index % 7 == 0));
            if let Some(problem) = problem.filter(|_| is_small) {
                seen.insert((flaw, checked(&problem, &format!("{flaw} {hypergraph:?}"))));
            }
        }
    }
    for flaw in ["skip-relabel", "skip-final", "cut-final", "lazy-relabel:0.1", "lazy-final:0.1"] {
        assert!(seen.contains(&(flaw, Verdict::Proved)), "{flaw}");
        assert!(seen.contains(&(flaw, Verdict::Refuted)), "{flaw}");
    }
    assert!(!seen.contains(&("inverse-match", Verdict::Proved)));
}

#[test]
fn slow_it_agrees_with_exact_mode_on_edited_protocols() {
    let cases = std::env::var("EDITS").map_or(6000, |cases| cases.parse().unwrap());
    let mut seen = BTreeMap::new();
    for (context, problem) in edited(8, cases).filter(|(_, problem)| fits(&problem.protocol)) {
        *seen.entry(checked(&problem, &context)).or_insert(0) += 1;
    }
    assert!(seen[&Verdict::Proved] > 300 && seen[&Verdict::Refuted] > 300, "{seen:?}");
}

/// One point in one edge, whose two numbers change places in half of the runs. The other half are
/// sound, and the run in which no shuffle moves anything is among them.
#[test]
fn a_relabelling_that_exchanges_a_point_with_an_edge_is_not_proved() {
    let hypergraph = Hypergraph::new(1, [vec![0]]).unwrap();
    let steps = vec![
        Step::turn(1..5),
        Step::shuffle(Shuffle::scramble(piles(1, 2, 2))),
        Step::turn(1..5),
        testing::hypergraphs::matching(vec![vec![0, 1], vec![2, 4], vec![3]], &hypergraph),
        Step::gather(),
    ];
    let deck = Deck::new(1, [Red(1), Black(1), Red(2), Black(2)]);
    let protocol = Protocol::new("mixed", deck, steps).unwrap();
    assert!(protocol.play(|chance| chance.first_outcome(), |_, _, _| ()).unwrap().is_ok());
    let problem = Problem::new(protocol, hypergraph.automorphisms().unwrap(), None).unwrap();
    let obstacle = decide(&problem, &Options::default()).unwrap().err().unwrap();
    assert_eq!(obstacle.kind, ObstacleKind::MixesPointsWithEdges);
    let exact = by_enumeration(&problem, &Options::default(), &Control::new()).unwrap();
    assert_eq!(exact.checks[&Check::Model], Status::Fails);
}

#[test]
fn a_match_aborts_unless_the_points_and_no_others_have_the_inputs() {
    let hypergraph = Hypergraph::new(1, [vec![0]]).unwrap();
    let aborts = |helping: [u16; 3], step: Step| {
        let deck = Deck::new(1, helping.map(Black));
        let protocol = Protocol::new("match", deck, vec![step, Step::gather()]).unwrap();
        matches!(protocol.run(0, 0).unwrap().output(), Err(Fault::Aborted(_)))
    };
    let matching = || testing::hypergraphs::matching(piles(0, 2, 2), &hypergraph);
    assert!(!aborts([1, 1, 2], matching()));
    // The input lies with the edge's number, and then the arc makes an edge of the point's number.
    assert!(aborts([2, 1, 2], matching()));
    assert!(aborts([1, 2, 1], matching()));
    // The match of a graph still wants an input for every vertex.
    assert!(aborts([1, 1, 2], Step::match_graph(piles(0, 2, 2), hypergraph.incidence_graph())));
}
