//! The walk by rows against `--no-reduce`, which plays every outcome, and against sampling.

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;
use serde_json::Value;

use super::super::tests::figures;
use super::*;
use crate::choice::by_enumeration;
use crate::exact::{estimate, judge, tree};
use crate::tables::Amount;
use crate::{sample, testing};
use base::options::Detail;
use math::exact::to_float;

/// Writes scripts on three inputs, each with a key and a spare card. Most steps come as a scramble,
/// an opening and a sort, with slips and other steps between them.
struct Author {
    source: Stream,
    /// Whether the keys lie face up, and whether the spare cards do.
    up: [bool; 2],
    text: String,
}

const ROWS: [&str; 2] = ["key", "spare"];

impl Author {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.source.below(choices.len() as u64) as usize]
    }

    fn one_in(&mut self, odds: u64) -> bool {
        self.source.below(odds) == 0
    }

    fn say(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}\n", line.as_ref());
    }

    fn lay(&mut self, row: usize, up: bool) {
        if std::mem::replace(&mut self.up[row], up) != up {
            let whole = format!("turn({});", ROWS[row]);
            let by_one = format!("for card in {} {{ turn(card); }}", ROWS[row]);
            let interrupted =
                format!("turn({0}[1]); cut(inputs()); turn([{0}[0], {0}[2]]);", ROWS[row]);
            let line = self.pick(&[&whole, &whole, &whole, &by_one, &by_one, &interrupted]);
            self.say(line);
        }
    }

    fn piles(&mut self) -> &'static str {
        self.pick(&["keyed", "keyed", "keyed", "key", "spare", "pairs", "triples", "inputs()"])
    }

    fn slip(&mut self) {
        let (piles, row) = (self.piles(), self.pick(&[0, 1]));
        let (name, is_up) = (ROWS[row], self.up[row]);
        match self.source.below(11) {
            0 => self.say(format!("cut({piles});")),
            1 => self.say(format!("scramble({piles}.extract(1));")),
            2 => self.say(format!("lazy_cut({piles}, 0.25);")),
            3 => self.say(format!("permute({piles}, \"(1 2)\");")),
            4 => self.say(format!("arrange([{name}[2], input(2), {name}[0]]);")),
            5 => self.say(format!("sort_piles({piles});")),
            6 => self.say(format!("turn({name}[0]); turn({name}[0]);")),
            7 => self.say(format!("turn({name}); turn({name});")),
            8 if is_up => {
                self.say(format!("if look({name}[0]) == 1 {{ permute(inputs(), \"(1 3)\"); }}"))
            }
            9 => self.say(
                "turn_if(\"red\", [key[0]], [spare[1]]); turn_if(\"red\", [key[0]], [spare[1]]);",
            ),
            _ => self.lay(row, !is_up),
        }
    }

    fn maybe_slip(&mut self) {
        if self.one_in(4) {
            self.slip();
        }
    }

    fn round(&mut self) {
        let (piles, rows) = self.pick(&[
            ("keyed", &[0][..]),
            ("keyed", &[0]),
            ("key", &[0]),
            ("spare", &[1]),
            ("pairs", &[0]),
            ("pairs", &[0, 1]),
            ("triples", &[0]),
            ("triples", &[1, 0]),
        ]);
        for &row in rows {
            let stays_up = self.one_in(6);
            self.lay(row, stays_up);
        }
        if self.one_in(2) {
            let hiding =
                self.pick(&["scramble(key);", "cut(key);", "cut(inputs());", "cut(pairs);"]);
            self.say(hiding);
        }
        self.say(format!("scramble({piles});"));
        for &row in rows {
            self.maybe_slip();
            self.lay(row, true);
        }
        self.maybe_slip();
        let sorted = match self.source.below(12) {
            0 => return,
            1 => self.piles().into(),
            2 => format!("{piles}.extract(1)"),
            3 => "key + spare".into(),
            4 => "[[input(1), key[0]], [key[1], input(2)], [input(3), key[2]]]".into(),
            5 => "keyed + [[spare[0], spare[1]]]".into(),
            6 => "vertices().map(|i| [key[3 - i], input(4 - i)])".into(),
            _ => String::from(piles),
        };
        self.say(format!("sort_piles({sorted});"));
    }

    /// Looks at a key, and goes back with both rows as they were at the label.
    fn go_back(&mut self, then: [bool; 2]) {
        self.lay(0, true);
        let (at, number, now) = (self.pick(&[0, 1, 2]), self.pick(&[1, 2]), self.up);
        self.say(format!("if look(key[{at}]) == {number} {{"));
        self.maybe_slip();
        (0..2).for_each(|row| self.lay(row, then[row]));
        self.say("again(\"start\"); }");
        self.up = now;
    }

    fn script(seed: u64, case: u64, loops: bool) -> String {
        let mut author =
            Self { source: Stream::new(seed, case), up: [true; 2], text: String::new() };
        let keys = author.pick(&["1, 2, 3", "1, 2, 3", "1, 1, 2", "2, 1, 2"]);
        let spares = author.pick(&["1, 2, 3", "1, 1, 2", "1, 1, 1"]);
        author.say(format!(
            "let key = [{keys}].map(|i| red(i)); let spare = [{spares}].map(|i| black(i));"
        ));
        author.say("let keyed = vertices().map(|i| [input(i), key[i - 1]]);");
        author.say("let pairs = vertices().map(|i| [key[i - 1], spare[i - 1]]);");
        author.say("let triples = vertices().map(|i| [spare[i - 1], input(i), key[i - 1]]);");
        if !loops || author.one_in(2) {
            author.round();
        }
        let then = author.up;
        if loops {
            author.say("step(\"start\");");
            author.maybe_slip();
            author.lay(0, false);
            let piles = author.piles();
            let shuffle = author.pick(&["cut", "scramble"]);
            author.say(format!("{shuffle}({piles});"));
            let stir = author.pick(&["", "cut(keyed);", "cut(key);"]);
            author.say(stir);
            author.go_back(then);
        }
        author.maybe_slip();
        if author.one_in(2) {
            author.round();
        }
        if author.one_in(25) {
            author.say("random_turn([[input(1), 0.25], [spare[0], 0.25], [[], 0.5]]);");
        }
        (0..2).for_each(|row| author.lay(row, true));
        author.text + "output();"
    }
}

