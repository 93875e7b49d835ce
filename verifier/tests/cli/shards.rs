//! Shards and their merge.

use super::*;

const JOB: &str = "verify --graph paper-example --trials 70001 --seed 9";

fn shard(desk: &Desk, job: &str, index: u32, folder: &str) -> Ran {
    desk.run(&format!("{job} --shard {index}/3 --out {folder}"))
}

#[test]
fn merged_trials_give_the_unsharded_result_and_report() {
    for job in [
        JOB,
        "verify --graph empty:12 --trials 300k --seed 9 --flaw lazy-final:0.1",
        "verify --graph dicycle:4 --trials 300 --seed 9 --flaw inverse-match",
        "verify --group '(1 2 3),(2 3 4)' --protocol \"$FIXTURES/protocols/alternating.rhai\" --trials 2000 --seed 9",
    ] {
        let desk = Desk::new();
        let whole = desk.run(&format!("{job} --json --out whole"));
        (0..3)
            .for_each(|index| drop(shard(&desk, job, index, &format!("s{}", index % 2)).exits(0)));
        let merged = desk.run("verify merge s1 s0 --json --out merged");
        assert_eq!((merged.code, merged.json()), (whole.code, whole.json()), "{job}");
        assert_eq!(desk.list("merged"), desk.list("whole"));
        for file in desk
            .list("whole")
            .iter()
            .filter(|name| !["summary.csv", "result.json"].contains(&name.as_str()))
        {
            let untimed = |folder| {
                desk.read(&format!("{folder}/{file}"))
                    .lines()
                    .filter(|line| !line.starts_with("<dt>Method"))
                    .collect::<String>()
            };
            assert!(untimed("merged") == untimed("whole"), "{job}: {file}");
        }
    }
}

#[test]
fn a_merged_stream_gives_the_unsharded_results() {
    let (desk, input) = (Desk::new(), streams::five_vertices().replacen("D?_\n", "D?!\n", 1));
    let whole = desk.feed("verify --graph - --json --out whole", &input).exits(2);
    for index in 0..3 {
        desk.feed(&format!("verify --graph - --shard {index}/3 --out s"), &input)
            .exits(0)
            .says("saved");
    }
    let merged = desk.run("verify merge s --json --out merged").exits(2);
    assert_eq!((merged.lines().len(), merged.lines()), (1023, whole.lines()));
    assert_eq!(desk.read("merged/report.html"), desk.read("whole/report.html"));
    desk.feed("verify --graph - --shard 1/3 --out s", &input).exits(0).says("already finished");
    desk.feed("verify --graph - --shard 1/3 --out s", "Bw\nBg\n")
        .exits(2)
        .says("will not be overwritten");
}

#[test]
fn a_missing_repeated_damaged_or_foreign_shard_is_refused_by_name() {
    let desk = Desk::new();
    [0, 2].into_iter().for_each(|index| drop(shard(&desk, JOB, index, "s").exits(0)));
    desk.run("verify merge s").exits(2).says("missing: shard 1/3");
    shard(&desk, &JOB.replace("seed 9", "seed 8"), 1, "other").exits(0);
    desk.run("verify merge other s").exits(2).says("other/shard-1-of-3.jsonl is foreign");
    shard(&desk, JOB, 1, "other").exits(2).says("will not be overwritten");
    shard(&desk, JOB, 1, "s").exits(0);
    shard(&desk, JOB, 1, "copy").exits(0);
    desk.run("verify merge s copy")
        .exits(2)
        .says("shard 1/3 is repeated")
        .says("copy/shard-1-of-3.jsonl");

    let (name, good) = ("s/shard-1-of-3.jsonl", desk.read("s/shard-1-of-3.jsonl"));
    for bad in [&good[..good.len() / 2], &good.replacen("\"odd\":0", "\"odd\":1", 1), ""] {
        desk.write(name, bad);
        desk.run("verify merge s").exits(2).says("s/shard-1-of-3.jsonl is damaged");
        shard(&desk, JOB, 1, "s").exits(0).says("saved");
    }
    shard(&desk, JOB, 1, "s").exits(0).says("already finished");
    desk.write(name, &good.replacen("\"version\":2", "\"version\":3", 1));
    desk.run("verify merge s").exits(2).says("Upgrade");
    shard(&desk, JOB, 1, "s").exits(2);
    desk.run("verify --graph cube --trials 100 --shard 0/2 --out s").exits(2).says("--seed");
    desk.run("verify --graph cube --trials 100 --seed 1 --shard 2/2 --out s")
        .exits(2)
        .says("0 to N - 1");
}

