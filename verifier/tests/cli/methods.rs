//! Verdicts, and the JSON contract.

use serde_json::json;

use super::*;

#[test]
fn the_json_has_the_contracts_keys_and_values() {
    let found = result("--graph dicycle:3 --method exact", 0);
    let contract = json!({
        "schema": 1,
        "graph": {"name": "dicycle:3", "vertices": 3, "arcs": 3, "group_order": "3"},
        "protocol": {"name": "general", "cards": 12, "shuffles": 2, "shuffles_performed": 2},
        "method": "exact",
        "verdict": "proved",
        "checks": {"model": "holds", "support": "holds", "uniformity": "holds", "security": "holds"},
        "exact": {"outcomes": "4320", "traces": "1440", "outputs": "3", "outside": "0", "distance": "0", "leak_bits": 0.0},
        "sample": null,
        "witness": null,
    });
    for (key, expected) in contract.as_object().unwrap() {
        match expected.as_object() {
            Some(inner) => inner
                .iter()
                .for_each(|(name, value)| assert_eq!(&found[key][name], value, "{key}.{name}")),
            None => assert_eq!(found.get(key), Some(expected), "{key}"),
        }
    }
    let sample = &result("--graph dicycle:3 --trials 1k --seed 7", 0)["sample"];
    assert_eq!(
        [&sample["trials"], &sample["seed"], &sample["alpha"]],
        [&json!(1000), &json!(7), &json!(0.001)]
    );
    assert!(
        ["name", "check", "statistic", "df", "p", "p_adjusted"]
            .iter()
            .all(|&key| !sample["tests"][0][key].is_null())
    );
}

#[test]
fn the_papers_shuffle_counts_are_given_beside_those_performed() {
    for (arguments, counts) in [
        ("--graph paper-example", [22, 4, 3]),
        ("--graph paper-cyclic", [32, 3, 3]),
        ("--graph dicycle:5 --pile-size 3", [30, 2, 3]),
        ("--graph dicycle:5 --pile-size 3 --protocol cycle", [25, 2, 2]),
        ("--graph cycle:5 --protocol dihedral", [15, 3, 3]),
    ] {
        let protocol = &result(arguments, 0)["protocol"];
        assert_eq!(
            [&protocol["cards"], &protocol["shuffles"], &protocol["shuffles_performed"]],
            counts,
            "{arguments}"
        );
    }
}

#[test]
fn slow_the_result_does_not_depend_on_the_threads() {
    for (arguments, code) in [
        ("--graph petersen --trials 300k --seed 1", 0),
        ("--graph empty:12 --trials 300k --seed 1", 0),
        ("--graph cube --method exact --flaw inverse-match", 1),
        ("--graph cycle:3 --method exact --flaw lazy-final:0.1", 1),
        ("--graph cycle:20 --protocol \"$FIXTURES/protocols/two-rounds-leaky.rhai\"", 1),
    ] {
        let [one, five] =
            [1, 5].map(|threads| result(&format!("{arguments} --threads {threads}"), code));
        assert_eq!(one, five, "{arguments}");
    }
}

#[test]
fn sampling_is_honest_about_what_it_is_worth() {
    let few = result("--graph petersen --trials 10 --seed 1", 3);
    assert_eq!(
        (&few["verdict"], &few["checks"]["security"]),
        (&json!("inconclusive"), &json!("untested"))
    );
    let needed = few["sample"]["trials_needed"].as_u64().unwrap();
    result(&format!("--graph petersen --trials {} --seed 1", needed - 1), 3);
    assert_eq!(
        result(&format!("--graph petersen --trials {needed} --seed 1"), 0)["verdict"],
        "passed"
    );

    let trivial = result("--graph frucht --trials 100", 0);
    assert!(
        trivial["verdict"] == "passed"
            && trivial["reasons"]["uniformity"].as_str().unwrap().contains("trivial")
    );
    assert_eq!(
        result("--graph dicycle:12 --protocol cycle --flaw cut-final --trials 1e5 --seed 1", 0)["verdict"],
        "passed"
    );
    assert!(
        result("--graph empty:30 --trials 1e4 --seed 1", 0)["sample"]["distance_bound"].is_null()
    );
}

