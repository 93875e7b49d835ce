//! `--protocol any-group` and `--hypergraph`.

use super::*;

const FANO: &str = "--hypergraph '1 2 3, 1 4 5, 1 6 7, 2 4 6, 2 5 7, 3 4 7, 3 5 6'";

#[test]
fn a_group_that_no_graph_has_is_sent_to_any_group() {
    let desk = Desk::new();
    desk.run("verify --group A4").exits(2).says("not 2-closed").says("--protocol any-group");
    desk.run("verify list").exits(0).says("any-group");
    desk.run("verify --protocol any-group").exits(2).says("`--group`");
    let found = result("--group A4 --protocol any-group --pile-size 2", 0);
    assert_eq!([&found["verdict"], &found["graph"]["group_order"]], ["proved", "12"]);
    assert!(found["graph"]["arcs"].is_null());
    desk.run("verify explain --group A4 --protocol any-group")
        .exits(0)
        .says("which is in the group");
}

#[test]
fn each_flaw_that_any_group_takes_is_refuted() {
    for (flaw, check) in [
        ("skip-relabel", "uniformity"),
        ("lazy-relabel:1e-6", "uniformity"),
        ("skip-final", "security"),
        ("cut-final", "security"),
        ("naive-final", "security"),
        ("lazy-final:1e-6", "security"),
    ] {
        let found = result(&format!("--group A4 --protocol any-group --flaw {flaw}"), 1);
        assert_eq!(
            [&found["checks"][check], &found["checks"]["support"]],
            ["fails", "holds"],
            "{flaw}"
        );
    }
}

#[test]
fn any_group_takes_each_graph_of_a_census() {
    // Three isolated vertices, an edge and a vertex, a path, and a triangle.
    let ran = Desk::new().feed("verify --graph - --protocol any-group --json", "B?\nBO\nBW\nBw\n");
    let results = ran.exits(0).lines();
    assert_eq!(
        Vec::from_iter(results.iter().map(|result| &result["graph"]["group_order"])),
        ["6", "2", "2", "6"]
    );
    assert!(results.iter().all(|result| result["verdict"] == "proved"));
}

#[test]
fn the_order_of_a_hypergraph_is_that_on_its_points() {
    for (arguments, points, edges, order) in [
        (FANO, 7, 7, "168"),
        ("--hypergraph \"$FIXTURES/hypergraphs/octads.txt\"", 24, 759, "244823040"),
        ("--hypergraph '1 2, 3 4'", 4, 2, "8"),
        ("--hypergraph '1 2, 1 2, 3 4'", 4, 3, "4"),
        ("--hypergraph '1 2, 1 2, 3 4, 3 4' --points 7 --pile-size 3", 7, 4, "48"),
    ] {
        let found = result(arguments, 0);
        assert_eq!([&found["verdict"], &found["method"]], ["proved", "symmetry"]);
        assert_eq!(found["graph"]["group_order"], order);
        assert_eq!([&found["graph"]["vertices"], &found["graph"]["edges"]], [points, edges]);
    }
}

#[test]
fn the_printed_commands_repeat_a_job_on_a_hypergraph() {
    let desk = Desk::new();
    let text = "# names\nAnn \"O'Neil, B\" Cy\nCy Dee Ann\n";
    desk.write("my edges.txt", text);
    for source in ["'my edges.txt'", "-", "/dev/stdin", "\"$(cat 'my edges.txt')\""] {
        let line = format!("verify --hypergraph {source} --points 6 --flaw skip-final --json");
        let first = desk.feed(&line, text).exits(1).json();
        assert_eq!(first["graph"]["group_order"], "8");
        let again =
            desk.run(&format!("{} --json", first["command"].as_str().unwrap())).exits(1).json();
        assert_eq!([&first["exact"], &first["witness"]], [&again["exact"], &again["witness"]]);
        desk.run(first["witness"]["command"].as_str().unwrap()).exits(0).says("2 = O'Neil, B");
    }
}

#[test]
fn shards_merge_to_the_whole_run() {
    for subject in [
        "--hypergraph 'a b c, c d e, c d e' --points 7",
        "--hypergraph 'a b c, c d e' --protocol any-group",
        "--group 'PSL(2,5)' --protocol any-group",
    ] {
        let (desk, job) = (Desk::new(), format!("verify {subject} --trials 3000 --seed 1 --json"));
        for index in 0..2 {
            desk.run(&format!("{job} --shard {index}/2 --out parts")).exits(0);
        }
        let merged = desk.run("verify merge parts --json").exits(0).json();
        assert_eq!(merged, desk.run(&job).exits(0).json());
    }
}

#[test]
fn the_page_draws_a_hypergraph_or_its_incidence_matrix() {
    let desk = Desk::new();
    desk.run(&format!("verify {FANO} --out small")).exits(0).says("7 points, 7 edges");
    let page = desk.read("small/report.html");
    let picture =
        page.split("<svg class=\"graph\"").nth(1).unwrap().split("</svg>").next().unwrap();
    assert_eq!(["<circle", "<rect"].map(|shape| picture.matches(shape).count()), [7, 7]);
    desk.run(&format!("verify {FANO} --points 50 --out large")).exits(0);
    assert!(desk.read("large/report.html").contains("viewBox=\"0 0 7 50\""));
}

#[test]
fn what_a_hypergraph_cannot_take_is_refused() {
    let desk = Desk::new();
    for (more, words) in [
        ("--protocol dihedral", "takes no hypergraph"),
        ("--directed", "cannot be used with"),
        ("--graph petersen", "cannot be used with"),
        ("--protocol five-card-trick", "is a listing"),
    ] {
        desk.run(&format!("verify {FANO} {more}")).exits(2).says(words);
    }
    for (more, words) in [("simple = true", "only a graph has"), ("group = 'S3'", "Give one")] {
        let entry = format!("[[entry]]\nhypergraph = '1 2 3'\nverdict = 'proved'\n{more}");
        desk.write("mine/manifest.toml", &format!("version = 1\n{entry}"));
        desk.run("verify gate mine").exits(2).says(words);
    }
}
