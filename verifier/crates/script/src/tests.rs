//! The shipped scripts, the manual's scripts, and what a script cannot do.

use graph_shuffle::Graph;
use serde_json::json;

use super::*;
use base::options::Options;
use base::progress::Control;
use base::verdict::{Check, Method, Status, Verdict};
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::testing::{self, FEWER_CARDS, scripted};

fn verify(problem: &Problem, options: &Options) -> ShuffleResult {
    shuffle::choice::run(problem, options, &Control::new()).unwrap()
}

/// The result, without the protocol's name and the time.
fn finding(problem: &Problem, options: &Options) -> serde_json::Value {
    let mut result = json!(render::shuffle::json::document(&verify(problem, options)));
    result.as_object_mut().unwrap().retain(|key, _| key != "protocol" && key != "timing");
    result
}

fn by(method: Method) -> Options {
    Options::default().method(method).seed(1)
}

#[test]
fn the_scripted_protocols_give_the_results_of_the_built_in_ones() {
    let scripts = [
        ("general", include_str!("../../../../fixtures/protocols/general.rhai")),
        ("cycle", include_str!("../../../../fixtures/protocols/cycle.rhai")),
        ("dihedral", include_str!("../../../../fixtures/protocols/dihedral.rhai")),
    ];
    for (builtin, graph) in testing::SMALL_CASES.into_iter().chain([("general", "paper-example")]) {
        let (graph, text) =
            (graph.parse().unwrap(), scripts.iter().find(|script| script.0 == builtin).unwrap().1);
        for pile_size in [1, 2] {
            let (script, built_in) = (
                scripted(text, &graph, pile_size),
                testing::variant(builtin, &graph, "", pile_size).unwrap(),
            );
            for options in
                [by(Method::Exact), by(Method::Symmetry), by(Method::Sample).trials(3000)]
            {
                assert_eq!(
                    finding(&script, &options),
                    finding(&built_in, &options),
                    "{builtin} {graph:?}"
                );
            }
        }
    }
}

#[test]
fn slow_the_shuffle_with_fewer_cards_needs_its_scramble_within_piles() {
    let careless = FEWER_CARDS.replace("for cards in targets { scramble(cards); }", "");
    for method in [Method::Exact, Method::Symmetry] {
        let verdict =
            |text: &str, graph: &Graph| verify(&scripted(text, graph, 1), &by(method)).verdict();
        let count = |text: &str, wanted| {
            testing::all_digraphs(3, true).filter(|graph| verdict(text, graph) == wanted).count()
        };
        assert_eq!(count(FEWER_CARDS, Verdict::Proved), 512);
        assert_eq!(
            (count(&careless, Verdict::Refuted), count(&careless, Verdict::Proved)),
            (62, 450)
        );
        assert_eq!(verdict(&careless, &"3->1,3->2".parse().unwrap()), Verdict::Refuted);
    }
    assert_eq!(
        scripted(FEWER_CARDS, &"petersen".parse().unwrap(), 1).protocol.cards(),
        2 * 10 + 30
    );
}

#[test]
fn the_leaking_twin_tells_one_bit_in_one_run_of_n() {
    let graph = "cycle:4".parse().unwrap();
    let sound = scripted(include_str!("../../../../fixtures/protocols/two-rounds.rhai"), &graph, 1);
    assert_eq!(verify(&sound, &Options::default()).verdict(), Verdict::Proved);
    assert_eq!(verify(&sound, &by(Method::Symmetry)).verdict(), Verdict::Inconclusive);
    let leaky =
        scripted(include_str!("../../../../fixtures/protocols/two-rounds-leaky.rhai"), &graph, 1);
    let report = verify(&leaky, &Options::default());
    assert_eq!(
        (report.check(Check::Uniformity), report.check(Check::Security)),
        (Status::Holds, Status::Fails)
    );
    assert_eq!(report.finding.exact.unwrap().leak_bits, Some(0.25));
    assert_eq!(report.finding.witness.unwrap().odds[0].probability.to_string(), "1/4");
}

pub(crate) fn outcome(text: &str) -> Result<ShuffleResult, String> {
    let graph: Graph = "empty:2".parse().unwrap();
    let protocol =
        Script::compile("mine.rhai", text).and_then(|script| script.protocol(2, Some(&graph), 1));
    let report = protocol.and_then(|protocol| {
        let problem = Problem::new(protocol, graph.automorphisms()?, None)?;
        shuffle::choice::run(&problem, &by(Method::Exact), &Control::new())
    });
    report.map_err(|error| error.to_string())
}

