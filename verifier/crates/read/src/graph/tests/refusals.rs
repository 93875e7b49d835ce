//! What is no list of edges is refused whatever `--format` says, and each remedy works.

use super::*;

const TABLES: [Option<Format>; 5] =
    [None, Some(Format::Edgelist), Some(Format::Csv), Some(Format::Adjlist), Some(Format::Matrix)];

#[track_caller]
fn is_always_refused(text: &str) {
    for format in TABLES {
        let results = all("f", text, &ReadOptions { format, ..PLAIN });
        assert!(matches!(results[..], [Err(_)]), "{format:?}\n{text}\n{results:?}");
    }
}

#[test]
fn other_formats_are_named_with_their_line() {
    for (text, words) in [
        ("%%MatrixMarket matrix coordinate\n3 3 1\n1 2 1", "line 1: `%%MatrixMarket"),
        ("% a path\n*Vertices 2\n*Edges\n1 2", "line 2: `*Vertices 2` looks like a Pajek file"),
        ("1 a\n2 b\n#\n1 2", "line 3: this `#` looks like TGF"),
        ("n=2 $=0 g\n 0 : 1;\n 1 : 0;\n$$", "dreadnaut"),
        ("  (0, 1)\t1\n  (1, 0)\t1", "SciPy"),
        ("IGRAPH U--- 2 1 --\n+ edges:\n0--1", "igraph"),
        ("graph TD\na --> b", "Mermaid"),
        ("1 2\n2 3\nnode [\n", "line 3: `node [` looks like GML"),
        ("0,0,1\n1,0,2\n2,1,3\n3,2,3", "index of rows"),
        ("0 2\n1 {}\n2 {}\n1 0\n2 0", "`{}` does not look like a vertex"),
        ("#red #blue {}\ngreen white {}", "line 1: `#red #blue {}` could be a comment"),
    ] {
        refuses(text, words);
        is_always_refused(text);
    }
}

#[test]
fn a_format_with_a_reader_is_no_table() {
    for text in
        ["p edge 2 1\ne 1 2", "graph {\na\nb\n}", "graph [\nnode [\nid 1\n]\n]", "IheA@GUAo"]
    {
        for format in TABLES.into_iter().flatten() {
            assert!(all("f", text, &as_format(format))[0].is_err(), "{format:?}\n{text}");
        }
    }
    let matrix = "0,1,0\n1,0,1\n0,1,0";
    assert_eq!(one(matrix, &as_format(Format::Csv)).graph, graph("path:3"));
    for format in [Format::Edgelist, Format::Adjlist] {
        assert!(all("f", matrix, &as_format(format))[0].is_err());
    }
}

/// A text, words of its refusal, the text with the remedy that it names, and the graph of that.
#[rustfmt::skip]
const MENDED: &[[&str; 4]] = &[
    ["4\n0 1\n1 2\n2 3", "put `#` before it", "#4\n0 1\n1 2\n2 3", "0--1--2--3"],
    ["4\n0 1\n1 2\n2 3", "in double quotes", "\"4\"\n0 1\n1 2\n2 3", "0--1--2--3,4"],
    ["3 2\n1 2\n1 3", "in double quotes", "\"3\" \"2\"\n1 2\n1 3", "1--2--3--1"],
    ["1 2\n2 3\n3 1\nTotal 4", "Put `#` before its line", "1 2\n2 3\n3 1\n#Total 4", "cycle:3"],
    ["1 2\n2 3\n3 1\nTotal 4", "in double quotes", "1 2\n2 3\n3 1\n\"Total\" 4", "1--2--3--1,Total--4"],
    ["who,whom\na,b\nb,c", "Put `#` before a header", "#who,whom\na,b\nb,c", "a--b--c"],
    ["Al,Bo\nCy,Di\nDi,Ed", "`source` and `target` above", "source,target\nAl,Bo\nCy,Di\nDi,Ed", "Al--Bo,Cy--Di--Ed"],
    ["0,1\n0,1\n1,2\n2,3", "could be a header", "#0,1\n0,1\n1,2\n2,3", "0--1--2--3"],
    ["0,0,1\n1,0,2\n2,1,3\n3,2,3", "index of rows", "n,source,target\n0,0,1\n1,0,2\n2,1,3\n3,2,3", "0--1--3--2--0"],
    ["id,a,b\n5,x,y\n7,y,z", "index of rows", "id,source,target\n5,x,y\n7,y,z", "x--y--z"],
    ["a pp b\nb pp c", "SIF", "source kind target\na pp b\nb pp c", "a--b--c"],
    ["a,b,w\na,b,1\nb,c,2", "as a header does", "source,target,w\na,b,1\nb,c,2", "a--b--c"],
    ["x y\na,b\nb,c", "write any other line like those below", "x,y\nx,a\na,b", "x--y,x--a--b"],
    ["a b\nb c\nsource target\nc d", "Put `#` before", "a b\nb c\n#source target\nc d", "a--b--c--d"],
    ["1-2,2-3\n3-4,4-1", "on a line of its own", "1-2\n2-3\n3-4\n4-1", "cycle:4"],
    ["1 a\n2 b\n#\n1 2", "Delete the vertices' labels", "1\n2\n#\n1 2", "1--2"],
    ["a: b(2)\nb: a(2)", "leave out any weight", "a: b\nb: a", "a--b"],
    ["1: 2 0.5\n2: 3 0.7", "weight", "1: 2\n2: 3", "1--2--3"],
    ["1: 2\n3 4\n2: 3", "indent it", "1: 2\n  3 4\n2: 3", "1--2--3--1--4"],
    ["{'a': ['x'], 'b': ['y']}", "Give every vertex a key", "{'a': ['x'], 'b': ['y'], 'x': [], 'y': []}", "a,b,a--x,b--y"],
    ["[[1, 2], [2, 3]]", "round brackets", "[(1, 2), (2, 3)]", "1--2--3"],
];

#[test]
fn the_remedies_work() {
    for [text, words, mended, expected] in MENDED {
        refuses(text, words);
        refuses(text, "f, line ");
        reads(mended, expected);
        // To call it a list of edges settles only that it is no matrix.
        let declared = all("f", text, &as_format(Format::Edgelist));
        assert!(declared[0].is_err() || text.starts_with("[["), "{text}");
    }
}

#[test]
fn columns_that_are_no_ends_are_still_ignored() {
    reads("1 2 5\n2 3 1\n3 4 7\n4 1 2", "cycle:4");
    reads("1 3 1\n2 3 1\n3 4 1\n4 5 1", "1--3--2,3--4--5");
    reads("a b red\nb c blue", "a--b--c");
    reads("1 2 {'weight': 2}\n2 3 {'weight': 1}", "1--2--3");
    assert_eq!(one("a b\nb c 2", &as_format(Format::Edgelist)).graph, graph("a--b--c"));
    assert!(all("f", "1 2 3\n2 4", &as_format(Format::Edgelist))[0].is_err());
}