fn written(seed: u64, cases: u64, loops: bool) -> impl Iterator<Item = (String, Problem)> {
    (0..cases).map(move |case| {
        let text = Author::script(seed, case, loops);
        let problem = testing::scripted(&text, &"empty:3".parse().unwrap(), 1);
        (text, problem)
    })
}

fn detailed() -> Options {
    Options { detail: Detail::Report, ..Options::default() }
}

fn by_rows(problem: &Problem) -> Finding {
    decide(problem, &detailed(), Reach::Quick, &Control::new()).unwrap().unwrap()
}

fn by_tree(problem: &Problem) -> Finding {
    let most_cells = detailed().detail.joint_rows(problem.protocol.cards());
    let walked = tree::enumerate(problem, most_cells, &Control::new()).unwrap().unwrap();
    judge::judge(problem, &detailed(), &walked).unwrap()
}

fn joint(finding: &Finding) -> Option<Vec<String>> {
    let table = finding.tables.joint.as_ref().ok().filter(|table| table.ordered)?;
    Some(itertools::sorted(table.rows.iter().map(|row| format!("{row:?}"))).collect())
}

/// How many of the problems had each verdict, failing check and reduction.
fn hold_against_the_tree(
    problems: impl Iterator<Item = (String, Problem)>,
) -> BTreeMap<String, usize> {
    let mut seen = BTreeMap::new();
    for (context, problem) in problems {
        if estimate::of_tree(&problem.protocol).unwrap().log2_played > 12.0 {
            continue;
        }
        let (rows, tree) = (by_rows(&problem), by_tree(&problem));
        if let Some(listed) = joint(&rows) {
            assert_eq!(Some(listed), joint(&tree), "{context}");
        }
        let reduction = format!("{:?}", rows.exact.as_ref().unwrap().reduction.unwrap());
        let outcome = rows.first_failure().map_or("proved".into(), |check| check.to_string());
        *seen.entry(format!("{outcome} {reduction}")).or_default() += 1;
        assert_eq!(figures(&problem, rows), figures(&problem, tree), "{context}");
    }
    seen
}

