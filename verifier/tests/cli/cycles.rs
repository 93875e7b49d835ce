//! What a cycle of digits alone, such as `(12)`, means at each place that takes cycles.

use super::{Desk, scripted};

/// What a command prints after its first line, which may repeat the text.
#[track_caller]
fn printed(desk: &Desk, arguments: &str) -> String {
    let ran = desk.run(&format!("verify {arguments}")).exits(0);
    ran.out.split_once('\n').unwrap().1.into()
}

#[test]
fn a_group_has_a_point_for_each_digit_unless_a_cycle_has_separators() {
    let desk = Desk::new();
    let run = |group: &str| desk.run(&format!("verify --group {group} --json --no-report"));
    for (group, order) in [
        ("'(12)'", "2"),
        ("'(12)' --points 12", "2"),
        ("'(12),(345)'", "6"),
        ("'(12),(3 4 5)' --points 12", "3"),
        ("'(10),(3 4 5)'", "3"),
    ] {
        assert_eq!(run(group).exits(0).json()["graph"]["group_order"], order, "{group}");
    }
    run("'(12),(3 4 5)'").exits(2).says("one point or several");
}

#[test]
fn a_script_reads_cycles_as_a_group_does() {
    let explained = |cycles: &str| {
        let desk = scripted(&format!("permute(inputs(), \"{cycles}\"); output();"));
        printed(&desk, "explain --graph empty:12 --protocol s.rhai --seed 1 --hidden")
    };
    assert_eq!(explained("(12)"), explained("(1 2)"));
    assert_eq!(explained("(12)(3 4)"), explained("(3 4)"));
    assert_ne!(explained("(1 2)"), explained("()"));
}

#[test]
fn a_listing_and_a_target_have_a_position_for_each_digit_below_ten_cards() {
    let desk = Desk::new();
    let listing = |row: &str| {
        desk.write("l.cards", &format!("row {row}\ncompute !a\nperm (12)\nresult 1 2\n"));
        desk.run("verify --protocol l.cards --no-report")
    };
    listing("a C C C C C C C").exits(0);
    listing("a C C C C C C C C").exits(2).says("could be one position or several");

    let target = |points: usize| {
        desk.run(&format!(
            "verify --target '<(12)>' --points {points} --protocol any-group --json --no-report"
        ))
    };
    assert_eq!(target(9).exits(0).json()["graph"]["group_order"], "2");
    target(10).exits(2).says("could be one position or several");
}

#[test]
fn the_outcomes_of_a_listing_are_read_as_the_listing_is() {
    let desk = Desk::new();
    desk.write("l.cards", "row a\ncompute a\nscramble 1 2\nresult 1 2\n");
    let explained = |cycles: &str| {
        printed(&desk, &format!("explain --protocol l.cards --input a=1 --outcomes '{cycles}'"))
    };
    assert_eq!(explained("(12)"), explained("(1 2)"));
    assert_ne!(explained("(12)"), explained("id"));
}

#[test]
fn the_outcomes_of_a_shuffle_protocol_have_one_pile_for_a_run_of_digits() {
    let desk = Desk::new();
    let explained = |cycles: &str| {
        printed(&desk, &format!("explain --graph empty:12 --hidden --outcomes '{cycles}'"))
    };
    assert_eq!(explained("(12)"), explained("()"));
    assert_ne!(explained("(12)"), explained("(1 2)"));
    desk.run("verify explain --graph empty:3 --outcomes '(12)'").exits(2).says("cannot be outcome");
}
