//! The shipped listings with patterns, sorts, players and `chance`, by both verifiers.

use serde_json::json;

use super::plain::{Plain, TOLERANCE};
use super::*;

fn text_of(file: &str) -> String {
    all_listings().into_iter().find(|(name, _)| name == file).unwrap().1
}

/// A separate program found these: the file, verdict, correctness, security, cards and distance.
fn table() -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(fixtures().join("expected-distances.tsv")).unwrap();
    let rows = table.lines().skip(1).map(|line| line.split('\t').map(String::from).collect());
    let rows = Vec::from_iter(rows);
    assert_eq!(rows.len(), 11);
    rows
}

#[test]
fn each_example_has_the_distance_that_a_separate_program_found() {
    let keys = [
        "/verdict",
        "/checks/correctness",
        "/checks/security",
        "/protocol/cards",
        "/function/distance",
    ];
    for row in table() {
        let result = of(&text_of(&row[0]));
        let found = keys.map(|key| result.pointer(key).unwrap().to_string().replace('"', ""));
        assert_eq!(found, row[1..], "{}", row[0]);
    }
}

#[test]
fn the_plain_verifier_finds_the_same_by_itself() {
    for row in table() {
        let plain = Plain::new(&text_of(&row[0]));
        let findings = plain.findings(usize::MAX);
        let [_, correctness, security] = findings.checks();
        let cards = plain.first_row().len().to_string();
        let distance =
            findings.coalitions.iter().map(|coalition| &coalition.distance).max().unwrap();
        let found = [findings.verdict(), correctness, security, &cards, &distance.to_string()];
        assert_eq!(found, row[1..], "{}", row[0]);
    }
}

#[test]
fn a_witness_names_the_fewest_players_who_see_the_leak() {
    for (file, players) in [
        ("broken-open-toss.cards", json!([])),
        ("broken-biased-toss.cards", json!(["Bob"])),
        ("broken-dealer-knows.cards", json!(["Alice"])),
        ("broken-colluding.cards", json!(["Alice", "Bob"])),
    ] {
        assert_eq!(of(&text_of(file))["witness"]["players"], players, "{file}");
    }
}

#[test]
fn a_turn_that_does_not_show_its_pattern_ends_the_run_wrongly() {
    let result = of(&text_of("broken-shows-one-way.cards"));
    assert_eq!(checks(&result), ["holds", "fails", "holds"]);
    assert_eq!(result["witness"]["line"], 11);
    assert_ne!(result["witness"]["trace"], json!(["♥♣♣???"]));
}

#[test]
fn a_forgotten_sort_is_the_only_fault_of_its_listing() {
    let text = text_of("broken-forgotten-sort.cards");
    assert_eq!(checks(&of(&text)), ["holds", "fails", "holds"]);
    let mended = text.replace("\nresult", "\nsort 1 4 | 2 5 | 3 6\nresult");
    assert_eq!(of(&mended)["verdict"], "proved");
}

/// Of the 27 inputs, the six with the sum 2 show one of two sets of marks, in equal shares, and so do the
/// six with the sum 4. Of the seven with the sum 3, one shows 1 1 1.
#[test]
fn a_scrambled_opening_leaks_what_the_cards_tell_beyond_the_output() {
    let result = of(&text_of("broken-scrambled-sum.cards"));
    assert_eq!(checks(&result), ["holds", "holds", "fails"]);
    let bits = (6.0 + 6.0 + f64::log2(7.0) + 6.0 * f64::log2(7.0 / 6.0)) / 27.0;
    assert!((result["function"]["leak_bits"].as_f64().unwrap() - bits).abs() < TOLERANCE);
    assert_eq!(result["function"]["distance"], "1");
}
