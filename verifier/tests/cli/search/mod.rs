//! `verify search`, against published answers and from the side of protocols that exist.

mod plain;

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;
use num_rational::Ratio;

use super::*;

fn question(row: &str, compute: &str, class: &str, rest: &str) -> String {
    format!("verify search --row '{row}' --compute '{compute}' --shuffles {class} --runtime {rest}")
}

/// The result of a command. Its exit code must fit its answer.
#[track_caller]
fn answer(command: &str) -> Value {
    let ran = Desk::new().run(&format!("{command} --json --no-report"));
    assert!(matches!(ran.code, Some(0 | 1 | 3)), "{command}: {}", ran.err);
    let found = ran.json();
    assert_eq!(found["answer"], ["found", "impossible", "", "unknown"][ran.code.unwrap() as usize]);
    assert_eq!(found["kind"], "search");
    found
}

fn fraction(text: &Value) -> Ratio<u128> {
    text.as_str().unwrap().parse().unwrap()
}

fn proof_of(listing: &str) -> Value {
    Desk::new().feed("verify --protocol - --json --no-report", listing).exits(0).json()
}

/// The answers are those of the literature, and of a separate plain search.
#[test]
fn the_known_impossibilities_are_proved() {
    for (row, compute, class, rest) in [
        ("a b", "a & b", "any", "finite"),
        ("a b ♥", "a & b", "closed", "finite"),
        ("a ♣ ♥", "a, a", "any", "las-vegas"),
        ("a ♣ ♥ ♥", "a, a", "any", "finite"),
        ("a b", "a ^ b", "cuts", "finite"),
        ("a b ♥", "a ^ b", "cuts", "finite"),
        ("a b ♣ ♥", "a & b", "cuts", "finite --most-shuffles 1"),
        ("a b ♣ ♥", "a ^ b", "cuts", "las-vegas --most-shuffles 1"),
    ] {
        let found = answer(&question(row, compute, class, rest));
        assert_eq!(
            [&found["answer"], &found["model"]["shuffles"], &found["model"]["row"]],
            ["impossible", class, row]
        );
        assert!(found["listing"].is_null() && found["expected_shuffles"].is_null());
    }
}

#[test]
fn slow_the_known_protocols_are_matched_by_listings_that_verify_on_their_own() {
    for (row, compute, class, runtime, known, is_least) in [
        ("a b ♣ ♥", "a & b", "bisections", "finite", "1", true),
        ("a b ♣ ♥", "a & b", "cuts", "finite", "2", true),
        ("a b ♣ ♥", "a ^ b", "cuts", "finite", "2", true),
        ("a b ♥", "a & b", "uniform-closed", "las-vegas", "13/3", true),
        ("a(1 2) b(3 4)", "a & b", "cuts", "las-vegas", "6", true),
        ("a b", "a & b", "closed", "las-vegas", "8", false),
        ("a b", "a & b", "uniform", "las-vegas", "8", false),
    ] {
        let found = answer(&question(row, compute, class, runtime));
        let listing = found["listing"].as_str().unwrap_or_else(|| panic!("{found}"));
        let function = &proof_of(listing)["function"];
        assert_eq!(function["expected_shuffles"], found["expected_shuffles"]);
        assert_eq!(found["least"], is_least, "{found}");
        let (cost, known) = (fraction(&found["expected_shuffles"]), known.parse().unwrap());
        assert!(if is_least { cost == known } else { cost <= known }, "{found}");
        assert!(runtime != "finite" || function["runtime"] == "finite");
        assert!(class == "closed" || function["uniform"] == true);
        assert!(class == "uniform" || function["closed"] == true);
        // Cuts are called cuts.
        assert!(
            !["cuts", "bisections"].contains(&class) || !listing.contains("shuffle"),
            "{listing}"
        );
        assert!(class != "cuts" || !listing.contains('|'), "{listing}");
    }
}

/// The result of each command that has been run.
type Answers = BTreeMap<String, Value>;

