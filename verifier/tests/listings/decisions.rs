//! Listings whose answers are known from elsewhere, or by hand.

use serde_json::json;

use super::*;

#[test]
fn each_listing_has_the_figures_that_a_separate_program_found() {
    let table = std::fs::read_to_string(fixtures().join("expected.tsv")).unwrap();
    let (listings, mut rows) = (all_listings(), 0);
    for row in table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))) {
        let (_, text) = listings.iter().find(|(name, _)| name == row[0]).unwrap();
        let result = of(text);
        let keys = "/verdict /checks/termination /checks/correctness /checks/security /protocol/cards \
                    /function/runtime /function/expected_shuffles /function/uniform /function/closed";
        let cell =
            |key| result.pointer(key).unwrap().to_string().replace('"', "").replace("null", "-");
        assert_eq!(Vec::from_iter(keys.split(' ').map(cell)), row[1..10], "{}", row[0]);
        let leak = result["function"]["leak_bits"].as_f64().unwrap();
        assert!((leak - row[10].parse::<f64>().unwrap()).abs() < 1e-8, "{}", row[0]);
        rows += 1;
    }
    // `examples.rs` has the figures of the others.
    assert_eq!((rows, listings.len()), (22, 36));
}

#[test]
fn every_published_listing_has_a_name_and_nothing_to_warn_of() {
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("listings")).unwrap();
    assert_eq!(files.count(), Listing::names().count());
    for name in Listing::names() {
        let result = decided(&Listing::published(name).unwrap());
        assert_eq!(
            (&result["verdict"], &result["warnings"]),
            (&json!("proved"), &json!([])),
            "{name}"
        );
    }
}

#[test]
fn a_leak_is_told_in_the_fields_words() {
    let result =
        of(&std::fs::read_to_string(fixtures().join("broken-swapped-weights.cards")).unwrap());
    assert_eq!(
        result["witness"]["summary"],
        "after ?♣???, turning card 5 shows ♣ with probability 1/6 if a = 0, b = 0 and 2/3 if a = 1, b = 1 (line 20)"
    );
    assert_eq!(result["witness"]["trace_lines"], json!([7, 20]));
}

#[test]
fn probabilities_that_round_alike_are_told_by_their_difference() {
    let weights = "id: 0.4999999999999999999, (1 2): 0.5000000000000000001";
    let result = of(&format!("row a\ncompute 0\nshuffle {{{weights}}}\nturn 1\nannounce 0"));
    assert!(
        result["witness"]["summary"].as_str().unwrap().contains("differ by 1/5000000000000000000")
    );
}

/// A marker steps along a ring, and the input is opened when it has gone round.
#[test]
fn a_leak_that_takes_many_rounds_is_found() {
    let text = "row a ♣ ♥ ♣♣♣♣♣♣♣♣♣♣♣♥\ncompute a\nlabel again\ncut 3 4\nturn 3\n  ♣: result 1 2\n\
                perm (5..16)\nturn 16\n  ♥: turn 1\ngoto again";
    let result = of(text);
    assert_eq!(checks(&result), ["holds", "holds", "fails"]);
    assert_eq!(result["witness"]["trace"].as_array().unwrap().len(), 2 * 12 + 1);
    assert_eq!(result["function"]["leak_bits"], Value::Null);
}

/// Both inputs show ♥ first with probability 1/2, and the rows are the same. Only the weights differ.
#[test]
fn a_state_with_the_rows_of_an_earlier_one_is_still_visited() {
    let text = "input a=0: ♣ ♥ ♣ ♥\ninput a=1: ♣ ♥ ♥ ♣\ncompute 0\n\
                cut 1 2\nturn 1\n  ♣: cut 3 4\n  ♥: perm (1 2); shuffle {id: 0.4999, (3 4): 0.5001}\nturn 3\nannounce 0";
    let result = of(text);
    assert_eq!(result["witness"]["probabilities"], json!(["4999/10000", "5001/10000"]));
}

#[test]
fn a_restart_lays_the_inputs_again_and_its_trace_counts() {
    // Half of the runs spoil the cards and begin again.
    let sound = "row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n  ♥: cut 1 2; restart\nresult 1 2";
    let result = of(sound);
    assert_eq!(result["verdict"], "proved");
    assert_eq!(result["function"]["runtime"], "las-vegas");
    // Two cuts of the coin, and one of the input.
    assert_eq!(result["function"]["expected_shuffles"], "3");
    assert_eq!(checks(&of(&sound.replace("cut 1 2;", "turn 1;"))), ["holds", "holds", "fails"]);
}

#[test]
fn a_jump_back_is_no_loop_unless_a_run_can_repeat_it() {
    let result = of("row a ♥ ♣\ncompute a\nlabel A\nturn 3\n  ♥: perm (3 4); goto A\nresult 1 2");
    assert_eq!(
        (&result["verdict"], &result["function"]["runtime"]),
        (&json!("proved"), &json!("finite"))
    );
}

#[test]
fn a_run_that_goes_round_in_silence_never_ends() {
    for steps in
        ["label A; goto A", "label A; perm (1 2); goto A", "restart", "label A; cut 1 2; goto A"]
    {
        let result = of(&format!("row a\ncompute a\n{steps}"));
        assert_eq!(checks(&result), ["fails", "holds", "holds"], "{steps}");
        assert_eq!(result["function"]["expected_shuffles"], Value::Null);
    }
    assert_eq!(checks(&of("row a\ncompute a\nlabel A")), ["holds", "fails", "holds"]);
}

