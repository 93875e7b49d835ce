//! Measures both kinds of error of sampling: false alarms on sound protocols, and flaws missed.
//!
//! ```sh
//! cargo run --release --example error_rates -- false-alarms [SEEDS]
//! cargo run --release --example error_rates -- power [SEEDS]
//! ```
//!
//! The seeds are 0, 1, 2, …. It fails if a test rejects too often, or if a flaw is ever missed.
//! `cargo test` runs both studies with fewer seeds.

use std::collections::BTreeMap;
use std::process::ExitCode;

use graph_shuffle::{Builtin, Graph};
use graph_shuffle_verifier::{Check, Options, Report, Status, verify};
use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

/// Graph, protocol, trials, and how many times the seeds to use: cheap cases reach the far tail.
const SOUND: [(&str, &str, u64, u64); 7] = [
    ("dicycle:4", "general", 500, 50),
    ("dicycle:4", "general", 10_000, 10),
    ("cycle:12", "dihedral", 10_000, 5),
    ("petersen", "general", 500, 20),
    ("petersen", "general", 10_000, 5),
    ("petersen", "general", 100_000, 1),
    ("empty:30", "general", 10_000, 1),
];

const FLAWED: [(&str, &str, u64, &str, Check); 18] = [
    ("petersen", "general", 1_000_000, "skip-relabel", Check::Uniformity),
    ("petersen", "general", 1_000_000, "skip-final", Check::Security),
    ("petersen", "general", 1_000_000, "cut-final", Check::Security),
    ("petersen", "general", 1_000_000, "naive-final", Check::Security),
    ("petersen", "general", 1_000_000, "inverse-match", Check::Support),
    ("petersen", "general", 1_000_000, "input-left", Check::Model),
    ("petersen", "general", 10_000_000, "lazy-relabel:0.001", Check::Uniformity),
    ("petersen", "general", 10_000_000, "lazy-final:0.01", Check::Security),
    ("petersen", "general", 10_000_000, "lazy-relabel:0.0001", Check::Security),
    ("petersen", "general", 10_000_000, "lazy-final:0.0001", Check::Security),
    ("heawood", "general", 10_000_000, "lazy-relabel:0.0001", Check::Security),
    ("heawood", "general", 10_000_000, "lazy-final:0.0001", Check::Security),
    ("hoffman-singleton", "general", 20_000, "skip-relabel", Check::Uniformity),
    ("hoffman-singleton", "general", 20_000, "skip-final", Check::Security),
    ("hoffman-singleton", "general", 20_000, "cut-final", Check::Security),
    ("empty:30", "general", 100_000, "lazy-relabel:0.01", Check::Uniformity),
    ("cycle:12", "dihedral", 100_000, "skip-flip", Check::Uniformity),
    ("cycle:12", "dihedral", 100_000, "cut-final", Check::Security),
];

const LEVELS: [f64; 5] = [0.05, 0.01, 1e-3, 1e-4, 1e-5];

/// The chance that the study of one case wrongly finds an excess.
const STUDY_ALPHA: f64 = 0.001;

/// What `keep` takes from the report of each seed.
fn sample<T: Send>(
    graph: &str,
    protocol: &str,
    flaw: Option<&str>,
    trials: u64,
    seeds: u64,
    keep: impl Fn(Report) -> T + Sync,
) -> Vec<T> {
    let graph: Graph = graph.parse().expect("a known graph");
    let (builtin, flaw) =
        (protocol.parse::<Builtin>(), flaw.map(|flaw| flaw.parse().expect("a known flaw")));
    let protocol = builtin
        .and_then(|builtin| builtin.variant(&graph, 1, flaw))
        .expect("a protocol for the graph");
    let group = graph.automorphisms().expect("a small graph");
    let one = |seed| {
        keep(
            verify(&protocol, &group, &Options::default().trials(trials).seed(seed))
                .expect("valid options"),
        )
    };
    (0..seeds).into_par_iter().map(one).collect()
}

/// Each test's name, check, p-value and adjusted p-value.
fn tests(report: &Report) -> Vec<(String, Check, f64, f64)> {
    let json: serde_json::Value = serde_json::from_str(&report.to_json()).expect("valid JSON");
    let test = |test: &serde_json::Value| {
        serde_json::from_value(serde_json::json!([
            test["name"],
            test["check"],
            test["p"],
            test["p_adjusted"]
        ]))
    };
    json["sample"]["tests"]
        .as_array()
        .into_iter()
        .flatten()
        .map(test)
        .collect::<Result<_, _>>()
        .expect("the documented keys")
}

