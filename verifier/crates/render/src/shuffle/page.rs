//! What the page of one run says.

use graph_shuffle::machine::Lying;
use graph_shuffle::{Builtin, Colour};
use itertools::Itertools;
use serde_json::{Value, json};

use super::cards;
use super::sentences;
use super::story::{self, Scene};
use super::{charts, drawing, incidence, plots};
use crate::report::Report;
use crate::sentences::{short, with_flaw};
use base::verdict::Verdict;
use base::words::{clipped, counted, number};
use shuffle::problem::Problem;
use shuffle::result::ShuffleResult;
use shuffle::target::{Family, TargetLaw};
use shuffle::witness::Odds;

/// What the page shows of a large case, to stay small.
const MOST_CARDS: usize = 200;
const MOST_SCENES: usize = 40;
const MOST_GENERATORS: usize = 12;
const MOST_ORBITS: usize = 26;
const MOST_GAP: usize = 60_000;

pub(super) fn context(result: &ShuffleResult, report: &Report) -> Value {
    let ShuffleResult { problem, finding, .. } = result;
    let (tables, group) = (&finding.tables, &problem.group);
    let orbits = group.orbits();
    let orbit = |orbit: &Vec<usize>| {
        clipped(&orbit.iter().map(|&point| cards::input_name(problem, point)).join(", "), 160)
    };
    let generator = |perm| clipped(&cards::output(problem, perm), 6000);
    let odds = |odds: &Odds| {
        [cards::output(problem, &odds.output), sentences::probability(odds), short(&odds.required)]
    };
    let (drawing, heat) = rayon::join(
        || match &problem.hypergraph {
            Some(hypergraph) => Some(incidence::of(hypergraph, group)),
            None => problem.graph.as_ref().map(|graph| drawing::of(graph, group)),
        },
        || plots::heat(result),
    );
    let mut page = json!({
        "headline": headline(result),
        "meaning": meaning(result),
        "orbits": Vec::from_iter(orbits.iter().take(MOST_ORBITS).map(orbit)),
        "orbit_count": orbits.len(),
        "generators": Vec::from_iter(group.generators().iter().take(MOST_GENERATORS).map(generator)),
        "generator_count": group.generators().len(),
        "law": problem.law.as_deref().map(|law| target(problem, law)),
        "noun": cards::noun(problem),
        "ideal": cards::ideal(problem),
        "formulas": formulas(result),
        "frequencies": plots::frequencies(result),
        "cost": charts::cost(&tables.cost),
        "odds": finding.witness.iter().flat_map(|witness| &witness.odds).map(odds).collect::<Vec<_>>(),
        "fault": tables.fault.as_ref().map(|table| plots::residuals(result, table)),
        "no_plots": tables.outputs.as_ref().err().map(sentences::why_left_out),
        "gap": gap(&report.document.figures["symmetry"]),
        "run": run(result),
        "left_out": sentences::left_out(result),
    });
    // These are large, and `json!` would copy them.
    page["drawing"] = drawing.into();
    page["heat"] = heat.into();
    page
}

/// The commands that compare the groups of a proof by symmetry in GAP, unless they are too long.
fn gap(symmetry: &Value) -> Option<String> {
    let group = |name: &str| symmetry[name]["gap"].as_str();
    let (image, target) = (group("image")?, group("target")?);
    let mut commands = format!("H := {image};\nG := {target};\nSize(H); Size(G); H = G;");
    if let Some(idle) = group("idle_image") {
        commands += &format!("\nH1 := {idle};\nSize(H1); H1 = H;");
    }
    if commands.len() <= MOST_GAP { Some(commands) } else { None }
}

/// What a target that is no group is, and its first outputs with their probabilities.
fn target(problem: &Problem, law: &TargetLaw) -> Value {
    let meaning = match &law.family {
        Family::Derangements(_) => "Uniform on the permutations that fix no point.".into(),
        Family::Conjugates(perm) => {
            let example = clipped(&cards::output(problem, perm), 200);
            format!("Uniform on the permutations with the cycle type of {example}.")
        }
        Family::List(_) => "As listed.".into(),
    };
    let row =
        |output| [cards::output(problem, &output), short(&problem.wanted().probability(&output))];
    json!({ "meaning": meaning, "outputs": Vec::from_iter(law.outputs(MOST_GENERATORS).into_iter().map(row)) })
}

fn headline(result: &ShuffleResult) -> String {
    let name = with_flaw(&clipped(&result.protocol.name, 60), result.protocol.flaw.as_ref());
    let protocol = format!("the protocol {name}");
    let graph = clipped(&result.graph.name, 60);
    match result.verdict() {
        Verdict::Proved => format!("{protocol} is a correct and secure shuffle for {graph}."),
        Verdict::Passed => format!("sampling found no fault in {protocol} on {graph}."),
        Verdict::Inconclusive => {
            format!("this run cannot tell whether {protocol} is sound on {graph}.")
        }
        Verdict::Refuted => format!("{protocol} is not a correct and secure shuffle for {graph}."),
    }
}