#[test]
fn an_open_output_may_show_and_a_committed_one_may_not() {
    let opened = "row a\ncompute a\nturn 1\n";
    assert_eq!(of(&format!("{opened}announce"))["verdict"], "proved");
    assert_eq!(checks(&of(&format!("{opened}result 1 2"))), ["holds", "holds", "fails"]);
    let unread = of("row a\ncompute a\ncut 1 2\nturn 1\nannounce");
    assert_eq!(checks(&unread), ["holds", "fails", "holds"]);
    assert_eq!(unread["witness"]["inputs"], json!([{"a": 0}, {"a": 1}]));
}

/// One branch opens the input, so each input comes to `announce` alone. A longer one brings both.
#[test]
fn two_runs_with_one_trace_are_found_after_others_have_come_to_each() {
    let arms = "  ♣: turn 1\n  ♥: perm (3 4); turn 3; turn 3";
    let result = of(&format!("row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n{arms}\nannounce"));
    assert_eq!(checks(&result), ["holds", "fails", "holds"]);
    assert_eq!(result["witness"]["trace"], json!(["??♥?", "??♣?", "??♣?"]));
}

#[test]
fn a_witness_has_the_one_outcome_of_a_scramble_that_fails() {
    for order in ["3 5 1 4 2", "2 1 4 5 3", "1 3 2 4 5", "5 4 3 2 1", "4 1 5 2 3", "2 4 1 3 5"] {
        let steps = format!("scramble 3..7\nturn 3..7\n  {order}: result 2 1\nresult 1 2");
        let result = of(&format!("row a 1 2 3 4 5\ncompute a\n{steps}"));
        assert_eq!(result["witness"]["trace"], json!([format!("? ? {order}")]));
    }
}

#[test]
fn the_shorter_of_two_kinds_of_wrong_ending_is_the_witness() {
    let result =
        of("row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n  ♣: announce\nturn 3\nturn 3\nannounce 0");
    assert_eq!(result["witness"]["trace"], json!(["??♣?"]));
}

/// Five markers on rings of 5, 7, 9, 11 and 13 cards first meet again after 45,045 rounds.
#[test]
fn a_fault_past_the_interpreters_limit_still_refutes() {
    let rings =
        String::from_iter([5, 7, 9, 11, 13].map(|ring| format!(" ♥{}", "♣".repeat(ring - 1))));
    let result = of(&format!(
        "row a{rings}\ncompute a\nlabel L\nperm (3..7)(8..14)(15..23)(24..34)(35..47)\nturn 3 8 15 24 35\n  \
         ♥♥♥♥♥: result 2 1\ngoto L"
    ));
    assert_eq!(checks(&result), ["holds", "fails", "holds"]);
    assert!(result["witness"]["summary"].as_str().unwrap().contains("45,045 turns"));
}

#[test]
fn a_shuffle_costs_its_rows_and_not_its_outcomes() {
    let text = format!(
        "row a ♥{}\ncompute a\nlabel A\nscramble 3..42\nturn 3\n  ♣: goto A\nresult 1 2",
        "♣".repeat(39)
    );
    let result = of(&text);
    assert_eq!(
        (&result["verdict"], &result["function"]["expected_shuffles"]),
        (&json!("proved"), &json!("40"))
    );
    // The witness is played on the card machine, by an outcome that the orbit's search recovers.
    let wrong = of(&text.replace("♣: goto A", "♥: result 2 1"));
    assert!(wrong["witness"]["trace"][0].as_str().unwrap().starts_with("??♥?"));
}

#[test]
fn shuffles_are_named_by_what_they_do() {
    for (step, kind, uniform, closed) in [
        ("shuffle {id, (3 4 5), (3 5 4)}", "random cut", true, true),
        ("shuffle <(3 4)(5 6)>", "random bisection cut", true, true),
        ("cut 3 4 | 5 6 | 7 8", "pile-shifting cut", true, true),
        ("scramble 3..5", "PSS", true, true),
        ("shuffle {id, (3 4), (5 6), (3 4)(5 6)}", "uniform closed", true, true),
        ("shuffle {id}", "uniform closed", true, true),
        ("shuffle <id>", "uniform closed", true, true),
        ("shuffle {id: 1/2, (3 4): 1/2, (4 5): 0}", "random cut", true, true),
        ("shuffle {id, (3 4), (4 5)}", "uniform non-closed", true, false),
        ("shuffle {(3 4)}", "uniform non-closed", true, false),
        ("shuffle {id, (3 4), (3 4)}", "non-uniform closed", false, true),
        ("shuffle {id: 0.1, (3 4 5): 0.9}", "non-uniform non-closed", false, false),
    ] {
        // No run reaches the last shuffle, so it does not count.
        let result = of(&format!(
            "row a ♣♥♣♥♣♥\ncompute a\n{step}\nresult 1 2\nshuffle {{id: 1/3, (1 2 3): 2/3}}"
        ));
        let figures = ["shuffles", "uniform", "closed", "expected_shuffles"]
            .map(|key| &result["function"][key]);
        assert_eq!(json!(figures), json!([[kind], uniform, closed, "1"]), "{step}");
    }
}

#[test]
fn too_many_rows_are_refused_and_can_be_sampled() {
    let numbers = Vec::from_iter((1..=40).map(|number| number.to_string())).join(" ");
    let listing = Listing::parse(
        "big",
        &format!("row a {numbers}\ncompute a\nscramble 3..42\nturn 3\nresult 1 2"),
    );
    let refusal = verify_listing(listing.as_ref().unwrap(), &Options::default()).unwrap_err();
    assert_eq!(refusal.kind(), graph_shuffle::ErrorKind::OutOfReach);
    assert!(refusal.to_string().contains("--trials"), "{refusal}");
    assert_eq!(
        judged(&listing.unwrap(), &Options::default().trials(2000).seed(1))["verdict"],
        "passed"
    );
}
