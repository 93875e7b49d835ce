//! Edge lists, CSV, matrices and adjacency lists.

use super::*;

const PATH: &str = "1--2--3--4";

#[test]
fn ids_are_names_in_numeric_order() {
    assert!(reads("10 2\n2 7\n7 30\n", "10--2--7--30").notes.is_empty());
    reads("b a\nc\na d", "b--a,c,a--d").noting("`c`");
    reads("1.0 2.0\n2e+00 3\n３ 4", PATH).noting("whole numbers");
    reads("Cy\nCy Al\nAl Jo", "Cy--Al--Jo");
}

#[test]
fn direction_and_repeats() {
    let text = "a b\nb a\nb c\nb c\nc c\n";
    reads(text, "a--b,b--c,b--c,c--c").noting("1 pair listed both ways").noting("Kept 1 repeated");
    assert_eq!(one(text, &SIMPLE).noting("Merged 1").graph, graph("a--b--c--c"));
    let arcs = one(text, &DIRECTED);
    assert_eq!((arcs.graph, arcs.directed), (graph("a->b->a,b->c,b->c->c"), true));
    reads("a b\na b\nb a", "a--b,a--b");
}

#[test]
fn untidy_lists_read_as_the_clean_one() {
    for text in [
        "1,2\r\n2,3\r\n3,4\r\n",
        "1;2\r2;3\r3;4",
        "1\t2\n2\t3\n3\t4\n",
        "1|2\n2|3\n3|4\n",
        "  1   2 \n\n2\u{A0}3\n3 4  # last\n",
        "sep=;\n;1;2;\n;;;\n;2;3;\n;3;4;\n",
        "\"1\", \"2\"\n2 ,\t3\n3,4\n\x1A",
        "```\n% one\n// two\n1 2\n2 3\n3 4\n```",
        "1 2 {}\n2 3 {'weight': 2, 'colour': 'red'}\n3 4 {'a': 1, 'b': 2}",
        "1 -- 2\n2 -- 3 -- 4\n",
    ] {
        reads(text, PATH);
    }
}

#[test]
fn headers_and_titles() {
    reads("a1,a2\na2,a3\n", "a1--a2--a3");
    reads("SOURCE,Target\na,b\n", "a--b").noting("header");
    reads("source,target\n1,2\n2,3\n", "1--2--3");
    reads("Node 1;Node 2\na;b\nNode 1;Node 2\nb;c", "a--b--c");
    reads("from to\nto x\n", "from--to--x");
    reads("u v\n1 2\n2 3\n3 4", PATH).noting("line 1, `u v`, as a header");
    reads("who,whom,times\na,b,1\nb,c,2\nc,d,5", "a--b--c--d").noting("`times`");
    reads("My graph,\n,\nfrom,to\na,b", "a--b").noting("`My graph`, as a title");
    reads("My graph\na,b\nb,c", "a--b--c").noting("title");
    reads("V1,V2\na,b\nb,c", "a--b--c").noting("header");
    reads("V1,V2\nV3,V4\nV4,V5", "V1--V2,V3--V4--V5");
    reads("node1 node2\nnode3 node4", "node1--node2,node3--node4");
    let turned = one("id,target,source,note\n7,b,a,\"two\n# lines\"\n8,c,b,", &DIRECTED);
    assert_eq!(turned.noting("`id`, `note`").graph, graph("a->b->c"));
}

#[test]
fn weights_and_odd_names_are_noted() {
    reads("a;b;0,5\nb;c;2,5", "a--b--c").noting("weights");
    reads("a b\nb A", "a--b--A").noting("`a` and `A` are different");
    reads("hub 1\n1 2\n2 3\n3 4\n4 hub", "hub--1--2--3--4--hub");
    reads("a zo\u{EB}\nzoe\u{308} b", "a--zo\u{EB}--b");
    assert_eq!(one("\"Lee, Ann\",Bo Ek\n", &PLAIN).graph.names(), ["Lee, Ann", "Bo Ek"]);
}

#[test]
fn doubtful_lists_are_refused() {
    refuses("1,2\n2,3\n\n3 4\n", "f, line 4: `3 4` has a separator");
    refuses("1 2 0,5\n2 3 1,5\n3 4 2,5", "separator");
    refuses("1,2\n(2, 3)\n", "`(2` does not look like a vertex");
    refuses("1,2\n#N/A,3\n3,4", "line 2: `#N/A`");
    refuses("from,to,km\na,b,1\nTotal,,1", "line 3: this row lacks");
    refuses("1 2 3\n2 3\n", "--format adjlist");
    refuses("a b c\nb a c\nc a b\n", "--format adjlist");
    refuses("5 3\n1 2\n2 3\n3 4\n", "numbers of vertices and edges");
    refuses("a\nb\n", "no line has two vertices");
    refuses("a,b\nb,\"c\n", "line 2: a quote is never closed");
    refuses("# nothing\n", "only comments");
    refuses((0..2000).map(|v| format!("{v} 0\n")).collect::<String>(), "line 1025");
    refuses("1 2\n".repeat(1_100_000), "cells");
    assert_eq!(one("a\nb\n", &as_format(Format::Edgelist)).graph, graph("a,b"));
}

