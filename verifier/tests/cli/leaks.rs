//! Leaks that no table of places sees, and protocols that are decided round by round.

use super::*;

/// Shuffles the inputs in `range` by their keys. Without `hidden`, the players read the result.
fn round(range: &str, hidden: bool) -> String {
    let scramble = if hidden { "scramble(piles);" } else { "" };
    format!(
        "{{ let mine = keys.extract({range}); let piles = all.extract({range});
         turn(mine); scramble(mine); {scramble} turn(mine); sort_piles(piles); }}\n"
    )
}

const KEYS: &str = "let keys = vertices().map(|i| red(i));
    let all = vertices().map(|i| input(i) + [keys[i - 1]]);\n";

/// Steps that move no input, or that put each back.
const HARMLESS: &str = "turn(keys); scramble(keys); scramble(keys); turn(keys); sort_piles(keys);
    turn(keys); cut(all); scramble(all); scramble(all); cut(all); turn(keys); sort_piles(all);
    turn(keys); cut(keys); scramble(keys); turn(keys);\n";

fn sampled(script: &str, inputs: usize, code: i32) -> Value {
    let arguments = format!("--graph empty:{inputs} --protocol s.rhai --trials 2000 --seed 1");
    scripted(script).run(&format!("verify {arguments} --json --no-report")).exits(code).json()
}

#[test]
fn slow_opened_keys_are_refuted_by_default_and_by_sampling() {
    let job = "--graph empty:10 --protocol \"$FIXTURES/protocols/open-keys.rhai\"";
    for method in ["", "--trials 1e4"] {
        let found = result(&format!("{job} {method}"), 1);
        assert_eq!(found["checks"]["security"], "fails");
        // The trace leaves one output of the 10!.
        let odds = &found["witness"]["outputs"][0];
        assert_eq!([&odds["probability"], &odds["required"]], ["1", "1/3628800"]);
        let replay = found["witness"]["command"].as_str().unwrap();
        Desk::new().run(replay).exits(0).says(odds["output"].as_str().unwrap());
    }
}

#[test]
fn slow_a_leak_in_any_round_is_refuted_whatever_harmless_steps_follow() {
    for inputs in [10, 100] {
        let rest = format!("1..{inputs}");
        let whole = format!("0..{inputs}");
        let scripts = [
            round(&whole, false),
            // Only the first output is given away, before the others are shuffled well.
            round(&whole, false) + &round(&rest, true),
            // Only where the first input goes, afterwards.
            round(&rest, true) + &round(&whole, false),
            // The secret is a mere rotation.
            "cut(inputs());".to_owned() + &round(&whole, false),
        ];
        for script in scripts {
            let found = sampled(&format!("{KEYS}{script}{HARMLESS}output();"), inputs, 1);
            assert_eq!(found["checks"]["security"], "fails", "{inputs}: {script}");
        }
    }
}

#[test]
fn a_leak_that_rules_out_no_single_move_is_refuted_by_counting() {
    // Any input can come anywhere, but a trace leaves at most 2 · 20!² · 40 of the 40! outputs.
    let halves = round("0..20", true) + &round("20..40", true);
    let script = format!("{KEYS}{halves}{}cut(inputs()); output();", round("0..40", false));
    let found = sampled(&script, 40, 1);
    assert!(found["conclusion"].as_str().unwrap().contains("at most"), "{found}");
    assert_eq!([&found["checks"]["uniformity"], &found["checks"]["security"]], ["untested"; 2]);
}

#[test]
fn a_pass_says_when_no_test_had_power_against_a_leak() {
    let script =
        |inputs| format!("{KEYS}{}{HARMLESS}output();", round(&format!("0..{inputs}"), true));
    let blind = sampled(&script(12), 12, 0);
    assert!(blind["conclusion"].as_str().unwrap().contains("no test had power"), "{blind}");
    assert_eq!(blind["sample"]["power_against_leaks"], false);
    // On four inputs the runs of a trace are few enough to follow.
    let followed = sampled(&script(4), 4, 0);
    assert!(!followed["conclusion"].as_str().unwrap().contains("power"), "{followed}");
    assert!(followed["sample"]["traces_followed"].as_u64() > Some(0));
}

#[test]
fn a_leak_that_a_later_round_hides_is_no_fault() {
    let script = format!("{KEYS}{}{}output();", round("0..5", false), round("0..5", true));
    assert_eq!(sampled(&script, 5, 0)["verdict"], "passed");
    let by_rounds = "verify --graph empty:5 --protocol s.rhai --method rounds";
    scripted(&script).run(by_rounds).exits(0).says("proved: ");
}

#[test]
fn sampling_refutes_each_leak_of_any_group() {
    for flaw in ["skip-final", "cut-final", "lazy-final:1e-9"] {
        let found =
            result(&format!("--group A10 --protocol any-group --flaw {flaw} --trials 1000"), 1);
        assert_eq!(found["checks"]["security"], "fails", "{flaw}");
    }
}

