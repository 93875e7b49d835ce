//! What the reader takes, what it refuses, and what it warns of.

mod forms;
mod fuzz;
mod marks;
mod pasted;
mod players;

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

/// The text with each of these changes, which must all change something.
#[track_caller]
fn changed(text: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text.into(), |text, (old, new)| {
        assert!(text.contains(old), "no `{old}` in\n{text}");
        text.replace(old, new)
    })
}

/// Each respelling of the six-card AND must mean what the plain one does.
#[track_caller]
fn assert_same_meaning(spellings: &[&[(&str, &str)]]) {
    // A sound protocol, and one that a wrong reading could repair.
    for text in [AND.into(), AND.replace("3 4\n", "4 3\n")] {
        for changes in spellings {
            let respelt = changed(&text, changes);
            assert_eq!(meaning(&respelt), meaning(&text), "{respelt}");
        }
    }
}

/// Each change of a text must be refused on this line and for this cause, with a remedy and a mark.
#[track_caller]
fn assert_refused(text: &str, mistakes: &[(&str, &str, usize, &str)]) {
    Listing::parse("x.cards", text).unwrap();
    for &(old, new, line, cause) in mistakes {
        let Err(error) = Listing::parse("x.cards", &changed(text, &[(old, new)])) else {
            panic!("`{new}` is not refused")
        };
        let error = error.to_string();
        let (message, excerpt) = error.split_once('\n').unwrap_or((&error, ""));
        assert!(
            message.starts_with(&format!("x.cards, line {line}: ")) && message.contains(cause),
            "{new}: {error}"
        );
        assert!(message.contains(". ") || message.contains("? "), "no remedy: {error}");
        assert!(excerpt.contains(&format!("{line} | ")) && excerpt.ends_with('^'), "{error}");
    }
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
    assert_same_meaning(spellings);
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
    let mistakes = [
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
    ];
    assert_refused(AND, &mistakes);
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
        ("1 2 3 | 4 5 6", "1..3 4..6", "line 4: this shuffles 6 single cards"),
        ("cut 1 2 3 | 4 5 6", "scramble 1..2 3..4 5..6", "line 4: this shuffles 6 single cards"),
        ("cut 1 2 3 | 4 5 6", "shuffle {(1 4)(2 5)(3 6)}", "line 4: this shuffle has only one"),
        ("cut 1 2 3 | 4 5 6", "shuffle {id: 1, (1 4): 0}", "line 4: this shuffle has only one"),
        ("cut 1 2 3 | 4 5 6", "shuffle <id>", "line 4: this shuffle has only one"),
        ("1 2 3 | 4 5 6", "3", "line 4: this shuffle has only one"),
        ("compute a & b", "let c = a & b + 0\ncompute c", "line 2: a sum binds tighter"),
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

#[test]
fn what_is_no_slip_is_not_warned_of() {
    for step in ["cut 1..3 | 4..6", "cut 1..6", "cut 1 2 3 4", "cut 1..2 4..6", "shuffle <(1 2)>"] {
        let result = of(&format!("row a ♣ ♥ ♣ ♥\ncompute a\n{step}\nresult 1 2"));
        assert_eq!(result["warnings"], serde_json::json!([]), "{step}");
    }
    // The row asks for different cards.
    let result = of("row [a] [b]\ncompute a, b\nturn 1 2\nannounce");
    assert_eq!(result["warnings"], serde_json::json!([]));
}

#[test]
fn a_subscript_or_a_power_makes_no_input_of_its_own() {
    let text = |row: &str| format!("row {row}\ncompute 0\nannounce 0");
    for row in ["$x_{1,1}$ $x_{1,2}$", "$x_{1 2}$", "$x_{1+1}$", r"a $\clubsuit_1$", "a [a²]"] {
        assert!(Listing::parse("x", &text(row)).is_err(), "{row}");
    }
    for row in ["$x_{1}x_{2}$", "$x_{ 1 }$ $x_{12}$", r"$x_1$ $\bar{x}_{2}$"] {
        let protocol = &of(&text(row))["protocol"];
        assert_eq!((&protocol["cards"], &protocol["inputs"]), (&4.into(), &4.into()), "{row}");
    }
}
