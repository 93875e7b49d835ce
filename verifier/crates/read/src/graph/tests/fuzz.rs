//! A seeded mutation fuzzer. `FUZZ_ROUNDS=1000000` makes a long run, and `FUZZ_SEED` another one.

use clap::ValueEnum;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::documents::{DIMACS, DOT, GML, GRAPHML};
use super::*;
use crate::group::{graph_of_group, parse_group};

const FILES: &[&str] = &[
    DIMACS,
    DOT,
    GML,
    GRAPHML,
    ">>graph6<<IheA@GUAo\n:I`ES@obGkqegW~\n&BP_\n:~?@E_GEA\n",
    "A title\nsource,target,weight\n\"a, b\",c,1\nc,d,2\ne\n",
    "# remark\n1 2\n2 3 # more\n3 10\n",
    ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,\n",
    "3\n0 1 0\n1 0 1\n0 1 0\n",
    "a 010\nb 101\nc 010\n",
    "a: b \"c d\"\nb: [a]\n",
    "1 -> 2 -- 3\n4\n",
    "1-2，2ー3\n東京→大阪、京都\n",
    ",u,v,Type\n0,1,2,Directed\n1,2,3,Undirected\n",
    "Graph 1, order 3.\n 0 : 1\n 2;\n 1 : 0;\n 2 : 0;\nGraph 2, order 2.\n2 1\n0 1\n",
    "1: 2\n2: 1\n\nGirth: 3\n\n1:\n",
    "0 1\n1 0\n\n0 1 0\n1 0 1\n0 1 0\n",
    "G = Graph({0: [1, 'a'], 1: {0: {}}}, loops=True)",
    "Graph[{1, 2}, {1 <-> 2, DirectedEdge[2, 1]}]",
    "[(0, 1, None), ((1, 2), -2, 0.5)]",
    "     [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n",
];

const GROUPS: &[&str] = &[
    "Group([ (1,2)(3,4,5,6), ( 7, 8) ])",
    "<(123),(234)>",
    "Alt( [ 1, 3 .. 7 ] )",
    "[[(1,2),(3,4)], '(1,3)']",
    "sub<Sym(4)|(1,2)>",
    "Permutation group acting on a set of cardinality 3\nOrder = 2\n (1, 2)",
];

const PIECES: &[&str] = &[
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    ":",
    "\"",
    "\\",
    "#",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "&",
    "-",
    "~",
    "0",
    "1",
    "é",
    "東",
    "\u{FEFF}",
    "/*",
    "1e308",
    "18446744073709551616",
];

pub fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn mutants(samples: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let edit = (0..6, any::<Index>(), 1..24usize, select(PIECES), any::<u8>());
    (select(samples), prop::collection::vec(edit, 1..8)).prop_map(|(sample, edits)| {
        let mut bytes = sample.as_bytes().to_vec();
        for (kind, at, length, piece, byte) in edits {
            let start = at.index(bytes.len() + 1);
            let reach = |length: usize| (start + length).min(bytes.len());
            let (end, new) = match kind {
                0 => (reach(1), vec![byte]),
                1 => (reach(length), vec![]),
                2 => (start, bytes[start..reach(length)].to_vec()),
                3 => (reach(1), piece.into()),
                _ => (start, piece.into()),
            };
            bytes.splice(start..end, new);
        }
        bytes
    })
}

proptest! {
    #![proptest_config(Config {
        cases: setting("FUZZ_ROUNDS", 2000),
        rng_seed: RngSeed::Fixed(setting("FUZZ_SEED", 1).into()),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Each mutant goes to every reader.
    #[test]
    fn a_file_gives_graphs_or_errors_that_name_it(bytes in mutants(FILES), directed: bool) {
        for format in Format::value_variants().iter().copied().map(Some).chain([None]) {
            let results = all("file", &bytes, &ReadOptions { format, directed, ..PLAIN });
            prop_assert!(!results.is_empty());
            for result in results {
                match result {
                    Ok(input) => prop_assert!(input.directed || input.graph.is_symmetric()),
                    Err(error) => prop_assert!(error.to_string().starts_with("file")),
                }
            }
        }
    }

    #[test]
    fn generators_give_a_graph_or_an_error(bytes in mutants(GROUPS)) {
        let text = String::from_utf8_lossy(&bytes);
        if let Ok(group) = parse_group(&text, Some(12)) && let Err(error) = graph_of_group(&group) {
            prop_assert!(error.to_string().contains("not 2-closed"));
        }
    }
}
