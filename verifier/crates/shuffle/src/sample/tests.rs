//! The compiled players against each other and the card-by-card machine, on the same outcomes.

use graph_shuffle::Protocol;
use graph_shuffle::machine::Stream;
use hashbrown::HashMap;

use super::batch::End;
use super::*;
use crate::statistics::{Powerless, Test};
use crate::testing;

/// The number of each value, in order of first appearance. Two hashes that agree on which trials
/// look alike give the same list.
fn pattern(hashes: &[u64]) -> Vec<usize> {
    let mut met = HashMap::new();
    let number = |hash| {
        let next = met.len();
        *met.entry(hash).or_insert(next)
    };
    hashes.iter().map(number).collect()
}

/// All that a player reports of some trials.
#[derive(Default, PartialEq)]
struct Reported {
    ends: Vec<End>,
    runs: Vec<(Vec<u16>, Vec<u32>)>,
    opened: Vec<u64>,
    traces: Vec<u64>,
}

fn played(player: &mut dyn Player, inputs: usize, trials: u64) -> Reported {
    let (mut played, mut batch) = (Reported::default(), Batch::new(inputs));
    for first in (0..trials).step_by(Stream::BLOCK as usize) {
        batch.begin(first, Stream::BLOCK.min(trials - first) as usize, (0..inputs).collect());
        player.play(&mut Stream::new(7, first / Stream::BLOCK), &mut batch).unwrap();
        played.ends.extend_from_slice(&batch.ends[..batch.len]);
        for trial in (0..batch.len).filter(|&trial| batch.ends[trial] == End::Output) {
            let slots = batch.slots(trial);
            played.runs.push((batch.sources[slots.clone()].into(), batch.positions[slots].into()));
            played.opened.push(batch.opened[trial]);
            played.traces.push(batch.traces[trial]);
        }
    }
    played
}

/// Plays on every level that the processor has. Says whether the plan fits the lanes, if there is one.
fn agrees_with_the_machine(protocol: &Protocol, trials: u64, context: &str) -> Option<bool> {
    let plan = Plan::new(Shape::of(protocol).ok()?);
    let play = |player: &mut dyn Player| played(player, protocol.inputs(), trials);
    let fast = play(&mut fast::Fast::new(&plan).unwrap());
    let plain = play(&mut plain::Plain::new(protocol));
    assert!(fast.ends == plain.ends, "the faults differ: {context}");
    assert!(fast.runs == plain.runs, "the outputs or their places differ: {context}");
    assert!(pattern(&fast.opened) == pattern(&plain.opened), "the opened cards differ: {context}");
    assert!(pattern(&fast.traces) == pattern(&plain.traces), "the traces differ: {context}");
    for level in SimdLevel::available().filter(|&level| level != SimdLevel::Plain) {
        let lanes = lanes::player(&plan, level).map(|mut lanes| play(&mut *lanes));
        assert_eq!(lanes.is_some(), lanes::fit(&plan), "{level}: {context}");
        assert!(lanes.is_none_or(|lanes| lanes == fast), "{level} differs: {context}");
    }
    Some(lanes::fit(&plan))
}

