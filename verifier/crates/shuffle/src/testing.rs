//! Problems for the tests that hold one method against another.

pub mod hypergraphs;
pub mod rounds;

use graph_shuffle::machine::{Law, Op, Playable, Rule, Stream};
use graph_shuffle::{Builtin, Deck, Graph, Perm, Protocol, Shuffle, Step};

use super::finding::Finding;
use crate::problem::Problem;
use script::Script;

/// No flaw, and then every flaw.
#[rustfmt::skip]
pub const FLAWS: [&str; 10] = [
    "", "skip-relabel", "skip-final", "cut-final", "naive-final", "lazy-relabel:0.1", "lazy-final:0.1",
    "skip-flip", "inverse-match", "input-left",
];

pub const SMALL_CASES: [(&str, &str); 10] = [
    ("general", "dicycle:3"),
    ("general", "path:3"),
    ("general", "empty:3"),
    ("general", "1->2,1->2,3->3"),
    ("general", "1->2,3->4"),
    ("cycle", "dicycle:2"),
    ("cycle", "1->3->2->4->1"),
    ("dihedral", "cycle:1"),
    ("dihedral", "cycle:3"),
    ("dihedral", "1--3--2--4--1"),
];

pub const FEWER_CARDS: &str = include_str!("../../../../fixtures/protocols/fewer-cards.rhai");

pub fn on_graph(protocol: Protocol, graph: &Graph) -> Problem {
    Problem::new(protocol, graph.automorphisms().unwrap(), Some(graph.clone())).unwrap()
}

/// `None` if the flaw is not for this protocol.
pub fn variant(builtin: &str, graph: &Graph, flaw: &str, pile_size: usize) -> Option<Problem> {
    let flaw = (!flaw.is_empty()).then(|| flaw.parse().unwrap());
    Some(on_graph(builtin.parse::<Builtin>().unwrap().variant(graph, pile_size, flaw).ok()?, graph))
}

/// The exact figures of a finding by name. Those that it lacks are null.
pub fn exact_figures(finding: &Finding) -> serde_json::Value {
    fn text(figure: &Option<impl ToString>) -> Option<String> {
        figure.as_ref().map(ToString::to_string)
    }
    let Some(exact) = &finding.exact else { return serde_json::Value::Null };
    serde_json::json!({
        "outcomes": text(&exact.outcomes),
        "traces": text(&exact.traces),
        "outputs": text(&exact.outputs),
        "outside": text(&exact.outside),
        "distance": text(&exact.distance),
        "leak_bits": exact.leak_bits,
        "chi_square_uniformity": text(&exact.chi_square_uniformity),
        "chi_square_independence": text(&exact.chi_square_independence),
        "outcomes_played": text(&exact.outcomes_played),
        "reduction": exact.reduction,
        "runtime": exact.is_las_vegas.map(base::words::runtime),
        "expected_shuffles": text(&exact.expected_shuffles),
    })
}

pub fn scripted(text: &str, graph: &Graph, pile_size: usize) -> Problem {
    let script = Script::compile("test.rhai", text).unwrap();
    let problem =
        on_graph(script.protocol(graph.vertices(), Some(graph), pile_size).unwrap(), graph);
    Problem { repetition: script.repetition(), ..problem }
}

fn pick(source: &mut Stream, bound: usize) -> usize {
    source.below(bound as u64) as usize
}

/// With loops and parallel arcs. Half are made of two equal parts, so that they have a symmetry.
pub fn random_multigraph(source: &mut Stream, most_vertices: usize, most_arcs: usize) -> Graph {
    let (n, m) = (1 + pick(source, most_vertices), pick(source, most_arcs + 1));
    let mut arcs = Vec::from_iter((0..m).map(|_| (pick(source, n), pick(source, n))));
    if pick(source, 2) == 0 {
        arcs.truncate(m / 2);
        arcs.extend(arcs.clone().into_iter().map(|(a, b)| (n - 1 - a, n - 1 - b)));
    }
    Graph::new(n, arcs).unwrap()
}

/// Every digraph on `n` vertices, one for each set of the allowed arcs.
pub fn all_digraphs(n: usize, loops: bool) -> impl Iterator<Item = Graph> {
    let allowed =
        Vec::from_iter((0..n * n).map(|arc| (arc / n, arc % n)).filter(|(a, b)| loops || a != b));
    (0..1u32 << allowed.len()).map(move |set| {
        Graph::new(
            n,
            (0..).zip(&allowed).filter(|(bit, _)| set >> bit & 1 == 1).map(|(_, &arc)| arc),
        )
        .unwrap()
    })
}

/// Small sound protocols with one or two random edits each, and a line that identifies the case.
pub fn edited_problems(seed: u64, count: u64) -> impl Iterator<Item = (String, Problem)> {
    (0..count).filter_map(move |case| {
        let source = &mut Stream::new(seed, case);
        let pile_size = 1 + usize::from(pick(source, 6) == 0);
        let (builtin, graph) = SMALL_CASES[pick(source, SMALL_CASES.len())];
        let sound = match pick(source, 3) {
            0 => variant(builtin, &graph.parse().unwrap(), "", pile_size)?,
            1 => variant("general", &random_multigraph(source, 4, 3), "", pile_size)?,
            _ => scripted(FEWER_CARDS, &random_multigraph(source, 4, 5), pile_size),
        };
        let context =
            format!("seed {seed}, case {case}: {} on {:?}", sound.protocol.name(), sound.graph);
        with_edits(source, sound, context)
    })
}

