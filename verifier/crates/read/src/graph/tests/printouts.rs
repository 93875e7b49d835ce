//! What nauty's `showg` prints and House of Graphs exports, with several graphs and wrapped lines.

use super::*;

#[track_caller]
fn graphs(text: &str, options: &ReadOptions) -> Vec<Graph> {
    all("f", text, options).into_iter().map(|input| input.unwrap().graph).collect()
}

/// `Bg` and `BO`, by nauty 2.8's `listg` with the flags beside each.
#[test]
fn showg_in_each_style() {
    let (from_0, from_1) = (["0--1--2", "0--2,1"], ["1--2--3", "1--3,2"]);
    let titled = |a: &str, b: &str| format!("\nGraph 1, order 3.\n{a}\nGraph 2, order 3.\n{b}");
    let lists = ["  0 : 1;\n  1 : 0 2;\n  2 : 1;\n", "  0 : 2;\n  1 : ;\n  2 : 0;\n"];
    for (flags, text, expected) in [
        ("", titled(lists[0], lists[1]), from_0),
        ("-l7", titled("  0 : 1;\n  1 : 0\n  2;\n  2 : 1;\n", lists[1]), from_0),
        ("-e", titled("3 2\n0 1  1 2\n", "3 1\n0 2\n"), from_0),
        ("-e -o1 -l5", titled("3 2\n1 2\n2 3\n", "3 1\n1 3\n"), from_1),
        ("-a", titled("010\n101\n010\n", "001\n000\n100\n"), from_1),
        ("-A", titled("0 1 0\n1 0 1\n0 1 0\n", "0 0 1\n0 0 0\n1 0 0\n"), from_1),
        ("-q", format!("3\n{}3\n{}", lists[0], lists[1]), from_0),
        ("-q -e", "3 2\n0 1  1 2\n3 1\n0 2\n".into(), from_0),
        ("-q -a", "3\n010\n101\n010\n3\n001\n000\n100\n".into(), from_1),
    ] {
        assert_eq!(graphs(&text, &PLAIN), expected.map(graph), "{flags}");
    }
}

#[test]
fn showg_does_not_mark_a_digraph() {
    reads("Graph 1, order 3.\n  0 : 1;\n  1 : 2;\n  2 : 0;", "0->1->2->0");
    reads("Graph 1, order 3.\n3 3\n0 1  1 0  1 2", "0->1->0,1->2");
    // -t prints a path just so.
    let upward = "Graph 1, order 3.\n  0 : 1;\n  1 : 2;\n  2 : ;";
    refuses(upward, "Pass --directed");
    assert_eq!(one(upward, &DIRECTED).graph, graph("0->1->2"));
}

#[test]
fn every_cut_of_showg_is_refused() {
    for body in ["  0 : 1;\n  1 : 0 2;\n  2 : 1;", "3 2\n0 1  1 2", "010\n101\n010"] {
        for end in 0..body.len() {
            refuses(format!("Graph 1, order 3.\n{}", &body[..end]), "Check that it is whole");
        }
    }
    refuses("Graph 1, order 3.\n3 1\n0 7", "no vertex 7");
}

#[test]
fn house_of_graphs() {
    let (path, triangle) = ("1: 2\n2: 1 3\n3: 2\n", "1: 2 3\n2: 1 3\n3: 1 2\n");
    let invariants = "\nAcyclic: No\nClaw-Free: Yes\nGenus: Computation time out\nIndex: 2.5\n\n";
    for text in [
        format!("{path}\n{triangle}"),
        format!("{path}{invariants}{triangle}{invariants}"),
        format!("{path}\n1: 2\n3\n2: 1 3\n3: 1\n   2\n"),
        "0 1 0\n1 0 1\n0 1 0\n\n0 1 1\n1 0 1\n1 1 0\n".into(),
        format!("0 1 0\n1 0 1\n0 1 0\n{invariants}0 1 1\n1 0 1\n1 1 0\n{invariants}"),
    ] {
        assert_eq!(graphs(&text, &PLAIN), ["path:3", "cycle:3"].map(graph), "{text}");
    }
    reads(format!("{path}{invariants}"), "path:3").noting("Skipped 4 invariants");
    refuses(format!("{path}\n1: 2 3\n2: 1\n"), "line 5: `1` heads a second line");
}

#[test]
fn long_rows_of_a_matrix_may_wrap() {
    let entry = |a: usize, b: usize| if a.abs_diff(b) == 1 { "1" } else { "0" };
    let row = |a| {
        let entries = Vec::from_iter((0..12).map(|b| entry(a, b)));
        format!("{}\n{}\n", entries[..9].join(" "), entries[9..].join(" "))
    };
    reads(String::from_iter((0..12).map(row)), "path:12");
}

#[test]
fn blank_lines_divide_no_other_list() {
    reads("1: 2\n\n1: 3\n", "2--1--3");
    reads("1 2\n2 3\n\n3 4\n4 1\n", "cycle:4");
    reads("0 1 0\n\n1 0 1\n\n0 1 0\n", "path:3");
}