/// No question that a proved listing answers is impossible, and no bound lies above its cost.
fn hold_against(listing: &str, function: &Value, rest: &str, answers: &mut Answers) {
    let head = |word| listing.lines().find_map(|line| line.strip_prefix(word)).unwrap().trim();
    let kinds = function["shuffles"].as_array().unwrap();
    let (uniform, closed) = (function["uniform"] == true, function["closed"] == true);
    let classes = [
        ("cuts", kinds.iter().all(|kind| kind == "random cut")),
        ("bisections", kinds.iter().all(|kind| kind == "random bisection cut")),
        ("uniform-closed", uniform && closed),
        ("closed", closed),
        ("uniform", uniform),
        ("any", true),
    ];
    let runtime = function["runtime"].as_str().unwrap();
    for (class, _) in classes.into_iter().filter(|&(_, applies)| applies) {
        let command = question(
            head("row "),
            head("compute "),
            class,
            &format!("{runtime} --effort 0.002 {rest}"),
        );
        let found = answers.entry(command).or_insert_with_key(|command| answer(command));
        assert_ne!(found["answer"], "impossible", "{class} {rest}\n{listing}");
        assert!(
            fraction(&found["lower_bound"]) <= fraction(&function["expected_shuffles"]),
            "{class}\n{listing}"
        );
    }
}

#[test]
fn slow_no_shipped_listing_is_impossible() {
    let mut answers = Answers::new();
    for path in listing_files() {
        let text = std::fs::read_to_string(&path).unwrap();
        let has =
            |word: &str| text.lines().any(|line| !line.starts_with('#') && line.contains(word));
        let result = Desk::new().feed("verify --protocol - --json --no-report", &text).json();
        let is_in_the_model = has("row ")
            && result["function"]["format"] == "committed"
            && !has("restart")
            && !has("player ")
            && !has("chance ")
            && !has("output ");
        if is_in_the_model && result["verdict"] == "proved" {
            hold_against(&text, &result["function"], "", &mut answers);
        }
    }
    assert!(answers.len() >= 40, "{}", answers.len());
}

const HELPERS: [(&str, &[u8]); 3] = [("a b", &[]), ("a b ♥", &[1]), ("a b ♣ ♥", &[0, 1])];

#[test]
fn slow_no_random_sound_protocol_is_impossible() {
    let (mut answers, mut protocols) = (Answers::new(), 0);
    // The shuffles on offer and the most that a run takes, which keep the plain search short.
    for ((row, helpers), (offered, most)) in HELPERS.into_iter().zip([(6, 3), (10, 2), (60, 1)]) {
        let groups = ["bisections", "cuts"].map(|name| plain::class(4 + helpers.len(), name));
        for case in 0..20 {
            let mut source = Stream::new(1, case);
            let mut pick = |bound: usize| source.below(bound as u64) as usize;
            let shuffle = |_| {
                let kind = &groups[usize::from(pick(4) == 0)];
                let mut list = kind[pick(kind.len())].clone();
                match pick(8) {
                    0 => list[0].1 = 2,
                    1 => list.push(groups[1][pick(groups[1].len())][1].clone()),
                    _ => {}
                }
                list
            };
            let found = plain::protocols(helpers, &Vec::from_iter((0..offered).map(shuffle)), most);
            // A result may be reversed, so the tables below 8 are all that differ.
            for table in plain::tables().filter(|table| *table < 8 && found.contains_key(table)) {
                let (compute, steps) = (plain::expression(table), found[&table].join("\n"));
                let listing = format!("row {row}\ncompute {compute}\n{steps}\n");
                let bound = format!("--most-shuffles {most}");
                hold_against(
                    &listing,
                    &proof_of(&listing)["function"],
                    if case % 2 == 0 { "" } else { &bound },
                    &mut answers,
                );
                protocols += 1;
            }
        }
    }
    assert!(protocols >= 40 && answers.len() >= 50, "{protocols} and {}", answers.len());
}

#[test]
fn slow_within_a_bound_the_answers_are_those_of_a_plain_search() {
    let mut answers = [0, 0];
    for ((row, helpers), most) in HELPERS.into_iter().zip([3, 2, 1]) {
        for class in ["cuts", "bisections"] {
            let possible = plain::protocols(helpers, &plain::class(4 + helpers.len(), class), most);
            for table in plain::tables() {
                let rest = format!("finite --most-shuffles {most}");
                let found = answer(&question(row, &plain::expression(table), class, &rest));
                let exists = possible.contains_key(&table);
                assert_eq!(found["answer"], if exists { "found" } else { "impossible" }, "{found}");
                answers[usize::from(exists)] += 1;
            }
        }
    }
    assert!(answers[0] >= 10 && answers[1] >= 10, "{answers:?}");
}