#[test]
fn mistakes_get_file_line_and_cause() {
    for (line, cause) in [
        ("scramble([[x, r], input(2)]);", "piles of unequal size"),
        ("scramble([[x, r], [input(2), r]]);", "card 3 is in two piles"),
        ("look(x);", "lies face down"),
        ("turn(r); try { look(r); } catch { }", "lies face down"),
        ("turn(r); [r].map(|card| { try { look(card) } catch { 0 } });", "lies face down"),
        (r#"shuffle(inputs(), [["()", 0.5], ["(1 2)", "1/3"]]);"#, "sum to 5/6"),
        (r#"permute(inputs(), "(1 3)");"#, "piles 1 to 2"),
        ("turn(r); red(2);", "before the first step"),
        ("input(0);", "vertices are 1 to 2"),
        ("turn(1);", "a card was expected"),
        ("arrange([r, r]);", "named twice"),
        ("output(x);", "Name one for each"),
        ("if r == 1 { }", "write `look(card)`"),
        (r#"if "red" != r { }"#, "write `look(card)`"),
        ("if r == r { }", "write `look(card)`"),
        ("[2, 1].sort(|a, b| a.numbr);", "numbr"),
        ("[2, 1].dedup(|a, b| true);", "hide mistakes"),
        ("[2, 1].sort(|a, b| { loop { } });", "limit of"),
        ("scrambel(inputs());", "Did you mean `scramble`?"),
        ("scramble();", "Write `scramble(piles)`"),
        ("let = ;", "not valid Rhai"),
        ("black(1, 1000000000000);", "limit is 400000 cards"),
        ("loop { }", "limit of"),
        ("loop { turn(r); }", "limit of 100000 steps"),
        ("loop { look(r); }", "limit of 500 looks"),
        ("let a = [1]; loop { a += a; }", "limit of"),
        (r#"let a = "a"; a.pad(5, "");"#, "an empty string fills nothing"),
        (r#"let a = "a"; a.pad(1000000000000, "b");"#, "limit of 1,000,000 items"),
        (r#"let a = ""; a.pad(900000, "a"); a.replace("a", a);"#, "limit of 1,000,000 items"),
        (r#"let a = ""; a.pad(900000, "a"); a.replace("", a);"#, "limit of 1,000,000 items"),
        (r#"let a = ""; a.pad(900000, "a"); a.replace('a', a);"#, "limit of 1,000,000 items"),
        ("fn f() { f() } f();", "nested calls"),
        ("timestamp();", "no function"),
        ("rand();", "no function"),
        ("sleep(100);", "no clock"),
        (r#"import "other" as other;"#, "not valid Rhai"),
        (r#"eval("1");"#, "not valid Rhai"),
    ] {
        let message = outcome(&format!("let x = input(1); let r = red(1);\n{line}\noutput();"))
            .map(drop)
            .unwrap_err();
        assert!(
            message.starts_with("mine.rhai:2: ") && message.contains(cause),
            "{line}: {message}"
        );
    }
    assert!(outcome("").map(drop).unwrap_err().contains("End it with `output()`"));
}

#[test]
fn turning_an_input_aborting_and_naming_a_wrong_output_are_refutations() {
    for text in [
        "turn(input(2)); look(input(2)); output();",
        r#"abort("no"); loop { }"#,
        "let key = [red(1), red(2)]; scramble(key); switch look(key[0]) { 2 => turn(input(1)), _ => () } output();",
        "let key = [red(1), black(1)]; scramble(key); if is_red(key[0]) { turn(input(1)); } output();",
        r#"let r = red(1); scramble(inputs()); permute([input(1), r], "(1 2)"); output(inputs());"#,
        "let key = [red(1), red(2)]; scramble(inputs()); output(key);",
    ] {
        assert_eq!(outcome(text).unwrap().check(Check::Model), Status::Fails, "{text}");
    }
}

#[test]
fn outputs_can_be_named_after_a_match_that_leaves_their_spots_known() {
    let graph = "dicycle:3".parse().unwrap();
    let verdicts = |text: &str, ending: &str| {
        let problem = scripted(&text.replace("output();", ending), &graph, 1);
        [Method::Symmetry, Method::Exact].map(|method| verify(&problem, &by(method)).verdict())
    };
    assert_eq!(verdicts(FEWER_CARDS, "output(inputs());"), [Verdict::Proved; 2]);
    assert_eq!(
        verdicts(FEWER_CARDS, "output([input(2), input(1), input(3)]);"),
        [Verdict::Refuted; 2]
    );
    assert_eq!(verdicts(FEWER_CARDS, "output(markers);"), [Verdict::Refuted; 2]);
    let general = include_str!("../../../../fixtures/protocols/general.rhai");
    assert_eq!(verdicts(general, "output(reds);"), [Verdict::Refuted; 2]);
    let unsorted = general.replace("sort_piles(same_size);", "");
    assert_eq!(verdicts(&unsorted, "output(inputs());")[1], Verdict::Refuted);
    assert_ne!(verdicts(&unsorted, "output(inputs());")[0], Verdict::Proved);
}

#[test]
fn a_script_can_sort_by_a_function() {
    let text = r#"let a = [3, 1, 4, 1, 5]; a.sort(|x, y| y - x); if a != [5, 4, 3, 1, 1] { abort("unsorted"); } scramble(inputs()); output();"#;
    assert_eq!(outcome(text).unwrap().verdict(), Verdict::Proved);
}

/// Each `rhai` block is verified as the `console` block after it says, and must print what that shows.
#[test]
fn the_manuals_scripts_do_what_it_says() {
    let manual = include_str!("../../../../docs/protocols.md");
    let blocks = Vec::from_iter(
        manual.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()),
    );
    let mut checked = 0;
    for (index, (_, text)) in blocks.iter().enumerate().filter(|(_, (kind, _))| *kind == "rhai") {
        let ("console", session) = blocks[index + 1] else {
            panic!("a script without a command: {text}")
        };
        let (command, printed) = session.split_once('\n').unwrap();
        let graph = command.split_once("--graph ").unwrap().1.split(' ').next().unwrap();
        let result = verify(&scripted(text, &graph.parse().unwrap(), 1), &Options::default());
        let summary = render::Findings::report(&result).to_string();
        let summary = anstream::adapter::strip_str(&summary).to_string();
        assert!(
            printed.lines().all(|line| summary.contains(line)),
            "{session}\nbut it printed\n{summary}"
        );
        checked += 1;
    }
    assert!(checked >= 4);
    assert!(vocabulary::FORMS.iter().all(|form| manual.contains(&format!("`{form}`"))));
}
