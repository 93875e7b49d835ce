//! The proof by symmetry against exact mode.

mod hypergraphs;

use std::collections::BTreeMap;

use graph_shuffle::machine::{Law, Op, Stream};
use graph_shuffle::{Deck, Step};

use super::*;
use crate::choice::{by_enumeration, by_symmetry};
use crate::obstacle::ObstacleKind;
use crate::shape::Stage;
use crate::testing;
use base::progress::Control;
use base::verdict::{Check, SHUFFLE_CHECKS, Status, Verdict};
use engine::outcomes::log2_count;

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
        SHUFFLE_CHECKS.into_iter().filter(|&check| symmetry.checks[&check] != Status::Untested)
    {
        assert_eq!(symmetry.checks[&check], exact.checks[&check], "{check}: {context}");
    }
    let enumerated = testing::exact_figures(&exact);
    for (key, figure) in testing::exact_figures(&symmetry)
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(_, figure)| !figure.is_null())
    {
        match figure.as_f64().zip(enumerated[key].as_f64()) {
            Some((bits, expected)) => assert!(
                (bits - expected).abs() <= 1e-9 * expected.min(1.0),
                "{key}: {bits} for {expected}: {context}"
            ),
            None => assert_eq!(figure, &enumerated[key], "{key}: {context}"),
        }
    }
    symmetry.verdict()
}

#[test]
fn slow_it_proves_every_digraph_of_up_to_four_vertices_as_exact_mode_does() {
    use rayon::prelude::*;
    let graphs = Vec::from_iter((1..=4).flat_map(|n| testing::all_digraphs(n, true)));
    assert_eq!(graphs.len(), 2 + 16 + 512 + 65_536);
    graphs.par_iter().for_each(|graph| {
        let problem = testing::variant("general", graph, "", 1).unwrap();
        assert_eq!(checked(&problem, &format!("{graph:?}")), Verdict::Proved);
    });
}

#[test]
fn slow_it_agrees_with_exact_mode_under_each_flaw() {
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
            // Exact mode plays an input that is turned card by card, and a lazy last shuffle order
            // by order, which only small cases allow.
            let most_piles = match flaw {
                "input-left" => 5,
                "lazy-final:0.1" if builtin == "general" => 7,
                "lazy-final:0.1" => 15,
                _ => usize::MAX,
            };
            if graph.vertices() + graph.arcs().len() <= most_piles {
                *seen
                    .entry((flaw, checked(&problem, &format!("{builtin} {flaw} {graph:?}"))))
                    .or_insert(0) += 1;
            }
        }
    }
    for flaw in [
        "skip-relabel",
        "skip-final",
        "cut-final",
        "skip-flip",
        "lazy-relabel:0.1",
        "lazy-final:0.1",
    ] {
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
    let general = include_str!("../../../../../fixtures/protocols/general.rhai");
    let turn_by_place = general.replace(
        r#"turn_if("black", lefts, piles.map(|pile| pile[1]));"#,
        "turn(arc_piles.map(|pile| pile[1]));",
    );
    let name_scrambled = testing::FEWER_CARDS.replace("red(i)", "black(i)").replace(
        "for cards in targets { scramble(cards); }",
        "for i in 0..3 { scramble([markers[i]] + targets[i]); }",
    );
    for (text, obstacle) in
        [(turn_by_place, ObstacleKind::OpenedUnalike), (name_scrambled, ObstacleKind::NoGroup)]
    {
        let problem = testing::scripted(&text, &"dicycle:3".parse().unwrap(), 1);
        assert!(
            decide(&problem, &Options::default())
                .unwrap()
                .is_err_and(|found| found.kind == obstacle),
            "{obstacle:?}"
        );
        assert_eq!(
            by_enumeration(&problem, &Options::default(), &Control::new()).unwrap().verdict(),
            Verdict::Refuted
        );
    }
}

#[test]
fn slow_it_agrees_with_exact_mode_on_edited_protocols() {
    let cases = std::env::var("EDITS").map_or(6000, |cases| cases.parse().unwrap());
    let mut seen = BTreeMap::new();
    for (context, problem) in
        testing::edited_problems(4, cases).filter(|(_, problem)| fits(&problem.protocol))
    {
        *seen.entry(checked(&problem, &context)).or_insert(0) += 1;
    }
    assert!(seen[&Verdict::Proved] > 500 && seen[&Verdict::Refuted] > 500, "{seen:?}");
}

/// The same protocol, with each PSS and cut lazy or not at random.
fn made_lazy(problem: &Problem, source: &mut Stream) -> Problem {
    const CHANCES: [&str; 8] = ["1/3", "1/3", "1e-9", "1e-9", "0.999999", "0.5", "0", "1"];
    // Scrambles within piles must be lazy alike, which happens only if they share a draw.
    let (shared, same) = (source.below(8) as usize, source.below(3) == 0);
    let make_lazy = |step: &Step| {
        let idle = CHANCES[if same { shared } else { source.below(8) as usize }].parse().unwrap();
        let is_lazy = source.below(2) == 0;
        match Op::of(step) {
            Op::Shuffle(piles, law)
                if piles.len() > 1 && (is_lazy || same && piles[0].len() == 1) =>
            {
                Op::Shuffle(piles.clone(), Law::Lazy(idle, law.clone().into())).into()
            }
            _ => step.clone(),
        }
    };
    let protocol = &problem.protocol;
    let deck = Deck::new(protocol.inputs(), protocol.helping().to_vec());
    let steps = protocol.steps().iter().map(make_lazy).collect();
    let lazy = Protocol::new("lazy", deck.with_pile_size(protocol.pile_size()), steps).unwrap();
    Problem { protocol: lazy, ..problem.clone() }
}

