//! The report folder.

use super::*;

const ALL: [&str; 6] =
    ["joint.csv", "outputs.csv", "report.html", "result.json", "summary.csv", "tests.csv"];

#[test]
fn sampled_tables_add_up_to_the_trials() {
    let desk = Desk::new();
    desk.run("verify --graph dicycle:4 --trials 5000 --seed 1 --out r")
        .exits(0)
        .says("r/report.html");
    assert_eq!(desk.list("r"), ALL);
    let total = |name: &str| {
        table(&desk.read(name)).iter().map(|row| row["count"].parse::<u64>().unwrap()).sum::<u64>()
    };
    assert_eq!((total("r/outputs.csv"), total("r/joint.csv")), (5000, 5000));
    let outputs = table(&desk.read("r/outputs.csv"));
    assert_eq!(
        Vec::from_iter(outputs.iter().map(|row| &*row["output"])),
        ["()", "(1 2 3 4)", "(1 3)(2 4)", "(1 4 3 2)"]
    );
    assert_eq!(outputs[0]["expected"], "1250.0");
    // Six labelled 4-cycles, each with four outputs.
    let joint = table(&desk.read("r/joint.csv"));
    assert_eq!(
        (joint.len(), &*joint[0]["seen"]),
        (24, "[R1 ?] [R2 ?] [R3 ?] [R4 ?] [1 2] [2 3] [3 4] [4 1]")
    );
    assert!(
        table(&desk.read("r/tests.csv"))
            .iter()
            .any(|row| row["result"] == "not run" && !row["reason"].is_empty())
    );
    assert_eq!(table(&desk.read("r/summary.csv"))[0]["verdict"], "passed");
}

#[test]
fn exact_tables_hold_exact_probabilities() {
    let desk = Desk::new();
    desk.run("verify --graph path:3 --flaw lazy-relabel:0.1 --method exact --no-reduce --out r")
        .exits(1);
    let fraction = |row: &std::collections::BTreeMap<String, String>| {
        format!("{}/{}", row["numerator"], row["denominator"])
    };
    assert_eq!(
        Vec::from_iter(table(&desk.read("r/outputs.csv")).iter().map(fraction)),
        ["11/20", "9/20"]
    );
    let joint = table(&desk.read("r/joint.csv"));
    assert_eq!((joint.len(), fraction(&joint[0])), (2 * 5040, "11/100800".into()));
}

#[test]
fn the_manual_defines_every_column() {
    let (desk, manual) =
        (Desk::new(), std::fs::read_to_string(fixtures().join("../docs/reports.md")).unwrap());
    desk.run("verify --graph path:3 --method exact --out r").exits(0);
    for file in ALL.into_iter().filter(|name| name.ends_with(".csv")) {
        let section = manual.split("\n### ").find(|section| section.starts_with(file)).unwrap();
        for column in desk.read(&format!("r/{file}")).lines().next().unwrap().split(',') {
            assert!(section.contains(&format!("`{column}`")), "{file}: {column}");
        }
    }
}

#[test]
fn slow_a_large_joint_table_is_left_out_with_a_note_unless_forced() {
    let desk = Desk::new();
    desk.run("verify --graph petersen --trials 3e4 --seed 1 --full-joint --out r").exits(0);
    assert!(desk.read("r/joint.csv").lines().count() > 29_000);
    desk.run("verify --graph petersen --trials 3e4 --seed 1 --out r")
        .exits(0)
        .says("joint.csv is left out");
    assert_eq!(desk.list("r"), ALL[1..], "the earlier run's table must not pass for this one's");
}

#[test]
fn pages_of_large_cases_stay_under_two_megabytes() {
    let desk = Desk::new();
    for arguments in [
        "higman-sims",
        "higman-sims --flaw cut-final --trials 3000",
        "petersen --flaw lazy-final:0.1 --trials 1e6",
        "cycle:1000 --protocol dihedral",
    ] {
        desk.run(&format!("verify --graph {arguments} --out r")).says("r/report.html");
        assert!(desk.read("r/report.html").len() < 2_000_000, "{arguments}");
    }
}