#[test]
fn slow_the_manuals_table_is_what_its_commands_give() {
    let manual = std::fs::read_to_string(fixtures().join("../docs/search.md")).unwrap();
    let rows = manual.lines().filter(|line| line.contains("| `verify search "));
    let mut checked = 0;
    for cells in rows.map(|line| Vec::from_iter(line.split('|').map(str::trim))) {
        // An open question takes the whole effort.
        let [_, _, _, _, stated, _, command, _] = cells[..] else { panic!("{cells:?}") };
        if stated != "unknown" {
            let found = answer(command.trim_matches('`'));
            let cost = found["expected_shuffles"].as_str();
            let told = cost.map(|shuffles| {
                format!("{}{shuffles}", if found["least"] == true { "" } else { "at most " })
            });
            assert_eq!(told.as_deref().or(found["answer"].as_str()), Some(stated), "{command}");
            checked += 1;
        }
    }
    assert!(checked >= 20);
}

#[test]
fn slow_a_search_that_is_cut_short_is_never_impossible() {
    let lost = question("a ♣ ♥ ♣ ♥", "a, a", "cuts", "finite");
    let short = answer(&format!("{lost} --effort 1e-4"));
    assert_eq!([&short["answer"], &short["search"]["stopped_by"]], ["unknown", "effort"]);
    // The published proof that there is none needs the weights.
    let open = question("a b", "a & b", "uniform-closed", "las-vegas");
    let cramped = answer(&format!("{open} --memory 16"));
    assert_eq!([&cramped["answer"], &cramped["search"]["stopped_by"]], ["unknown", "memory"]);
    let line =
        format!("timeout --preserve-status -s INT 2 {open} --effort 1000 --json --no-report");
    let stopped = Desk::new().run(&line).exits(130).json();
    assert!(stopped["answer"] == "unknown" && stopped["partial"] == true, "{stopped}");
}

#[test]
fn shuffles_that_do_not_fit_in_memory_are_not_called_out_of_reach() {
    let wide = question("a b ♣ ♥ ♣ ♥ ♣ ♥", "a & b", "cuts", "finite --most-shuffles 1");
    let cramped = answer(&format!("{wide} --memory 16"));
    assert_eq!([&cramped["answer"], &cramped["search"]["stopped_by"]], ["unknown", "memory"]);
}

#[test]
fn the_listing_is_saved_and_gets_the_usual_report_whatever_the_threads() {
    let (desk, command) = (Desk::new(), question("a b ♣ ♥", "a & b", "cuts", "finite"));
    let found =
        desk.run(&format!("{command} --save and.cards --out r --threads 1 --json")).exits(0).json();
    assert_eq!(
        [desk.read("and.cards"), desk.read("r/listing.cards")],
        [found["listing"].as_str().unwrap(); 2]
    );
    assert_eq!(answer(&format!("{command} --threads 3"))["listing"], found["listing"]);
    assert!(
        desk.read("r/tree.tex").contains("tikzpicture")
            && desk.read("r/report.html").contains("<svg")
    );
    assert_eq!(table(&desk.read("r/summary.csv"))[0]["expected_shuffles_numerator"], "2");
    desk.write("and.cards", "mine");
    desk.run(&format!("{command} --save and.cards")).exits(2).says("will not be overwritten");
    assert_eq!(desk.read("and.cards"), "mine");

    desk.run(&format!("{command} --most-shuffles 1 --out r")).exits(1).says("without restarts");
    assert_eq!(desk.list("r"), ["report.html", "result.json", "summary.csv"]);
}

#[test]
fn a_question_outside_the_model_is_refused() {
    for (row, compute, rest, complaint) in [
        ("a b", "a + b", "finite", "outputs that are bits"),
        ("a b", "a & c", "finite", "`--compute`"),
        ("a(1) b", "a & b", "finite", "`--row`"),
        ("a b c d e f ♥", "a & b", "finite", "at most 12"),
        ("a b", "a & b", "finite --most-shuffles -1", "whole number"),
    ] {
        Desk::new().run(&question(row, compute, "cuts", rest)).exits(2).says(complaint);
    }
}
