use crate::base::verdict::Verdict;
use crate::read::script::tests::outcome;

fn run(line: &str) -> Result<Verdict, String> {
    let text = format!("let r = red(1); let x = inputs();\n{line}\nscramble(x); output();");
    outcome(&text).map(|report| report.verdict())
}

fn assert_refused(cause: &str, lines: &[&str]) {
    for line in lines {
        let message = run(line).expect_err(line);
        assert!(
            message.starts_with("mine.rhai:2: ") && message.contains(cause),
            "{line}: {message}"
        );
    }
}

#[test]
fn a_rounded_probability_is_refused() {
    assert_refused(
        "Rhai has rounded",
        &[
            "let p = 1/2; random_turn([[[], 1 - p], [input(1), p]]);",
            r#"shuffle(x, [["()", 1 - 1/2]]);"#,
            "let p = 1; p /= 2; p += 0.5; lazy_scramble(x, p);",
            "let p = [3]; p[0] /= 2; lazy_cut(x, p[0]);",
            "let p = 3/2; let f = || p * 0.5; lazy_cut(x, f.call());",
            "fn half(p) { p / 2 } lazy_cut(x, 0.5 - to_float(half(3)) / 4);",
            "lazy_cut(x, -(-3/2));",
            "lazy_cut(x, `${1/1000}`);",
            "lazy_cut(x, max(1/1000, 0));",
            "lazy_cut(x, 1.0/3);",
            "lazy_cut(x, 1.0 + 1e-18 - 1.0);",
            "lazy_cut(x, 0.1 ** 400);",
        ],
    );
    assert_refused(
        "Rhai would round",
        &["lazy_cut(x, 0.50000000000000000001);", "lazy_cut(x, 1e-400);", "`${1e-400}`;"],
    );
}

#[test]
fn a_comparison_of_unlike_values_is_refused() {
    assert_refused(
        "the answer would always be the same",
        &[
            r#"if look(r) == "1" { }"#,
            "if '1' != look(r) { }",
            r#"if is_red(r) == "true" { }"#,
            "if is_red(r) == 1 { }",
            "if look(r) >= [1] { }",
            "if look(r) == 1..3 { }",
            "if look(r) < [].get(0) { }",
            r#"if look(r) in ["1", "2"] { }"#,
            r#"if [look(r)] == ["1"] { }"#,
            r#"try { 1 == "1" } catch { }"#,
            r#"switch look(r) { "1" => turn(x), _ => () }"#,
            r#"let v = look(r); switch v { 3 => { } 2 | "1" if v > 0 => turn(x) }"#,
            "switch look(r) { 1.0 => turn(x) }",
            "switch is_red(r) { 0..2 => turn(x) }",
            r#"switch [look(r), 1] { [1, "1"] => turn(x) }"#,
            r#"fn f(v) { `é${switch v { 'é' => 1, _ => 2 }}` } f("é");"#,
            r#"switch switch 1 { 1 => "a" } { 1 => turn(x) }"#,
        ],
    );
    assert_refused("write `look(card)`", &["switch r { 1 => turn(x) }"]);
}

#[test]
fn a_test_that_gives_no_truth_value_is_refused() {
    for function in ["filter", "some", "all", "find", "index_of", "retain", "drain"] {
        assert_refused("true or false", &[&format!("vertices().{function}(|i| i % 2);")]);
    }
    for function in ["filter", "retain", "drain"] {
        assert_refused("true or false", &[&format!("#{{ a: 1 }}.{function}(|key, i| i);")]);
    }
    assert_refused("true or false", &[r#"fn odd(i) { i % 2 } vertices().filter("odd");"#]);
    assert_refused("no index 2", &["x.set(2, r);"]);
}

#[test]
fn exact_probabilities_and_rounded_indices_are_taken() {
    for line in [
        r#"let p = 0.25; shuffle(x, [["()", 1 - p], ["(1 2)", p]]);"#,
        "turn([x, r][3/2 - 1/2]); turn(r); lazy_cut(x, 1.0/2 ** 3); lazy_cut(x, 4/2 - 1);",
        "lazy_cut(x, 0); lazy_cut(x, `1/${5/2}`); lazy_cut(x, 1_0.0e-3 + 0.);",
    ] {
        assert_eq!(run(line), Ok(Verdict::Proved), "{line}");
    }
}

/// Rhai as it comes is the reference.
#[test]
fn what_holds_no_trap_has_the_value_that_rhai_gives_it() {
    let list = "let a = [3, 1, 4, 1, 5]; let m = #{ a: 1, b: 2 };";
    for code in [
        "[7/2, -7/2, -7 % 3, 2 ** 10, 2.0 ** -2, 1 + 0.5, 7.5 % 2, -a[0], -1.5, 3.to_float()]",
        "let n = 7; n /= 2; n **= 2; n %= 5; n -= 1; n *= 3; n += 0.5; a[1] += 1; m.a -= 4; n",
        "let n = 1; let f = || n += 1; f.call(); n",
        r#"[1 == 1.0, 'a' == "a", m.get("c") == (), 1 != (), a == [3], 4 in a, "a" + 1]"#,
        "[a.filter(|v| v > 1), a.filter(|v, i| i > 2), a.filter(|| this == 1)]",
        "[a.some(|v| v > 4), a.some(|v| v > 5), a.all(|v| v > 1), a.all(|v| v > 0)]",
        "[a.find(|v| v > 3), a.find(|v| v > 9), a.find(|v| v < 5, -3), a.index_of(4)]",
        "[0, 2, 4, 9, -2, -9].map(|start| [3, 1, 4, 1, 5].index_of(|v| v == 1, start))",
        "[a.drain(|v, i| v == 1 && i > 1), a.retain(|v| v < 5), a.drain(0..1)]",
        r#"[m.filter(|k, v| v > 1), m.drain(|k| k == "a"), m.retain(|k, v| v > 2)]"#,
        "a.set(-1, 0); a.set(0, 9); a.sort(|x, y| y - x)",
        r#"let s = "aé"; s.pad(7, "xyz"); s.pad(2, ""); s.replace("x", "--"); s.replace('a', "b"); s"#,
        "a.map(|v| switch v { -1 | 1 => 0, 3 if v > 9 => { 1 } 2..=4 => 2, _ => 3 })",
        r#"["é", switch(a[0]){3=>switch "é" { "é" => 1, () => 2 }}, switch a { [] => 0, _ => 1 }]"#,
        "switch 1 { } switch 2.5 { 1..3 => 1 }",
    ] {
        let code = format!("{list} let value = {{ {code} }}; `${{[value, a, m]}}`");
        let expected: String = rhai::Engine::new().eval(&code).unwrap();
        let line = format!("let text = {{ {code} }}; if text != {expected:?} {{ throw text; }}");
        assert_eq!(run(&line), Ok(Verdict::Proved), "{code}\nshould give {expected}");
    }
}
