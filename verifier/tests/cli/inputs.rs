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
fn awkward_files_are_read_rightly_or_refused() {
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
