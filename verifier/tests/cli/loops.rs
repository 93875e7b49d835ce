//! Scripts that start again, and those that exact mode reaches only by their rows.

use serde_json::json;

use super::*;

fn decide(text: &str, arguments: &str, code: i32) -> Value {
    let line = format!("verify --protocol s.rhai {arguments} --json --no-report");
    scripted(text).run(&line).exits(code).json()
}

/// Cuts three keys until the first is not 3, and then does what it is given.
fn retrying(on_failure: &str, at_last: &str) -> String {
    format!(
        r#"let key = [red(1), red(2), red(3)];
        turn(key);
        step("try");
        cut(key); turn(key[0]); let k = look(key[0]); turn(key[0]);
        if k == 3 {{ {on_failure} again("try"); }}
        cut(key); turn(key);
        {at_last}
        output();"#
    )
}

#[test]
fn a_loop_is_proved_with_its_expected_shuffles_and_called_las_vegas() {
    // A try fails with chance 1/3, so there are 3/2 of them, and two shuffles follow.
    for reduction in ["", "--no-reduce"] {
        let found = decide(
            &retrying("", "scramble(inputs());"),
            &format!("--graph empty:2 {reduction}"),
            0,
        );
        assert_eq!([&found["verdict"], &found["method"]], ["proved", "exact"]);
        assert_eq!(
            [&found["exact"]["expected_shuffles"], &found["exact"]["runtime"]],
            ["7/2", "las-vegas"]
        );
        assert!(
            found["exact"]["outcomes"].is_null()
                && found["notes"].to_string().contains("Las Vegas")
        );
    }
}