#[test]
fn slow_the_stated_bias_is_caught_and_a_small_one_is_within_the_stated_bound() {
    // On path:3, idling with chance P puts the output at distance P/2 from uniform.
    let sample = |flaw: &str, seed| {
        Desk::new()
            .run(&format!(
                "verify --graph path:3 {flaw} --trials 1e4 --seed {seed} --json --no-report"
            ))
            .json()
    };
    let detectable = sample("", 0)["sample"]["detectable_distance"].as_f64().unwrap();
    let caught = |bias: f64| {
        (0..60)
            .filter(|&seed| {
                sample(&format!("--flaw lazy-relabel:{:.6}", 2.0 * bias), seed)["verdict"]
                    == "refuted"
            })
            .count()
    };
    assert!(caught(detectable) >= 51, "95% power, less three standard deviations");
    assert!(caught(detectable / 2.0) <= 30, "the figure is not needlessly large");
    assert!(
        sample("--flaw lazy-relabel:0.01", 0)["sample"]["distance_bound"].as_f64().unwrap()
            >= 0.005
    );
}

#[test]
fn a_biased_output_is_not_taken_for_a_leak() {
    let checks =
        &result("--graph path:3 --flaw lazy-relabel:0.5 --trials 1e5 --seed 1", 1)["checks"];
    assert_eq!([&checks["uniformity"], &checks["security"]], ["fails", "holds"]);
}

