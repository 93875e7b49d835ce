//! The graph6 family. Each line was written by the nauty 2.8 command beside it.

use super::*;

#[test]
fn reads_and_writes_the_graphs_on_four_vertices_as_nauty_does() {
    // `geng 4`, `geng -s 4`, and the edges that `listg -e` prints.
    let census: [(_, _, &[_]); 11] = [
        ("C?", ":C", &[]),
        ("CC", ":Cw", &[(0, 3)]),
        ("CE", ":CwN", &[(0, 3), (1, 3)]),
        ("CF", ":CwI", &[(0, 3), (1, 3), (2, 3)]),
        ("CQ", ":Con", &[(0, 2), (1, 3)]),
        ("CU", ":Co`", &[(0, 2), (0, 3), (1, 3)]),
        ("CT", ":Coa", &[(0, 2), (0, 3), (2, 3)]),
        ("CV", ":Co`V", &[(0, 2), (0, 3), (1, 3), (2, 3)]),
        ("C]", ":CoKN", &[(0, 2), (0, 3), (1, 2), (1, 3)]),
        ("C^", ":CoKI", &[(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]),
        ("C~", ":CcKI", &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]),
    ];
    for (dense, sparse, edges) in census {
        let expected = Graph::undirected(4, edges.iter().copied()).unwrap();
        assert_eq!(one(dense, &PLAIN).graph, expected);
        assert_eq!(one(sparse, &PLAIN).graph, expected);
        assert_eq!(graph6::graph6(&expected).unwrap(), dense);
        assert_eq!(graph6::sparse6(&expected).unwrap(), sparse);
    }
}

#[test]
fn reads_named_graphs() {
    // `genspecialg -P5,2`, with `-g` and with `-s`.
    for line in ["IheA@GUAo", ">>graph6<<IheA@GUAo", ">>sparse6<<:I`ES@obGkqegW~\r\n"] {
        assert_eq!(one(line, &PLAIN).graph.automorphisms().unwrap().order(), &120u32.into());
    }
    // `genspecialg -z -c3`, `-s -e1` and `-s -p2`.
    assert!(reads("&BP_", "dicycle:3").directed);
    reads(":@", "1");
    reads(":An", "1--2");
}

#[test]
fn sizes_from_63_take_four_bytes() {
    // `genspecialg -s -c63`.
    let line = r":~??~_OWSMHDbPxCeTJeRXs}`PhSydUlVkUZTmx\nV{EFDbqX[u^PhtY|ev\nw[]VNhtz\~Fftz}OFn";
    reads(line, "cycle:63");
    // `genspecialg -g -e63`.
    let empty = format!("~??~{}", "?".repeat(326));
    assert_eq!(graph6::graph6(&reads(&empty, "empty:63").graph).unwrap(), empty);
}

#[test]
fn sparse6_has_loops_parallel_edges_and_a_special_padding() {
    // `genrang -r4 -m3 -l2 -S2 4 1`, and the edges that it prints with `-R4`.
    reads(":C_MSB", "1--4,1--4,1--2,1--2,2--2,3--3,3--3,4--4").noting("parallel edges");
    // `copyg -s` of a triangle and an isolated vertex: ones alone would add a loop.
    assert_eq!(graph6::sparse6(&reads(":CcJ", "1--2--3--1,4").graph).unwrap(), ":CcJ");
}

#[test]
fn damage_is_named() {
    refuses("IheA@GUA", "needs 8 bytes after the size, and this has 7, so it is cut off");
    refuses(">>graph6<<IheA@GUAoo", "too long");
    refuses(">>graph6<<Ihe!@GUAo", "f, line 1: the byte `!` in column 14 is illegal");
    refuses(">>graph6<<A`", "bits set past the end");
    refuses(">>graph6<<~?", "within its number of vertices");
    refuses(">>graph6<<?", "no vertices");
    refuses(">>sparse6<<;Ao", "incremental");
    refuses(">>sparse6<<:I`ES", "cut off");
    refuses(">>sparse6<<:~~B~~~~~", "4294967295 vertices");
}

#[test]
fn a_bad_line_has_its_number_and_the_rest_go_on() {
    let long = "?".repeat(3 << 20);
    let results =
        all("f", format!("not a graph\nC~\n\n# remark\n{long}\n:An\n"), &as_format(Format::Graph6));
    let said = |result: &Result<Input, Error>| match result {
        Ok(input) => input.name.clone(),
        Err(error) => error.to_string()[..9].into(),
    };
    assert_eq!(
        results.iter().map(said).collect::<Vec<_>>(),
        ["f, line 1", "f:2", "f, line 5", "f:6"]
    );
    let found = all("f", "not a graph\nC~\n", &PLAIN);
    assert!(matches!(found[..], [Err(_), Ok(_)]));
}

#[test]
fn an_endless_pipe_is_read_as_far_as_asked() {
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);
    impl std::io::Read for Endless {
        fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
            into.iter_mut().zip(&mut self.0).for_each(|(slot, byte)| *slot = byte);
            Ok(into.len())
        }
    }
    for line in ["Bw\r\n", "B\0w\0\n\0"] {
        let mut inputs =
            read_source("pipe", Box::new(Endless(line.bytes().cycle())), &PLAIN).unwrap();
        let input = inputs.nth(9999).unwrap().unwrap();
        assert_eq!((input.name.as_str(), input.graph), ("pipe:10000", graph("cycle:3")));
    }
}

#[test]
fn digraph6_as_sage_writes_it_has_no_ampersand() {
    assert_eq!(one("BP_", &as_format(Format::Digraph6)).graph, graph("dicycle:3"));
    assert_eq!(all("f.d6", "BP_", &PLAIN).remove(0).unwrap().graph, graph("dicycle:3"));
    refuses("BP_", "pass --format digraph6");
}