#[test]
fn slow_it_agrees_with_exact_mode_when_any_shuffles_are_lazy() {
    let cases = std::env::var("EDITS").map_or(6000, |cases| cases.parse().unwrap());
    let graphs =
        (0..cases / 2).map(|case| testing::random_multigraph(&mut Stream::new(6, case), 4, 6));
    let graphs = graphs.chain(
        ["cycle:3", "cycle:4", "star:4"]
            .repeat(40)
            .iter()
            .map(|name| name.parse().unwrap())
            .collect::<Vec<_>>(),
    );
    let unedited = graphs
        .map(|graph| (format!("{graph:?}"), testing::scripted(testing::FEWER_CARDS, &graph, 1)));
    let (source, mut seen) = (&mut Stream::new(5, 0), BTreeMap::new());
    for (context, problem) in testing::edited_problems(5, cases).chain(unedited) {
        let problem = made_lazy(&problem, source);
        let Ok(Ok(finding)) = decide(&problem, &Options::default()) else { continue };
        let is_lazy = finding.symmetry.is_some_and(|evidence| evidence.idle_image.is_some());
        // Exact mode plays every order of a lazy last shuffle.
        let played = |stage: &Stage| stage.places().is_none() || matches!(stage.law, Law::Lazy(..));
        let stages = Shape::of(&problem.protocol).unwrap().stages;
        let log2_played: f64 = stages
            .iter()
            .filter(|stage| played(stage))
            .map(|stage| log2_count(stage.chance()))
            .sum();
        if is_lazy && log2_played < 16.0 {
            let verdict = checked(&problem, &format!("{context}: {:?}", problem.protocol.steps()));
            let has_figures = finding.exact.is_some_and(|exact| exact.leak_bits.is_some());
            *seen.entry((verdict, has_figures)).or_insert(0) += 1;
        }
    }
    for kind in [(Verdict::Proved, true), (Verdict::Refuted, true), (Verdict::Refuted, false)] {
        assert!(seen[&kind] > 150, "{seen:?}");
    }
}

#[test]
fn a_lazy_witness_has_the_probabilities_that_exact_mode_gives_its_trace() {
    for (builtin, graph, flaw) in [
        ("general", "dicycle:3", "lazy-final:0.1"),
        ("general", "path:3", "lazy-relabel:1/3"),
        ("general", "dicycle:4", "lazy-relabel:1e-7"),
        ("cycle", "dicycle:4", "lazy-final:0.25"),
        ("dihedral", "cycle:4", "lazy-final:0.9"),
    ] {
        let problem = testing::variant(builtin, &graph.parse().unwrap(), flaw, 1).unwrap();
        let exact = by_enumeration(&problem, &Options::default(), &Control::new()).unwrap();
        // Every trace that an idle shuffle can leave is as bad as the worst, up to the names of outputs.
        let [found, expected] =
            [by_symmetry(&problem, &Options::default()).unwrap(), exact].map(|finding| {
                Vec::from_iter(
                    finding.witness.unwrap().odds.into_iter().map(|odds| odds.probability),
                )
            });
        assert_eq!(found, expected, "{builtin} {graph} {flaw}");
    }
}

/// On this graph the protocol needs no scramble within piles. If one pile's is idle more often than
/// the other's, the order of its cards tells the two apart.
#[test]
fn scrambles_within_piles_must_be_lazy_alike() {
    let graph = "1->3,1->4,2->5,2->6,3->3,5->5".parse().unwrap();
    for (first, second, verdict) in
        [("1/2", "1/2", Verdict::Proved), ("1/2", "1/3", Verdict::Inconclusive)]
    {
        let scrambles = format!(
            r#"lazy_scramble(targets[0], "{first}"); lazy_scramble(targets[1], "{second}");"#
        );
        let text =
            testing::FEWER_CARDS.replace("for cards in targets { scramble(cards); }", &scrambles);
        let problem = testing::scripted(&text, &graph, 1);
        assert_eq!(checked(&problem, &scrambles), verdict);
        let exact = by_enumeration(&problem, &Options::default(), &Control::new()).unwrap();
        assert_eq!(exact.verdict() == Verdict::Proved, first == second);
    }
}

/// Neither input can be drawn as its label, and only the two labels change places.
#[test]
fn a_label_may_name_two_inputs() {
    use graph_shuffle::Symbol::Red;
    use graph_shuffle::{Graph, Shuffle, piles};

    let graph: Graph = "empty:4".parse().unwrap();
    let steps = vec![
        Step::turn(4..8),
        Step::shuffle(Shuffle::scramble(piles(4, 2, 2))),
        Step::arrange([4, 0, 5, 1, 6, 2, 7, 3]).unwrap(),
        Step::shuffle(Shuffle::scramble(piles(0, 4, 2))),
        Step::turn([0, 2, 4, 6]),
        Step::match_graph(piles(0, 4, 2), &graph),
        Step::gather(),
    ];
    let protocol = Protocol::new("pairs", Deck::new(4, (1..=4).map(Red)), steps).unwrap();
    let problem = Problem::new(protocol, graph.automorphisms().unwrap(), Some(graph)).unwrap();
    let evidence = by_symmetry(&problem, &Options::default()).unwrap().symmetry.unwrap();
    assert_eq!(evidence.image.generators(), [graph_shuffle::Perm::new([2, 3, 0, 1]).unwrap()]);
    assert_eq!(checked(&problem, "pairs"), Verdict::Refuted);
}