fn rejections(p_values: &[f64], level: f64) -> u64 {
    p_values.iter().filter(|&&p| p <= level).count() as u64
}

/// True if no test and no whole run rejects more often than its level allows, within binomial error.
fn false_alarms(seeds: u64, far_tail: bool) -> bool {
    let mut calibrated = true;
    println!(
        "| Case | Trials | Seeds | Rejections by | at 0.05 | 0.01 | 1e-3 | 1e-4 | 1e-5 |\n|---|--:|--:|---|--:|--:|--:|--:|--:|"
    );
    for (graph, protocol, trials, factor) in SOUND {
        let seeds = if far_tail { seeds * factor } else { seeds };
        let runs = sample(graph, protocol, None, trials, seeds, |report| tests(&report));
        let whole = Vec::from_iter(
            runs.iter().map(|tests| tests.iter().map(|test| test.3).fold(1.0, f64::min)),
        );
        let mut by_test: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
        runs.iter().flatten().for_each(|(name, _, p, _)| by_test.entry(name).or_default().push(*p));
        let comparisons = ((by_test.len() + 1) * LEVELS.len()) as f64;
        for (name, p_values) in
            by_test.iter().map(|(&name, p)| (name, p)).chain([("the whole run", &whole)])
        {
            for level in LEVELS {
                let count = rejections(p_values, level);
                let chance =
                    Binomial::new(level, p_values.len() as u64).expect("a level is a probability");
                if count > 0 && chance.sf(count - 1) < STUDY_ALPHA / comparisons {
                    println!("EXCESS: {graph}, {name}: {count} of {} at {level}", p_values.len());
                    calibrated = false;
                }
            }
        }
        let pooled = Vec::from_iter(by_test.values().flatten().copied());
        let rate =
            |p_values: &[f64], level| rejections(p_values, level) as f64 / p_values.len() as f64;
        let row = |rate: &dyn Fn(f64) -> f64| {
            LEVELS.map(|level| format!("{:.1e}", rate(level))).join(" | ").replace("0.0e0", "0")
        };
        let often_run = || by_test.values().filter(|p_values| 2 * p_values.len() as u64 >= seeds);
        println!(
            "| `{graph}` {protocol} | {trials} | {seeds} | the whole run | {} |",
            row(&|level| rate(&whole, level))
        );
        println!("| | | | a test, on average | {} |", row(&|level| rate(&pooled, level)));
        println!(
            "| | | | the worst of {} tests | {} |",
            often_run().count(),
            row(&|level| often_run().map(|p| rate(p, level)).fold(0.0, f64::max))
        );
    }
    calibrated
}

/// True if every seed catches every flaw, at the default alpha.
fn power(seeds: u64) -> bool {
    println!(
        "| Case | Trials | Flaw | Check | Caught | Largest adjusted p |\n|---|--:|---|---|--:|--:|"
    );
    let caught_always = |(graph, protocol, trials, flaw, check)| {
        let least_p = |report: &Report| {
            tests(report)
                .into_iter()
                .filter(|test| test.1 == check)
                .map(|test| test.3)
                .reduce(f64::min)
        };
        let runs = sample(graph, protocol, Some(flaw), trials, seeds, |report| {
            (report.check(check), least_p(&report))
        });
        let caught = runs.iter().filter(|run| run.0 == Status::Fails).count() as u64;
        let weakest = match runs.iter().filter_map(|run| run.1).reduce(f64::max) {
            None => "a concrete run".into(),
            Some(..1e-300) => "< 1e-300".into(),
            Some(p) => format!("{p:.0e}"),
        };
        println!(
            "| `{graph}` {protocol} | {trials:e} | `{flaw}` | {check} | {caught}/{seeds} | {weakest} |"
        );
        caught == seeds
    };
    !FLAWED.map(caught_always).contains(&false)
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let seeds = |default| {
        arguments
            .get(1)
            .map_or(Some(default), |seeds| seeds.parse().ok().filter(|&seeds| seeds > 0))
    };
    let sound = match arguments.first().map(String::as_str) {
        Some("false-alarms") => seeds(2000).map(|seeds| false_alarms(seeds, true)),
        Some("power") => seeds(30).map(power),
        _ => None,
    };
    if sound.is_none() {
        eprintln!("usage: error_rates false-alarms|power [SEEDS]");
    }
    ExitCode::from(sound.map_or(2, |sound| u8::from(!sound)))
}

#[test]
fn sound_protocols_are_rejected_no_more_often_than_alpha_allows() {
    assert!(false_alarms(200, false));
}

#[test]
fn every_flaw_fails_its_check() {
    assert!(power(2));
}
