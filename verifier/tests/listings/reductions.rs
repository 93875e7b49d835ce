//! Listings that only the reductions bring into reach, with answers that are known by hand.

use serde_json::json;

use super::*;

fn unreduced(text: &str) -> Value {
    judged(&Listing::parse("test", text).unwrap(), &Options::default().reduce(false))
}

/// Each of so many coins is tossed and opened, and never used again.
fn coins(count: usize) -> String {
    let toss = |coin: usize| {
        format!("cut {0} {1}; turn {0} {1}\n  ♥♣: perm id\n", 2 * coin + 3, 2 * coin + 4)
    };
    let tosses = String::from_iter((0..count).map(toss));
    format!("row a {}\ncompute a\n{tosses}result 1 2", "♣♥".repeat(count))
}

#[test]
fn dead_cards_add_no_rows() {
    // For each input: a row before each cut, two before its turn, and one before and after the result.
    assert_eq!(of(&coins(60))["exact"]["rows"], 2 * (3 * 60 + 2));
    // Without the reduction, each coin doubles them.
    assert_eq!(unreduced(&coins(5))["exact"]["rows"], 2 * (3 * 31 + 2 * 32));
}

#[test]
fn a_scramble_of_fifty_is_opened_in_one_step() {
    let result = of("row a 1..50\ncompute a\nscramble 3..52\nturn 3..52\nresult 1 2");
    assert_eq!(
        (&result["verdict"], &result["function"]["expected_shuffles"]),
        (&json!("proved"), &json!("1"))
    );
}

/// The cards 0 0 1 1 lie in 6 orders, and 0 1 1 1 in 4.
#[test]
fn a_witness_has_the_probability_of_one_order_of_the_opened_cards() {
    let text = "row [a] 0 1 1 ♣ ♥\ncompute 0\nscramble 1..4\nturn 1..4\nresult 5 6";
    for (shuffle, probabilities) in [("scramble", ["1/6", "0"]), ("cut", ["1/4", "0"])] {
        let result = of(&text.replace("scramble", shuffle));
        assert_eq!(result["witness"]["probabilities"], json!(probabilities));
        assert_eq!(result["function"]["distance"], "1");
    }
    // A rotation by two leaves 0 1 0 1 as it is.
    let periodic = text.replace("0 1 1", "1 0 1").replace("scramble", "cut");
    assert_eq!(of(&periodic)["witness"]["probabilities"], json!(["1/2", "0"]));
}

/// Piles that show the same stay scrambled, so the sort does not bring the input back.
#[test]
fn a_sort_does_not_undo_a_shuffle_among_equal_piles() {
    for (shuffle, freedom) in [("scramble", "order"), ("cut", "rotation")] {
        let text = format!(
            "row a ♣ ♥ 1 2 3 4\ncompute a\n{shuffle} 1 5 | 2 6 | 3 7 | 4 8\n\
             turn 5..8 shows 1 2 3 4 in any {freedom}\nsort 1 | 2 | 3 | 4\nresult 1 2"
        );
        assert_eq!(of(&text)["verdict"], "proved");
        assert_eq!(checks(&of(&text.replace("1 2 3 4", "1 2 1 2"))), ["holds", "fails", "holds"]);
        assert_eq!(
            checks(&of(&text.replace("sort 1 | 2 | 3 | 4", ""))),
            ["holds", "fails", "holds"]
        );
    }
}

/// Both inputs come to the restart with one row, since it leaves no card live.
#[test]
fn a_shared_row_restarts_with_its_own_input() {
    let text = "row a ♣ ♥\ncompute a\ncut 3 4\nturn 3\n  ♥: restart\nresult 1 2";
    assert_eq!(of(text)["verdict"], "proved");
}
