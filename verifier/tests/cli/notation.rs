//! The notation of listings in the values of flags: `--outcomes`, `--target` and `--row`.

use super::*;

/// A dealer cuts three cards by a toss from 1 to 3, and then two of them are cut in the open.
const DEALER: &str = "player Alice\nrow 1..3\nAlice tosses r in 1..3\nAlice perm (1 2 3) if r == 2\n\
                      Alice perm (1 3 2) if r == 3\ncut 2 3\nturn 1..3\nannounce\n";

#[test]
fn the_outcome_of_a_toss_is_its_value() {
    let explain =
        |flags: &str| Desk::new().feed(&format!("verify explain --protocol - {flags}"), DEALER);
    for (outcomes, shown) in
        [("1; id", "1 2 3"), ("2; id", "3 1 2"), ("3; id", "2 3 1"), ("3; 2→3, 3→2", "2 1 3")]
    {
        let run = explain(&format!("--outcomes '{outcomes}'")).exits(0).out;
        let turn = run.lines().find(|line| line.contains("turn 1..3")).unwrap();
        assert!(turn.replace("turn 1..3", "").contains(shown), "{outcomes}: {run}");
    }
    explain("--outcomes '0; id'").exits(2).says("Give the value of the toss, from 1 to 3");
    explain("--outcomes 'id; id'").exits(2).says("cannot be outcome 1");
    explain("--outcomes '1; 1'").exits(2).says("cannot be outcome 2").says("1 | 1; 1\n  |    ^");
    explain("--input a=0").exits(2).says("the listing has no inputs");
}

#[test]
fn the_outcomes_of_a_shuffle_protocol_are_written_like_those_of_a_listing() {
    let run = |outcomes: &str| {
        let ran = Desk::new()
            .run(&format!("verify explain --graph dicycle:3 --hidden --outcomes '{outcomes}'"));
        ran.exits(0).out.lines().skip(1).collect::<Vec<_>>().join("\n")
    };
    let expected = run("(1 3 2); ()");
    assert_ne!(run("(1 2 3); ()"), expected);
    for outcomes in [
        "(1 2 3)^2; id",
        "1→3, 3→2, 2→1",
        "（１、３、２）",
        "(1,3,,2,); ();",
        "$(1\\,3\\,2)$",
        "(3..1)",
    ] {
        assert_eq!(run(outcomes), expected, "{outcomes}");
    }
    // Unlike a listing, they have always read `(12)` as one pile.
    Desk::new()
        .run("verify explain --graph dicycle:3 --outcomes '(12)'")
        .exits(2)
        .says("cannot be outcome 1");
}

#[test]
fn a_target_is_written_like_a_shuffle_of_a_listing() {
    let desk = Desk::new();
    desk.write(
        "pasted.txt",
        "% a cut\n$\\{\\mathsf{id}: \\frac{1}{3},$ // stays\n$(1\\,2\\,3): ⅓, (1~2~3)^{-1}: 1/3\\}$\n",
    );
    let judged = |target: &str| {
        let mut result = desk.run(&format!("verify --target '{target}' --no-report --json")).json();
        ["command", "timing"].iter().for_each(|key| _ = result[key].take());
        result.to_string().replace("pasted.txt", "{id, (1 2 3), (1 3 2)}")
    };
    assert_eq!(judged("pasted.txt"), judged("{id, (1 2 3), (1 3 2)}"));
    desk.write("slip.txt", "{id,\n (1 2),\n (2 2)}");
    desk.run("verify --target slip.txt")
        .exits(2)
        .says("slip.txt, line 3: ")
        .says("3 |  (2 2)}\n  |  ^^^^^");
}

#[test]
fn a_search_takes_the_rows_that_it_is_sound_for() {
    let search = |row: &str| {
        let flags = "--compute 'a ^ b' --shuffles bisections --runtime finite --no-report";
        Desk::new().run(&format!("verify search --row '{row}' {flags}"))
    };
    // Each lays two bits as pairs, for which Mizuki and Sone (2009) have a XOR with one bisection.
    for row in ["hot(a) hot(b)", "[if(a, ♥, ♣)] [if(a, ♣, ♥)] b", "a b 1..2"] {
        search(row).exits(0).says("1 expected shuffle");
    }
    search("a b ♠ ♦").exits(2).says("`--row`: a search takes no ♠ or ♦").says("Write a number");
    search("a [b]").exits(2).says("the same cards for every input");
    search("a b [c&d&e&f&g&0]").exits(2).says("at most 6 input bits");
}
