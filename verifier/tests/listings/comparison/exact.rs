//! Holds a result of the exact method against the plain verifier.

use itertools::Itertools;
use num_traits::Zero;
use serde_json::{Value, json};

use crate::plain::{Coalition, Findings, Fraction, Plain, TOLERANCE, Values, float, security};

/// In a loop the plain verifier lists so many views. Nearly every fault shows within the first limit.
const VIEWS: usize = 150;
const MANY_VIEWS: usize = 20_000;

/// What the plain verifier finds. Where `result` claims a fault that the first views do not show, it
/// looks much further.
pub fn expected(plain: &Plain, result: &Value) -> Findings {
    let findings = plain.findings(VIEWS);
    let claims = |check: &str| result["checks"][check] == "fails";
    let rows = result["function"]["coalitions"].as_array().cloned().unwrap_or_default();
    let is_said_to_leak = |coalition: &Coalition| {
        rows.iter()
            .any(|row| row["players"] == json!(coalition.players) && row["security"] == "fails")
    };
    let mut in_doubt = findings.coalitions.iter().filter(|coalition| coalition.is_in_doubt);
    if (claims("correctness") && findings.is_correct)
        || (claims("security") && findings.smallest_leaking().is_none())
        || in_doubt.any(is_said_to_leak)
    {
        return plain.findings(MANY_VIEWS);
    }
    findings
}

fn fraction(value: &Value) -> Fraction {
    value.as_str().unwrap_or_else(|| panic!("{value} is no fraction")).parse().unwrap()
}

pub fn agrees(result: &Value, plain: &Plain, expected: &Findings) {
    assert_eq!(crate::checks(result), expected.checks(), "the checks");
    assert_eq!(result["verdict"], expected.verdict());
    agrees_on_runtime(&result["function"], plain);
    agrees_on_leak(&result["function"], plain, &expected.coalitions);
    if plain.has_players() && !expected.coalitions.is_empty() {
        agrees_on_each_coalition(&result["function"]["coalitions"], plain, &expected.coalitions);
    }
    let witness = &result["witness"];
    assert_eq!(witness["check"].as_str(), expected.first_failure(), "the witness's check");
    match expected.first_failure() {
        Some("correctness") => agrees_on_wrong_ending(witness, plain, expected),
        Some("security") => agrees_on_who_learns_what(witness, plain, expected),
        _ => {}
    }
}

fn agrees_on_runtime(figures: &Value, plain: &Plain) {
    if !plain.terminates() {
        assert!(figures["runtime"].is_null() && figures["expected_shuffles"].is_null());
        return;
    }
    assert_eq!(figures["runtime"], if plain.has_loop() { "las-vegas" } else { "finite" });
    let (found, shuffles) =
        (float(&fraction(&figures["expected_shuffles"])), plain.expected_shuffles());
    assert!(
        (found - shuffles).abs() < TOLERANCE * (1.0 + shuffles),
        "{found} shuffles, not {shuffles}"
    );
}

/// The figures must be the largest of these coalitions.
fn agrees_on_leak(figures: &Value, plain: &Plain, coalitions: &[Coalition]) {
    let (found_bits, found_distance) = (&figures["leak_bits"], &figures["distance"]);
    let (bits, distance) = match security(coalitions) {
        "holds" => (0.0, Fraction::zero()),
        "fails" if !plain.has_loop() => (
            coalitions.iter().map(|coalition| coalition.leak_bits).fold(0.0, f64::max),
            coalitions.iter().map(|coalition| coalition.distance.clone()).max().unwrap(),
        ),
        _ => {
            assert!(
                found_bits.is_null() && found_distance.is_null(),
                "no figures are due: {figures}"
            );
            return;
        }
    };
    let is_near = found_bits.as_f64().is_some_and(|found| (found - bits).abs() < TOLERANCE);
    assert!(is_near, "a leak of {found_bits} bits, not {bits}");
    assert_eq!(*found_distance, distance.to_string(), "the distance");
}

fn agrees_on_each_coalition(table: &Value, plain: &Plain, coalitions: &[Coalition]) {
    let rows = table.as_array().expect("a table of coalitions");
    assert_eq!(rows.len(), coalitions.len(), "the number of coalitions");
    for coalition in coalitions {
        let row = rows.iter().find(|row| row["players"] == json!(coalition.players)).unwrap();
        let alone = std::slice::from_ref(coalition);
        assert_eq!(row["security"], security(alone), "{:?}", coalition.players);
        agrees_on_leak(row, plain, alone);
    }
}

fn inputs(witness: &Value) -> Vec<Values> {
    serde_json::from_value(witness["inputs"].clone()).unwrap()
}

fn trace(witness: &Value) -> Vec<&str> {
    witness["trace"].as_array().unwrap().iter().map(|turn| turn.as_str().unwrap()).collect()
}

fn agrees_on_wrong_ending(witness: &Value, plain: &Plain, expected: &Findings) {
    let trace = trace(witness);
    // Outputs that are merely too likely have no one run to show for it.
    if let Some(turns) = expected.turns_to_fault {
        assert_eq!(trace.len(), turns, "the turns of a wrong run");
    }
    for input in inputs(witness) {
        assert!(!plain.probability(&input, &trace).is_zero(), "{input:?} cannot show {trace:?}");
    }
}

fn agrees_on_who_learns_what(witness: &Value, plain: &Plain, expected: &Findings) {
    let smallest = expected.smallest_leaking().unwrap();
    let is_named = |coalition: &&Coalition| witness["players"] == json!(coalition.players);
    let named = expected.coalitions.iter().find(is_named).expect("the witness's players");
    assert!(named.leak.is_some(), "{:?} see no leak", named.players);
    assert_eq!(named.players.len(), smallest.players.len(), "the size of the coalition");
    if plain.has_players() || plain.has_chance() {
        return;
    }
    let trace = trace(witness);
    assert_eq!(Some(trace.len()), smallest.leak, "the turns of a leak");
    let of_last_turn = |input: &Values| {
        plain.probability(input, &trace) / plain.probability(input, &trace[..trace.len() - 1])
    };
    let probabilities = inputs(witness).iter().map(of_last_turn).collect_vec();
    let claimed = witness["probabilities"].as_array().unwrap().iter().map(fraction).collect_vec();
    assert_eq!(claimed, probabilities, "the probabilities of {trace:?}");
    assert_ne!(probabilities[0], probabilities[1]);
}