fn with_edits(source: &mut Stream, sound: Problem, context: String) -> Option<(String, Problem)> {
    let mut steps = sound.protocol.steps().to_vec();
    let edits = Vec::from_iter((0..=pick(source, 2)).map(|_| edit(source, &sound, &mut steps)));
    let deck = Deck::new(sound.protocol.inputs(), sound.protocol.helping().to_vec())
        .with_pile_size(sound.protocol.pile_size());
    let protocol = Protocol::new("edited", deck, steps).ok()?;
    Some((format!("{context}, {edits:?}"), Problem { protocol, ..sound }))
}

fn edit(source: &mut Stream, sound: &Problem, steps: &mut Vec<Step>) -> &'static str {
    let cards = sound.protocol.cards();
    let shuffles = Vec::from_iter((0..steps.len()).filter(|&at| matches!(Op::of(&steps[at]), Op::Shuffle(piles, _) if piles.len() > 1 && !piles[0].is_empty())));
    let anywhere = pick(source, steps.len() + 1);
    let (a, b) = (pick(source, cards), pick(source, cards));
    let (at, kind) = match shuffles.len() {
        0 => (0, 6 + pick(source, 6)),
        some => (shuffles[pick(source, some)], pick(source, 12)),
    };
    let mut piles = Op::of(&steps[at]).piles().to_vec();
    let was_cut = matches!(Op::of(&steps[at]), Op::Shuffle(_, Law::Cut));
    let same_law =
        |piles| Step::shuffle(if was_cut { Shuffle::cut(piles) } else { Shuffle::scramble(piles) });
    match kind {
        0 => {
            steps.remove(at);
            "a shuffle dropped"
        }
        1 => {
            piles.remove(pick(source, piles.len()));
            steps[at] = same_law(piles);
            "a pile left out"
        }
        2 => {
            let other = pick(source, piles.len());
            piles.swap(0, other);
            steps[at] = Step::shuffle(Shuffle::cut(piles));
            "a cut for a PSS"
        }
        3 => {
            let rest = piles.split_off(piles.len() / 2);
            steps.splice(at..=at, [same_law(piles), same_law(rest)]);
            "a shuffle split in two"
        }
        4 => {
            let offset = pick(source, piles[0].len());
            for pile in &mut piles {
                pile.remove(offset);
            }
            steps[at] = same_law(piles);
            "a card of each pile left behind"
        }
        5 => {
            steps.insert(anywhere, steps[at].clone());
            "a shuffle repeated"
        }
        6 | 7 => {
            steps.insert(
                anywhere,
                Step::permute(
                    Perm::from_cycles(cards, &[&[a, b]]).unwrap_or(Perm::identity(cards)),
                ),
            );
            "two cards exchanged"
        }
        8 => {
            steps.insert(anywhere, Step::shuffle(Shuffle::scramble(vec![vec![a], vec![b]])));
            "two cards scrambled"
        }
        9 => {
            let later = anywhere + pick(source, steps.len() + 1 - anywhere);
            steps.insert(later, Step::turn([a]));
            steps.insert(anywhere, Step::turn([a]));
            "a card turned twice"
        }
        10 => {
            name_outputs(source, sound, steps);
            "the outputs named by position"
        }
        _ if let Some(hypergraph) = &sound.hypergraph => {
            hypergraphs::wrong_incidence(source, hypergraph, sound.protocol.pile_size(), steps)
                .unwrap_or("nothing")
        }
        _ => wrong_arc(source, sound, steps),
    }
}

/// Takes the outputs from where the inputs lie before the gathering in one run, in some order.
fn name_outputs(source: &mut Stream, sound: &Problem, steps: &mut Vec<Step>) {
    let is_gather = |step: &Step| matches!(Op::of(step), Op::Rule(Rule::Gather { .. }));
    let run = sound.protocol.trial(0, 0).unwrap();
    let row =
        run.rows().nth(sound.protocol.steps().iter().position(is_gather).unwrap() - 1).unwrap();
    let mut from = Vec::from_iter(0..row.len());
    from.sort_by_key(|&at| row[at].face_up);
    from[..sound.protocol.inputs()].rotate_left(pick(source, 2));
    let at = steps.iter().position(is_gather).unwrap();
    steps.splice(
        at..=at,
        [Step::arrange(from).unwrap(), Op::Rule(Rule::Gather { named: true }).into()],
    );
}

/// Deals the cards of a graph with one arc moved, or matches against that graph.
fn wrong_arc(source: &mut Stream, sound: &Problem, steps: &mut [Step]) -> &'static str {
    let graph = sound.graph.as_ref().unwrap();
    let mut arcs = graph.arcs().to_vec();
    let Some(closing) = steps
        .iter()
        .position(|step| matches!(Op::of(step), Op::Rule(Rule::Match { .. })))
        .filter(|_| !arcs.is_empty())
    else {
        return "nothing";
    };
    let (one, other) = (pick(source, arcs.len()), pick(source, arcs.len()));
    // Both edits keep every degree, so the same deck serves.
    if one == other {
        arcs[one] = (arcs[one].1, arcs[one].0);
    } else {
        (arcs[one].1, arcs[other].1) = (arcs[other].1, arcs[one].1);
    }
    let wrong = Graph::new(graph.vertices(), arcs).unwrap();
    let dealt = Builtin::General.variant(&wrong, sound.protocol.pile_size(), None).unwrap();
    if sound.protocol.name() == "general"
        && dealt.steps().len() == steps.len()
        && pick(source, 3) > 0
    {
        let upto = closing + pick(source, 2);
        steps[..upto].clone_from_slice(&dealt.steps()[..upto]);
        return "a wrong arc dealt";
    }
    steps[closing] = Step::match_graph(Op::of(&steps[closing]).piles().to_vec(), &wrong);
    "a wrong arc matched"
}