#[test]
fn slow_each_test_catches_a_fault_that_is_its_own() {
    let desk = Desk::new();
    let rejects = |arguments: &str, name: &str| {
        let found =
            desk.run(&format!("verify {arguments} --seed 1 --json --no-report")).exits(1).json();
        let test = found["sample"]["tests"]
            .as_array()
            .unwrap()
            .iter()
            .find(|test| test["name"] == name)
            .cloned();
        assert!(
            test.is_some_and(|test| test["p_adjusted"].as_f64().unwrap() < 1e-6),
            "{name}: {found}"
        );
    };
    desk.write(
        "even.rhai",
        r#"shuffle(inputs(), "(1 2 3), (1 2 3 4 5 6 7 8 9 10 11)"); output();"#,
    );
    rejects("--graph empty:11 --protocol even.rhai --trials 1000", "parity");
    rejects("--graph empty:30 --flaw lazy-relabel:0.001 --trials 2e4", "repeated outputs");
    rejects("--graph empty:30 --flaw lazy-relabel:0.05 --trials 2e4", "coordinates");
    rejects("--graph petersen --flaw lazy-relabel:0.01 --trials 1e5", "opened cards");
    rejects("--graph petersen --flaw lazy-final:0.1 --trials 2e5", "repeated traces");
    rejects("--graph path:3 --flaw skip-final --trials 1000", "whole trace");
    rejects("--graph dodecahedron --flaw cut-final --trials 1e4", "distance of outputs 1 and 2");
    rejects("--graph cycle:100 --flaw naive-final --trials 6e4", "region of output 1");
    // With this group of 720 relabellings the opened graph varies, and narrows the output down.
    let general = std::fs::read_to_string(fixtures().join("protocols/general.rhai")).unwrap();
    desk.write(
        "weak.rhai",
        &general
            .replace("scramble(same_degree)", r#"shuffle(same_degree, "(1 2), (1 2 3 4 5 6)")"#),
    );
    rejects("--graph petersen --protocol weak.rhai --trials 1000", "repeated opened cards");
}

#[test]
fn slow_exact_mode_counts_what_the_formulas_give() {
    let factorial = |n: u32| (1..=n).product::<num_bigint::BigUint>();
    let exact = &result("--graph petersen --method exact", 0)["exact"];
    assert_eq!(exact["outcomes"], (factorial(10) * factorial(40)).to_string());
    assert_eq!(exact["traces"], (factorial(40) * 30_240u32).to_string());
    assert_eq!([&exact["outcomes_played"], &exact["reduction"]], ["3628800", "pile-order"]);
    result("--graph cube --method exact", 0);
    let exact = &result("--graph dicycle:10 --protocol cycle --method exact", 0)["exact"];
    assert_eq!(exact["traces"], (factorial(9) * factorial(10)).to_string());
    let exact = &result("--graph paper-example --method exact --no-reduce", 0)["exact"];
    assert_eq!(
        [&exact["outcomes_played"], &exact["traces"], &exact["reduction"]],
        ["159667200", "39916800", "none"]
    );
}

#[test]
fn symmetry_decides_large_cases_and_stands_aside_outside_its_shape() {
    for (arguments, code) in [
        ("higman-sims", 0),
        ("higman-sims --protocol \"$FIXTURES/protocols/general.rhai\"", 0),
        ("hypercube:7", 0),
        ("complete:50", 0),
        ("dicycle:500 --protocol cycle", 0),
        ("cycle:500 --protocol dihedral", 0),
        ("dicycle:100 --protocol cycle --flaw cut-final", 0),
        ("higman-sims --flaw skip-final", 1),
        ("higman-sims --flaw cut-final", 1),
        ("petersen --flaw input-left", 1),
        ("petersen --flaw inverse-match", 3),
        ("petersen --flaw lazy-final:0.000001", 1),
        ("petersen --flaw naive-final", 3),
    ] {
        result(&format!("--graph {arguments} --method symmetry"), code);
    }
    let desk = Desk::new();
    desk.run("verify --graph petersen --flaw naive-final --method symmetry")
        .says("(5) Scramble")
        .says("Use `--method sample`");
    desk.run("verify --graph cycle:9 --protocol dihedral --flaw skip-flip")
        .says("9 outputs remain possible, and 18 should");
    assert_eq!(
        result("--graph dicycle:3", 0)["symmetry"]["target"]["gap"]
            .as_str()
            .unwrap()
            .replace("1,3,2", "1,2,3"),
        "Group([ (1,2,3) ])"
    );
}

#[test]
fn the_default_method_is_the_strongest_that_fits() {
    for (arguments, method) in [
        ("cube", "symmetry"),
        ("path:3 --flaw naive-final", "exact"),
        ("paper-example --flaw lazy-relabel:0.1", "exact"),
        ("cube --flaw naive-final", "sample"),
    ] {
        let found = result(&format!("--graph {arguments}"), i32::from(method != "symmetry"));
        assert!(
            found["method"] == method
                && found["notes"][0].as_str().unwrap().contains("was chosen because"),
            "{arguments}"
        );
    }
}

#[test]
fn a_small_leak_is_no_rounding_noise() {
    // The two piles stay in place with chance (1 + P)/2, which tells 1 − h((1 + P)/2) bits. Up to
    // a relative P²/6, that is P² / (2 ln 2).
    for idle in [1e-4f64, 1e-8, 1e-12, 1e-19] {
        let found =
            result(&format!("--graph empty:2 --flaw lazy-final:{idle:e} --method exact"), 1);
        let ratio = found["exact"]["leak_bits"].as_f64().unwrap() * 2.0 * 2f64.ln() / idle.powi(2);
        assert!((ratio - 1.0).abs() < 1e-8, "{idle}: {found}");
    }
}

#[test]
fn a_count_is_quoted_only_with_evidence_of_its_own() {
    // One of 120 outputs gains a hundredth of the trials.
    let one = result("--graph petersen --flaw lazy-relabel:0.01 --trials 1e5 --seed 1", 1);
    let reason = one["reasons"]["uniformity"].as_str().unwrap();
    assert!(
        reason.contains("): the output () came") && reason.ends_with("for this count alone)"),
        "{reason}"
    );
    // Half the outputs gain a little, and none enough to show by itself.
    let script = r#"for first in 0..4 { cut(inputs().extract(first..6)); }
        shuffle([input(5), input(6)], [["()", 0.54], ["(1 2)", 0.46]]); output();"#;
    let job = "verify --graph empty:6 --protocol s.rhai --trials 1e5 --seed 1";
    scripted(script).run(job).exits(1).says("though no one count shows it");
}
