//! Players and random outputs, with answers that are known by hand.

use serde_json::json;

use super::*;

const XOR: &str = "player Alice\nplayer Bob\nrow x y\ncompute x ^ y\nAlice tosses r\n\
                   Alice perm (1 2)(3 4) if r\nBob looks 1 as u\nBob perm (3 4) if u == ♥\nresult 3 4";

fn sampled(text: &str, trials: u64, seed: u64) -> Value {
    judged(&Listing::parse("test", text).unwrap(), &Options::default().trials(trials).seed(seed))
}

#[test]
fn the_verdict_says_who_learns_what() {
    let result = of(&XOR.replace("tosses r", "tosses r in 0..2"));
    assert_eq!(
        result["witness"]["summary"],
        "Bob's look on line 7 shows ♣ with probability 1/3 if x = 0, and 2/3 if x = 1, where y = 0"
    );
    assert_eq!(result["witness"]["players"], json!(["Bob"]));
    let table = result["function"]["coalitions"].as_array().unwrap();
    let rows = Vec::from_iter(
        table.iter().map(|row| json!([row["players"], row["security"], row["distance"]])),
    );
    assert_eq!(
        json!(rows),
        json!([[[], "holds", "0"], [["Alice"], "holds", "0"], [["Bob"], "fails", "1/3"]])
    );
    // A binary symmetric channel that errs with probability 1/3.
    let bits = 1.0 + (1.0f64 / 3.0).log2() / 3.0 + 2.0 * (2.0f64 / 3.0).log2() / 3.0;
    assert!((table[2]["leak_bits"].as_f64().unwrap() - bits).abs() < 1e-12);
}

#[test]
fn a_view_keeps_what_was_seen_before_a_restart() {
    // In each round Bob sees one of two shares, and a coin says whether there is another round.
    let text = |mask: &str| {
        format!(
            "player Bob\nrow x ♣♥ ♣♥\n{mask}\nBob looks 1 as u\ncut 5 6\nturn 5\n  ♥: restart\nannounce"
        )
    };
    assert_eq!(of(&text("cut 1 2"))["verdict"], "proved");
    let leaky = of(&text("shuffle {id: 1/3, (1 2): 2/3}"));
    assert_eq!(checks(&leaky), ["holds", "holds", "fails"]);
    assert_eq!(
        (&leaky["function"]["leak_bits"], &leaky["function"]["distance"]),
        (&Value::Null, &Value::Null)
    );
}

#[test]
fn a_look_in_a_silent_loop_is_followed_to_its_leak() {
    let result = of("player Bob\nrow ♣ ♣ ♣ x\nlabel A\nBob looks 1 as u\nperm (5 4 3 2 1)\ngoto A");
    assert_eq!(checks(&result), ["fails", "holds", "fails"]);
    assert!(
        result["reasons"]["security"].as_str().unwrap().contains("with probability 1 if x = 0")
    );
}

/// Forty tosses give 2⁴⁰ views, and only two rows at each step.
#[test]
fn many_tosses_cost_their_rows_and_not_their_views() {
    let flips = "Alice tosses r\nAlice perm (3 4) if r\n".repeat(40);
    assert_eq!(
        of(&format!("player Alice\nrow x ♣♥\ncompute x\n{flips}turn 3\nresult 1 2"))["verdict"],
        "proved"
    );
}

const DIE: &str = "chance r in 0..2\nrow ♥ ♣ ♣ ♣\ncompute r == 0\noutput 0: ♣\noutput 1: ♥\n";

#[test]
fn random_outputs_must_have_their_distribution() {
    assert_eq!(of(&format!("{DIE}cut 1..3\nresult 1"))["verdict"], "proved");
    // One in three, by drawing one of four until it is not the last.
    let rejection = "label A\ncut 1 5 | 2 6 | 3 7 | 4 8\nturn 5\n  ♥: goto A\nresult 1";
    let by_rejection = of(&format!("{}{rejection}", DIE.replace("♥ ♣ ♣ ♣", "♥♣♣♣ ♣♣♣♥")));
    assert_eq!(
        (&by_rejection["verdict"], &by_rejection["function"]["expected_shuffles"]),
        (&json!("proved"), &json!("4/3"))
    );

    let biased = format!("{DIE}cut 1..4\nresult 1");
    let result = of(&biased);
    assert_eq!(checks(&result), ["holds", "fails", "untested"]);
    assert_eq!(
        result["witness"]["summary"],
        "the output is 0 with probability 3/4, and that should be 2/3"
    );
    for seed in 0..5 {
        assert_eq!(checks(&sampled(&biased, 10_000, seed)), ["holds", "fails", "untested"]);
    }
}

