//! Graphs and their groups, against the literature and against brute force.

use graph_shuffle::{Graph, Group, Perm};
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn factorial(n: u32) -> BigUint {
    (1..=n).product()
}

/// Every permutation of `0..n`, in lexicographic order.
fn all_perms(n: usize) -> Vec<Perm> {
    let digits = |code: usize| (0..n).rev().map(move |place| code / n.pow(place as u32) % n);
    (0..n.pow(n as u32)).filter_map(|code| Perm::new(digits(code)).ok()).collect()
}

#[test]
fn named_graphs_have_their_published_sizes_and_orders() {
    for (name, vertices, arcs, order) in [
        ("paper-example", 5, 6, 4u32),
        ("paper-cyclic", 6, 10, 4),
        ("cube", 8, 24, 48),
        ("petersen", 10, 30, 120),
        ("frucht", 12, 36, 1),
        ("icosahedron", 12, 60, 120),
        ("heawood", 14, 42, 336),
        ("shrikhande", 16, 96, 192),
        ("clebsch", 16, 80, 1920),
        ("pappus", 18, 54, 216),
        ("dodecahedron", 20, 60, 120),
        ("desargues", 20, 60, 240),
        ("coxeter", 28, 84, 336),
        ("tutte-coxeter", 30, 90, 1440),
        ("hoffman-singleton", 50, 350, 252_000),
        ("higman-sims", 100, 2200, 88_704_000),
        ("path:5", 5, 8, 2),
        ("dipath:5", 5, 4, 1),
        ("cycle:1", 1, 1, 1),
        ("cycle:2", 2, 4, 2),
        ("cycle:500", 500, 1000, 1000),
        ("dicycle:500", 500, 500, 500),
        ("star:6", 6, 10, 120),
        ("wheel:6", 6, 20, 10),
        ("bipartite:3,3", 6, 18, 72),
        ("grid:3,4", 12, 34, 4),
        ("hypercube:7", 128, 896, 645_120),
        ("paley:13", 13, 78, 78),
        ("paley:7", 7, 21, 21),
        ("circulant:8,1,4", 8, 24, 16),
        ("1->2,2->3,3--4,5", 5, 4, 1),
        ("b<-a->c", 3, 2, 2),
    ] {
        let graph: Graph = name.parse().unwrap();
        assert_eq!((graph.vertices(), graph.arcs().len()), (vertices, arcs), "{name}");
        assert_eq!(graph.automorphisms().unwrap().order(), &order.into(), "{name}");
    }
}

#[test]
fn huge_groups_have_exact_orders_and_ranks() {
    for (name, n) in [("complete:50", 50), ("empty:100", 100)] {
        let group = name.parse::<Graph>().unwrap().automorphisms().unwrap();
        assert_eq!(group.order(), &factorial(n));
        let reversal = Perm::new((0..n as usize).rev()).unwrap();
        let last = factorial(n) - 1u32;
        assert_eq!(group.rank(&reversal), Some(last.clone()));
        assert_eq!(group.element(&last), Some(reversal));
        assert_eq!(group.element(&factorial(n)), None);
    }
}