#[test]
fn matrices() {
    for text in [
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0",
        "4\n0100\n1010\n0101\n0010",
        "A path,,,\nby me,,,\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
        "A short path\n0 1.0 0 0\n1e0 0 1 0\n0 1 0 TRUE\n0 0 1 0",
        "1 2 3 4\n1 0 1 0 0\n2 1 0 1 0\n3 0 1 0 1\n4 0 0 1 0",
        "1,2,3,4\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
    ] {
        assert!(!reads(text, PATH).directed);
    }
    for text in [
        ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,1",
        "Title,,,\nfrom;to,a,b,c\nC,,,1\nA,,1,\nB,,,1",
        "a b c\n0 1 0\n0 0 1\n0 0 1",
        "a 0 1 0\nb 0 0 1\nc 0 0 1",
        ",a,b,c\n0,0,1,0\n1,0,0,1\n2,0,0,1",
    ] {
        assert!(reads(text, "a->b->c->c").noting("not symmetric").directed);
    }
    reads(",1,1\n1,,1\n1,1,", "cycle:3");
    reads(",a,b\na,0,2\nb,2,0", "a--b,a--b").noting("parallel");
    reads(",a,b\na,0,2.5\nb,2.5,0", "a--b").noting("weights");
    assert_eq!(one(",2,1\n2,0,1\n1,0,0", &PLAIN).graph.names(), ["2", "1"]);
}

#[test]
fn a_table_that_could_be_either_needs_a_format() {
    let text = "0 2\n1 0\n";
    refuses(text, "--format matrix or --format edgelist");
    refuses("1 2 5\n2 3 1\n3 1 1\n", "--format matrix");
    refuses("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c", "--format");
    assert_eq!(one(text, &as_format(Format::Matrix)).graph, graph("1->2,1->2,2->1"));
    assert_eq!(one(text, &as_format(Format::Edgelist)).graph, graph("0--2,1--0"));
    assert!(all("f.edges", text, &PLAIN)[0].is_ok() && all("f.csv", text, &PLAIN)[0].is_err());
}

#[test]
fn damaged_matrices_are_refused() {
    refuses("0 1 0\n1 0 1\n", "2 rows and 3 columns");
    refuses("0 1 0\n1 0 1\n0 1", "line 3: the matrix has 3 columns, and this row 2");
    refuses("NaN 1 0\n1 0 1\n0 1 0", "line 1: the entry `NaN`");
    refuses(",a,b\na,0,1\nc,1,0", "line 3: the row `c`");
    refuses(",a,a\na,0,1\na,1,0", "used twice");
    refuses(",a,b\na,0,4000000000\nb,1e300,0", "limit");
}

#[test]
fn adjacency_lists() {
    assert_eq!(reads("1: 2\n2: 1 3\n3: 2, 4;\n4:\n", PATH).format, "adjacency list");
    reads("The path\n1:[2]\n2 : [3]\n3: [4]", PATH).noting("title");
    assert_eq!(one("a:1 b:1\nb:1 c:1", &PLAIN).graph.vertices(), 3);
    assert_eq!(one("a: b c\nc: a", &DIRECTED).graph, graph("a,c,a->b,a->c->a"));
    assert_eq!(one("1 2 3\n4", &as_format(Format::Adjlist)).graph, graph("2--1--3,4"));
    refuses("1: 2\n2: 1\n  3", "line 3: `3` could be a neighbour or an isolated vertex");
    refuses("1: 2\n2 3\n3: 4", "line 2");
}

/// As pandas 2 and R 4 write and print the edges 0–1, 0–2 and 1–3.
#[test]
fn an_index_of_rows_is_no_end() {
    for text in [
        ",u,v\n0,0,1\n1,0,2\n2,1,3\n",
        ",0,1\n0,0,1\n1,0,2\n2,1,3\n",
        ",who,whom\n7,1,3\n2,0,1\n4,0,2\n",
        ",Unnamed: 0,u,v,weight\n0,0,0,1,5\n1,1,0,2,6\n2,2,1,3,7\n",
        "\tu\tv\tweight\n0\t0\t1\t5\n1\t0\t2\t6\n2\t1\t3\t7\n",
        "id,u,v\n1,0,1\n2,0,2\n3,1,3\n",
        "   source  target\n0       0       1\n1       0       2\n2       1       3\n",
        "\"\";\"V1\";\"V2\"\n\"1\";0;1\n\"2\";0;2\n\"3\";1;3\n",
        "\"a\" \"b\"\n\"1\" 0 1\n\"2\" 0 2\n\"3\" 1 3\n",
    ] {
        reads(text, "2--0--1--3");
    }
    reads(",who,whom\n0,a,b\n1,b,c", "a--b--c").noting("index of rows");
    reads("  V1 V2 V3\n1  0  1  0\n2  1  0  1\n3  0  1  0", "V1--V2--V3");
    // A header may leave out the weights instead.
    reads("from to\n1 2 5\n2 3 1\n3 4 7", PATH).noting("weights");
}

