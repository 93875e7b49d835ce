//! The proof by symmetry against exact mode.

use std::collections::BTreeMap;

use graph_shuffle::machine::Stream;

use super::*;
use crate::base::progress::Control;
use crate::base::verdict::{Check, Status, Verdict};
use crate::shuffle::choice::{by_enumeration, by_symmetry};
use crate::shuffle::obstacle::Unmet;
use crate::shuffle::testing;

/// The verdict by symmetry, after a check that nothing it says differs from exact mode.
fn checked(problem: &Problem, context: &str) -> Verdict {
    let options = Options::default();
    let symmetry = by_symmetry(problem, &options).unwrap();
    if symmetry.verdict() == Verdict::Inconclusive {
        return symmetry.verdict();
    }
    let exact = by_enumeration(problem, &options, &Control::new()).unwrap();
    assert_eq!(symmetry.verdict(), exact.verdict(), "{context}");
    for check in
        Check::ALL.into_iter().filter(|&check| *symmetry.checks.get(check) != Status::Untested)
    {
        assert_eq!(symmetry.checks.get(check), exact.checks.get(check), "{check}: {context}");
    }
    let enumerated = &testing::json(problem, exact)["exact"];
    for (key, figure) in testing::json(problem, symmetry.clone())["exact"]
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, figure)| !figure.is_null())
    {
        match figure.as_f64().zip(enumerated[key].as_f64()) {
            Some((bits, expected)) => assert!((bits - expected).abs() < 1e-9, "{key}: {context}"),
            None => assert_eq!(figure, &enumerated[key], "{key}: {context}"),
        }
    }
    symmetry.verdict()
}

#[test]
fn it_proves_every_digraph_of_up_to_four_vertices_as_exact_mode_does() {
    use rayon::prelude::*;
    let graphs = Vec::from_iter((1..=4).flat_map(|n| testing::all_digraphs(n, true)));
    assert_eq!(graphs.len(), 2 + 16 + 512 + 65_536);
    graphs.par_iter().for_each(|graph| {
        let problem = testing::variant("general", graph, "", 1).unwrap();
        assert_eq!(checked(&problem, &format!("{graph:?}")), Verdict::Proved);
    });
}

#[test]
fn it_agrees_with_exact_mode_under_each_flaw() {
    let random = (0..300).map(|case| testing::random_multigraph(&mut Stream::new(3, case), 6, 8));
    let general = (1..=4)
        .flat_map(|n| testing::all_digraphs(n, n < 4))
        .chain(random)
        .map(|graph| ("general", graph));
    let cycles = (1..=7)
        .flat_map(|n| [("cycle", format!("dicycle:{n}")), ("dihedral", format!("cycle:{n}"))]);
    let mut seen = BTreeMap::new();
    for (index, (builtin, graph)) in
        general.chain(cycles.map(|(b, g)| (b, g.parse().unwrap()))).enumerate()
    {
        for flaw in testing::FLAWS {
            let Some(problem) =
                testing::variant(builtin, &graph, flaw, 1 + usize::from(index % 7 == 0))
            else {
                continue;
            };
            // Exact mode plays an input that is turned card by card, which only small cases allow.
            if flaw != "input-left" || graph.vertices() + graph.arcs().len() <= 5 {
                *seen
                    .entry((flaw, checked(&problem, &format!("{builtin} {flaw} {graph:?}"))))
                    .or_insert(0) += 1;
            }
        }
    }
    for flaw in ["skip-relabel", "skip-final", "cut-final", "skip-flip"] {
        assert!(
            seen.contains_key(&(flaw, Verdict::Proved))
                && seen.contains_key(&(flaw, Verdict::Refuted)),
            "{flaw}"
        );
        assert!(!seen.contains_key(&(flaw, Verdict::Inconclusive)), "{flaw}");
    }
    assert!(!seen.contains_key(&("inverse-match", Verdict::Proved)));
}

/// Each is sound if no shuffle moves anything, and meets every condition but one.
#[test]
fn near_misses_are_not_proved() {
    let general = include_str!("../../../../fixtures/protocols/general.rhai");
    let turn_by_place = general.replace(
        r#"turn_if("black", lefts, piles.map(|pile| pile[1]));"#,
        "turn(arc_piles.map(|pile| pile[1]));",
    );
    let name_scrambled = testing::FEWER_CARDS.replace("red(i)", "black(i)").replace(
        "for cards in targets { scramble(cards); }",
        "for i in 0..3 { scramble([markers[i]] + targets[i]); }",
    );
    for (text, obstacle) in
        [(turn_by_place, Unmet::OpenedUnalike), (name_scrambled, Unmet::NoGroup)]
    {
        let problem = testing::scripted(&text, &"dicycle:3".parse().unwrap(), 1);
        assert!(
            decide(&problem, &Options::default())
                .unwrap()
                .is_err_and(|found| found.unmet == obstacle),
            "{obstacle:?}"
        );
        assert_eq!(
            by_enumeration(&problem, &Options::default(), &Control::new()).unwrap().verdict(),
            Verdict::Refuted
        );
    }
}

#[test]
fn it_agrees_with_exact_mode_on_edited_protocols() {
    let cases = std::env::var("EDITS").map_or(6000, |cases| cases.parse().unwrap());
    let mut seen = BTreeMap::new();
    for (context, problem) in
        testing::edited_problems(4, cases).filter(|(_, problem)| fits(&problem.protocol))
    {
        *seen.entry(checked(&problem, &context)).or_insert(0) += 1;
    }
    assert!(seen[&Verdict::Proved] > 500 && seen[&Verdict::Refuted] > 500, "{seen:?}");
}