#[test]
fn bad_graphs_are_refused_with_the_remedy() {
    for (text, remedy) in [
        ("cycle:0", "at least 1"),
        ("paley:15", "such as 17"),
        ("complete:1000000", "limit is 1024"),
        ("complete:400", "100000 arcs"),
        ("hypercube:70", "at most 10"),
        ("grid:3", "grid:A,B"),
        ("grid:100,100", "limit is 1024"),
        ("cycle:x", "cycle:N"),
        ("peterson", "Did you mean `petersen`?"),
        ("1->", "lacks a vertex"),
        ("1 2,2 3", "1->2"),
        ("", "no graph is called"),
    ] {
        let message = text.parse::<Graph>().unwrap_err().to_string();
        assert!(message.contains(remedy), "{text}: {message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn automorphisms_agree_with_brute_force(
        n in 1usize..=5,
        ends in prop::collection::vec((0usize..60, 0usize..60), 0..7),
        undirected: bool,
    ) {
        let pairs = ends.iter().map(|&(a, b)| (a % n, b % n));
        let graph = if undirected { Graph::undirected(n, pairs) } else { Graph::new(n, pairs) }.unwrap();
        let group = graph.automorphisms().unwrap();
        let mut found = BigUint::ZERO;
        for perm in all_perms(n) {
            let image = graph.arcs().iter().map(|&(a, b)| (perm.images()[a], perm.images()[b]));
            if Graph::new(n, image).unwrap() == graph {
                prop_assert_eq!(group.rank(&perm), Some(found.clone()));
                prop_assert_eq!(group.element(&found), Some(perm));
                found += 1u32;
            } else {
                prop_assert!(!group.contains(&perm));
            }
        }
        prop_assert_eq!(group.order(), &found);
    }

    #[test]
    fn generated_groups_agree_with_closure(
        lists in prop::collection::vec(Just((0..6).collect::<Vec<usize>>()).prop_shuffle(), 0..3),
    ) {
        let generators: Vec<Perm> = lists.into_iter().map(|list| Perm::new(list).unwrap()).collect();
        let mut closure = std::collections::HashSet::new();
        let mut pending = vec![Perm::identity(6)];
        while let Some(perm) = pending.pop() {
            if closure.insert(perm.clone()) {
                pending.extend(generators.iter().map(|g| perm.then(g)));
            }
        }
        let group = Group::generated(6, &generators).unwrap();
        prop_assert_eq!(group.order(), &closure.len().into());
        prop_assert!(closure.iter().all(|perm| group.contains(perm)));
    }
}

/// PGL(2, 7) and AGL(1, 11) have long prime cycles too, but of n − 1 and n points.
#[test]
fn only_symmetric_and_alternating_groups_are_taken_for_them() {
    let order = |degree: usize, cycles: &[&[&[usize]]]| {
        let perms = cycles.iter().map(|generator| Perm::from_cycles(degree, generator).unwrap());
        Group::generated(degree, &Vec::from_iter(perms)).unwrap().order().clone()
    };
    let points = Vec::from_iter(0..401);
    assert_eq!(order(500, &[&[&points], &[&[0, 1]]]), factorial(401));
    assert_eq!(order(401, &[&[&points], &[&[0, 1, 2]]]), factorial(401) / 2u8);
    let inversion: &[&[usize]] = &[&[0, 7], &[2, 4], &[3, 5]];
    assert_eq!(order(8, &[&[&points[..7]], &[&[1, 3, 2, 6, 4, 5]], inversion]), 336u32.into());
    assert_eq!(order(11, &[&[&points[..11]], &[&[1, 2, 4, 8, 5, 10, 9, 7, 3, 6]]]), 110u32.into());
    // S₅ ≀ S₂ has cycles of 5 points, which fit in a block.
    let halves: &[&[usize]] = &[&[0, 5], &[1, 6], &[2, 7], &[3, 8], &[4, 9]];
    assert_eq!(order(10, &[&[&points[..5]], &[&[0, 1]], halves]), 28_800u32.into());
}

#[test]
fn a_group_too_large_for_tables_has_its_members_and_ranks() {
    let edges = Graph::undirected(600, (0..300).map(|vertex| (vertex, 599 - vertex))).unwrap();
    let group = edges.automorphisms().unwrap();
    let reversal = Perm::new((0..600).rev()).unwrap();
    assert_eq!(group.rank(&reversal), Some(group.order() - 1u8));
    let rank = group.order() / 7u8;
    let element = group.element(&rank).unwrap();
    assert!(
        (0..600).all(|vertex| element.images()[vertex] + element.images()[599 - vertex] == 599)
    );
    assert_eq!(group.rank(&element), Some(rank));
    assert!(!group.contains(&element.then(&Perm::from_cycles(600, &[&[298, 299]]).unwrap())));
}
