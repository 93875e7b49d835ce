//! What released versions wrote, and what a seed gave there.
//!
//! Everything under `tests/stored` was written once: `golden` and `format-1-*` by version 0.1.0, and
//! `golden-0.2.0` and `format-2-*` by version 0.2.0. Never write it anew: a test that fails here shows
//! that a user's script would break, or that old and new shards would merge into nonsense.

use super::*;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(name)
}

/// Keys whose values are sentences, which are free to change, or the program's version.
const FREE: [&str; 7] =
    ["reasons", "reason", "conclusion", "summary", "notes", "warnings", "version"];

/// Figures that depend on how many tests there are, which may grow.
const OF_THE_FAMILY: [&str; 3] = ["p_adjusted", "least_p_adjusted", "detectable_distance"];

/// Whether a later release may give this key or column another value.
fn may_change(name: &str) -> bool {
    FREE.contains(&name) || OF_THE_FAMILY.contains(&name) || name == "timing" || name == "seconds"
}

/// Asserts that `found` has every figure of a stored result. Keys may have been added since.
#[track_caller]
fn assert_keeps(found: &Value, stored: &Value, path: &str) {
    match (found, stored) {
        (Value::Object(found), Value::Object(stored)) => {
            for (key, value) in stored {
                let path = format!("{path}.{key}");
                let found = found.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                if !may_change(key) {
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

/// Asserts that a CSV file has the columns of a stored one in their places, and its figures.
#[track_caller]
fn assert_keeps_columns(found: &str, stored: &str, file: &str) {
    let header = |text: &str| text.lines().next().unwrap().to_owned() + ",";
    assert!(header(found).starts_with(&header(stored)), "the columns of {file}");
    let (found, stored) = (table(found), table(stored));
    if !file.ends_with("tests.csv") {
        assert_eq!(found.len(), stored.len(), "the rows of {file}");
    }
    for (index, stored_row) in stored.iter().enumerate() {
        // Tests may have been added, and those that ran stand before those that did not.
        let found_row = if file.ends_with("tests.csv") {
            found.iter().find(|row| row["name"] == stored_row["name"]).expect("a test is gone")
        } else {
            &found[index]
        };
        for (column, cell) in stored_row.iter().filter(|(column, _)| !may_change(column)) {
            assert_eq!(&found_row[column], cell, "{file}, row {index}, column {column}");
        }
    }
}

/// Repeats a stored run. If one of its three shards is stored too, merges that with two fresh ones.
fn repeat(name: &str) {
    let (desk, folder) = (Desk::new(), stored(name));
    desk.run(&format!("cp -R '{}' old && cp old/* . && rm -f shard-*", folder.display())).exits(0);
    desk.run("cp -R \"$FIXTURES/protocols\" \"$FIXTURES/listings\" .").exits(0);
    let golden = untimed(&desk.read("result.json"));
    if golden["method"] == "sample" {
        assert!(!golden["sample"]["seed"].is_null(), "{name} is a seeded run");
    }

    // One thread, so that the cache of isomorphisms meets every trial.
    let command = golden["command"].as_str().unwrap();
    let mut whole = desk.run(&format!("{command} --threads 1 --json --out whole")).json();
    // These count the method's work, which its reductions are there to lessen.
    if golden["kind"] == "function" && golden["method"] == "exact" {
        let unreduced = desk.run(&format!("{command} --no-reduce --json --no-report")).json();
        assert!(whole["exact"]["rows"].as_u64() <= unreduced["exact"]["rows"].as_u64(), "{name}");
        whole["exact"] = unreduced["exact"].clone();
    }
    assert_keeps(&whole, &golden, name);
    for file in desk.list("old").iter().filter(|file| file.ends_with(".csv")) {
        let found = desk.read(&format!("whole/{file}"));
        assert_keeps_columns(&found, &desk.read(file), &format!("{name}/{file}"));
    }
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
    ($release:literal; $($test:ident: $folder:literal,)*) => {$(
        #[test]
        fn $test() {
            repeat(concat!($release, "/", $folder));
        }
    )*};
}

golden_runs! {
    "golden";
    slow_the_main_job_keeps_its_counts: "main-job",
    a_cached_match_keeps_its_counts: "cached",
    slow_a_match_that_outgrows_the_cache_keeps_its_counts: "cache-outgrown",
    a_chain_keeps_its_counts: "chain-without-cache",
    // The search often runs out of steps on the seven leaves, and nauty matches the pentagon otherwise.
    slow_a_match_by_nauty_keeps_its_counts: "nauty-fallback",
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

golden_runs! {
    "golden-0.2.0";
    a_proved_listing_keeps_its_figures: "listing-proved",
    an_open_listing_keeps_its_reading: "listing-open",
    a_las_vegas_listing_keeps_its_figures: "listing-las-vegas",
    a_leaking_listing_keeps_its_witness: "listing-leaks",
    an_endless_listing_keeps_its_witness: "listing-never-ends",
    a_sampled_listing_keeps_its_counts: "listing-sampled",
    a_sampled_leak_of_a_listing_keeps_its_counts: "listing-sampled-leak",
    a_search_keeps_its_protocol: "search-found",
    a_search_keeps_its_impossibility: "search-impossible",
    a_search_that_stops_keeps_its_figures: "search-unknown",
    a_proved_target_keeps_its_figures: "target-proved",
    a_leaking_target_keeps_its_witness: "target-leaks",
    a_sampled_target_keeps_its_counts: "target-sampled",
    a_weighted_target_keeps_its_counts: "weighted-target-sampled",
    a_proved_hypergraph_keeps_its_groups: "hypergraph-proved",
    a_sampled_hypergraph_keeps_its_counts: "hypergraph-sampled",
    any_group_keeps_its_figures: "any-group-proved",
    a_leak_in_any_group_keeps_its_witness: "any-group-leaks",
    any_group_keeps_its_counts: "any-group-sampled",
    a_graph_keeps_the_counts_of_format_2: "graph-sampled",
}

#[test]
fn released_shards_still_merge() {
    for (run, results, figures) in [
        ("format-1-trials", 1, "sample"),
        ("format-1-stream", 3, "symmetry"),
        ("format-2-stream", 3, "symmetry"),
    ] {
        let (desk, folder) = (Desk::new(), stored(run));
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
fn a_released_stream_merges_with_fresh_shards() {
    for run in ["format-1-stream", "format-2-stream"] {
        let (desk, folder) = (Desk::new(), stored(run));
        desk.run(&format!("mkdir s && cp '{}'/shard-0-of-2.jsonl s", folder.display())).exits(0);
        let stream = "Bw\nBg\nB?\n";
        let shard =
            |index| desk.feed(&format!("verify --graph - --shard {index}/2 --out s"), stream);
        shard(0).exits(0).says("already finished");
        shard(1).exits(0).says("saved");
        let [merged, whole] = ["merge s", "--graph -"]
            .map(|job| desk.feed(&format!("verify {job} --no-report"), stream).exits(0).out);
        assert_eq!(merged, whole);
    }
}
