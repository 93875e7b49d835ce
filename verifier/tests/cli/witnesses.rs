//! A witness identifies its trace, and has a command that replays it.

use serde_json::json;

use super::*;

/// The red cards are scrambled face up. One order is then followed by a scramble of the inputs.
const OPEN_KEY: &str = r#"
let k = [red(1), red(2)];
permute(k, "(1 2)");
scramble([[k[0], input(1)], [k[1], input(2)]]);
if look(k[0]) == SAFE { scramble(inputs()); }
output();
"#;

#[test]
fn two_traces_with_the_same_changes_are_two_witnesses() {
    let desk = Desk::new();
    let [early, late] =
        [("2", "R1 R2", "(1 2)"), ("1", "R2 R1", "()")].map(|(safe, key, output)| {
            desk.write("key.rhai", &OPEN_KEY.replace("SAFE", safe));
            let verify = "verify --graph empty:2 --protocol key.rhai --method exact --no-report";
            let witness = desk.run(&format!("{verify} --json")).exits(1).json()["witness"].take();
            let at = witness["trace_steps"].as_array().unwrap().iter().position(|step| step == 2);
            assert_eq!(witness["trace"][at.unwrap()], format!("? ? {key}"));
            assert_eq!(
                witness["outputs"][0],
                json!({"output": output, "probability": "1", "required": "1/2"})
            );
            desk.run(verify).says(&format!("after move 2: ? ? {key}"));
            desk.run(witness["command"].as_str().unwrap()).exits(0).says(&format!("σ = {output},"));
            witness["trace"].clone()
        });
    assert_ne!(early, late);
}

#[test]
fn every_witness_with_a_run_is_replayed_by_its_command() {
    let desk = Desk::new();
    desk.write(
        "peek.rhai",
        r#"let k = [red(1), red(2), red(3)]; turn(k);
        cut([[k[0], input(1)], [k[1], input(2)], [k[2], input(3)]]);
        shuffle(inputs(), [["(1 2 3)", 1]]);
        random_turn([[k[1], "1/3"], [[], "2/3"]]);
        turn_if("red", [k[1]], [k[1]]); scramble(k); turn(k); output();"#,
    );
    for arguments in [
        "dicycle:3 --protocol peek.rhai",
        "dicycle:4 --flaw inverse-match --method exact",
        "dicycle:3 --flaw naive-final --method exact",
        "cycle:4 --protocol dihedral --flaw cut-final --method exact",
        "cycle:4 --protocol \"$FIXTURES/protocols/two-rounds-leaky.rhai\"",
        "cube --flaw skip-final",
    ] {
        let found =
            desk.run(&format!("verify --graph {arguments} --json --no-report")).exits(1).json();
        let witness = &found["witness"];
        let ending = format!("σ = {},", witness["output"].as_str().unwrap());
        let replay = desk.run(witness["command"].as_str().unwrap()).exits(0).says(&ending);
        // The row that opens most, apart from the deck, is one that the replay shows.
        let rows = witness["trace"].as_array().unwrap();
        let opened = rows[1..rows.len() - 1].iter().map(|row| row.as_str().unwrap());
        let opened = opened.min_by_key(|row| row.matches('?').count()).unwrap();
        let shown = Vec::from_iter(replay.out.split_whitespace().filter(|word| *word != "|"));
        assert!(shown.join(" ").contains(opened), "{arguments}: {opened}\n{}", replay.out);
    }
}

#[test]
fn outcomes_that_cannot_happen_are_refused() {
    let explain = |outcomes: &str| {
        Desk::new().run(&format!(
            "verify explain --graph dicycle:3 --protocol cycle --flaw cut-final --outcomes '{outcomes}'"
        ))
    };
    // The first pile goes to the second place, so the chain starts from the third.
    explain("(1 2); (1,2,3)").exits(0).says("σ = (1 2 3),");
    explain("(); (1 2)").exits(2).says("`(1 2)` cannot be outcome 2");
    explain("(1 4)").exits(2).says("of 3 piles");
    explain("(0 1)").exits(2).says("cannot be outcome 1");
    explain("1 2").exits(2).says("cycle notation");
    explain("(); (); (1 2)").exits(2).says("ends after 2 outcomes");
}
