//! Exact mode against reference values, and its three ways of enumerating against each other.

use graph_shuffle::Symbol::Red;
use graph_shuffle::machine::Stream;
use graph_shuffle::{Deck, Perm, Protocol, Shuffle, Step, piles};
use serde_json::{Value, json};

use super::*;
use crate::choice::by_enumeration as run;
use crate::result::ShuffleResult;
use crate::tables::Amount;
use crate::testing;
use base::options::Detail;
use base::verdict::Verdict;
use math::exact::to_float;

/// What every way of enumerating must agree on.
pub(super) fn figures(problem: &Problem, finding: Finding) -> Value {
    let finding = ShuffleResult::new(problem, finding, 0.0).unwrap().finding;
    let mut exact = testing::exact_figures(&finding);
    let figures = exact.as_object_mut().unwrap();
    figures.retain(|key, _| key != "outcomes_played" && key != "reduction");
    figures["leak_bits"] = json!(figures["leak_bits"].as_f64().map(|bits| format!("{bits:.9}")));
    json!({ "verdict": finding.verdict(), "checks": finding.checks, "exact": exact })
}

fn by_classes(problem: &Problem, reduce: bool) -> Value {
    figures(problem, run(problem, &Options::default().reduce(reduce), &Control::new()).unwrap())
}

fn by_tree(problem: &Problem) -> Value {
    let walked = tree::enumerate(problem, 0, &Control::new()).unwrap().unwrap();
    figures(problem, judge::judge(problem, &Options::default(), &walked).unwrap())
}

/// From a separate brute-force enumeration with exact weights: graph, protocol, flaw, order of the
/// group, traces, outputs, distance, and leak in bits.
const REFERENCE: &str = include_str!("reference.txt");

#[test]
fn every_reference_value_is_met_with_and_without_reduction() {
    assert_eq!(REFERENCE.lines().count(), 25);
    for row in REFERENCE.lines() {
        let [graph, builtin, flaw, order, traces, outputs, distance, leak] =
            Vec::from_iter(row.split_whitespace())[..]
        else {
            panic!("{row}")
        };
        let problem =
            testing::variant(builtin, &graph.parse().unwrap(), flaw.trim_start_matches('-'), 1)
                .unwrap();
        assert_eq!(problem.group.order().to_string(), order, "{row}");
        let leak: f64 = leak.parse().unwrap();
        for found in [by_classes(&problem, true), by_classes(&problem, false)] {
            let exact = &found["exact"];
            assert_eq!(
                [&exact["traces"], &exact["outputs"], &exact["distance"]],
                [traces, outputs, distance],
                "{row}"
            );
            assert_eq!(exact["leak_bits"], format!("{leak:.9}"), "{row}");
            assert_eq!(found["verdict"] == "proved", distance == "0" && leak == 0.0, "{row}");
            assert_eq!(exact["chi_square_uniformity"] == "0", distance == "0", "{row}");
            assert_eq!(exact["chi_square_independence"] == "0", leak == 0.0, "{row}");
        }
    }
}

/// Says whether the case was small enough for the tree as well.
fn assert_all_ways_agree(problem: &Problem, context: &str) -> bool {
    let mut reduced = by_classes(problem, true);
    assert_eq!(reduced, by_classes(problem, false), "{context}");
    let small = estimate::of_tree(&problem.protocol).unwrap().log2_played <= 6000f64.log2();
    if small {
        let mut walked = by_tree(problem);
        // Along the tree, a run that ends early has fewer outcomes.
        if walked["checks"]["model"] == "fails" {
            (reduced["exact"]["outcomes"], walked["exact"]["outcomes"]) =
                (Value::Null, Value::Null);
        }
        assert_eq!(reduced, walked, "{context}");
    }
    small
}

#[test]
fn slow_reduced_and_unreduced_agree_on_random_multigraphs_under_each_flaw() {
    let random = (0..60)
        .map(|case| ("general", testing::random_multigraph(&mut Stream::new(1, case), 4, 3)));
    for (index, (builtin, graph)) in testing::SMALL_CASES
        .map(|(b, g)| (b, g.parse().unwrap()))
        .into_iter()
        .chain(random)
        .enumerate()
    {
        for flaw in testing::FLAWS {
            if let Some(problem) =
                testing::variant(builtin, &graph, flaw, 1 + usize::from(index % 4 == 3))
            {
                assert_all_ways_agree(&problem, &format!("{builtin} {flaw} {graph:?}"));
            }
        }
    }
}

#[test]
fn slow_classes_and_tree_agree_on_edited_protocols() {
    let shaped =
        testing::edited_problems(2, 1500).filter(|(_, problem)| plan(&problem.protocol).is_some());
    let walked = shaped.filter(|(context, problem)| assert_all_ways_agree(problem, context));
    let walked = walked.count();
    assert!(walked > 400, "only {walked} cases reached the tree");
}