#[test]
fn slow_a_biased_shuffle_in_an_early_round_shows_in_the_earlier_places() {
    let found =
        result("--group A12 --protocol any-group --flaw naive-final --trials 1e4 --seed 1", 1);
    assert_eq!(found["witness"]["test"], "earlier places");
}

#[test]
fn shards_merge_to_the_same_followed_witness() {
    let (desk, job) = (
        Desk::new(),
        "verify --group A10 --protocol any-group --flaw skip-final --trials 1000 --seed 1",
    );
    for index in 0..2 {
        desk.run(&format!("{job} --shard {index}/2 --out s")).exits(0);
    }
    let merged = desk.run("verify merge s --json --no-report").exits(1).json();
    assert_eq!(merged, desk.run(&format!("{job} --json --no-report")).json());
}

#[test]
fn large_groups_are_decided_round_by_round() {
    // The orders are 20!/2 and that of the Mathieu group.
    for (group, order) in [("A20", 1_216_451_004_088_320_000u64), ("M24", 244_823_040)] {
        let job = format!("--group {group} --protocol any-group");
        let proved = result(&job, 0);
        assert_eq!([&proved["method"], &proved["verdict"]], ["rounds", "proved"]);
        let outputs = proved["rounds"].as_array().unwrap().iter().map(|round| &round["outputs"]);
        assert_eq!(outputs.map(|count| count.as_u64().unwrap()).product::<u64>(), order);
        for (flaw, check) in [
            ("skip-final", "security"),
            ("cut-final", "security"),
            ("lazy-relabel:1e-9", "uniformity"),
        ] {
            let refuted = result(&format!("{job} --flaw {flaw}"), 1);
            assert_eq!(
                [&refuted["method"], &refuted["checks"][check]],
                ["rounds", "fails"],
                "{group} {flaw}"
            );
        }
    }
}

#[test]
fn a_script_is_proved_round_by_round() {
    // Fisher and Yates's shuffle, by cuts.
    let script = "for first in 0..29 { cut(inputs().extract(first..30)); } output();";
    let run =
        |script: &str| scripted(script).run("verify --graph empty:30 --protocol s.rhai --out r");
    run(script).exits(0).says("rounds: 29 rounds");
    run(&script.replace("0..29", "0..28")).exits(1).says("uniformity  fails");
}

#[test]
fn the_proof_by_rounds_says_why_it_does_not_apply() {
    let run = |job: &str| Desk::new().run(&format!("verify {job} --method rounds --no-report"));
    run("--graph petersen").exits(3).says("nowhere between two shuffles");
    run("--group A12 --protocol any-group --flaw naive-final").exits(3).says("is too large");
    run("--graph cube --trials 10").exits(2).says("runs no trials");
}

#[test]
fn rounds_that_grow_are_refuted_like_rounds_that_shrink() {
    // Each cut takes one more input, and the seventh input is never brought in.
    let script =
        "for last in 2..=20 { if last != 7 { cut(inputs().extract(0, last)); } } output();";
    let job = "verify --graph empty:20 --protocol s.rhai --method rounds";
    scripted(script).run(job).exits(1).says("uniformity  fails");
}

#[test]
fn a_shuffle_by_a_group_that_blinds_the_tests_of_places_is_no_plain_pass() {
    // The last shuffle is by M11, which mixes all pairs of places. Yet the ring shows which element it took.
    let script = r#"let names = vertices().map(|i| black(i, 2));
        turn(names); scramble(names);
        let links = vertices().map(|i| [names[i - 1][0], names[i % 11][1]]);
        let piles = vertices().map(|i| input(i) + links[i - 1]);
        arrange(piles);
        shuffle(piles, "(2 1 3 4 5 6 7 8 9 10 11), (3 7 11 8)(4 10 5 6)");
        turn(links); follow_chain(piles); output(inputs());"#;
    let job = "verify --graph dicycle:11 --protocol s.rhai --trials 2000 --seed 1";
    scripted(script).run(job).says("no test had power");
}

#[test]
fn a_rare_branch_whose_traces_repeat_gives_no_power_for_the_others() {
    // In 19 runs of 20 the keys are scrambled face up. The steps after that only hide it from a follower.
    let script = "let die = []; for face in 1..=20 { die.push(black(face)); }
        let tags = [black(21), black(22), black(23), black(24), black(25)];
        cut(die);
        if look(die[0]) == 1 { scramble(tags); scramble(inputs()); } else {
            scramble(keys); sort_piles(all);
            turn(keys); scramble(all); cut([0, 2, 4, 6, 8, 10].map(|i| all[i] + all[i + 1]));
            turn(keys); sort_piles(all);
        }
        output();";
    let found = sampled(&format!("{KEYS}{script}"), 12, 0);
    assert_eq!(found["sample"]["power_against_leaks"], false);
}
