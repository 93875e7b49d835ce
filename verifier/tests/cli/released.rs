//! What released versions wrote, and what a seed gave there.
//!
//! Everything under `tests/stored` was written once, by version 0.1.0. Never write it anew: a test
//! that fails here shows that old and new shards would merge into nonsense.

use super::*;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)
}

/// Keys whose values are sentences, which are free to change, or the program's version.
const FREE: [&str; 6] = ["reasons", "reason", "conclusion", "summary", "notes", "version"];

/// Figures that depend on how many tests there are, which may grow.
const OF_THE_FAMILY: [&str; 2] = ["p_adjusted", "detectable_distance"];

/// Asserts that `found` has every figure of a stored result. Keys may have been added since.
#[track_caller]
fn assert_keeps(found: &Value, stored: &Value, path: &str) {
    match (found, stored) {
        (Value::Object(found), Value::Object(stored)) => {
            for (key, value) in stored {
                let path = format!("{path}.{key}");
                let found = found.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                if !FREE.contains(&key.as_str()) && !OF_THE_FAMILY.contains(&key.as_str()) {
                    assert_keeps(found, value, &path);
                }
            }
        }
        (Value::Array(found), Value::Array(stored)) => {
            // Tests may have been added, at the end.
            let may_grow = path.ends_with(".sample.tests") || path.ends_with(".sample.not_run");
            assert!(
                found.len() == stored.len() || may_grow && found.len() > stored.len(),
                "{path}"
            );
            for (index, (found, stored)) in found.iter().zip(stored).enumerate() {
                assert_keeps(found, stored, &format!("{path}[{index}]"));
            }
        }
        _ => assert_eq!(found, stored, "{path}"),
    }
}

/// Repeats a stored run. If one of its three shards is stored too, merges that with two fresh ones.
fn repeat(name: &str) {
    let (desk, folder) = (Desk::new(), stored("golden").join(name));
    desk.run(&format!("cp -R '{}' old && cp old/* . && rm -f shard-*", folder.display())).exits(0);
    desk.run("cp -R \"$FIXTURES/protocols\" .").exits(0);
    let golden = untimed(&desk.read("result.json"));
    assert!(!golden["sample"]["seed"].is_null(), "{name} is a seeded run");

    // One thread, so that the cache of isomorphisms meets every trial.
    let command = golden["command"].as_str().unwrap();
    let whole = desk.run(&format!("{command} --threads 1 --json --out whole")).json();
    assert_keeps(&whole, &golden, name);
    if desk.path("outputs.csv").exists() {
        assert_eq!(desk.read("whole/outputs.csv"), desk.read("outputs.csv"), "{name}");
    }

    let is_stored = |index: &u32| desk.path(&format!("old/shard-{index}-of-3.jsonl")).exists();
    if let Some(old) = (0..3).find(is_stored) {
        for index in 0..3 {
            let state = if index == old { "already finished" } else { "saved" };
            desk.run(&format!("{command} --shard {index}/3 --out old")).exits(0).says(state);
        }
        assert_eq!(desk.run("verify merge old --json --out merged").json(), whole, "{name}");
        for file in ["outputs.csv", "joint.csv", "tests.csv"] {
            let read = |folder| std::fs::read(desk.path(folder).join(file)).ok();
            assert!(read("merged") == read("whole"), "{name}: {file}");
        }
    }
}

macro_rules! golden_runs {
    ($($test:ident: $folder:literal,)*) => {$(
        #[test]
        fn $test() {
            repeat($folder);
        }
    )*};
}

golden_runs! {
    the_main_job_keeps_its_counts: "main-job",
    a_cached_match_keeps_its_counts: "cached",
    a_match_that_outgrows_the_cache_keeps_its_counts: "cache-outgrown",
    a_chain_keeps_its_counts: "chain-without-cache",
    // The search often runs out of steps on the seven leaves, and nauty matches the pentagon otherwise.
    a_match_by_nauty_keeps_its_counts: "nauty-fallback",
    a_run_card_by_card_keeps_its_counts: "card-by-card",
    piles_as_inputs_keep_their_counts: "piles-as-inputs",
    piles_of_many_cards_keep_their_counts: "long-piles",
    a_group_too_large_to_tabulate_keeps_its_counts: "group-not-tabulated",
    tables_that_take_turns_keep_their_counts: "tables-take-turns",
    thinned_fingerprints_keep_their_counts: "fingerprints-thinned",
    a_naive_shuffle_of_a_long_row_keeps_its_counts: "long-row",
    a_lazy_shuffle_keeps_its_counts: "lazy-shuffle",
    groups_lists_and_random_turns_keep_their_counts: "every-law",
    a_witness_keeps_its_trial: "witness-replayed",
}

#[test]
fn shards_of_format_1_still_merge() {
    for (run, results, figures) in [("trials", 1, "sample"), ("stream", 3, "symmetry")] {
        let (desk, folder) = (Desk::new(), stored(&format!("format-1-{run}")));
        let merged = desk.run(&format!("verify merge '{}' --json --out r", folder.display()));
        let merged = merged.exits(0).lines();
        let expected = std::fs::read_to_string(folder.join("unsharded.jsonl")).unwrap();
        assert_eq!((merged.len(), expected.lines().count()), (results, results));
        let rows = table(&desk.read("r/summary.csv"));
        for (index, expected) in expected.lines().map(untimed).enumerate() {
            assert!(expected[figures].is_object(), "there are figures to compare");
            assert_keeps(&merged[index], &expected, run);
            assert_eq!(expected["graph"]["group_order"], rows[index]["group_order"]);
            assert_eq!(expected["command"], rows[index]["command"]);
        }
    }
}

#[test]
fn a_stream_of_format_1_merges_with_fresh_shards() {
    let (desk, folder) = (Desk::new(), stored("format-1-stream"));
    desk.run(&format!("mkdir s && cp '{}'/shard-0-of-2.jsonl s", folder.display())).exits(0);
    let stream = "Bw\nBg\nB?\n";
    desk.feed("verify --graph - --shard 0/2 --out s", stream).exits(0).says("already finished");
    desk.feed("verify --graph - --shard 1/2 --out s", stream).exits(0).says("saved");
    let [merged, whole] = ["merge s", "--graph -"]
        .map(|job| desk.feed(&format!("verify {job} --no-report"), stream).exits(0).out);
    assert_eq!(merged, whole);
}
