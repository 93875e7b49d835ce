//! What users paste, and what they type with a Japanese keyboard.

use super::*;

const QUICKLY: &str = "--trials 1 --seed 1 --json --no-report";

/// The vertices, arcs and group order of each graph, spelt as in `expected.tsv`.
fn figures(ran: &Ran) -> [String; 3] {
    let graphs = ran.lines();
    ["vertices", "arcs", "group_order"].map(|field| {
        let each = graphs.iter().map(|line| line["graph"][field].to_string().replace('"', ""));
        each.collect::<Vec<_>>().join(";")
    })
}

/// Each file is read as its row says, or refused where the row allows that. With another format
/// than its own it may always be refused, but never read as another graph.
#[test]
fn slow_awkward_files_are_read_rightly_or_refused() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/awkward");
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = table(&expected.replace('\t', ","));
    assert_eq!(rows.len() + 1, std::fs::read_dir(&folder).unwrap().count());
    let desk = Desk::new();
    for row in rows {
        let (file, expected) =
            (&row["file"], ["vertices", "arcs", "order"].map(|c| row[c].clone()));
        std::fs::copy(folder.join(file), desk.path(file)).unwrap();
        let others =
            ["edgelist", "csv", "adjlist", "matrix"].map(|name| format!("--format {name}"));
        for flags in others.iter().chain([&row["flags"]]) {
            let ran = desk.run(&format!("verify --graph {file} {flags} {QUICKLY}"));
            if ran.code == Some(2) && (row["must"] != "read" || *flags != row["flags"]) {
                ran.says(&format!("{file}, line "));
            } else {
                assert_eq!(figures(&ran), expected, "{file} {flags}: {}", ran.err);
            }
        }
    }
}

#[test]
fn flags_may_be_typed_in_full_width() {
    let narrow =
        result("--graph cycle:5 --protocol dihedral --trials 2,000 --seed 12 --alpha 1e-9", 0);
    let mut wide = result(
        "－－graph ｃｙｃｌｅ：５ --protocol ｄｉｈｅｄｒａｌ ーーtrials ２，０００ --seed＝１２ --alpha　１ｅ－９",
        0,
    );
    // The graph is called what the user typed.
    assert_eq!(wide["graph"]["name"], "ｃｙｃｌｅ：５");
    wide["graph"]["name"] = narrow["graph"]["name"].clone();
    wide["command"] = narrow["command"].clone();
    assert_eq!(wide, narrow);
    let group = result("--group '（１　２）（３、４）' --points ５", 0);
    assert_eq!(
        (&group["graph"]["vertices"], &group["graph"]["group_order"]),
        (&5.into(), &"2".into())
    );
}

