//! How an error shows its place.

use super::*;

/// The line as the error shows it, and the marks under it, both without the margin.
fn excerpt(steps: &str) -> [String; 2] {
    let error =
        Listing::parse("x", &format!("row a b\r\ncompute a\r\n{steps}")).unwrap_err().to_string();
    let lines = Vec::from_iter(error.lines());
    assert_eq!(lines.len(), 4, "{error}");
    [lines[2], lines[3]].map(|line| line.split_once("| ").unwrap().1.into())
}

#[test]
fn the_mark_is_under_what_was_typed() {
    for (typed, shown, marks) in [
        ("turn 1 7 # look", "turn 1 7 # look", "       ^"),
        ("cut 1 2 | 3; restart", "cut 1 2 | 3; restart", "          ^"),
        ("perm (1 2)(2 3)", "perm (1 2)(2 3)", "          ^^^^^"),
        ("turn 1..", "turn 1..", "        ^"),
        ("turn\t1 2..9", "turn    1 2..9", "          ^^^^"),
        // Each of these takes two columns.
        ("ｔｕｒｎ　１　７７", "ｔｕｒｎ　１　７７", "              ^^^^"),
        (r"$\mathsf{turn}\ 1\,7$", r"$\mathsf{turn}\ 1\,7$", "                   ^"),
        (r"turn \clubsuit 1", r"turn \clubsuit 1", "     ^^^^^^^^^"),
        ("turn \u{1b}[2J", "turn \u{fffd}[2J", "     ^"),
        ("shuffle {id,\n (1 9)}", " (1 9)}", "    ^"),
    ] {
        assert_eq!(excerpt(typed), [shown, marks], "{typed}");
    }
}

#[test]
fn of_a_long_line_only_the_part_around_the_mark_is_shown() {
    let idle = "perm id; ".repeat(5000);
    let [shown, marks] = excerpt(&format!("{idle}turn 7; {idle}"));
    assert!(shown.starts_with('…') && shown.ends_with('…') && shown.len() < 140, "{shown}");
    assert_eq!(shown.chars().nth(marks.len() - 1), Some('7'));
}
