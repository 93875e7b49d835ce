//! `--group`.

use graph_shuffle::{Graph, Group, Perm};

use super::*;

fn group(text: &str) -> Group {
    parse_group(text, None).unwrap()
}

/// The partitions of `n` into parts of at most `largest`.
fn partitions(n: usize, largest: usize) -> Vec<Vec<usize>> {
    if n == 0 {
        return vec![vec![]];
    }
    let starting_with = |part: usize| {
        partitions(n - part, part).into_iter().map(move |rest| [vec![part], rest].concat())
    };
    (1..=largest.min(n)).flat_map(starting_with).collect()
}

/// The permutations that extend `images` and keep every multiplicity, counted without nauty.
fn count_automorphisms(graph: &Graph, images: &[usize]) -> usize {
    let arcs = |a, b| graph.arcs().iter().filter(|&&arc| arc == (a, b)).count();
    let next = images.len();
    if next == graph.vertices() {
        return 1;
    }
    let longer =
        (0..graph.vertices()).filter(|v| !images.contains(v)).map(|v| [images, &[v]].concat());
    let keeps = |map: &[usize], a: usize, b: usize| arcs(a, b) == arcs(map[a], map[b]);
    longer
        .filter(|map| (0..=next).all(|a| keeps(map, a, next) && keeps(map, next, a)))
        .map(|map| count_automorphisms(graph, &map))
        .sum()
}

/// The graph with one arc fewer at each image of `arc` under the powers of a permutation.
fn without_orbit(graph: &Graph, arc: (usize, usize), images: &[usize]) -> Graph {
    let next = |&(a, b): &(usize, usize)| Some((images[a], images[b])).filter(|&next| next != arc);
    let mut arcs = graph.arcs().to_vec();
    for spare in std::iter::successors(Some(arc), next) {
        arcs.remove(arcs.binary_search(&spare).unwrap());
    }
    Graph::new(graph.vertices(), arcs).unwrap()
}

