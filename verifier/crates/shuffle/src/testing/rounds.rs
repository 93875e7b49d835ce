//! Protocols of several rounds, each with random shuffles.

use graph_shuffle::Symbol::Red;
use graph_shuffle::machine::Stream;
use graph_shuffle::{Deck, Graph, Group, Perm, Protocol, Shuffle, Step};
use itertools::Itertools;

use super::{pick, with_edits};
use crate::problem::Problem;

pub fn group(degree: usize, generators: &[&[&[usize]]]) -> Group {
    let perm = |cycles: &&[&[usize]]| Perm::from_cycles(degree, cycles).unwrap();
    Group::generated(degree, &generators.iter().map(perm).collect_vec()).unwrap()
}

/// Mostly a PSS or a cut, so that many protocols are sound.
fn shuffle(source: &mut Stream, piles: Vec<Vec<usize>>) -> Option<Step> {
    let (third, count) = ("1/3".parse().unwrap(), piles.len());
    Some(Step::shuffle(match pick(source, 12) {
        0 => return None,
        1 => Shuffle::lazy_scramble(piles, third),
        2 => Shuffle::lazy_cut(piles, third),
        3 => {
            let swap = Perm::from_cycles(count, &[&[0, 1]]).unwrap();
            Shuffle::weighted(piles, vec![(Perm::identity(count), 2), (swap, 1)])
        }
        4..7 => Shuffle::cut(piles),
        _ => Shuffle::scramble(piles),
    }))
}

/// Three inputs, with a key each. A round shuffles some inputs, by their keys or by themselves.
pub fn with_keys(source: &mut Stream, rounds: usize) -> Problem {
    let size = 1 + usize::from(pick(source, 5) == 0);
    let (input, key) = (|at: usize| at * size..(at + 1) * size, |at: usize| 3 * size + at);
    let mut steps = Vec::new();
    for _ in 0..rounds {
        let some: &[usize] = [&[0, 1, 2][..], &[0, 1, 2], &[0, 1], &[1, 2]][pick(source, 4)];
        let keys = some.iter().map(|&index| vec![key(index)]).collect_vec();
        let pairs =
            some.iter().map(|&index| [key(index)].into_iter().chain(input(index)).collect_vec());
        let pairs = pairs.collect_vec();
        let turn = Step::turn(keys.concat());
        match pick(source, 6) {
            0 => steps.extend(shuffle(
                source,
                some.iter().map(|&index| input(index).collect()).collect(),
            )),
            // The keys lie face up, so all is public.
            1 => {
                steps.extend(shuffle(source, keys));
                steps.push(Step::sort(pairs));
            }
            kind => {
                steps.push(turn.clone());
                steps.extend(shuffle(source, if kind == 2 { pairs.clone() } else { keys }));
                steps.extend(shuffle(source, pairs.clone()));
                steps.extend([turn, Step::sort(pairs)]);
            }
        }
    }
    let numbers = if pick(source, 6) == 0 { [1, 1, 2] } else { [1, 2, 3] };
    let deck = Deck::new(3, numbers.map(Red)).with_pile_size(size);
    let target = match pick(source, 6) {
        0 => group(3, &[&[&[0, 1, 2]]]),
        _ => group(3, &[&[&[0, 1, 2]], &[&[0, 1]]]),
    };
    Problem::new(Protocol::new("rounds", deck, steps).unwrap(), target, None).unwrap()
}

/// The same problem with one or two random edits, if those leave a protocol.
pub fn edited(source: &mut Stream, problem: Problem) -> Option<Problem> {
    // Some edits ask for a graph, and for a step that gathers the cards.
    let Problem { protocol, group, .. } = problem;
    let deck = Deck::new(protocol.inputs(), protocol.helping().to_vec());
    let steps = [protocol.steps(), &[Step::gather()]].concat();
    let protocol =
        Protocol::new("rounds", deck.with_pile_size(protocol.pile_size()), steps).ok()?;
    let graph = Graph::new(group.degree(), []).ok();
    Some(with_edits(source, Problem::new(protocol, group, graph).ok()?, String::new())?.1)
}
