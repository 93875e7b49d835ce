//! What the reader takes, what it refuses, and what it warns of.

use graph_shuffle::machine::Stream;

use super::*;

const AND: &str = "row a b ♣ ♥\ncompute a & b\nperm (2 4 3)\ncut 1 2 3 | 4 5 6\nperm (2 3 4)\nturn 1 2\n  \
                   ♣♥: result 5 6\n  ♥♣: result 3 4\n";

/// All that does not depend on the spelling.
fn meaning(text: &str) -> Value {
    let result = of(text);
    let keys = ["verdict", "checks", "function", "exact"];
    Value::from_iter(
        keys.map(|key| &result[key]).into_iter().chain([&result["witness"]["trace"]]).cloned(),
    )
}

#[test]
fn what_people_type_and_paste_means_the_same() {
    let spellings: &[&[(&str, &str)]] = &[
        &[("♣", "C"), ("♥", "H")],
        &[("♣", "♧"), ("♥", "♡")],
        &[("♣", "♣\u{fe0f}"), ("♥", "❤\u{fe0f}")],
        &[("a & b", "¬(¬a ∨ ¬b)")],
        &[("a & b", "a ∧ b ⊕ 0")],
        &[("  ", "\t")],
        &[("\n  ♣♥", "\n\t♣♥"), ("\n  ♥♣", "\n    ♥♣")],
        &[
            (" ", "\u{3000}"),
            ("1", "１"),
            ("(", "（"),
            (")", "）"),
            (":", "："),
            ("|", "｜"),
            ("turn", "ｔｕｒｎ"),
        ],
        &[(" ", "\u{a0}")],
        &[
            ("(2 4 3)", "(243)"),
            ("(2 3 4)", "(2,3,4)"),
            ("turn 1 2", "turn 1, 2"),
            ("5 6\n", "5, 6\n"),
        ],
        &[("1 2 3 | 4 5 6", "[1..3 | 4, 5, 6]"), ("turn 1 2", "TURN 1..2 # look")],
        &[
            ("perm (2 4 3)", "(perm, (2 4 3))"),
            ("cut 1 2 3 | 4 5 6", "(shuf, {id, (1 4)(2 5)(3 6)})"),
            ("turn 1 2", "(turn, {1, 2})"),
            ("result 5 6", "(result, 5, 6)"),
        ],
        &[("cut 1 2 3 | 4 5 6", "shuffle ⟨(14)(25)(36)⟩")],
        &[("cut 1 2 3 | 4 5 6", "shuffle {id: .5, (1 4)(2 5)(3 6): 2/4}")],
        &[("\ncompute", "; compute"), ("\nperm", "; perm"), ("\ncut", "; cut")],
        &[("♣♥: result 5 6", "♣ ?:\n      result 5 6"), ("♥♣:", "else:")],
        &[("  ♥♣: result", "result")],
        &[("turn 1 2", "turn 2 1"), ("♣♥:", "♥ ♣:"), ("♥♣:", "♣, ♥:")],
        &[("row a b ♣ ♥", "\u{feff}row a(♣ ♥) !b(H C) CH")],
        &[("\n", "\r\n")],
        &[("\n", " # a remark\r")],
        &[("\n", " # a remark\u{2028}")],
    ];
    // A sound protocol, and one that a wrong reading could repair.
    for text in [AND.into(), AND.replace("3 4\n", "4 3\n")] {
        for changes in spellings {
            let respelt = changes.iter().fold(text.clone(), |text, (old, new)| {
                assert!(text.contains(old), "{old}");
                text.replace(old, new)
            });
            assert_eq!(meaning(&respelt), meaning(&text), "{respelt}");
        }
    }
}

#[test]
fn an_expression_has_the_value_that_a_mathematician_expects() {
    for (expression, value) in [
        ("a + b * 3 - 1", 12),
        ("(b - a) % 3", 1),
        ("(b - a) / 3", -2),
        ("a - b - 1", 4),
        ("a & b | 8 ^ 1", 11),
        ("a & b + 2", 4),
        ("!a + !0 + !!b", 2),
        ("-a * -b", 14),
        ("(a > b) + (a <= b) + (a != b) + (a ≥ 7)", 3),
        ("a && b", 1),
        ("0 && a / 0 || b == 2", 1),
        ("a + b >= 9", 1),
    ] {
        let text = |value| format!("input a=7 b=2: ♣\ncompute {expression}\nannounce {value}");
        assert_eq!(
            [value, value + 1].map(|number| of(&text(number))["verdict"].clone()),
            ["proved", "refuted"],
            "{expression}"
        );
    }
}

