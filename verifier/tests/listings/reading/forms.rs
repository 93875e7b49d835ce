//! Ranges of inputs, cards that are computed, what a turn shows, and sorts.

use itertools::Itertools;

use super::*;

pub(super) const ADDITION: &str = "input a b in 0..2
row hot(a) hot(b)
compute (a + b) % 3
output 0: ♥ ♣ ♣
output 1: ♣ ♥ ♣
output 2: ♣ ♣ ♥
perm (2 3)
cut 1 4 | 2 5 | 3 6
turn 1..3 shows ♥ ♣ ♣ in any rotation
sort 1 4 | 2 5 | 3 6
result 4..6
";

pub(super) const COMPARISON: &str = "input a in -1..1
let low = a < 0
let suit = if(low, ♠, ♦)
row [suit] [b + 1]
row 1 ♣ 2 ♥
compute low, distinct(a, b, 1)
scramble 3 4 | 5 6
turn 3 4 | 5 6 shows 1 ♣ | 2 ♥ in any order
sort 3 4 | 5 6
turn 1 2
announce
";

/// Whether a head lays just these cards for these inputs. Any other cards end the run with no output.
fn lays(head: &str, number: &str, rows: &[&str]) -> bool {
    let cards = rows[0].split(' ').count();
    let arms = (0..).zip(rows).map(|(value, row)| format!("  {row}: announce {value}")).join("\n");
    let result = of(&format!("{head}\ncompute {number}\nturn 1..{cards}\n{arms}"));
    result["protocol"]["inputs"] == rows.len() && result["verdict"] == "proved"
}

#[test]
fn a_row_lays_the_cards_that_it_says() {
    for (head, number, rows) in [
        ("row ♠ ♤ ♦ ♢ a", "a", &["♠ ♠ ♦ ♦ ♣ ♥", "♠ ♠ ♦ ♦ ♥ ♣"][..]),
        ("row 2..4\nrow a(♠ ♦) 9..8", "a", &["2 3 4 ♠ ♦ 9 8", "2 3 4 ♦ ♠ 9 8"]),
        ("row hot(a)", "a", &["♥ ♣", "♣ ♥"]),
        ("row hot(a)\ninput a in 5..7", "a - 5", &["♥ ♣ ♣", "♣ ♥ ♣", "♣ ♣ ♥"]),
        ("input a in 0..1\nrow !a", "a", &["♥ ♣", "♣ ♥"]),
        ("input a in -4..0\nrow [a]", "a + 4", &["♦", "♠", "♥", "♣", "0"]),
        ("input a, b in 1..2\nrow [10 * a + b]", "2 * a + b - 3", &["11", "12", "21", "22"]),
        ("row [if(a, H, C)] [5 % (b + 2)]", "2 * a + b", &["♣ 1", "♣ 2", "♥ 1", "♥ 2"]),
        ("let c = a + 1\nlet d = c * c + c\nrow [d] [c]", "a", &["2 1", "6 2"]),
    ] {
        assert!(lays(head, number, rows), "{head}");
    }
    assert!(!lays("row hot(a)", "a", &["♣ ♥", "♥ ♣"]));
}

#[test]
fn the_functions_and_suits_of_an_expression_have_their_values() {
    for (expression, value) in [
        ("if(a > b, 10, 20) + if(0, 1 / 0, 3)", 13),
        ("distinct(a, b, 3) + 2 * distinct(a, b, 7) + 4 * distinct(a)", 5),
        ("1000 * ♣ + 100 * ♥ + 10 * ♠ + ♦", -1234),
        ("twice - sum", 9),
    ] {
        let head = "input a=7 b=2: ♣\nlet sum = a + b\nlet unused = 1 / 0\nlet twice = sum + sum";
        let verdict = |value| {
            of(&format!("{head}\ncompute {expression}\nannounce {value}"))["verdict"].clone()
        };
        assert_eq!([value, value + 1].map(verdict), ["proved", "refuted"], "{expression}");
    }
}

#[test]
fn a_long_chain_of_lets_stays_short() {
    let lets = (1..2000).map(|link| format!("let x{link} = x{0} & x{0}", link - 1)).join("\n");
    assert_eq!(of(&format!("row x0\n{lets}\ncompute x1999\nresult 1 2"))["verdict"], "proved");
}

#[test]
fn the_new_words_are_keywords_only_in_their_places() {
    for name in [
        "hot", "if", "in", "let", "sort", "distinct", "shows", "player", "chance", "step", "S", "D",
    ] {
        assert_same_meaning(&[
            &[("row a", &format!("row {name}")), ("compute a", &format!("compute {name}"))],
            &[("row a", &format!("row {name}(CH)")), ("compute a", &format!("compute ({name})"))],
        ]);
        let table = format!("input {name}=0: 1 2\ninput {name}=1: 2 1\ncompute {name}\nresult 1 2");
        assert_eq!(of(&table)["verdict"], "proved");
        assert!(lays(
            &format!("input {name} in 1..2\nrow [{name}]"),
            &format!("{name} - 1"),
            &["1", "2"]
        ));
    }
    assert!(lays("row hot(1 2)", "hot", &["1 2", "2 1"]));
    for label in ["1", "A.1'", "if", "2-b..′", "ﬁn"] {
        assert_same_meaning(&[&[(
            "turn",
            &format!("goto {label}; restart; label {label}:\nturn"),
        )]]);
    }
}

