use crate::tests::outcome;
use base::verdict::Verdict;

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
            "lazy_cut(x, sqrt(to_float(1/4)));",
            "lazy_cut(x, 1 - exp(-1/2 * 1.0));",
            "lazy_cut(x, ln(1.0 + 1/2));",
            "lazy_cut(x, log(1.0 + 1/2));",
            "lazy_cut(x, 1.0 + 1e-18 - 1.0);",
            "lazy_cut(x, 0.1 ** 400);",
            "lazy_cut(x, `${3/2 - 1}`);",
            r#"lazy_cut(x, "" + (1 - 2/3));"#,
            "lazy_cut(x, `${1/2}/3`);",
            "lazy_cut(x, `${1.0/3}`);",
            "lazy_cut(x, max(0, abs(3/2 - 1)));",
            "lazy_cut(x, min(1.0/3, 0.5));",
            "lazy_cut(x, 0.50000000000000000001);",
            "lazy_cut(x, `${1e-400}`);",
        ],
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
}

#[test]
fn an_index_or_a_parameter_that_rhai_takes_otherwise_is_refused() {
    assert_refused("no index 2", &["x.set(2, r);", "vertices().remove(2);"]);
    assert_refused(
        "does not count from the end",
        &["x.extract(0..-1);", "x.drain(-1..2);", "x.retain(0..=-1);", "x.splice(-1..1, []);"],
    );
    assert_refused(
        "the index, and not the item",
        &["[0.5].for_each(|p| lazy_cut(x, p));", "let f = |p| lazy_cut(x, p); [0.5].for_each(f);"],
    );
    for change in ["set(0, 5)", "remove(0)", "retain(|i| i > 1)", "drain(0..1)"] {
        assert_refused("constant", &[&format!("const A = [1, 2]; A.{change};")]);
    }
}

#[test]
fn a_change_to_a_copy_that_nothing_reads_is_refused() {
    assert_refused(
        "is a copy",
        &[
            "for pile in x { pile.push(r); }",
            "for (pile, i) in x { if pile.len() < 2 { pile += [r] } }",
            "for pile in x { for i in 0..2 { pile[0] = r; } }",
            "fn add(pile, card) { pile.push(card) } add(x, r);",
            "let first = x[0]; first.shift();",
            "let same = x; same[0].reverse();",
        ],
    );
}

#[test]
fn exact_probabilities_and_rounded_indices_are_taken() {
    for line in [
        r#"let p = 0.25; shuffle(x, [["()", 1 - p], ["(1 2)", p]]);"#,
        "turn([x, r][3/2 - 1/2]); turn(r); lazy_cut(x, 1.0/2 ** 3); lazy_cut(x, 4/2 - 1);",
        r#"let half = 1/2; let pi = 3.14159265358979323846; lazy_cut(x, "0"); lazy_cut(x, 0);"#,
        "turn(x.extract(1..=0));",
        "if [r].pop() == () || () == r { turn(x); }",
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
        "[min(1, 2), max(1, 2.5), abs(-3), abs(-0.5), 1e20.to_string(), 1e-20, 2.0, -7.to_string()]",
        "[switch -0.100000000000000000001 { -0.1 => 1 }, 2 -0.333333333333333333333]",
        "[a.extract(1..3), a.extract(1..=9), a.extract(3..1), a.extract(2..), a.remove(-1)]",
        "[a.splice(1..=2, [7]), a.retain(1..9), a.drain(1..=1), a.splice(9..12, [0])]",
        "[sqrt(0.25), exp(1.0), ln(2.0), log(1000.0), log(8.0, 2.0)]",
        "a.for_each(|i| this += i); a.for_each(|| this *= 2)",
        "let b = []; for p in [a] { p.push(1); b.push(p); } for p in [a] { b.push(p.pop()); } b",
        "let b = a; let f = || b.len(); b.push(1); f.call()",
        "let b = a; let n = 0; while b.len() < 9 { n += 1; b.push(n); } n",
        "switch 1 { } switch 2.5 { 1..3 => 1 }",
    ] {
        let code = format!("{list} let value = {{ {code} }}; `${{[value, a, m]}}`");
        let expected: String = rhai::Engine::new().eval(&code).unwrap();
        let line = format!("let text = {{ {code} }}; if text != {expected:?} {{ throw text; }}");
        assert_eq!(run(&line), Ok(Verdict::Proved), "{code}\nshould give {expected}");
    }
}
