//! Sampling a listing.

use super::*;

fn fixture(name: &str) -> Listing {
    Listing::parse(
        name,
        &all_listings().into_iter().find(|listing| listing.0 == format!("{name}.cards")).unwrap().1,
    )
    .unwrap()
}

#[test]
fn a_seed_fixes_the_result_whatever_the_threads() {
    for name in ["four-card-and", "broken-unknown-cards", "broken-biased-cut", "broken-never-ends"]
    {
        let on = |threads| {
            judged(&fixture(name), &Options::default().trials(20_001).seed(3).threads(threads))
        };
        assert_eq!(on(1), on(5), "{name}");
    }
}

/// At alpha = 0.05, more than 35 of 400 has a chance of 0.0006 even for a test that uses all of alpha.
#[test]
fn sound_listings_are_refuted_no_more_often_than_alpha() {
    for name in ["five-card-trick", "four-card-and"] {
        let listing = fixture(name);
        let verdict = |seed| {
            judged(&listing, &Options::default().trials(600).seed(seed).alpha(0.05))["verdict"]
                .clone()
        };
        let verdicts = Vec::from_iter((0..400).map(verdict));
        assert!(verdicts.iter().filter(|&verdict| verdict == "passed").count() >= 365, "{name}");
    }
}

#[test]
fn a_leak_of_four_thousandths_of_a_bit_is_caught_on_every_seed() {
    for seed in 0..10 {
        let result =
            judged(&fixture("broken-biased-cut"), &Options::default().trials(40_000).seed(seed));
        assert_eq!(checks(&result), ["holds", "holds", "fails"], "{seed}");
    }
}

/// Each turn alone is a fair coin, and twenty more coins hide the two in the whole trace.
#[test]
fn a_leak_between_two_turns_of_a_long_trace_is_caught() {
    let coins = "cut 7 8; turn 7\n".repeat(10);
    let text = format!(
        "row a ♣♥ ♣♥ ♣♥\ncompute 0\n{coins}shuffle {{id, (1 2)(3 4)}}\nturn 1\nturn 3\n{coins}result 5 6"
    );
    let result =
        judged(&Listing::parse("long", &text).unwrap(), &Options::default().trials(1000).seed(1));
    assert_eq!(
        (checks(&result), &result["witness"]["line"]),
        (["holds", "holds", "fails"], &15.into())
    );
}

#[test]
fn a_long_run_refutes_only_if_it_can_never_end() {
    let options = Options::default().trials(1000).seed(1);
    assert_eq!(
        checks(&judged(&fixture("broken-never-ends"), &options)),
        ["fails", "untested", "untested"]
    );
    let slow = "row a ♣ ♥\ncompute a\nlabel A\nshuffle {id: 0.999999999, (3 4): 0.000000001}\nturn 3\n  ♣: goto A\nresult 1 2";
    let result = judged(&Listing::parse("slow", slow).unwrap(), &options);
    assert_eq!(result["verdict"], "inconclusive");
    assert!(result["conclusion"].as_str().unwrap().contains("100,000 moves"));
    assert_eq!(of(slow)["function"]["expected_shuffles"], "1000000000");
}

#[test]
fn a_few_trials_pass_nothing() {
    let verdict = |trials| {
        judged(&fixture("six-card-and"), &Options::default().trials(trials).seed(1))["verdict"]
            .clone()
    };
    assert_eq!([499, 500].map(verdict), ["inconclusive", "passed"]);
}

/// The votes are opened with no scramble. They lie in 65,536 ways, so hardly a trace comes twice.
#[test]
fn slow_a_turn_that_shows_each_of_many_inputs_is_caught() {
    let text = "input a b c d e f g h in 0..3\nrow [a] [b] [c] [d] [e] [f] [g] [h]\n\
                compute a + b + c + d + e + f + g + h\nturn 1..8\nannounce";
    let listing = Listing::parse("vote", text).unwrap();
    for seed in 0..3 {
        let result = judged(&listing, &Options::default().trials(500).seed(seed));
        assert_eq!(checks(&result), ["holds", "holds", "fails"]);
    }
}

#[test]
fn a_leak_of_any_part_of_a_large_value_is_caught() {
    let sampled = |shown: &str| {
        let text = format!("input a b in 0..127\nrow [{shown}] ♣ ♥\ncompute 0\nturn 1\nresult 2 3");
        judged(&Listing::parse("part", &text).unwrap(), &Options::default().trials(10_000).seed(1))
    };
    for shown in ["a / 64", "a / 4 % 2", "a % 3 == 0"] {
        assert_eq!(checks(&sampled(shown)), ["holds", "holds", "fails"], "{shown}");
    }
    let sound = sampled("0 * a * b");
    assert_eq!(sound["verdict"], "passed");
    assert!(sound["notes"][0].as_str().unwrap().contains("can miss even a gross leak"));
}
