//! The gate, and each way in which it must turn red.

use super::*;

const SOUND: &str = r#"
[[entry]]
graph = "square.txt"
methods = ["symmetry", "exact", "sample"]
verdict = "proved"
group_order = 8
cards = 24
shuffles = 2
"#;

const FLAWED: &str = r#"
[[entry]]
name = "<leak> & co"
graph = "dicycle:4"
flaw = "skip-final"
methods = ["sample"]
verdict = "refuted"
fails = ["security"]
"#;

fn gate(entries: &str) -> (Desk, Ran) {
    let desk = Desk::new();
    desk.write("mine/square.txt", "1 2\n2 3\n3 4\n4 1\n");
    desk.write("mine/manifest.toml", &format!("version = 1\nseed = 1\ntrials = 2000\n{entries}"));
    let ran = desk.run("verify gate mine --json");
    (desk, ran)
}

#[test]
fn a_green_gate_links_each_report_and_shares_alpha() {
    let (desk, ran) = gate(&format!("{SOUND}{FLAWED}"));
    let results = ran.exits(0).says("The gate is green").lines();
    assert_eq!(results[2]["sample"]["alpha"], 0.0005);
    let page = desk.read("reports/gate/index.html");
    let links = Vec::from_iter(
        page.split("<a href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()),
    );
    assert!(
        links.len() == 6 && links.iter().all(|link| desk.path("reports/gate").join(link).is_file()),
        "{links:?}"
    );
    assert!(table(&desk.read("reports/gate/summary.csv")).iter().all(|row| row["result"] == "ok"));
    let junit = desk.read("reports/gate/junit.xml");
    assert!(
        junit.contains(r#"tests="4" failures="0" errors="0""#)
            && junit.contains("&lt;leak&gt; &amp; co")
    );
    desk.run("verify gate mine").exits(0);
}

#[test]
fn a_wrong_expectation_turns_it_red() {
    for (right, wrong, complaint) in [
        ("group_order = 8", "group_order = 4", "order is 8, not 4"),
        ("cards = 24", "cards = 20", "cards is 24, not 20"),
        ("shuffles = 2", "shuffles = 3", "shuffles is 2, not 3"),
        ("\"proved\"", "\"refuted\"", "expected refuted, found proved"),
        ("[\"security\"]", "[\"uniformity\"]", "uniformity should fail"),
    ] {
        let (desk, ran) = gate(&format!("{SOUND}{FLAWED}").replace(right, wrong));
        ran.exits(1).says("The gate is red").says(complaint);
        assert!(desk.read("reports/gate/junit.xml").contains("<failure"));
    }
}

#[test]
fn a_flaw_that_the_tests_do_not_see_turns_it_red() {
    gate(&FLAWED.replace("skip-final", "lazy-final:1e-9"))
        .1
        .exits(1)
        .says("expected refuted, found passed");
}

#[test]
fn an_inconclusive_entry_turns_it_red() {
    gate(&format!("{SOUND}trials = 10\n")).1.exits(3).says("too few trials");
}

#[test]
fn a_missing_file_turns_it_red_and_the_rest_still_run() {
    let ran =
        gate(&format!("{}{FLAWED}", SOUND.replace("square", "gone"))).1.exits(2).says("gone.txt");
    assert_eq!(ran.lines().len(), 1);
}

#[test]
fn an_empty_or_malformed_corpus_is_refused() {
    gate("").1.exits(2).says("corpus is empty");
    gate(&SOUND.replace("cards", "card")).1.exits(2).says("unknown field `card`");
    gate(&SOUND.replace("\"proved\"", "\"inconclusive\"")).1.exits(2).says("checks nothing");
    Desk::new().run("verify gate").exits(2).says("manifest.toml");
    let desk = Desk::new();
    desk.write("manifest.toml", &format!("version = 2\n{FLAWED}"));
    desk.run("verify gate .").exits(2).says("Upgrade");
}

#[test]
fn the_shipped_corpus_has_every_flaw_and_every_script() {
    let manifest: toml::Table =
        toml::from_str(&std::fs::read_to_string(fixtures().join("manifest.toml")).unwrap())
            .unwrap();
    let entries = manifest["entry"].as_array().unwrap();
    let values = |key: &'static str| {
        entries
            .iter()
            .filter_map(move |entry| Some((entry.get(key)?.as_str()?, entry["verdict"].as_str()?)))
    };
    assert!(
        values("graph").map(|(graph, _)| graph).collect::<std::collections::BTreeSet<_>>().len()
            >= 40
    );
    for (flaw, _) in graph_shuffle::Flaw::FORMS {
        assert!(
            values("flaw").any(|(found, verdict)| found.starts_with(flaw.trim_end_matches('P'))
                && verdict == "refuted"),
            "{flaw}"
        );
    }
    for script in std::fs::read_dir(fixtures().join("protocols")).unwrap() {
        let name = script.unwrap().file_name().into_string().unwrap();
        assert!(values("protocol").any(|(path, _)| path == format!("protocols/{name}")), "{name}");
    }
}

#[test]
fn trials_are_played_whatever_the_methods() {
    let entry = |keys: &str| format!("[[entry]]\ngraph = 'cycle:5'\n{keys}\n");
    let entries = [
        entry("trials = 3000\nverdict = 'passed'"),
        entry("trials = 4000\nverdict = 'proved'"),
        entry("trials = 5000\nmethods = ['exact']\nverdict = 'proved'"),
        // Only sampling can decide this one.
        entry("flaw = 'naive-final'\nverdict = 'passed'").replace("cycle:5", "frucht"),
    ];
    let results = gate(&entries.concat()).1.exits(0).lines();
    let trials = Vec::from_iter(results.iter().map(|result| result["sample"]["trials"].as_u64()));
    assert_eq!(trials, [Some(3000), None, Some(4000), None, Some(5000), Some(2000)]);
}

#[test]
fn junit_gives_each_run_a_name_of_its_own_and_each_failure_its_reason() {
    let entry = |keys| format!("[[entry]]\ngraph = 'square.txt'\nverdict = 'refuted'\n{keys}\n");
    let keys = ["", "directed = true", "pile_size = 2", "methods = ['exact', 'exact']"];
    let junit = gate(&keys.map(entry).concat()).0.read("reports/gate/junit.xml");
    let cases = Vec::from_iter(junit.split("<testcase ").skip(1));
    let names = Vec::from_iter(cases.iter().map(|case| case.split('"').nth(3).unwrap()));
    let endings = ["(entry 1)", "directed", "pile_size=2", "(entry 4)", "(entry 4) (run 2)"];
    assert_eq!(names, endings.map(|ending| format!("square.txt {ending}")));
    assert!(cases.iter().all(|case| case.contains("\">expected refuted, found proved")), "{junit}");
}

#[test]
fn an_interrupted_gate_marks_each_run_that_it_did_not_finish() {
    let desk = Desk::new();
    let endless = FLAWED.replace("skip-final\"", "skip-final\"\ntrials = '1e14'");
    desk.write("manifest.toml", &format!("version = 1\n{endless}{FLAWED}"));
    usage::signalled(&desk, "gate .", "INT").exits(130).says("interrupted after 0 runs");
    let junit = desk.read("r/junit.xml");
    assert!(junit.contains(r#"tests="2" failures="2""#), "{junit}");
    assert_eq!(junit.matches(r#"<failure type="interrupted""#).count(), 2);
    let rows = table(&desk.read("r/summary.csv"));
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["result"])), ["interrupted"; 2]);
}

#[test]
fn a_mistake_in_a_listing_is_marked_on_the_terminal_and_takes_one_line_in_the_tables() {
    let desk = Desk::new();
    desk.write("slip.cards", "row a\ncompute a\nresult 1 7\n");
    desk.write(
        "manifest.toml",
        "version = 1\n[[entry]]\nprotocol = 'slip.cards'\nverdict = 'proved'",
    );
    let margin = " ".repeat(13);
    desk.run("verify gate . --out r")
        .says(&format!("\n{margin}3 | result 1 7\n{margin}  |          ^\n"));
    let problems = &table(&desk.read("r/summary.csv"))[0]["problems"];
    assert!(
        problems.contains("line 3: position 7") && problems.ends_with("positions."),
        "{problems}"
    );
    assert!(!desk.read("r/junit.xml").contains('\u{fffd}'));
}
