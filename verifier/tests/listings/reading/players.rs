//! Players, their private steps and chances: what may be written, and what no player could do.

use itertools::Itertools;

use super::*;

/// It has every form, and computes nothing of interest.
pub(super) const GAME: &str = "chance w in 0..2
player Alice knows a gets 1
player Bob knows b
coalitions 2
let mine = r ^ a
row [if(a, ♥, ♣)] x ♣
compute w == 1, b & x
Alice tosses r
Alice perm (1 2) if mine
Bob looks 1 2 as u v
Bob perm (3 4) if u == v && b
result 1 2, 3 4
";

const SHARES: &str = "player Alice\nrow s\ncut 1 2\nAlice looks 1\nannounce\n";

#[test]
fn what_players_can_do_is_read() {
    for changes in [
        &[("Bob", "C")][..],
        &[("Alice tosses r", "3. Alice TOSSES r in -9999..-9998; Alice looks [4] as r")],
        &[("knows a gets 1", "gets 2..1 knows a, y")],
        &[("u == v && b", "(u == H) % 2")],
        &[("if mine", "")],
        &[("(3 4) if", "3→4, 4→3 if")],
        &[("[if(a, ♥, ♣)] x", "[x & y] [b] [b & b]")],
        &[("knows b", "knows a b"), ("if(a,", "if(a & b,")],
        &[("chance w in 0..2", "chance w z")],
        &[
            ("b & x", "0"),
            ("[if(a, ♥, ♣)] x", "♣ ♣ ♥"),
            (" knows a", ""),
            (" knows b", ""),
            (" ^ a", ""),
            (" && b", ""),
        ],
    ] {
        let text = changed(GAME, changes);
        Listing::parse("x", &text).unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn a_step_that_uses_what_its_player_cannot_know_is_refused() {
    assert_refused(
        GAME,
        &[
            ("if mine", "if b", 9, "`b` is an input that `Alice` does not know"),
            ("if mine", "if r & x", 9, "`x` is an input that `Alice` does not know"),
            ("&& b", "&& r", 11, "`r` is known only to `Alice`, and not to `Bob`"),
            ("&& b", "&& mine", 11, "`mine` uses `r`, which is known only to `Alice`"),
            ("mine = r ^ a", "hers = b; let mine = hers", 9, "`mine` uses `b`, which is an input"),
            ("if mine", "if w", 9, "`w` is a `chance`, which only `compute` may use"),
            ("r ^ a", "r ^ w", 9, "`mine` uses `w`, which is a `chance`"),
            ("if mine", "if q", 9, "there is no input, toss or look `q`"),
        ],
    );
}

#[test]
fn a_private_value_in_public_is_refused() {
    let is_public = "only `Alice` knows `r`, and everybody sees this step";
    assert_refused(
        GAME,
        &[
            ("Alice perm", "perm", 9, "everybody sees this step, so it cannot have a condition"),
            ("Alice perm (1 2) if mine", "perm (1 2) if r", 9, is_public),
            ("Alice perm (1 2) if mine", "(cut, 1 2 if 1 - r)", 9, is_public),
            ("Alice perm (1 2) if mine", "turn r", 9, is_public),
            ("Alice perm (1 2) if mine", "if r: restart", 9, is_public),
            ("result 1 2, 3 4", "announce 1, r", 12, is_public),
            ("result 1 2, 3 4", "result 1 2, u v", 12, "only `Bob` knows `u`"),
            ("b & x", "b & r", 7, "`r` is private to `Alice`, so the outputs cannot depend on it"),
            ("b & x", "mine", 7, "`mine` uses `r`, which is private to `Alice`"),
            ("x ♣", "x [u]", 6, "`u` is private to `Bob`"),
            ("x ♣", "x [w]", 6, "`w` is a `chance`"),
            ("x ♣", "w ♣", 6, "`w` is a `chance`"),
            ("knows b", "knows b w", 3, "`w` is a `chance`"),
            (
                "if(a,",
                "if(a & b,",
                6,
                "nobody can lay this card, since no player knows all of `a`, `b`",
            ),
            ("if(a,", "if(a & x,", 6, "nobody can lay this card"),
        ],
    );
}

#[test]
fn a_value_must_be_set_on_every_way_to_its_use() {
    let with_steps = |steps: &str| {
        let steps = steps.replace("SET", "A tosses r").replace("USE", "A perm (1 2) if r");
        Listing::parse(
            "x",
            &format!("player A\nrow a ♣ ♥\ncompute a\ncut 3 4\n{steps}\nresult 1 2"),
        )
    };
    for steps in [
        "SET; USE; SET; USE",
        "goto B; label A; USE; result 1 2; label B; SET; goto A",
        "SET; label A; USE; turn 3\n  ♣: goto A\n  ♥: restart",
        "turn 3\n  ♣: SET\n  else: A looks 1 as r\nUSE",
        "turn 3\n  ♣: SET\n  ♥: restart\nUSE",
        "turn 3 4\n  ♣?: SET\n  ?♣: result 1 2\n  ♥♥: SET\nUSE",
        "restart; USE; SET",
    ] {
        with_steps(steps).unwrap_or_else(|error| panic!("{steps}: {error}"));
    }
    for (steps, line) in [
        ("USE\nSET", 5),
        ("USE\nSET; restart", 5),
        ("label A\nUSE\nSET; goto A", 6),
        ("goto A; SET; label A\nUSE", 6),
        ("turn 3\n  ♣: SET\nUSE", 7),
        ("turn 3\n  ♣: SET\n  ♥: USE", 7),
        ("turn 3\n  ♣: SET\n  else:\nUSE", 8),
        ("turn 3 4\n  ♣♥: SET\n  ♥♣: SET\nUSE", 8),
        ("turn 3\n  ♣: goto A\nSET\nlabel A; USE", 8),
        ("let q = r\nA perm id if q\nSET", 6),
    ] {
        let error = with_steps(steps).err().unwrap_or_else(|| panic!("{steps}")).to_string();
        assert!(
            error.starts_with(&format!("x, line {line}: `A` may not know `r` yet")),
            "{steps}: {error}"
        );
    }
}

#[test]
fn each_name_stands_for_one_thing() {
    assert_refused(
        GAME,
        &[
            ("as u v", "as u x", 10, "`x` is the name of an input on line 6"),
            ("as u v", "as u b", 10, "`b` is the name of an input on line 3"),
            ("as u v", "as u mine", 10, "`mine` is the name of a `let` on line 5"),
            ("as u v", "as u w", 10, "`w` is the name of a `chance` on line 1"),
            ("as u v", "as u r", 10, "`r` is the name of a toss or a look on line 8"),
            ("as u v", "as u Alice", 10, "`Alice` is the name of the player on line 2"),
            ("as u v", "as v v; Bob looks 1 as u", 10, "`v` names two cards"),
            ("as u v", "as u H", 10, "stands for cards"),
            ("player Bob", "player Alice", 3, "line 2 has the player `Alice` already"),
            ("player Bob", "player Turn", 3, "`Turn` is a keyword"),
            ("player Bob", "player KNOWS", 3, "`KNOWS` is a keyword"),
            ("player Bob", "player else", 3, "`else` is a keyword"),
            ("Bob looks", "bob looks", 10, "there is no player `bob`. Did you mean `Bob`?"),
            ("Bob perm", "Carol perm", 11, "Add `player Carol`"),
            (
                "Alice tosses r",
                "Alice tosses r; let old = r; Alice tosses r",
                8,
                "its old value or its new",
            ),
        ],
    );
}

#[test]
fn a_mistake_in_the_forms_of_players_is_refused() {
    assert_refused(
        GAME,
        &[
            ("gets 1", "gets 3", 2, "`Alice` gets output 3, and `compute` has 2 outputs"),
            ("gets 1", "gets 0", 2, "Count the outputs from 1"),
            ("gets 1", "gets 1 1", 2, "output 1 is named twice"),
            ("knows b", "knows b b", 3, "`b` is named twice"),
            ("knows b", "Carol", 3, "expected `knows`, `gets` or a new line"),
            ("result 1 2, 3 4", "announce 0, 0", 2, "line 12 announces the outputs to everybody"),
            ("result 1 2, 3 4", "announce", 12, "with a `chance` the outputs cannot be worked out"),
            ("w == 1", "w", 7, "w = 2, an output is 2"),
            ("w == 1", "1 / w", 7, "w = 0, this divides by 0"),
            ("coalitions 2", "coalitions 0", 4, "one player at least"),
            ("coalitions 2", "coalitions 2; coalitions 1", 4, "on line 4 already"),
            ("as u v", "as u v t", 10, "this looks at 2 cards, and has 3 names"),
            ("tosses r", "tosses r q", 8, "a toss draws one value"),
            ("Alice tosses r", "Alice toss r", 8, "In private, a player can only"),
            ("Bob looks 1 2", "Bob cut 1 2", 10, "In private, a player can only"),
        ],
    );
    assert_refused(
        SHARES,
        &[
            ("announce", "result 1 2", 5, "there is no `compute`, and so no result"),
            ("announce", "announce 1", 5, "there is no `compute`, and so no value"),
            (
                "player Alice",
                "player Alice gets 1",
                1,
                "there is no `compute`, so `Alice` can get no",
            ),
            ("row s", "chance w\nrow s", 2, "a `chance` is only for `compute`"),
        ],
    );
    assert_refused(AND, &[("row", "coalitions 1\nrow", 1, "there are no players")]);
}

#[test]
fn each_limit_is_allowed_and_no_more() {
    let players = |count: usize, size: usize| {
        let lines = (1..count).map(|player| format!("player P{player}\n")).join("");
        format!("coalitions {size}\n{lines}{SHARES}")
    };
    let with_steps = |steps: String| SHARES.replace("cut 1 2", &steps);
    let toss = |range: &str| with_steps(format!("Alice tosses r in {range}"));
    let tosses =
        |count: usize| with_steps((0..count).map(|name| format!("Alice tosses r{name}")).join(";"));
    let dice = |count: i64| {
        with_steps(
            (0..count).map(|first| format!("Alice tosses r in {first}..{}", first + 255)).join(";"),
        )
    };
    let chance = |last: usize| format!("chance w in 1..{last}\nrow a\ncompute a\nresult 1 2");
    for (allowed, refused, cause) in [
        (players(64, 1), players(65, 1), "more than 64 players"),
        // 1 + 39 + 741 + 9,139 + 82,251 is 92,171, and 1 + 40 + 780 + 9,880 + 91,390 is 102,091.
        (players(39, 4), players(40, 4), "there are 102,091 coalitions"),
        (toss("0..255"), toss("0..256"), "at most 256 values"),
        (toss("9998..9999"), toss("9999..10000"), "between -9999 and 9999"),
        (toss("-9999..-9998"), toss("-10000..-9999"), "between -9999 and 9999"),
        (tosses(256), tosses(257), "more than 256 names"),
        (dice(4), dice(5), "more than 1,024 values"),
        (chance(1 << 19), chance((1 << 19) + 1), "at most 1,048,576"),
    ] {
        Listing::parse("x", &allowed).unwrap_or_else(|error| panic!("{error}"));
        let error = Listing::parse("x", &refused).expect_err(cause).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn what_may_be_a_slip_among_players_is_warned_of() {
    for (old, new, warning) in [
        ("coalitions 2", "coalitions 3", "line 4: the listing has only 2 players"),
        ("w == 1", "a", "line 7: the outputs do not use the chance `w`"),
        ("if mine", "if r & a + 1", "line 9: a sum binds tighter"),
    ] {
        let warnings = of(&changed(GAME, &[(old, new)]))["warnings"].to_string();
        assert!(warnings.contains(warning), "{warnings}");
    }
}
