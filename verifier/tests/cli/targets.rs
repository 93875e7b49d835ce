//! `--target`: shuffles that are not uniform on a group.

use serde_json::json;

use super::*;

/// A script that performs this weighted list, in one shuffle.
fn performing(list: &[(&str, &str)]) -> Desk {
    let items =
        Vec::from_iter(list.iter().map(|(cycles, weight)| format!("[\"{cycles}\", \"{weight}\"]")));
    scripted(&format!("shuffle(inputs(), [{}]); output();", items.join(", ")))
}

fn against(desk: &Desk, target: &str, code: i32) -> Value {
    desk.run(&format!("verify --protocol s.rhai --json --no-report --target {target}"))
        .exits(code)
        .json()
}

#[test]
fn a_list_is_told_from_its_inverses_and_from_other_weights() {
    let desk = performing(&[("()", "1/2"), ("(1 2 3)", "1/3"), ("(1 2)", "1/6")]);
    for method in ["--method exact", "--trials 1e4 --seed 1"] {
        let found = |target: &str, code| against(&desk, &format!("'{target}' {method}"), code);
        assert_eq!(
            found("{id: 1/2, (1 2 3): 1/3, (1 2): 1/6}", 0)["checks"]["uniformity"],
            "holds"
        );
        assert_eq!(found("{id: 1/2, (1 3 2): 1/3, (1 2): 1/6}", 1)["checks"]["support"], "fails");
        let swapped = found("{id: 1/2, (1 2 3): 1/6, (1 2): 1/3}", 1);
        assert_eq!(
            [&swapped["checks"]["support"], &swapped["checks"]["uniformity"]],
            ["holds", "fails"]
        );
    }
    // The gaps are 1/6 each, so Σ (p − f)²/f is (1/36)(6 + 3).
    let exact = against(&desk, "'{id: 1/2, (1 2 3): 1/6, (1 2): 1/3}'", 1);
    assert_eq!(
        [&exact["exact"]["distance"], &exact["exact"]["chi_square_uniformity"]],
        ["1/6", "1/4"]
    );
    assert_eq!(
        exact["witness"]["outputs"][0],
        json!({ "output": "(1 2 3)", "probability": "1/3", "required": "1/6" })
    );
}

#[test]
fn a_protocol_of_the_papers_shape_is_not_proved_on_the_enclosing_group() {
    let desk = scripted(
        "let key = vertices().map(|i| red(i, 2));
        let piles = vertices().map(|i| [key[i - 1][0], key[i % 3][1], input(i)]);
        turn(key); scramble(key); scramble(piles); turn(key); follow_chain(piles); output();",
    );
    assert_eq!(against(&desk, "'{id, (1 2 3), (1 3 2)}'", 0)["method"], "symmetry");
    let weighted = "'{id: 1/2, (1 2 3): 1/4, (1 3 2): 1/4}'";
    assert_eq!(against(&desk, weighted, 1)["exact"]["distance"], "1/6");
    assert_eq!(
        against(&desk, &format!("{weighted} --method symmetry"), 3)["verdict"],
        "inconclusive"
    );
    assert_eq!(against(&desk, "derangements:3", 1)["exact"]["outside"], "1/3");
}

#[test]
fn sampling_catches_an_output_that_should_be_rare() {
    let desk = performing(&[("()", "0.99"), ("(1 2)", "0.01")]);
    let found = against(&desk, "'{id: 0.999999, (1 2): 0.000001}' --trials 2000 --seed 1", 1);
    assert_eq!(found["witness"]["test"], "rare outputs");
}