#[test]
fn a_column_of_types_gives_the_direction() {
    let text = "Source,Target,Type,Weight\n1,2,Directed,1\n2,3,Undirected,1\n3,2,Undirected,1";
    for options in [PLAIN, DIRECTED] {
        assert_eq!(one(text, &options).graph, graph("1->2--3"));
    }
    reads("from,to,directed\n1,2,TRUE\n2,3,FALSE", "1->2--3");
    reads("source,target,type\na,b,friend\nb,c,foe", "a--b--c").noting("`type`");
    refuses("Source,Target,Type\n1,2,Directed\n2,3,Both", "line 3: `Both` is no direction");
}

#[test]
fn arrows_and_dashes() {
    for text in ["1-2\n2-3\n3-4", "1 - 2\n2 – 3\n3 - 4", "1-2,2-3,3-4", "1-2-3\n3--4"] {
        reads(text, PATH);
    }
    reads("a -> b, c\nb -> c\nc ->", "a->b->c,a->c");
    reads("1->2,2->3,4", "1->2->3,4");
    reads("1->2,3", "1->2,3");
    refuses("1->2,5\n2->3", "neighbours or isolated");
    refuses(format!("{} -> {}\nb -> c", "a".repeat(100_000), "b, ".repeat(1000)), "too long");
    refuses("a -> b, c", "neighbours or isolated");
    refuses("1->2,2->3\n3->1,4", "line 2");
}

#[test]
fn names_with_signs_are_kept() {
    for names in [
        ["Jean-Paul", "O'Brien", "St.Louis"],
        ["n-1", "n-2", "n-3"],
        ["1-1", "1-2", "2-2"],
        ["(12)", "()", "(123)"],
        ["a", "a'", "f(x)"],
        ["C++", "AT&T", "a/b"],
        ["-1", "1", "0"],
        ["Aー1", "Aー2", "サーバー"],
        ["頂点１", "東京（本社）", "Ａ"],
    ] {
        let [a, b, c] = names;
        for gap in [" ", ",", "\t"] {
            let read = one(format!("{a}{gap}{b}\n{b}{gap}{c}\n{c}{gap}{a}"), &PLAIN).graph;
            assert!(names.iter().all(|name| read.names().contains(&name.to_string())), "{read:?}");
            assert_eq!(read.arcs(), graph("cycle:3").arcs());
        }
    }
    let labelled = one(",1-2,2-3\n1-2,0,1\n2-3,1,0", &PLAIN).graph;
    assert_eq!(labelled.names(), ["1-2", "2-3"]);
}

#[test]
fn full_width_digits_and_signs() {
    for text in [
        "１，２\n２、３\n3,４",
        "１　２\n２　３\n３　４",
        "１：２\n２：１、３\n３：２　４",
        "１ー２\n２－３\n３↔４",
        "［（１，２），（２，３），（３，４）］",
        "graph ｛ １ －－ ２ -- 3； ３ -- ４ ｝",
        "p edge ４ ３\ne １ ２\ne 2 3\ne 3 4",
        "０　１　０　０\n１　０　１　０\n０　１　０　１\n０　０　１　０",
    ] {
        reads(text, PATH);
    }
    reads("aーb\nb－c", "a--b--c");
    assert_eq!(one("graph { 組：甲 -- 組：乙 }", &PLAIN).graph.names(), ["組：甲", "組：乙"]);
    reads("東京→大阪、京都\n京都←大阪", "東京->大阪->京都,東京->京都");
    reads("始点,終点,備考\n東京,大阪,速い、高い\n大阪、京都、近い", "東京--大阪--京都");
}

#[test]
fn a_word_among_numbers_is_a_vertex_where_no_count_or_total_would_stand() {
    reads("1 2\n2 3\n3 x\n", "1--2,2--3,3--x");
    reads("source,target\n1,2\n2,3\n3,root\n", "1--2,2--3,3--root");
    reads("source,target\nroot,1\n1,2\n2,3\n", "root--1,1--2,2--3");
    for text in [
        "n 3\n1 2\n2 3\n3 4\n",
        "1 2\n2 3\n3 4\n3 Kanten\n",
        "source,target\n1,2\n2,3\n合計,2\n",
        "1 2\n2 3\n3 4\n3 NA\n",
    ] {
        refuses(text, "stands among numbers");
    }
}