#[test]
fn the_number_of_rounds_is_part_of_the_trace() {
    // Each failure swaps the inputs, so they end swapped with chance 1/4, and the players can count.
    let swapping = retrying(r#"permute(inputs(), "(1 2)");"#, "");
    let found = decide(&swapping, "--target '{id: 3/4, (1 2): 1/4}'", 1);
    assert_eq!([&found["checks"]["uniformity"], &found["checks"]["security"]], ["holds", "fails"]);
    assert_eq!(
        found["witness"]["outputs"][0],
        json!({ "output": "()", "probability": "1", "required": "3/4" })
    );
    assert!(found["exact"]["leak_bits"].is_null());
    assert_eq!(decide(&swapping, "--graph empty:2", 1)["exact"]["distance"], "1/4");
}

#[test]
fn a_leak_that_only_the_sixth_round_has_is_found() {
    // A face-up ring counts the failures. After five, the inputs are no longer scrambled.
    let text = r#"let coin = [red(1), red(2)];
        let ring = [black(2)] + black(1, 6);
        step("toss");
        turn(coin); cut(coin); turn(coin);
        if look(coin[0]) == 2 { permute(ring, "(1 2 3 4 5 6 7)"); again("toss"); }
        if look(ring[5]) == 1 { scramble(inputs()); }
        output();"#;
    let desk = scripted(text);
    let found =
        desk.run("verify --graph empty:2 --protocol s.rhai --json --no-report").exits(1).json();
    // The count is 5 modulo 7 with chance 2/127, and the output is then off by a half.
    assert_eq!([&found["checks"]["security"], &found["exact"]["distance"]], ["fails", "1/127"]);
    let replay = desk.run(found["witness"]["command"].as_str().unwrap()).exits(0).says("σ = ()");
    assert_eq!(replay.out.matches("Start again").count(), 5);
}

#[test]
fn a_run_that_may_never_end_fails_the_model_by_any_method() {
    let trapped = retrying(r#"step("stuck"); cut(key); again("stuck");"#, "scramble(inputs());");
    // A shuffle that cannot leave the cards alone must not do so in a witness.
    let forced = r#"let key = [red(1), red(2)]; shuffle(key, [["(1 2)", 1]]);
        if look(key[0]) == 2 { step("a"); again("a"); }
        output();"#;
    let swapping = r#"step("a"); shuffle(inputs(), [["(1 2)", 1]]); again("a");"#;
    for text in [&trapped, r#"step("a"); again("a");"#, forced, swapping] {
        for method in ["", "--method exact", "--no-reduce", "--trials 1000 --seed 1"] {
            let desk = scripted(text);
            let found = desk
                .run(&format!("verify --graph empty:2 --protocol s.rhai {method} --json"))
                .exits(1)
                .json();
            assert_eq!([&found["checks"]["model"], &found["witness"]["check"]], ["fails", "model"]);
            assert!(found["exact"]["expected_shuffles"].is_null());
            desk.run(found["witness"]["command"].as_str().unwrap())
                .exits(0)
                .says("goes round again");
        }
    }
}

const RARELY_ENDLESS: &str = include_str!("rarely-endless.rhai");

#[test]
fn weights_of_more_than_64_bits_are_exact() {
    let found = decide(RARELY_ENDLESS, "--graph empty:2", 1);
    assert_eq!([&found["method"], &found["checks"]["model"]], ["exact", "fails"]);
    let ending = RARELY_ENDLESS.replace("    again", "    cut(keys); again");
    let found = decide(&ending, "--graph empty:2", 0);
    // The rare run takes two more cuts on average.
    assert_eq!(found["exact"]["expected_shuffles"], "20000000000000000001/10000000000000000000");
}

#[test]
fn a_loop_that_no_trial_comes_to_is_found_at_any_number_of_inputs() {
    // With 20 inputs, the rows before the loop are far too many for exact mode.
    let desk = scripted(&RARELY_ENDLESS.replace("step(", "scramble(inputs()); step("));
    for job in ["empty:2 --trials 1000", "empty:20", "empty:20 --trials 1000"] {
        let line = format!("verify --protocol s.rhai --graph {job} --json --no-report");
        let found = desk.run(&line).exits(1).json();
        assert_eq!(found["checks"]["model"], "fails");
        desk.run(found["witness"]["command"].as_str().unwrap()).exits(0).says("goes round again");
    }
    desk.run("verify --protocol s.rhai --graph empty:2 --trials 1000 --seed 1 --shard 0/1 --out s")
        .exits(0);
    let merged = desk.run("verify merge s --json --no-report").exits(1).json();
    assert_eq!(merged["checks"]["model"], "fails");
}

#[test]
fn a_sampled_listing_is_searched_for_such_a_loop_too() {
    let listing = "row a C H\ncompute a\nshuffle {id: 999999999/1000000000, (3 4): 1/1000000000}\n\
                   label wait\nturn 3\n  H: goto wait\n  C: result 1 2\n";
    let line = "verify --protocol - --trials 1000 --seed 1 --json --no-report";
    assert_eq!(Desk::new().feed(line, listing).exits(1).json()["checks"]["termination"], "fails");
}

#[test]
fn a_run_that_only_seldom_ends_is_no_fault() {
    let text = r#"let coin = [red(1), red(2)];
        step("toss");
        turn(coin); shuffle(coin, [["()", "0.999999999"], ["(1 2)", "1e-9"]]); turn(coin);
        if look(coin[0]) == 1 { again("toss"); }
        scramble(inputs());
        output();"#;
    assert_eq!(decide(text, "--graph empty:2", 0)["exact"]["expected_shuffles"], "1000000001");
    scripted(text)
        .run("verify --graph empty:2 --protocol s.rhai --trials 10 --seed 1")
        .exits(2)
        .says("100000 steps");
}

#[test]
fn variables_and_spots_are_as_they_were_at_the_label() {
    // With `tries` kept the second round would abort. With the row left as it was arranged, `key`
    // would name the inputs.
    let text = r#"let key = [red(1), red(2)];
        let tries = 0;
        step("toss");
        tries += 1;
        if tries > 1 { abort("the count was kept"); }
        turn(key); cut(key); turn(key);
        arrange(key);
        if look(key[0]) == 2 { again("toss"); }
        output(inputs());"#;
    assert_eq!(decide(text, "--target '{id}' --points 2", 0)["exact"]["expected_shuffles"], "2");
}

#[test]
fn a_label_that_was_not_passed_is_refused_with_its_line() {
    let desk = scripted(
        "step(\"Scramble\");\nscramble(inputs());\nagain(\"scramble\");\nstep(\"scramble\");",
    );
    desk.run("verify --graph empty:2 --protocol s.rhai")
        .exits(2)
        .says("s.rhai:3")
        .says("Did you mean \"Scramble\"?");
}

#[test]
fn slow_a_plain_loop_on_looks_is_sampled_with_a_hint() {
    let desk = scripted(
        "let key = [red(1), red(2), red(3)];
        turn(key);
        let again = true;
        while again { cut(key); turn(key[0]); again = look(key[0]) == 3; turn(key[0]); }
        turn(key); scramble(inputs()); output();",
    );
    desk.write("manifest.toml", "version = 1\ntrials = 2000\n[[entry]]\ngraph = 'empty:2'\nprotocol = 's.rhai'\nverdict = 'passed'");
    let found = desk.run("verify gate . --json --no-report").exits(0).json();
    let notes = found["notes"].to_string();
    assert!(found["method"] == "sample" && notes.contains("`again(label)`"), "{found}");
    assert!(notes.contains("line 4 branches"), "{notes}");
}

#[test]
fn cuts_cost_their_rows_and_not_their_outcomes() {
    let found = decide("for i in 0..30 { cut(inputs()); } output();", "--graph dicycle:12", 0);
    assert_eq!(
        [&found["verdict"], &found["exact"]["outcomes"]],
        ["proved", &12u128.pow(30).to_string()]
    );
}

#[test]
fn traces_that_lead_to_equal_states_are_followed_together() {
    let text = "let key = vertices().map(|i| red(i));
        for i in 0..20 { turn(key); cut(key); cut(inputs()); turn(key); }
        output();";
    let found = decide(text, "--graph dicycle:5", 0);
    assert_eq!(
        [&found["exact"]["traces"], &found["exact"]["reduction"]],
        [&5u64.pow(20).to_string(), "none"]
    );
}

#[test]
fn a_scramble_that_is_opened_and_sorted_is_counted_in_any_round() {
    let text = "let key = vertices().map(|i| red(i));
        let piles = vertices().map(|i| [input(i), key[i - 1]]);
        for round in 0..2 { turn(key); cut(key); scramble(piles); turn(key); sort_piles(piles); }
        output();";
    let found = decide(text, "--graph dicycle:20", 0);
    let orders = (1..=20).product::<u128>();
    assert_eq!(
        [&found["exact"]["traces"], &found["exact"]["outcomes_played"]],
        [&orders.pow(2).to_string(), "400"]
    );
    assert_eq!([&found["verdict"], &found["exact"]["reduction"]], ["proved", "pile-order"]);
    let line = "verify --graph dicycle:20 --protocol s.rhai --method exact --no-reduce";
    scripted(text).run(line).exits(2).says("Leave out `--no-reduce`");
}

#[test]
fn a_sort_with_a_pile_that_was_not_scrambled_depends_on_the_order() {
    // The middle pile ties with the first, and which of them leads depends on what the players saw.
    let text = "let key = [red(1), red(1), red(2)];
        let piles = vertices().map(|i| [input(i), key[i - 1]]);
        turn(key); scramble([piles[0], piles[2]]); turn(key); sort_piles(piles); output();";
    let found = decide(text, "--group '(1 2)' --points 3", 1);
    assert_eq!([&found["checks"]["uniformity"], &found["checks"]["security"]], ["holds", "fails"]);
}