#[test]
fn sampled_frequencies_fit_the_exact_ones() {
    for (builtin, graph, flaw) in [
        ("general", "dicycle:3", "lazy-relabel:0.3"),
        ("cycle", "dicycle:4", "naive-final"),
        ("dihedral", "cycle:4", "lazy-final:0.25"),
        ("general", "dicycle:4", "inverse-match"),
    ] {
        let problem = testing::variant(builtin, &graph.parse().unwrap(), flaw, 1).unwrap();
        let options = Options { detail: Detail::Report, ..Options::default().seed(1) };
        let exact = run(&problem, &options, &Control::new()).unwrap().tables.outputs.unwrap();
        let sampled = crate::sample::run(&problem, &options.trials(400_000), &Control::new())
            .unwrap()
            .tables
            .outputs
            .unwrap();
        for (exact, sampled) in exact.iter().zip(&sampled).filter(|(exact, _)| exact.in_group) {
            let (Amount::Exact(value), &Amount::Count(count)) = (&exact.amount, &sampled.amount)
            else {
                panic!()
            };
            let value = to_float(value);
            let deviations =
                (count as f64 - 4e5 * value).abs() / (4e5 * value * (1.0 - value)).sqrt();
            assert!(
                exact.output == sampled.output && deviations < 5.0,
                "{flaw}: {exact:?} {sampled:?}"
            );
        }
    }
}

#[test]
fn random_turns_branches_and_weights_have_the_figures_worked_out_by_hand() {
    // The inputs are swapped with chance 1/4, together with two red cards. With chance 1/3 a red
    // card is then opened before they are scrambled, which tells everything; otherwise nothing.
    let swap = Perm::from_cycles(2, &[&[0, 1]]).unwrap();
    let steps = vec![
        Step::turn([2, 3]),
        Step::shuffle(Shuffle::weighted(
            vec![vec![0, 2], vec![1, 3]],
            vec![(swap, 1), (Perm::identity(2), 3)],
        )),
        Step::random_turn(vec![(vec![2], 1), (vec![], 2)]),
        Step::branch([2], |shown| Ok(Vec::from_iter(shown[0].map(|_| Step::turn([2]))))),
        Step::shuffle(Shuffle::scramble(piles(2, 2, 1))),
        Step::turn([2, 3]),
        Step::gather(),
    ];
    let protocol = Protocol::new("peek", Deck::new(2, [Red(1), Red(2)]), steps).unwrap();
    let problem = testing::on_graph(protocol, &"empty:2".parse().unwrap());
    let entropy = 2.0 - 0.75 * 3f64.log2();
    let expected = json!({
        "outcomes": "8", "traces": "6", "outputs": "2", "outside": "0", "distance": "1/4",
        "leak_bits": format!("{:.9}", entropy / 3.0), "chi_square_uniformity": "1/4", "chi_square_independence": "1/3",
        "runtime": "finite", "expected_shuffles": null,
    });
    assert_eq!(by_classes(&problem, true)["exact"], expected);
}

#[test]
fn a_witness_gives_the_probabilities_of_its_own_trace() {
    // Idle with chance 1/10, so the unshuffled layout has weight 1/10 + 9/10 · 1/720 for one output
    // and 9/10 · 1/720 for each of the two others.
    let problem =
        testing::variant("general", &"dicycle:3".parse().unwrap(), "lazy-final:0.1", 1).unwrap();
    let finding = run(&problem, &Options::default(), &Control::new()).unwrap();
    let witness = finding.witness.unwrap();
    let odds = witness.odds.iter().map(|odds| [&odds.probability, &odds.required]);
    assert_eq!(
        Vec::from_iter(odds.map(|fractions| fractions.map(ToString::to_string))),
        [["81/83", "1/3"], ["1/83", "1/3"], ["1/83", "1/3"]]
    );
    assert_eq!(witness.run.as_ref().unwrap().ending, Ok(witness.odds[0].output.clone()));
    let opened = witness.trace().unwrap().swap_remove(3).1.into_iter().map(|shown| match shown {
        Some(Red(_)) => 'R',
        Some(_) => 'B',
        None => '?',
    });
    assert_eq!(String::from_iter(opened), "R?R?R?BBBBBB");
}

#[test]
fn the_cost_of_the_tree_tells_small_jobs_from_large_ones() {
    let load = |graph: &str, text: &str| {
        let problem = testing::scripted(&format!("{text} output();"), &graph.parse().unwrap(), 1);
        estimate::of_tree(&problem.protocol).unwrap().load
    };
    assert!(
        load(
            "empty:2",
            "let h = red(1, 12); for i in 0..40 { turn(h); scramble(inputs()); turn(h); }"
        ) < 1e-3
    );
    assert!(load("empty:5", "for i in 0..5 { scramble(inputs()); sort_piles(inputs()); }") < 1e-3);
    let key = "let a = vertices().map(|i| red(i)); turn(a); scramble(inputs()); turn([]); scramble(a); turn(a);";
    assert!(load("empty:4", key) < 1e-3 && load("empty:7", key) > 1.0);
    assert!(load("empty:2", "scramble(red(1, 399000));") > 1.0);
}

#[test]
fn an_interrupted_enumeration_proves_nothing() {
    let control = Control::new();
    control.interrupt();
    for flaw in ["", "input-left"] {
        let problem = testing::variant("general", &"dicycle:3".parse().unwrap(), flaw, 1).unwrap();
        let finding = run(&problem, &Options::default(), &control).unwrap();
        assert!(finding.partial && finding.verdict() == Verdict::Inconclusive);
    }
}