#[test]
fn every_cycle_type_on_up_to_nine_points_has_a_graph() {
    let types: Vec<_> = (1..=9).flat_map(|n| partitions(n, n)).collect();
    assert_eq!(types.len(), 96);
    for lengths in types {
        let (mut points, mut text) = (1.., String::from("()"));
        for &length in lengths.iter().filter(|&&length| length > 1) {
            let cycle: Vec<_> =
                points.by_ref().take(length).map(|p: usize| p.to_string()).collect();
            text += &format!("({})", cycle.join(" "));
        }
        let group = parse_group(&text, Some(lengths.iter().sum())).unwrap();
        let graph = graph_of_group(&group).unwrap();
        let order = lengths.iter().copied().fold(1, num_integer::lcm);
        assert_eq!(count_automorphisms(&graph, &[]), order, "{text}");
        for images in group.generators().iter().map(|perm| perm.images()) {
            let moved = graph.arcs().iter().map(|&(a, b)| (images[a], images[b]));
            assert_eq!(Graph::new(graph.vertices(), moved).unwrap(), graph, "{text}");
            for &arc in graph.arcs() {
                assert_ne!(
                    without_orbit(&graph, arc, images).automorphisms().unwrap(),
                    group,
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn graphs_have_few_arcs() {
    let arcs =
        |text, points| graph_of_group(&parse_group(text, points).unwrap()).unwrap().arcs().len();
    // 2n + 2m = 28 cards. The paper's graph has 10 arcs, and takes 32.
    assert_eq!(arcs("(1 2)(3 4 5 6)", None), 8);
    assert_eq!(arcs("(1 2 3 4 5 6 7)", None), 7);
    assert_eq!(arcs("(1 2 3 4 5),(2 5)(3 4)", None), 10);
    assert_eq!(arcs("(1 2),(1 2 3 4 5)", None), 0);
    assert!(arcs("(1 2 3)", Some(60)) < 60);
}

#[test]
fn the_four_group_needs_parallel_arcs() {
    let graph = graph_of_group(&group("(1 2)(3 4),(1 3)(2 4)")).unwrap();
    assert_eq!(count_automorphisms(&graph, &[]), 4);
}

#[test]
fn a_group_that_is_not_closed_is_told_its_closure() {
    // A₄ is 2-transitive, and the second group is the even half of three independent swaps.
    for (text, order, closure) in [("(1 2 3),(2 3 4)", 12, 24u32), ("(1 2)(3 4),(3 4)(5 6)", 4, 8)]
    {
        let message = graph_of_group(&group(text)).unwrap_err().to_string();
        assert!(
            message.contains("no graph shuffle") && message.contains(&format!("order {order},"))
        );
        let named = group(message.split('\'').nth(1).unwrap());
        assert_eq!(named.order(), &closure.into());
        assert!(graph_of_group(&named).is_ok());
    }
}

#[test]
fn notation() {
    let expected =
        Group::generated(4, &[[1, 0, 2, 3], [0, 1, 3, 2]].map(|p| Perm::new(p).unwrap()));
    for text in [
        "(1 2),(3 4)",
        "Group([ (1,2), ( 3, 4) ])",
        "G := Group([ (), (1,2)\r\n  (3,4), (3,\n 4) ]);",
        "group((1,2),(3,4))",
        "<(12); (34)>",
        "⟨（1 2）, (1)(2) * (3 4)⟩",
    ] {
        assert_eq!(parse_group(text, None), expected, "{text}");
    }
    assert_eq!(group("(1,1\\\n2)").degree(), 12);
    assert_eq!(parse_group("Group(())", Some(3)).unwrap().order(), &1u32.into());
    for (text, order) in [("Sym( [ 1 .. 5 ] )", 120u32), ("Alt( [ 2 .. 6 ] )", 60), ("Alt(6)", 360)]
    {
        assert_eq!(group(text).order(), &order.into());
    }
}

#[test]
fn bad_notation_is_named() {
    for (text, points, words) in [
        ("", None, "no generator"),
        ("()", None, "--points"),
        ("(0 1)", None, "count from 1"),
        ("(1 2)(2 3)", None, "point 2 occurs twice"),
        ("(1 2", None, "never closed"),
        ("(012)", None, "count from 1"),
        ("(120)", None, "one point or several"),
        ("(1 02)", None, "`02` is no point"),
        ("(1,2)\n(3,4)", None, "new line"),
        ("(1,2),(3,4)\n(5,6)", None, "new line"),
        ("<(1 2)\n(3 4)>", None, "new line"),
        ("((1,2),(3,4))", None, "one generator or several"),
        ("[[2,1,3],[1,3,2]]", None, "`2` is no cycle"),
        ("DihedralGroup(8)", None, "order 8 in GAP, and 16 in Sage"),
        ("PSL(2,8)", None, "GeneratorsOfGroup"),
        ("PSL(3,2)", None, "GeneratorsOfGroup"),
        ("PSU(3,3)", None, "GeneratorsOfGroup"),
        ("<permutation group of size 120 with 3 generators>", None, "GeneratorsOfGroup"),
        ("MathieuGroup(13)", None, "no Mathieu group"),
        ("Sym([2,4..7])", None, "does not reach"),
        ("Sym([1,2,1])", None, "twice"),
        ("Subgroup generated by [(1,2)] of (Galois group 2T1)", None, "--points"),
        (
            "Permutation group acting on a set of cardinality 4\nOrder = 8 = 2^3\n(1, 2, 3, 4)",
            None,
            "Copy all",
        ),
        ("Permutation group G acting on a set of cardinality 4", None, "left out"),
        ("(a b)", None, "`a` is no point"),
        ("(1 4000000000)", None, "no point from 1 to 1024"),
        ("(1 2)(345)", None, "one point or several"),
        ("(1 2)\n(3 4)", None, "new line"),
        ("(1 5)", Some(4), "past --points 4"),
        ("(1 2)", Some(usize::MAX), "from 1 to 1024"),
    ] {
        let message = parse_group(text, points).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

/// Asserts that `text` is the group of these generators, each given by the images of 1, 2, 3, ….
#[track_caller]
fn is_generated(text: &str, generators: &[&[usize]]) {
    let perm = |images: &&[usize]| Perm::new(images.iter().map(|image| image - 1)).unwrap();
    let perms = Vec::from_iter(generators.iter().map(perm));
    let expected = Group::generated(generators[0].len(), &perms).unwrap();
    assert_eq!(group(text), expected, "{text}");
    // The command that repeats a run has the text on one line.
    let joined = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(group(&joined), expected, "{joined}");
}

#[test]
fn one_generator_of_two_cycles_in_each_notation() {
    for text in [
        "[[(1,2),(3,4)]]",
        "PermutationGroup([[(1,2),(3,4)]])",
        "sage: G = PermutationGroup(['(1,2)(3,4)'])",
        "Permutation Group with generators [(1,2)(3,4)]",
        "((1,2)(3,4),)",
        "gap> G := Group([ (1,2)\n  (3,4) ]);",
        "[ (1,2)\n  (3,4) ]",
        "PermutationGroup< 4 | (1,2)(3,4) >",
        "Permutation group G acting on a set of cardinality 4\nOrder = 2\n    (1, 2)(3,\n        4)",
        "PermutationGroup[{Cycles[{{1, 2}, {3, 4}}]}]",
        "（１　２）（３、４）",
    ] {
        is_generated(text, &[&[2, 1, 4, 3]]);
    }
}

#[test]
fn two_generators_and_a_fixed_point_in_each_notation() {
    for text in [
        "PermutationGroup([[(1,2)], [(3,4),(5,)]])",
        "Subgroup generated by [(1,2), (3,4)] of (Symmetric group of order 5! as a permutation group)",
        "Permutation group acting on a set of cardinality 5\n    (1, 2)\n    Id($)\n    (3, 4)",
        "sub< Sym(5) | (1,2), (3,4) >",
        "〈（１２）、（３４）（５）〉",
    ] {
        is_generated(text, &[&[2, 1, 3, 4, 5], &[1, 2, 4, 3, 5]]);
    }
}

#[test]
fn named_groups_act_on_their_own_points() {
    is_generated("Sym( [ 2, 4 .. 6 ] )", &[&[1, 4, 3, 2, 5, 6], &[1, 2, 3, 6, 5, 4]]);
    is_generated("Sym( [ 1, 3, 4 ] )", &[&[3, 2, 1, 4], &[1, 2, 4, 3]]);
    is_generated("Alt( [ 5, 3 .. 1 ] )", &[&[3, 2, 5, 4, 1]]);
    is_generated("CyclicPermutationGroup(4)", &[&[2, 3, 4, 1]]);
    for text in
        ["DihedralGroup(IsPermGroup, 8)", "Dihedral group of order 8 as a permutation group"]
    {
        is_generated(text, &[&[2, 3, 4, 1], &[1, 4, 3, 2]]);
    }
}

/// The generators are those that GAP's `GeneratorsOfGroup` gives.
#[test]
fn projective_groups_act_as_in_gap() {
    for (name, generators) in [
        ("PSL(2,5)", "(3,5)(4,6), (1,2,5)(3,4,6)"),
        ("PGL(2, 5)", "(3,6,5,4), (1,2,5)(3,4,6)"),
        ("psl(2,7)", "(3,7,5)(4,8,6), (1,2,6)(3,4,8)"),
        ("PSL(2,11)", "(3,11,9,7,5)(4,12,10,8,6), (1,2,8)(3,7,9)(4,10,5)(6,12,11)"),
        ("PSL(2,2)", "S3"),
        ("PSL(2,3)", "A4"),
    ] {
        assert_eq!(group(name), group(generators), "{name}");
    }
}

/// The orders are those that GAP's `Size` gives.
#[test]
fn named_groups_have_their_orders() {
    for (text, degree, order) in [
        ("AlternatingGroup(5)", 5, 60u32),
        ("Alternating group of order 4!/2 as a permutation group", 4, 12),
        ("Alt(2)", 2, 1),
        ("Ｓ＿４", 4, 24),
        ("Symmetric group G acting on a set of cardinality 4\nOrder = 24 = 2^3 * 3", 4, 24),
        ("DihedralGroup(5)", 5, 10),
        ("MathieuGroup(9)", 9, 72),
        ("MathieuGroup(10)", 10, 720),
        ("MathieuGroup(11)", 11, 7920),
        ("Mathieu group of degree 12 and order 95040 as a permutation group", 12, 95_040),
        ("M21", 21, 20_160),
        ("M22", 22, 443_520),
        ("M23", 23, 10_200_960),
        ("M24", 24, 244_823_040),
    ] {
        let group = group(text);
        assert_eq!((group.degree(), group.order()), (degree, &order.into()), "{text}");
    }
}
