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

use graph_shuffle::{
    Builtin, Deck, Flaw, Graph, Group, Perm, Protocol, Shuffle, Step, Symbol, piles,
};
use graph_shuffle_verifier::{Check, Options, Report, Status, Verdict, verify};
use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

/// Graph, protocol, trials, and how many times the seeds to use: cheap cases reach the far tail.
const SOUND: [(&str, &str, u64, u64); 8] = [
    ("dicycle:4", "general", 500, 50),
    ("dicycle:4", "general", 10_000, 10),
    ("cycle:12", "dihedral", 10_000, 5),
    ("petersen", "general", 500, 20),
    ("petersen", "general", 10_000, 5),
    ("petersen", "general", 100_000, 1),
    ("empty:30", "general", 10_000, 1),
    ("A6", "any-group", 2000, 1),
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

/// The same for leaks before the last shuffle.
const EARLY_LEAKS: [(&str, &str, u64, &str, Check); 7] = [
    ("empty:10", "open-keys", 1000, "", Check::Security),
    ("empty:100", "open-keys", 1000, "", Check::Security),
    ("A10", "any-group", 1000, "skip-final", Check::Security),
    ("A10", "any-group", 1000, "cut-final", Check::Security),
    ("A10", "any-group", 1000, "lazy-final:1e-9", Check::Security),
    ("A10", "any-group", 10_000, "naive-final", Check::Security),
    ("A20", "any-group", 10_000, "naive-final", Check::Security),
];

const LEVELS: [f64; 5] = [0.05, 0.01, 1e-3, 1e-4, 1e-5];

/// The chance that the study of one case wrongly finds an excess.
const STUDY_ALPHA: f64 = 0.001;

/// The alternating group, from the 3-cycles (1 2 k).
fn alternating(points: usize) -> Group {
    let cycle = |third| Perm::from_cycles(points, &[&[0, 1, third]]).expect("three points");
    Group::generated(points, &Vec::from_iter((2..points).map(cycle))).expect("one degree")
}

/// The steps of `fixtures/protocols/open-keys.rhai`, which opens keys beside inputs that have not moved.
fn open_keys(inputs: usize) -> Protocol {
    let deck = Deck::new(inputs, (1..=inputs as u16).map(Symbol::Red));
    let turn = || Step::turn(inputs..2 * inputs);
    let scramble = || Step::shuffle(Shuffle::scramble(piles(inputs, inputs, 1)));
    let sort = Step::sort((0..inputs).map(|input| vec![input, inputs + input]).collect());
    let steps = vec![turn(), scramble(), turn(), sort, turn(), scramble(), turn(), Step::gather()];
    Protocol::new("open-keys", deck, steps).expect("the steps fit the deck")
}

/// `target` is a graph, or an alternating group such as `A10`.
fn case(target: &str, protocol: &str, flaw: Option<Flaw>) -> (Protocol, Group) {
    if let Some(points) = target.strip_prefix('A') {
        let group = alternating(points.parse().expect("a number of points"));
        return (Protocol::for_group(&group, 1, flaw).expect("a flaw of any-group"), group);
    }
    let graph: Graph = target.parse().expect("a known graph");
    let protocol = match protocol.parse::<Builtin>() {
        Ok(builtin) => builtin.variant(&graph, 1, flaw).expect("a protocol for the graph"),
        Err(_) => open_keys(graph.vertices()),
    };
    (protocol, graph.automorphisms().expect("a small graph"))
}

/// What `keep` takes from the report of each seed.
fn sample<T: Send>(
    graph: &str,
    protocol: &str,
    flaw: Option<Flaw>,
    trials: u64,
    seeds: u64,
    keep: impl Fn(Report) -> T + Sync,
) -> Vec<T> {
    let (protocol, group) = case(graph, protocol, flaw);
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
        let runs = sample(graph, protocol, None, trials, seeds, |report| {
            let tests = tests(&report);
            // Following a trace has no false alarms at all.
            let is_rejected = tests.iter().any(|test| test.3 <= 0.001);
            assert_eq!(report.verdict() == Verdict::Refuted, is_rejected, "{graph}");
            tests
        });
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
    let caught_always = |(graph, protocol, trials, flaw, check): (_, _, _, &str, _)| {
        let least_p = |report: &Report| {
            tests(report)
                .into_iter()
                .filter(|test| test.1 == check)
                .map(|test| test.3)
                .reduce(f64::min)
        };
        let runs = sample(graph, protocol, flaw.parse().ok(), trials, seeds, |report| {
            // A followed trace refutes where no test does.
            (report.check(check), least_p(&report).filter(|&p| p <= 0.001))
        });
        let caught = runs.iter().filter(|run| run.0 == Status::Fails).count() as u64;
        let weakest = match runs.iter().filter_map(|run| run.1).reduce(f64::max) {
            None => "a concrete run".into(),
            Some(..1e-300) => "< 1e-300".into(),
            Some(p) => format!("{p:.0e}"),
        };
        let flaw = if flaw.is_empty() { String::new() } else { format!("`{flaw}`") };
        println!(
            "| `{graph}` {protocol} | {trials:e} | {flaw} | {check} | {caught}/{seeds} | {weakest} |"
        );
        caught == seeds
    };
    let caught = Vec::from_iter(FLAWED.into_iter().chain(EARLY_LEAKS).map(caught_always));
    !caught.contains(&false)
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
fn slow_sound_protocols_are_rejected_no_more_often_than_alpha_allows() {
    assert!(false_alarms(200, false));
}

#[test]
fn slow_every_flaw_fails_its_check() {
    assert!(power(2));
}