#[test]
fn sampling_judges_families_that_are_too_large_to_list() {
    let conjugating = |shuffle: &str, cycles: &str| {
        scripted(&format!(
            "let key = vertices().map(|i| red(i));
            let piles = vertices().map(|i| [input(i), key[i - 1]]);
            turn(key); {shuffle}(piles); permute(inputs(), \"{cycles}\");
            scramble(piles); turn(key); sort_piles(piles); output();"
        ))
    };
    let rejecting = |found: &Value| {
        let tests = found["sample"]["tests"].as_array().unwrap().iter();
        Vec::from_iter(
            tests
                .filter(|test| test["p_adjusted"].as_f64() < Some(0.001))
                .map(|test| test["name"].clone()),
        )
    };
    let (class, all) = ("(1 2 3 4 5)(6 7 8 9)", "(1 2 3 4 5 6 7 8 9 10 11 12)");
    let target = format!("'conjugates:{class}' --points 12 --trials 5000 --seed 1");
    // There are 12!/(5 · 4 · 3!) of them.
    assert_eq!(
        against(&conjugating("scramble", class), &target, 0)["graph"]["group_order"],
        "3991680"
    );
    let by_cuts = rejecting(&against(&conjugating("cut", class), &target, 1));
    assert!(
        by_cuts.contains(&json!("destinations")) && by_cuts.contains(&json!("repeated outputs"))
    );
    // A uniform cycle sends each input to each other place alike, as a uniform derangement does.
    let cycles =
        against(&conjugating("scramble", all), "derangements:12 --trials 1000 --seed 1", 1);
    assert_eq!(rejecting(&cycles), ["parity"]);
}

#[test]
fn the_report_has_the_targets_own_probabilities() {
    let desk = performing(&[("()", "3/4"), ("(1 2)", "1/4")]);
    for (method, expected) in
        [("--method exact", ["0.75", "0.25"]), ("--trials 1000 --seed 1", ["750.0", "250.0"])]
    {
        desk.run(&format!(
            "verify --target '{{id: 3/4, (1 2): 1/4}}' --protocol s.rhai {method} --out r"
        ))
        .exits(0);
        let rows = table(&desk.read("r/outputs.csv"));
        assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["expected"])), expected);
        let page = desk.read("r/report.html");
        assert!(page.contains("<h2>The target</h2>") && !page.contains("Generators"));
    }
}

#[test]
fn a_file_is_read_as_the_same_text_inline_and_its_shards_need_it_no_more() {
    let desk = performing(&[("()", "1/2"), ("(1 2)(3 4)", "1/4"), ("(2 4 3)", "1/4")]);
    desk.write("t.txt", "\u{feff}# mine\r\nshuffle {\r\n  id: 0.5,  # half\r\n  (1 2)(3 4): 1/4,\r\n  （243）: 1/4\r\n}\r\n");
    let job = "verify --target t.txt --protocol s.rhai --trials 3000 --seed 1";
    let whole = desk.run(&format!("{job} --json --out whole")).exits(0).json();
    for index in 0..2 {
        desk.run(&format!("{job} --shard {index}/2 --out parts")).exits(0);
    }
    desk.write("t.txt", "{id: 1/4, (1 2)(3 4): 1/2, (2 4 3): 1/4}");
    desk.run(&format!("{job} --shard 1/2 --out parts")).exits(2);
    assert_eq!(desk.run("verify merge parts --json --out merged").exits(0).json(), whole);
}

#[test]
fn a_target_that_is_a_group_takes_the_built_in_protocols() {
    for target in [
        "'<(1 2 3)>'",
        "'{id, (123), (132)}'",
        "'{(1 2 3): 1/6, id: 1/3, (1 3 2): 1/3, (1 2 3): 1/6}'",
    ] {
        let found = result(&format!("--target {target}"), 0);
        assert_eq!([&found["method"], &found["graph"]["group_order"]], ["symmetry", "3"]);
    }
    Desk::new().run("verify --target derangements:4").exits(2).says("a script of your own");
}

#[test]
fn a_target_that_could_be_misread_is_refused() {
    let desk = scripted("output();");
    desk.write("lines.txt", "{ (1 2)\n  (3 4) }");
    desk.write("late.txt", "{ id: 1/2,\n\n  (1 2)(2 3): 1/2 }");
    for (target, complaint) in [
        ("derangements:1", "from 2 to"),
        ("derangements:6 --points 7", "of 6 points"),
        ("derangements", "number of points is missing"),
        ("derangement:6", "is no target"),
        ("'derangements:6 7'", "nothing more"),
        ("'conjugates:(1 2), (3 4)'", "nothing more"),
        ("'conjugates:(1 5)' --points 4", "past --points 4"),
        ("'conjugates:(12)' --points 12", "could be one position"),
        ("'conjugates:(0 1)'", "no position 0"),
        ("'{id}'", "--points N"),
        ("'{id: 1/2, (1 2): 1/3}'", "sum to 5/6"),
        ("'{id: 1/2, (1 2)}'", "only some"),
        ("'{id, (1 99999)}'", "from 1 to"),
        ("''", "there is no target"),
        ("lines.txt", "lines.txt, line 2"),
        ("late.txt", "late.txt, line 3"),
        ("absent.txt", "no such file"),
        ("derangements:4 --graph cube", "cannot be used with"),
    ] {
        desk.run(&format!("verify --protocol s.rhai --target {target}")).exits(2).says(complaint);
    }
}
