//! Many graphs in one run.

use super::*;

/// Every labelled graph on five vertices, in graph6.
pub fn five_vertices() -> String {
    (0..1024u32)
        .map(|edges| {
            format!(
                "D{}{}\n",
                char::from(63 + (edges >> 4) as u8),
                char::from(63 + 4 * (edges & 15) as u8)
            )
        })
        .collect()
}

#[test]
fn a_census_keeps_its_order_and_writes_one_report() {
    let desk = Desk::new();
    let results = desk
        .feed("verify --graph - --json", &five_vertices())
        .exits(0)
        .says("1,024 graphs: 1,024 proved")
        .lines();
    for (edges, result) in (0u32..).zip(&results) {
        assert_eq!(result["graph"]["arcs"], 2 * edges.count_ones());
    }
    // By Burnside's lemma, the orders add up to 5! for each of the 34 graphs on five vertices.
    let orders = results
        .iter()
        .map(|result| result["graph"]["group_order"].as_str().unwrap().parse::<u32>().unwrap());
    assert_eq!(orders.sum::<u32>(), 120 * 34);
    assert_eq!(
        desk.list("reports/census-general"),
        ["report.html", "results.jsonl", "summary.csv"]
    );
    assert_eq!(table(&desk.read("reports/census-general/summary.csv")).len(), 1024);
    let again = desk
        .run(&format!("{} --json --no-report", results[777]["command"].as_str().unwrap()))
        .json();
    assert_eq!(again["symmetry"], results[777]["symmetry"]);
}

#[test]
fn a_bad_line_is_named_and_the_rest_go_on() {
    let ran = Desk::new()
        .feed("verify --graph - --json --no-report", "Bw\nBg\nB!\nBo\n")
        .exits(2)
        .says("stdin, line 3");
    assert_eq!(ran.lines().len(), 3);
}

#[test]
fn the_worst_verdict_gives_the_exit_code() {
    let desk = Desk::new();
    // One vertex has a trivial group, and the triangle has not.
    desk.feed("verify --graph - --no-report --trials 10 --seed 1", "@\nBw\n").exits(3);
    desk.feed("verify --graph - --no-report --flaw skip-final", "Bw\n@\n").exits(1);
    desk.feed("verify --graph - --no-report --protocol dihedral --flaw skip-flip", "Bw\nBg\n")
        .exits(2);
}

#[test]
fn an_endless_stream_ends_when_nobody_reads() {
    let desk = Desk::new();
    // A pipeline's exit code is that of `head`, so the one of `verify` goes to a file.
    let ran = desk
        .run("yes Bw | { verify --graph - --json --no-report; echo $? >code; } | head -n 3")
        .says("(partial: the stream was not read to its end)");
    assert_eq!((ran.lines().len(), desk.read("code").trim()), (3, "3"));
}