#[test]
fn a_killed_or_interrupted_shard_leaves_nothing_that_passes_for_finished() {
    let desk = Desk::new();
    for signal in ["KILL", "INT"] {
        usage::signalled(&desk, "--graph cube --trials 1e14 --seed 1 --shard 0/1", signal);
        desk.run("verify merge r").exits(2).says("no shard files");
    }
}

/// Stands in for Slurm: it notes each task as a line of `queue`, for the test to run.
const SBATCH: &str = r#"#!/usr/bin/env bash
tasks=0
while [[ $1 == --* ]]; do
    [[ $1 == --array=* ]] && tasks=${1##*-}
    shift
done
for task in $(seq 0 "$tasks"); do echo "SLURM_ARRAY_TASK_ID=$task $(printf '%q ' "$@")" >>queue; done
echo 1
"#;

#[test]
fn a_merge_gives_no_verdict_on_the_shards_of_an_earlier_script() {
    for graph in ["empty:2", "two.g6"] {
        let desk = Desk::new();
        desk.write("sbatch", SBATCH);
        desk.write("two.g6", "A?\nA_\n");
        let submit = format!(
            "chmod +x sbatch && rm -f queue && PATH=$PWD:$PATH \"$FIXTURES/../scripts/slurm-submit\" \
             2 run --graph {graph} --protocol mine.rhai --trials 2000 --seed 1"
        );
        let (sound, broken) = ("scramble(inputs()); output();", "output();");
        desk.write("mine.rhai", broken);
        desk.run(&submit).exits(0);
        desk.write("mine.rhai", sound);
        let changed_in_the_queue = desk.run("bash queue").exits(2).says("is of another job");
        assert!(!changed_in_the_queue.out.contains("passed"));

        desk.run(&submit).exits(0);
        desk.run("bash queue").exits(0).says("already finished").says("passed");
        desk.write("mine.rhai", broken);
        desk.run(&submit).exits(2).says("is of another job");
        assert!(!desk.path("queue").exists());
    }
}

#[test]
fn a_job_that_reads_standard_input_is_not_submitted() {
    let desk = Desk::new();
    desk.write("sbatch", SBATCH);
    desk.run("chmod +x sbatch").exits(0);
    let submit = |arguments: &str, input: &str| {
        let script = "PATH=$PWD:$PATH \"$FIXTURES/../scripts/slurm-submit\"";
        desk.feed(&format!("{script} 2 run {arguments} --trials 2000 --seed 1"), input).exits(2)
    };
    for (arguments, input) in [
        ("--hypergraph -", "1 2 3\n"),
        ("--hypergraph=-", "1 2 3\n"),
        ("--graph -", "Bw\n"),
        ("--graph －", "Bw\n"),
        ("--graph /dev/stdin", "Bw\n"),
        ("--protocol -", "row a\ncompute a\nresult 1 2\n"),
        ("--graph empty:2 --protocol /dev/fd/0", "scramble(inputs()); output();"),
        ("--target=/dev/stdin --protocol any-group", "derangements:3"),
    ] {
        submit(arguments, input).says("a job has no standard input");
    }
    // `verify` knows more spellings of a flag than the script does.
    submit("－－ｇｒａｐｈ -", "Bw\n");
    assert!(!desk.path("queue").exists());
}