#[test]
fn the_fast_path_plays_the_papers_protocols_as_the_machine_does() {
    for (builtin, graph) in testing::SMALL_CASES
        .into_iter()
        .chain([("general", "dodecahedron"), ("dihedral", "cycle:70")])
    {
        for (flaw, pile_size) in testing::FLAWS.into_iter().flat_map(|flaw| [(flaw, 1), (flaw, 2)])
        {
            if let Some(problem) =
                testing::variant(builtin, &graph.parse().unwrap(), flaw, pile_size)
            {
                let context = format!("{builtin} {graph} {flaw} {pile_size}");
                assert_eq!(
                    agrees_with_the_machine(&problem.protocol, 600, &context),
                    (flaw != "input-left").then_some(true),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn the_cache_gives_the_machines_isomorphism_as_it_grows() {
    let problem = testing::variant("general", &"petersen".parse().unwrap(), "", 1).unwrap();
    assert_eq!(agrees_with_the_machine(&problem.protocol, 51_200, "petersen"), Some(true));
}

#[test]
fn the_fast_path_plays_edited_protocols_as_the_machine_does() {
    let edited = testing::edited_problems(1, 1500);
    let in_lanes = edited.filter(|(context, problem)| {
        agrees_with_the_machine(&problem.protocol, 256, context) == Some(true)
    });
    assert!(in_lanes.count() > 400);
}

#[test]
fn the_lanes_agree_on_both_sides_of_each_of_their_limits() {
    #[rustfmt::skip]
    let cases = [
        // The inputs and the cards that one byte shuffle takes.
        ("general", "star:15", 1, true), ("general", "empty:16", 1, true), ("general", "empty:17", 1, true),
        ("cycle", "dicycle:16", 14, true), ("cycle", "dicycle:16", 16, true), ("cycle", "dicycle:17", 1, true),
        // The piles and the symbols whose words are looked up in vectors.
        ("general", "path:43", 1, true), ("general", "cycle:43", 1, true), ("general", "hypercube:4", 3, true),
        ("general", "empty:63", 1, true), ("general", "empty:64", 1, true), ("general", "1->2,3--4", 100, true),
        // The piles and the symbols that a byte holds.
        ("general", "cycle:85", 1, true), ("general", "path:86", 1, false),
        ("cycle", "dicycle:127", 1, true), ("cycle", "dicycle:128", 1, false),
    ];
    for (builtin, graph, pile_size, fits) in cases {
        let problem = testing::variant(builtin, &graph.parse().unwrap(), "", pile_size).unwrap();
        assert_eq!(agrees_with_the_machine(&problem.protocol, 130, graph), Some(fits), "{graph}");
    }
}

/// A player keeps memory, arms and the hashes of its first rows from one trial to the next.
#[test]
fn a_trial_on_the_machine_does_not_depend_on_those_before() {
    struct Forgetful<'a>(&'a Protocol);
    impl Player for Forgetful<'_> {
        fn play(&mut self, stream: &mut Stream, batch: &mut Batch) -> Result<(), Error> {
            let mut one = Batch::new(batch.inputs);
            for trial in 0..batch.len {
                one.begin(0, 1, Vec::new());
                plain::Plain::new(self.0).play(stream, &mut one)?;
                let slots = batch.slots(trial);
                batch.sources[slots.clone()].copy_from_slice(&one.sources[one.slots(0)]);
                batch.positions[slots].copy_from_slice(&one.positions[one.slots(0)]);
                batch.ends[trial] = one.ends[0];
                (batch.opened[trial], batch.traces[trial]) = (one.opened[0], one.traces[0]);
            }
            Ok(())
        }
    }
    let two_rounds = include_str!("../../../../../fixtures/protocols/two-rounds.rhai");
    let face_up = "let keys = [red(1), red(2)]; scramble(keys); output(inputs());";
    let at_random = "let key = red(1); random_turn([[key, 0.5], [[], 0.5]]); output(inputs());";
    let scripts = [two_rounds, face_up, at_random]
        .map(|text| (text.into(), testing::scripted(text, &"cycle:5".parse().unwrap(), 1)));
    for (context, Problem { protocol, .. }) in testing::edited_problems(2, 300).chain(scripts) {
        let play = |player: &mut dyn Player| played(player, protocol.inputs(), 40);
        assert!(
            play(&mut plain::Plain::new(&protocol)) == play(&mut Forgetful(&protocol)),
            "{context}"
        );
    }
}

#[test]
fn the_fast_path_plays_hypergraphs_as_the_machine_does() {
    use testing::hypergraphs::{edited, random, variant};

    // The ring has more inputs than the lanes pack into a word.
    let ring = graph_shuffle::Hypergraph::new(18, (0..18).map(|i| vec![i, (i + 1) % 18])).unwrap();
    let small = (0..8).map(|case| random(&mut Stream::new(9, case)));
    for (index, hypergraph) in small.chain([ring]).enumerate() {
        for flaw in testing::FLAWS {
            if let Some(problem) = variant(&hypergraph, flaw, 1 + index % 2) {
                let context = format!("{flaw} {hypergraph:?}");
                let is_fast = agrees_with_the_machine(&problem.protocol, 300, &context).is_some();
                assert_eq!(is_fast, flaw != "input-left", "{context}");
            }
        }
    }
    let is_fast = |(context, problem): &(String, Problem)| {
        agrees_with_the_machine(&problem.protocol, 100, context).is_some()
    };
    assert!(edited(9, 600).filter(is_fast).count() > 200);

    // A pile may show the number of an edge and no arc, though the built-in protocol has none such.
    let twice = graph_shuffle::Hypergraph::new(1, [vec![0], vec![0]]).unwrap();
    let piles = vec![vec![0, 1], vec![2, 3], vec![4, 5], vec![6]];
    let steps = vec![testing::hypergraphs::matching(piles, &twice), graph_shuffle::Step::gather()];
    let deck = graph_shuffle::Deck::new(1, [1, 1, 2, 1, 3, 3].map(graph_shuffle::Symbol::Black));
    let lone = Protocol::new("lone", deck, steps).unwrap();
    assert!(lone.run(0, 0).unwrap().output().is_ok());
    assert!(agrees_with_the_machine(&lone, 10, "a lone edge").is_some());
}

#[test]
fn shares_merge_to_the_whole_tally() {
    for graph in ["paper-example", "empty:12"] {
        let problem = testing::variant("general", &graph.parse().unwrap(), "", 1).unwrap();
        let options = Options {
            detail: base::options::Detail::Report,
            ..Options::default().trials(150_001).seed(3)
        };
        let tally = |share| play(&problem, &options, share, &Control::new()).unwrap();
        let merged = [2, 0, 1]
            .map(|index| tally(Share { index, count: 3 }))
            .into_iter()
            .reduce(Tally::merged);
        assert!(
            merged.is_some_and(|merged| merged.trials == 150_001 && merged == tally(Share::WHOLE)),
            "{graph}"
        );
    }
}

#[test]
fn a_long_run_of_old_shards_goes_without_the_counts_that_they_lack() {
    let problem = testing::variant("general", &"petersen".parse().unwrap(), "", 1).unwrap();
    let (short, control) = (Options::default().trials(2000).seed(1), Control::new());
    let whole = play(&problem, &short, Share::WHOLE, &control).unwrap();
    let old = Tally { arrangements: None, ..whole.clone() };
    let complete =
        |options| completed(&problem, options, Share::WHOLE, old.clone(), &control).unwrap();
    assert!(complete(&short) == whole);
    let long = short.clone().trials(1_000_000_000_000);
    let figures = judge(&problem, &long, &complete(&long)).unwrap().sample.unwrap();
    assert!(matches!(figures.not_run.last(), Some((Test::Arrangement, Powerless::OldShards))));
}

/// This symmetry is all that makes the test's coin a fair one.
#[test]
fn exchanging_the_outputs_of_each_pair_exchanges_heads_and_tails() {
    let problem =
        testing::variant("general", &"dicycle:3".parse().unwrap(), "skip-final", 1).unwrap();
    let tabulation = Tabulation::new(&problem, &Options::default().seed(1));
    let mut batch = Batch::new(3);
    batch.begin(0, Stream::BLOCK as usize, vec![0, 1, 2]);
    plain::Plain::new(&problem.protocol).play(&mut Stream::new(1, 0), &mut batch).unwrap();
    let count = |batch: &Batch| {
        let mut table = arrangements::table();
        for (class, side) in arrangements::tosses(&tabulation, batch) {
            table.counts[2 * class + side] += 1;
        }
        table.counts
    };
    let mut played = count(&batch);
    // Without a last shuffle every trial has one arrangement, which a pair counts once at most.
    let heads = Vec::from_iter(played.iter().step_by(2).filter(|&&heads| heads > 0));
    assert!(matches!(heads[..], [1..=128]), "{heads:?}");
    batch.sources.chunks_exact_mut(6).for_each(|pair| pair.rotate_left(3));
    played.chunks_exact_mut(2).for_each(<[u64]>::reverse);
    assert!(count(&batch) == played);
}