#[test]
fn a_view_is_compared_given_the_random_outputs() {
    // Given the output 0, card 2 is the heart in half of the runs. Given 1, it never is.
    let text = format!("{DIE}cut 1..3\nturn 2\nresult 1");
    let result = of(&text);
    assert_eq!(checks(&result), ["holds", "holds", "fails"]);
    assert_eq!(result["function"]["distance"], "1/2");
    let witness = &result["witness"];
    assert_eq!(
        json!([witness["trace"], witness["outputs"], witness["probabilities"]]),
        json!([["?♣??"], [[1], [0]], ["1", "1/2"]])
    );
    assert_eq!(checks(&sampled(&text, 2000, 1)), ["holds", "holds", "fails"]);
}

#[test]
fn a_condition_with_no_value_is_bad_input_and_no_verdict() {
    let listing = Listing::parse("xor", &XOR.replace("if r\n", "if 1 / r\n")).unwrap();
    for options in [Options::default(), Options::default().trials(1000)] {
        let error = verify_listing(&listing, &options).unwrap_err().to_string();
        assert!(error.starts_with("xor, line 6: ") && error.contains("divides by 0"), "{error}");
    }
}

/// At alpha = 0.05, more than 35 of 400 has a chance of 0.0006 even for a test that uses all of alpha.
#[test]
fn slow_sound_players_and_lotteries_are_refuted_no_more_often_than_alpha() {
    let unequal =
        format!("player Alice gets 1\nplayer Bob\n{DIE}cut 1..3\nBob looks 4 as u\nresult 1");
    for text in [XOR, &unequal] {
        let listing = Listing::parse("sound", text).unwrap();
        let passes = |seed: &u64| {
            judged(&listing, &Options::default().trials(600).seed(*seed).alpha(0.05))["verdict"]
                == "passed"
        };
        assert!((0..400).filter(passes).count() >= 365, "{text}");
    }
}

/// Three players see three of twelve cards, in 1,320 ways, and each way gives the bit away.
#[test]
fn a_leak_that_is_spread_over_many_views_is_caught() {
    let players = String::from_iter((1..=3).map(|player| format!("player P{player}\n")));
    let looks =
        String::from_iter((1..=3).map(|player| format!("P{player} looks {player} as u{player}\n")));
    // PSL(2,11) has two orbits on the ordered triples, and x ↦ −x goes from one to the other.
    let text = format!(
        "{players}coalitions 3\ninput s=0: 1 2 3 4 5 6 7 8 9 10 11 12\ninput s=1: 1 11 10 9 8 7 6 5 4 3 2 12\n\
         shuffle <(1..11), (1 12)(2 11)(3 6)(4 8)(5 9)(7 10)>\n{looks}announce"
    );
    let exact = of(&text);
    assert_eq!(
        json!([exact["witness"]["players"], exact["function"]["distance"]]),
        json!([["P1", "P2", "P3"], "1"])
    );
    let found = sampled(&text, 5000, 1);
    assert_eq!(found["witness"]["players"], exact["witness"]["players"]);
    // No view comes more than some ten times, which no one count can make so unlikely.
    let tests = found["sample"]["tests"].as_array().unwrap();
    let pooled = tests.iter().find(|test| test["name"] == "all traces").unwrap();
    assert!(pooled["p_adjusted"].as_f64().unwrap() < 1e-50, "{pooled}");
}

/// Twenty coins are opened between the toss and the turn, so no view comes twice.
#[test]
fn a_toss_and_a_much_later_turn_are_tested_together() {
    let coins = "cut 3 4; turn 3\n".repeat(20);
    let text = |mask: &str| format!("player Alice\nrow x ♣♥\n{mask}\n{coins}turn 1\nannounce");
    let leaky = sampled(&text("Alice tosses r\nAlice perm (1 2) if r"), 5000, 1);
    assert_eq!(leaky["witness"]["players"], json!(["Alice"]));
    let sound = sampled(&text("cut 1 2"), 5000, 1);
    assert!(sound["notes"][0].as_str().unwrap().starts_with("The traces are too many"));
}

/// The second row is the first after an element of the group, so even all twelve players learn nothing.
#[test]
fn slow_coalitions_of_five_are_decided_on_660_rows() {
    let players = String::from_iter((1..=12).map(|player| format!("player P{player}\n")));
    let looks = String::from_iter((1..=12).map(|player| format!("P{player} looks {player}\n")));
    let result = of(&format!(
        "{players}coalitions 5\ninput s=0: 1 2 3 4 5 6 7 8 9 10 11 12\ninput s=1: 11 1 2 3 4 5 6 7 8 9 10 12\n\
         shuffle <(1..11), (1 12)(2 11)(3 6)(4 8)(5 9)(7 10)>\n{looks}announce"
    ));
    assert_eq!(result["verdict"], "proved");
    assert_eq!(
        result["function"]["coalitions"].as_array().unwrap().len(),
        1 + 12 + 66 + 220 + 495 + 792
    );
}