#[test]
fn a_mistake_gets_its_line_its_cause_and_a_remedy() {
    let many = Vec::from_iter((0..21).map(|bit| format!("x{bit}"))).join(" ");
    for (old, new, line, cause) in [
        ("turn 1 2", "turn 1 7", 6, "position 7 is past the row, which has 6 cards"),
        ("turn 1 2", "turn 1..999999999999999999999", 6, "past the row"),
        ("turn 1 2", "turn 0 1", 6, "no position 0"),
        ("turn 1 2", "turn 1 1", 6, "position 1 is named twice"),
        ("turn 1 2", "trun 1 2", 6, "Did you mean `turn`?"),
        ("turn 1 2", "turn 1 2; perm id", 7, "under no turn"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id: 1/3, (1 2): 1/3}", 4, "the weights sum to 2/3"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id: 0.333, (1 2): 0.666}", 4, "999/1000"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id: 1, (1 2)}", 4, "only some"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id (1 2)}", 4, "expected `}`"),
        ("cut 1 2 3 | 4 5 6", "(shuf, {id, (1 2)}, F)", 4, "expected nothing more"),
        ("| 4 5 6", "| 4 5", 4, "pile 2 has 2"),
        ("| 4 5 6", ", 4 5 6", 4, "could part cards or piles"),
        ("1 2 3 | 4 5 6", "1..3, 4..6", 4, "could part cards or piles"),
        ("1 2 3 | 4 5 6", "1 3 ... 5", 4, "the end of a range"),
        ("\n  ♥♣", "; ♥♣", 7, "each arm a line"),
        ("(2 4 3)", "(2 4)(4 3)", 3, "twice in one permutation"),
        ("(2 4 3)", "2 4 3", 3, "a cycle in brackets"),
        ("result 3 4", "goto A", 8, "there is no label `A`"),
        ("result 3 4", "label A; label A", 8, "line 8 has the label"),
        ("result 3 4", "announce 1", 8, "`result` and an `announce`"),
        ("result 3 4", "result 3 4 5", 8, "does not fit"),
        ("result 3 4", "result 3 3", 8, "named twice"),
        ("♥♣:", "♥:", 8, "has 1 card, and its turn shows 2"),
        ("♥♣:", "12:", 8, "spaces between numbers"),
        ("  ♥♣:", "♥♣:", 8, "under no turn"),
        ("  ♥♣:", "   ♥♣:", 8, "under no turn"),
        ("  ♥♣:", " ", 8, "is in no arm"),
        ("♣♥: result 5 6\n  ♥♣", "??: result 5 6\n  ??", 8, "lost in saving"),
        ("a & b", "a & b == 1", 2, "needs brackets"),
        ("a & b", "a == b == 1", 2, "chained"),
        ("a & b", "a & c", 2, "there is no input `c`"),
        ("a & b", "a / b", 2, "if a = 0, b = 0, this divides by 0"),
        ("a & b", "a + b", 2, "an output is 2"),
        ("a & b", "a & b\ncompute a", 3, "on line 2 already"),
        ("a & b", "a & b\noutput 0: ♣ ♥\noutput 1: ♣ ♥", 4, "stand for 0 already"),
        ("row a b", "row a ā", 1, "has a bar"),
        ("♣ ♥\n", "7♥\n", 1, "no space between"),
        ("♣ ♥\n", "★ ♥\n", 1, "expected an input or a card"),
        ("row a b", &format!("row {many}"), 1, "21 input bits"),
        ("♣ ♥\n", &format!("{}\n", "♣".repeat(300)), 1, "more than 256 cards"),
        ("row a b ♣ ♥", "input a=0 b=0: ♣ ♥\ninput b=0 a=0: ♥ ♣", 2, "line 1 has this input"),
        ("row a b ♣ ♥", "input a=0 b=0: ♣ ♥\ninput a=1: ♥ ♣", 2, "Give a value for each"),
    ] {
        assert!(AND.contains(old), "{old}");
        let error = Listing::parse("and.cards", &AND.replace(old, new)).unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("and.cards, line {line}: ")) && error.contains(cause),
            "{new}: {error}"
        );
        assert!(error.contains(". ") || error.contains("? "), "no remedy: {error}");
    }
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    let refusal = |text: &str| Listing::parse("x", text).unwrap_err().to_string();
    // With narrow tabs the `perm` follows the inner arms, and with wide ones it is in the arm.
    let tabs = "row a b\ncompute a\nturn 1\n  ♣:\n    turn 3\n      ♥:\n\tperm (1 2)\nresult 1 2";
    assert!(refusal(tabs).contains("how wide a tab is"));
    assert!(
        refusal("row a b c d e f\ncompute a\nperm (12)\nresult 1 2")
            .contains("one position or several")
    );
    // Two copies in one pair of cards would be a COPY that cannot exist.
    assert!(refusal("row a\ncompute a, a\nresult 1 2, 1 2").contains("named twice"));
}