#[test]
fn slow_rows_and_tree_agree_on_written_protocols() {
    let seen = hold_against_the_tree(written(1, 2500, false));
    for kind in ["proved", "uniformity", "security", "model"] {
        for reduction in ["None", "PileOrder"] {
            assert!(seen.get(&format!("{kind} {reduction}")) >= Some(&5), "{seen:?}");
        }
    }
}

#[test]
fn slow_rows_and_tree_agree_on_edits_of_the_papers_protocols() {
    let seen = hold_against_the_tree(testing::edited_problems(3, 800));
    assert!(seen.values().sum::<usize>() > 300, "{seen:?}");
}

#[test]
fn a_chain_is_ruled_out_by_its_steps_and_not_by_its_name() {
    let too_many =
        |problem: Problem, reach| are_too_many(&Shape::of(&problem.protocol).unwrap(), reach);
    let general = include_str!("../../../../../../fixtures/protocols/general.rhai");
    for (graph, expected) in [("cycle:10", false), ("cycle:11", true)] {
        let graph = graph.parse().unwrap();
        assert_eq!(
            too_many(testing::variant("general", &graph, "", 1).unwrap(), Reach::Full),
            expected
        );
        assert_eq!(too_many(testing::scripted(general, &graph, 1), Reach::Full), expected);
    }
    for flaw in ["cut-final", "lazy-final:0.5"] {
        let problem = testing::variant("general", &"cycle:9".parse().unwrap(), flaw, 1).unwrap();
        assert!(too_many(problem, Reach::Quick), "{flaw}");
    }
}

#[test]
fn a_shape_with_many_labellings_and_few_rows_is_decided_by_rows() {
    let cycle = include_str!("../../../../../../fixtures/protocols/cycle.rhai");
    let relabel = cycle.lines().find(|line| line.starts_with("scramble(pairs)")).unwrap();
    let text = cycle.replace(relabel, &format!("{relabel}\n").repeat(30));
    let problem = testing::scripted(&text, &"dicycle:4".parse().unwrap(), 1);
    assert!(!are_too_many(&Shape::of(&problem.protocol).unwrap(), Reach::Quick));
    assert!(by_enumeration(&problem, &detailed(), &Control::new()).unwrap().all_hold());
}

/// Each output's count lies within five standard deviations of what its exact probability gives.
fn assert_sampling_fits(problem: &Problem, exact: &Finding, context: &str) {
    let trials = 2000.0;
    let sampled =
        sample::run(problem, &detailed().trials(trials as u64).seed(1), &Control::new()).unwrap();
    for (exact, sampled) in
        exact.tables.outputs.iter().flatten().zip(sampled.tables.outputs.unwrap())
    {
        let (Amount::Exact(chance), Amount::Count(count)) = (&exact.amount, sampled.amount) else {
            panic!()
        };
        let mean = trials * to_float(chance);
        assert!(
            (count as f64 - mean).abs() <= 5.0 * (mean * (1.0 - mean / trials)).sqrt(),
            "{context}"
        );
    }
}

#[test]
fn slow_loops_agree_with_and_without_reduction_and_with_sampling() {
    let mut seen: BTreeMap<String, usize> = BTreeMap::new();
    for (context, problem) in written(2, 500, true) {
        let reduced = by_rows(&problem);
        if reduced.tables.outputs.is_ok() {
            assert_sampling_fits(&problem, &reduced, &context);
        }
        let outcome = reduced.first_failure().map_or("proved".into(), |check| check.to_string());
        let plain = by_enumeration(&problem, &detailed().reduce(false), &Control::new()).unwrap();
        let reduced = figures(&problem, reduced);
        assert_eq!(reduced, figures(&problem, plain), "{context}");
        let runtime = &reduced["exact"]["runtime"];
        *seen
            .entry(format!("{outcome} {}", Value::as_str(runtime).unwrap_or("endless")))
            .or_default() += 1;
    }
    for kind in [
        "proved las-vegas",
        "uniformity las-vegas",
        "security las-vegas",
        "model endless",
        "uniformity finite",
    ] {
        assert!(seen.get(kind) >= Some(&5), "{seen:?}");
    }
}