/// What the verdict establishes, and what it does not.
fn meaning(result: &ShuffleResult) -> [String; 2] {
    let finding = &result.finding;
    let by_chance = finding.witness.as_ref().is_some_and(|witness| witness.run.is_none());
    let alpha = finding.sample.as_ref().map_or(0.0, |sample| sample.alpha);
    let (subject, distributed) = match result.problem.law {
        Some(_) => ("target", "has exactly the target's distribution, and is"),
        None => ("graph", "is exactly uniform on the group and"),
    };
    match finding.verdict() {
        Verdict::Proved => [
            format!(
                "In the card model, the output {distributed} independent of all that the players \
                 see, over every shuffle outcome."
            ),
            format!(
                "Anything about another {subject}, about shuffles done imperfectly by hand, or about \
                 players who cheat."
            ),
        ],
        Verdict::Passed => [
            format!(
                "Every trial kept to the model and to the {}, and no test of uniformity or \
                 independence rejected.",
                cards::noun(&result.problem)
            ),
            "That the protocol is sound. A small bias, a rare failure or a leak that no test \
             looks at can pass."
                .into(),
        ],
        Verdict::Inconclusive => [
            "Only the checks marked as holding.".into(),
            "That the protocol is sound, or that it is not.".into(),
        ],
        Verdict::Refuted if by_chance => [
            format!(
                "A fault, unless by bad luck: a sound protocol is refuted like this with \
             probability at most {alpha}."
            ),
            "Certainty, which a proof method gives. Nor that a check marked as holding is \
             proved."
                .into(),
        ],
        Verdict::Refuted => [
            "The protocol fails for certain: the witness below can happen.".into(),
            "That it fails on other graphs, or that this is its only fault.".into(),
        ],
    }
}

/// The paper's formulas for cards and for shuffles, for its own protocols.
fn formulas(result: &ShuffleResult) -> Option<[String; 2]> {
    let (builtin, shuffles) = result.problem.protocol.builtin()?;
    let (n, m) = (number(result.graph.vertices), number(result.graph.arcs?));
    let cards = match (builtin, result.protocol.pile_size) {
        (Builtin::General, 1) => format!("2(n + m) = 2({n} + {m})"),
        (Builtin::General, size) => format!("nK + n + 2m, with n = {n}, K = {size}, m = {m}"),
        (_, 1) => format!("3n = 3 × {n}"),
        (_, size) => format!("nK + 2n, with n = {n}, K = {size}"),
    };
    match builtin {
        Builtin::General => Some([cards, format!("|Deg| + 1 = {} + 1", shuffles - 1)]),
        _ => Some([cards, format!("{shuffles}, for any n")]),
    }
}

/// The run to step through, and the scene of it that shows most.
fn run(result: &ShuffleResult) -> Value {
    let problem = &result.problem;
    let mut scenes = story::scenes(problem, &result.run, MOST_CARDS);
    let skipped = scenes.len().saturating_sub(MOST_SCENES);
    if skipped > 0 {
        scenes.drain(MOST_SCENES / 2..MOST_SCENES / 2 + skipped);
    }
    // A failed run ends at its fault. Otherwise the last scene is the deck again, and tells nothing.
    let opened =
        (1..scenes.len().saturating_sub(1)).rev().max_by_key(|&index| scenes[index].face_up);
    let telling = opened.filter(|_| result.run.ending.as_ref().is_ok()).unwrap_or(scenes.len() - 1);
    let card = |lying: &Lying| {
        let (text, kind) = story::front(problem, lying.card);
        let kind =
            kind.map_or("input", |colour| if colour == Colour::Red { "red" } else { "black" });
        json!([text, kind, lying.face_up])
    };
    let left_out = problem.protocol.cards().saturating_sub(MOST_CARDS);
    let more = if left_out > 0 { Some(counted(left_out, "more card")) } else { None };
    let scene = |scene: &Scene| {
        let piles =
            Vec::from_iter(scene.piles.iter().map(|pile| Vec::from_iter(pile.iter().map(card))));

        json!({ "title": scene.title, "piles": piles, "more": more })
    };
    json!({
        "scenes": Vec::from_iter(scenes.iter().map(scene)),
        "skipped": skipped,
        "telling": telling,
        "is_witness": result.finding.witness.as_ref().is_some_and(|witness| witness.run.is_some()),
        "ending": clipped(&story::ending(problem, &result.run), 400),
        "legend": story::legend(problem),
    })
}