#[test]
fn steps_that_no_run_reaches_are_warned_of() {
    let text = AND.replace("  ♥♣", "  ♥♥: restart\n  ♥♣").replace("a b ♣ ♥", "a b ♣ ♥ c")
        + "perm (1 2)\nresult 1 2";
    let result = of(&text);
    assert_eq!(result["verdict"], "proved");
    assert_eq!(
        result["warnings"],
        serde_json::json!([
            "line 2: the outputs do not use the input `c`.",
            "line 8: no run takes the arm `♥♥`.",
            "line 10: no run reaches `perm (1 2)`, or reaches what follows it up to line 11."
        ])
    );
}

#[test]
fn what_has_a_meaning_and_may_be_a_slip_is_warned_of() {
    for (old, new, warning) in [
        ("a & b", "a & b + 0", "line 2: a sum binds tighter"),
        ("turn 1 2", "(turn, {2, 1})", "line 6: arms give the cards in the order"),
        ("♥♣:", "??:", "line 8: this arm has nothing but `?`"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id, (1 4), id}", "line 4: id is in the list 2 times"),
        (
            "row a b ♣ ♥",
            "input a=0 b=0: CHCHCH\ninput a=0 b=1: CHHHCH",
            "line 1: the inputs are not all",
        ),
    ] {
        let result = of(&AND.replace(old, new));
        assert!(
            result["warnings"][0].as_str().unwrap().starts_with(warning),
            "{}",
            result["warnings"]
        );
    }
}

/// `FUZZ_ROUNDS=1000000` makes a long run, and `FUZZ_SEED` another one.
#[test]
fn fuzzed_listings_give_a_verdict_or_an_error_that_names_them() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |setting| setting.parse().unwrap());
    let pieces = "\n|\r|\t|  |,|;|:|#|(|)|{|}|<|>|..|?|!|-|/|0|1|9|♣|H|é|東|１|\u{3000}|\u{fe0f}|else|id|restart|\
                  goto A|announce|title |18446744073709551616";
    let (pieces, originals) = (Vec::from_iter(pieces.split('|').chain(["|"])), all_listings());
    let (mut stream, mut read) = (Stream::new(setting("FUZZ_SEED", 1), 0), 0);
    let rounds = setting("FUZZ_ROUNDS", 10_000);
    let mut below = |bound: usize| stream.below(bound as u64) as usize;
    for _ in 0..rounds {
        let mut text = Vec::from_iter(originals[below(originals.len())].1.chars());
        for _ in 0..1 + below(3) {
            let start = below(text.len() + 1);
            let end = text.len().min(start + [0, 1, below(20)][below(3)]);
            let new = match below(4) {
                0 => Vec::new(),
                1 => text[start..end].repeat(2),
                _ => pieces[below(pieces.len())].chars().collect(),
            };
            text.splice(start..end, new);
        }
        let text = String::from_iter(text);
        match Listing::parse("fuzzed", &text) {
            Ok(listing) => {
                let report = verify_listing(&listing, &Options::default())
                    .unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert!(report.to_string().contains(&report.verdict().to_string()));
                read += 1;
            }
            Err(error) => assert!(error.to_string().starts_with("fuzzed"), "{text}"),
        }
    }
    assert!(read > rounds / 10, "{read}");
}