#[test]
fn paths_and_names_keep_their_width() {
    let desk = Desk::new();
    desk.write("図１（案）、Ａ.txt", "頂点１→Ａ\n");
    desk.run("verify --graph 図１（案）、Ａ.txt --save-graph＝写し２.dot --out 結果　３").exits(0);
    assert_eq!(desk.list(""), ["写し２.dot", "図１（案）、Ａ.txt", "結果　３"]);
    assert!(desk.read("写し２.dot").contains(r#""頂点１" -> "Ａ""#));
}

#[test]
fn the_command_of_a_pasted_input_repeats_its_result() {
    let desk = Desk::new();
    let magma =
        "Permutation group acting on a set of cardinality 5\nOrder = 4 = 2^2\n (1, 2)\n (3, 4)";
    for subject in [format!("--group '{magma}'"), "--graph '{0: [1, 2], 3: []}'".into()] {
        let first = desk.run(&format!("verify {subject} --json --no-report")).exits(0).json();
        let command = first["command"].as_str().unwrap();
        let again = desk.run(&format!("{command} --json --no-report")).exits(0).json();
        assert_eq!(again["graph"], first["graph"]);
    }
}

#[test]
fn a_manifest_takes_graphs_in_brackets() {
    let desk = Desk::new();
    let manifest = r#"version = 1
        [[entry]]
        graph = "{1: {2: 0.5}, 2: {3: 0.5}}"
        methods = ["symmetry"]
        verdict = "proved"
        group_order = 2"#;
    desk.write("corpus/manifest.toml", manifest);
    desk.run("verify gate corpus --no-report").exits(0);
}

fn piped(text: &str, flags: &str) -> Ran {
    Desk::new().feed(&format!("verify --graph - {flags} {QUICKLY}"), text)
}

/// Asserts that the text gives a graph of the same sizes and group order as an inline list.
#[track_caller]
fn reads_like(text: &str, inline: &str) {
    let expected = Desk::new().run(&format!("verify --graph '{inline}' {QUICKLY}"));
    let ran = piped(text, "");
    assert_eq!(figures(&ran), figures(&expected), "{text}\n{}", ran.err);
}

#[track_caller]
fn is_refused_as_any_table(text: &str, words: &str) {
    for flags in ["", "--format edgelist", "--format csv", "--format adjlist"] {
        piped(text, flags).exits(2).says(words);
    }
}

#[test]
fn mathematicas_edges_need_no_brackets() {
    for (edge, arc) in [
        ("\\[UndirectedEdge]", "\\[DirectedEdge]"),
        ("\\[TwoWayRule]", "\\[Rule]"),
        ("\u{F3D4}", "\u{F3D5}"),
        ("\u{F120}", "\u{F522}"),
    ] {
        let list = format!("1 {edge} 2, 2 {arc} 3");
        reads_like(&format!("1 {edge} 2\n2 {arc} 3"), "1--2->3");
        reads_like(&format!("a{edge}b,\nb{arc}c"), "a--b->c");
        reads_like(&format!("{{{list}}}"), "1--2->3");
        reads_like(&list, "1--2->3");
        reads_like("1--2->3", &list);
    }
    reads_like("a \"b\\[Rule]\"\na c\nc d", "b--a--c--d");
}

#[test]
fn what_stands_between_two_ends_is_no_vertex() {
    for sign in ["\\[LongRightArrow]", "↦", "⇄", "─", "\\to", "-&gt;", "&rarr;", "to", "pp"] {
        for flags in ["", "--format edgelist"] {
            piped(&format!("1 {sign} 2\n2 {sign} 3\n3 {sign} 4"), flags).exits(2).says("line 1");
        }
    }
    for text in ["1 ↦ 2\n2 ↦ 3", "1 \\[Tilde] 2, 2 \\[Tilde] 3", "a \\[Tilde] b\nb \\[Tilde] c"]
    {
        is_refused_as_any_table(text, "line 1");
    }
    piped("1 to 2 0.5\n3 to 4 0.5", "").exits(2).says("could join the numbers");
    reads_like("source kind target\n1 to 2\n2 to 3\n3 to 1", "cycle:3");
    reads_like("source target weight\n1 x 2\n2 x 3", "1--x--2");
    reads_like("♣ ♥\n♥ ♠\n♠ ♣", "cycle:3");
}

#[test]
fn lgl_is_refused_with_weights_or_without() {
    for text in [
        "# a\nb 1.5\nc 2\n# b\nc 0.5",
        "# a\nb 1\nc 2\n# b\nc 1",
        "# a\nb 2\nc\n# d\ne 1",
        "# a\nb 1\nc 1",
        "# a\nb 1\n\u{FEFF}# b\nc 1",
        "# a\nb\n# b\nc",
        "#a\r\nb\t1\r\n\r\n#b\r\nc\t1",
        "# 0\n1 1\n2 2\n# 1\n2 3",
        "# 0\n1 5\n# 2\n3 7",
        "# 0\n1 5\n2 7\n3 9",
        "# 3\n0 1\n1 1\n2 1",
        "# hub\n1 0.5\n2 0.25\n3 1",
        "# my small graph\n# 0\n1 4\n2 4\n# 1\n2 3",
        "% my small graph\n# 0\n1 4\n2 4\n# 1\n2 3",
    ] {
        is_refused_as_any_table(text, "looks like LGL");
    }
    let desk = Desk::new();
    desk.write("star.lgl", "# hub\n1 2\n2 3\n3 1");
    desk.run("verify --graph star.lgl").exits(2).says("an LGL file has no reader");
}

#[test]
fn a_comment_of_one_word_does_not_make_lgl() {
    reads_like("# edges\n1 2\n2 3\n3 1", "cycle:3");
    reads_like("# 3\n1 2\n2 3\n3 1", "cycle:3");
    reads_like("# 4\n0 1\n1 2\n2 3", "path:4");
    reads_like("# triangle\n1 2\n2 3\n3 1\n# tail\n3 4", "1--2--3--1,3--4");
    reads_like("# made in\n# 2020\n1 2\n2 3\n3 1", "cycle:3");
    // The edges that start at each vertex, under its name.
    reads_like("# 1\n1 2\n1 3\n# 2\n2 3", "cycle:3");
    reads_like("# a\na b\na c\n# b\nb c", "cycle:3");
    // The remedy for comments that look like LGL.
    reads_like("% 0\n1 5\n2 7\n3 9", "1--5,2--7,3--9");
}