#[test]
fn names_stay_text() {
    let desk = Desk::new();
    desk.write("=1+1<script>.csv", "source,target\n<script>,hub\n=1+1,hub\n");
    desk.run("verify --graph '=1+1<script>.csv' --trials 1000 --flaw skip-final --out r").exits(1);
    let page = desk.read("r/report.html");
    assert!(!page.contains("<script") && page.contains("&lt;script&gt;"));
    assert_eq!(table(&desk.read("r/outputs.csv"))[1]["output"], "(<script> =1+1)");
    for file in ALL.into_iter().filter(|name| name.ends_with(".csv")) {
        let rows = table(&desk.read(&format!("r/{file}")));
        assert!(
            rows.iter()
                .flat_map(|row| row.values())
                .all(|cell| !cell.starts_with(['=', '+', '-', '@'])),
            "{file}"
        );
    }
}

#[test]
fn nothing_is_overwritten_that_the_tool_did_not_write() {
    let desk = Desk::new();
    desk.write("r/summary.csv", "mine");
    desk.run("verify --graph cube --trials 1e15 --out r").exits(2).says("will not be overwritten");
    desk.run("verify --graph cube --trials 1e15 --out r/summary.csv/deeper")
        .exits(2)
        .says("--no-report");
    assert_eq!(desk.read("r/summary.csv"), "mine");

    desk.write("s/notes.txt", "mine");
    desk.run("verify --graph cube --out s && verify --graph petersen --out s").exits(0);
    assert!(desk.read("s/summary.csv").contains("petersen") && desk.read("s/notes.txt") == "mine");
    desk.feed("verify --graph - --out s", "Bg\nBw\n").exits(0);
    assert_eq!(desk.list("s"), ["notes.txt", "report.html", "results.jsonl", "summary.csv"]);
    desk.write("s/report.html", "edited");
    desk.run("verify --graph cube --out s").exits(2).says("report.html");

    desk.run("verify --graph cube && verify --graph cube").exits(0);
    assert_eq!(desk.list("reports"), ["cube-general", "cube-general-2"]);
}

#[test]
fn a_failed_write_costs_neither_the_verdict_nor_the_earlier_report() {
    let desk = Desk::new();
    desk.run("verify --graph path:3 --out r").exits(0);
    let before =
        desk.list("r").into_iter().map(|name| desk.read(&format!("r/{name}"))).collect::<Vec<_>>();
    // A limit on the size of files stands in for a full disk.
    desk.run("trap '' XFSZ; ulimit -f 8; verify --graph cube --flaw skip-final --out r")
        .exits(1)
        .says("refuted")
        .says("was not written");
    assert_eq!(
        Vec::from_iter(desk.list("r").into_iter().map(|name| desk.read(&format!("r/{name}")))),
        before
    );
    assert_eq!(
        std::fs::read_dir(desk.path("r")).unwrap().count(),
        before.len() + 1,
        "only the ledger is hidden"
    );
}

#[test]
fn runs_that_share_a_folder_leave_one_whole_report() {
    let desk = Desk::new();
    for round in 0..4 {
        let start =
            |n| desk.command(&format!("verify --graph dicycle:{n} --out r")).spawn().unwrap();
        for child in Vec::from_iter([3, 4, 5].repeat(6).into_iter().map(start)) {
            assert_eq!(Ran::of(child).exits(0).err, "", "round {round}");
        }
        let command = untimed(&desk.read("r/result.json"))["command"].clone();
        assert_eq!(table(&desk.read("r/summary.csv"))[0]["command"], command);
    }
}

#[test]
fn an_output_that_is_too_long_for_an_axis_is_numbered_there_and_given_in_full_below() {
    let desk = Desk::new();
    desk.run("verify --graph petersen --trials 1e4 --seed 1 --out r").exits(0);
    let (page, outputs) = (desk.read("r/report.html"), table(&desk.read("r/outputs.csv")));
    assert!(page.contains(">#16</text>") && !page.contains("…</text>"));
    assert!(page.contains(&format!("<b>#16</b>&nbsp;{}<", outputs[15]["output"])));
}