#[test]
fn a_turn_is_held_to_what_it_shows_and_a_sort_goes_by_that() {
    let verdict =
        |text: &str, changes: &[(&str, &str)]| of(&changed(text, changes))["verdict"].clone();
    assert_eq!(verdict(ADDITION, &[]), "proved");
    assert_eq!(verdict(ADDITION, &[("sort 1 4 | 2 5 | 3 6", "sort 1..3; sort 4 5 6")]), "proved");
    assert_eq!(verdict(ADDITION, &[("any rotation", "any order")]), "refuted");
    assert_eq!(verdict(ADDITION, &[(" in any rotation", "")]), "refuted");
    assert_eq!(verdict(ADDITION, &[("shows ♥ ♣", "shows ♣ ♥")]), "refuted");
    let correctness = |changes: &[(&str, &str)]| {
        of(&changed(COMPARISON, changes))["checks"]["correctness"].clone()
    };
    let only_low = ("low, distinct(a, b, 1)", "low");
    assert_eq!(correctness(&[only_low]), "holds");
    assert_eq!(correctness(&[only_low, ("1 ♣ | 2 ♥ in", "1 ♥ | 2 ♣ in")]), "fails");
    let unsorted = of(&ADDITION.replace(" in any rotation", ""));
    assert!(
        unsorted["warnings"][0].as_str().unwrap().starts_with("line 10: this sort moves nothing")
    );
}

#[test]
fn a_mistake_in_the_head_is_refused() {
    assert_refused(
        COMPARISON,
        &[
            ("-1..1", "1..-1", 1, "this range is empty"),
            ("-1..1", "1", 1, "expected `..`"),
            (" in -1..1", "", 1, "expected `in` and a range"),
            ("-1..1", "0..524288", 1, "more than 1,048,576 inputs"),
            ("-1..1", "-9223372036854775807..9223372036854775807", 1, "more than 1,048,576 inputs"),
            ("input a", "input a a", 1, "`a` has a range on line 1 already"),
            ("input a", "input C a", 1, "stands for cards"),
            ("let low", "input a=1: ♣\nlet low", 5, "both a `row` and an `input`"),
            ("let low", "let a = 1\nlet low", 2, "`a` is the name of an input on line 1"),
            ("let suit", "let low", 3, "`low` is the name of a `let` on line 2"),
            ("a < 0", "suit < 0", 2, "`suit` is used before its `let` on line 3"),
            ("a < 0", "low < 0", 2, "`low` is used before its `let` on line 2"),
            ("compute", "let z = y\ncompute", 6, "there is no input `y`"),
            ("♠, ♦)", "C, H)", 3, "write the suit itself"),
            ("♠, ♦)", "♠)", 3, "a test and two values"),
            ("[suit]", "c in 0..4", 4, "Give a range a line of its own"),
            ("[suit]", "a", 4, "`a` is no bit"),
            ("[suit]", "low", 4, "`low` is a `let`"),
            ("[suit]", "b(1 2 3)", 4, "a bit has two cards"),
            ("[suit]", "[ā]", 4, "has a bar"),
            ("[suit]", "[a - 4]", 4, "if a = -1, b = 0, this is -5, which is no card"),
            ("[suit]", "[10000 * b]", 4, "if a = -1, b = 1, this is 10000"),
            ("[suit]", "[1 / (a * a)]", 4, "if a = 0, b = 0, this divides by 0"),
            ("row 1 ♣", "row 1..300 ♣", 5, "more than 256 cards"),
            ("row 1 ♣", "row 9999..10000 ♣", 5, "no card `10000`"),
        ],
    );
    assert_refused(ADDITION, &[("0..2", "0..1000", 2, "more than 256 cards")]);
    assert_refused(
        AND,
        &[("a & b", "a & b & C", 2, "In a row, C is ♣"), ("a b", "C H", 1, "no input")],
    );
}

#[test]
fn a_mistake_in_a_turn_or_a_sort_is_refused() {
    assert_refused(
        ADDITION,
        &[
            ("shows ♥ ♣ ♣", "shows ♥ ♣", 9, "this has 2 cards, where the turn shows 3"),
            ("shows ♥ ♣ ♣", "shows ♥ ? ?", 9, "expected nothing more"),
            ("shows ♥ ♣ ♣", "shows ♥ | ♣ | ♣", 9, "between the same piles on both sides"),
            ("1..3 shows ♥ ♣ ♣", "1 2 | 3 4 shows ♥ ♣ ♣ ♣", 9, "between the same piles"),
            ("1..3 shows ♥ ♣ ♣", "1 2 | 3 4 shows ♥ | ♣ ♣ ♣", 9, "this has 1 card"),
            ("1..3 shows ♥ ♣ ♣", "1 2, 3 4 shows ♥ ♣ ♣ ♣", 9, "could part cards or piles"),
            ("1..3 shows ♥ ♣ ♣ in any rotation", "1 2 | 3 4", 9, "piles only if"),
            ("any rotation", "any way", 9, "`in any order` or `in any rotation`"),
            (" shows ♥ ♣ ♣ in any rotation", "", 10, "no turn to go by"),
            ("sort", "label A\nsort", 11, "no turn to go by"),
            ("sort", "perm id; sort", 10, "no turn to go by"),
            ("sort", "  ♥♣♣: restart\nsort", 11, "no turn to go by"),
            ("sort", "  ♥♣♣: sort", 10, "no turn to go by"),
            ("sort", "  ♥♣♣: turn 1..3 shows ♥♣♣\nsort", 11, "no turn to go by"),
            (
                "sort 1 4 | 2 5 | 3 6",
                "sort 1 4 | 2 5",
                10,
                "this sort has 2 piles, and its turn has 3",
            ),
            ("result", "sort 4 5\nresult", 11, "this sort has 2 piles, and its turn has 3"),
            ("sort 1 4 | 2 5 | 3 6", "sort 1 4 | 2 4 | 3 6", 10, "named twice"),
        ],
    );
}
