//! What is written reads back.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Multigraphs with loops, on both sides of 63 vertices.
fn graphs() -> impl Strategy<Value = Graph> {
    (prop_oneof![4 => 1..10usize, 1 => 60..68usize], any::<bool>()).prop_flat_map(
        |(n, directed)| {
            prop::collection::vec((0..n, 0..n), 0..2 * n).prop_map(move |pairs| {
                if directed { Graph::new(n, pairs) } else { Graph::undirected(n, pairs) }.unwrap()
            })
        },
    )
}

fn named_graphs() -> impl Strategy<Value = Graph> {
    graphs().prop_flat_map(|graph| {
        let name = "[a-c0-9é東\"#<&]([a-c ,;:\\\\\"'>-]{0,3}[a-c0-9])?";
        prop::collection::vec(name, graph.vertices()).prop_map(move |mut names| {
            for at in 0..names.len() {
                while names[..at].contains(&names[at]) {
                    names[at].push('1');
                }
            }
            graph.clone().with_names(names).unwrap()
        })
    })
}

/// Asserts that a file name's format gives the graph back if it `holds` it, and is refused if not.
#[track_caller]
fn check(graph: &Graph, name: &str, holds: bool) {
    match write_graph(graph, Path::new(name)) {
        Ok(text) => {
            assert!(holds, "{name} should be refused, and is written as\n{text}");
            assert_eq!(&all(name, text, &PLAIN).remove(0).unwrap().graph, graph);
        }
        Err(error) => assert!(!holds && error.to_string().contains("cannot hold"), "{error}"),
    }
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_format_holds_what_it_can(graph in graphs()) {
        let undirected = graph.is_symmetric();
        let single = graph.multiplicities().all(|(_, count)| count == 1);
        let loopless = graph.arcs().iter().all(|(a, b)| a != b);
        for name in ["f", "f.txt", "f.dot", "f.graphml", "f.gml", "f.csv", "f.tsv", "f.dimacs", "f.mat"] {
            check(&graph, name, true);
        }
        for name in ["f.s6", "f.edges", "f.adjlist"] {
            check(&graph, name, undirected);
        }
        check(&graph, "f.d6", single);
        check(&graph, "f.g6", undirected && single && loopless);
    }

    #[test]
    fn names_survive(graph in named_graphs()) {
        for name in ["f", "f.graphml", "f.gml"] {
            check(&graph, name, true);
        }
        // graph6 has no names, and its vertices come back numbered.
        let numbered = graph == Graph::new(graph.vertices(), graph.arcs().to_vec()).unwrap();
        if !numbered {
            check(&graph, "f.g6", false);
        }
    }

    #[test]
    fn one_line_keeps_the_arcs(graph in graphs()) {
        let input = read(&one_line(&graph), &PLAIN).unwrap().next().unwrap().unwrap();
        prop_assert_eq!(input.graph, graph);
    }
}

#[test]
fn awkward_names_are_quoted_where_the_format_allows() {
    for names in [["a b", "c,d"], ["é", "東"], ["say \"a\"", "<&>"], ["#1", "a;b"]] {
        let named = graph("1--2").with_names(names.map(String::from).into()).unwrap();
        for name in ["f.dot", "f.csv", "f.edges"] {
            check(&named, name, true);
        }
    }
}

#[test]
fn a_format_that_cannot_hold_the_graph_is_refused() {
    for (inline, name) in
        [("1->2", "f.g6"), ("a--b", "f.s6"), ("1->2", "f.edges"), ("1->2,1->2", "f.d6")]
    {
        let message = write_graph(&graph(inline), Path::new(name)).unwrap_err().to_string();
        assert!(message.contains("cannot hold"), "{message}");
    }
}

#[test]
fn gml_is_ascii() {
    let named = graph("1--2").with_names(vec!["東é".into(), "\"A&B's\"".into()]).unwrap();
    let text = write_graph(&named, Path::new("f.gml")).unwrap();
    // As NetworkX's `generate_gml` spells them.
    assert!(text.contains(r#""&#26481;&#233;""#), "{text}");
    assert!(text.contains(r#""&#34;A&#38;B's&#34;""#), "{text}");
}
